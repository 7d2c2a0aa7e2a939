#pragma once

#include "kms/display/pipe.h"
#include "kms/display/scene.h"

namespace vitrine::kms {

// Asks the driver what it would accept on a pipe, with test commits that change nothing.
class Prober {
public:
    // Borrows the scene that is on screen, whose backdrop it shares.
    Prober(Pipe& pipe, const Scene& shown) : pipe_(pipe), shown_(shown) {}

    // Many drivers cannot run a CRTC without its primary plane, so a scene that leaves it out gets black there.
    // Where planes can be reordered, each then gets a place of its own, with that backdrop lowest.
    Error complete(Scene& scene);
    // These need DRM master. The first completes the scene.
    Error test(Scene& scene);
    bool accepts(const Scene& scene);

    // These take DRM master for as long as they need it.
    Error testMode(const Mode& mode);
    // `available` is false while another display has the plane.
    PlaneCapabilities capabilities(const Plane& plane, const Mode& mode, bool available);
    // For when the monitor or the descriptor has changed.
    void forget() { knownMode_ = nullptr; }

private:
    int testCall(const Scene& scene);
    Error addBackdrop(Scene& scene);
    void stack(Scene& scene) const;
    Error makeBlank(Format format, const Rect& size, const Rect& source, const Rect& destination, PlaneState& state);
    bool measure(const Plane& plane, const Mode& mode, PlaneCapabilities& capabilities);

    Pipe& pipe_;
    const Scene& shown_;
    // Measuring allocates framebuffers, and applications ask the same question repeatedly.
    const Mode* knownMode_ = nullptr;
    uint32_t knownPlanes_ = 0;
    PlaneCapabilities known_[kMaxPlanes];
};

}  // namespace vitrine::kms
