// The kernel's two ways to put a scene on a pipe. Each call returns a negative errno on failure, and `tag` comes back
// in the flip event. Modesetter chooses between them, and describes what each call does.
#pragma once

#include <cstdint>
#include <span>

#include "kms/display/pipe.h"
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
};

namespace atomic_calls {

int test(Pipe& pipe, const Scene& scene);
int setUp(Pipe& pipe, const Scene& scene, uint64_t tag);
int flip(Pipe& pipe, const FlipRequest& request);
int switchOff(Pipe& pipe);
// Without a snapshot, it frees the CRTC.
int restore(Pipe& pipe, const Snapshot* earlier);

}  // namespace atomic_calls

namespace legacy_calls {

int test(Pipe& pipe, const Scene& scene);
int setUp(Pipe& pipe, const Scene& scene);
int flip(Pipe& pipe, const FlipRequest& request);
int setPower(Pipe& pipe, Power power);
int restore(Pipe& pipe, const Snapshot* earlier);

}  // namespace legacy_calls

}  // namespace vitrine::kms
