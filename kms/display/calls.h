// The kernel's two ways to put a scene on a pipe. Each call returns a negative errno on failure, and `tag` comes back
// in the flip event. Modesetter chooses between them, and describes what each call does.
#pragma once

#include <cstdint>
#include <span>

#include "kms/display/adjustments.h"
#include "kms/display/scene.h"

namespace vitrine::kms {

// A change from the scene on screen that needs no modeset.
struct FlipRequest {
    const Scene& from;
    const Scene& to;
    std::span<const PlaneUpdate> planes;  // to be updated even if their framebuffer is the same
    uint64_t tag = 0;
    bool useDamage = false;
    bool tear = false;
};

// What was on a CRTC before it was taken. The properties' values are in the objects themselves.
struct Snapshot {
    drm_mode_crtc crtc{};
    Occupants occupants;
    Adjustments adjustments;
};

// Names the framebuffers of one commit. The kernel takes a program's framebuffers off the screen when the program ends,
// in whatever way. Where pictures are to outlast it, each commit gets ids of its own that are disowned straight after,
// so that the planes alone hold them.
class FramebufferIds {
public:
    FramebufferIds(Pipe& pipe, bool testOnly)
        : device_(pipe.card.device), disowns_(!testOnly && pipe.card.hardware.keepsPictures) {}
    FramebufferIds(const FramebufferIds&) = delete;
    FramebufferIds& operator=(const FramebufferIds&) = delete;
    ~FramebufferIds() {
        while (count_ > 0) {
            drm_mode_closefb request{ids_[--count_]};
            device_.call(DRM_IOCTL_MODE_CLOSEFB, &request);
        }
    }

    uint32_t of(const PlaneState& plane) {
        KMS_ASSERT(count_ < kMaxPlanes);
        return disowns_ && plane.framebuffer->addAgain(ids_[count_]) == 0 ? ids_[count_++] : plane.framebuffer->id();
    }

private:
    Device& device_;
    bool disowns_;
    uint32_t count_ = 0;
    uint32_t ids_[kMaxPlanes];
};

namespace atomic_calls {

int test(Pipe& pipe, const Scene& scene);
int setUp(Pipe& pipe, const Scene& scene, uint64_t tag);
int flip(Pipe& pipe, const FlipRequest& request);
// These block. The first takes a set of bit(plane index).
int hidePlanes(Pipe& pipe, uint32_t planes);
int switchOff(Pipe& pipe);
// Without the picture, it frees the CRTC.
int restore(Pipe& pipe, const Snapshot& earlier, bool withPicture);

}  // namespace atomic_calls

namespace legacy_calls {

int test(Pipe& pipe, const Scene& scene);
int setUp(Pipe& pipe, const Scene& scene);
int flip(Pipe& pipe, const FlipRequest& request);
int setPower(Pipe& pipe, Power power);
int restore(Pipe& pipe, const Snapshot& earlier, bool withPicture);

}  // namespace legacy_calls

}  // namespace vitrine::kms
