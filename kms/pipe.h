#pragma once

#include <cstdint>
#include <span>

#include "kms/hardware.h"
#include "kms/scene.h"

namespace vitrine::kms {

class AtomicRequest;

enum class Power : uint8_t { On, Suspend, Off };

// A change from the scene on screen that needs no modeset.
struct Flip {
    const Scene& from;
    std::span<const Layer> layers;  // planes to update even if their buffer is the same
    bool useDamage = false;
    bool tear = false;
};

// The way from planes through a CRTC to a connector. It turns scenes into atomic or legacy calls, which return a
// negative errno on failure. `tag` comes back in the flip event.
class Pipe {
public:
    Pipe(Hardware& hardware, Connector& connector, Device& through)
        : device(&through), hardware_(hardware), connector_(connector) {}

    bool canUse(const Plane& plane) const;
    uint32_t defaultStackIndex(const Plane& plane) const;
    bool reordersPlanes() const;
    bool canFlip(const Scene& from, const Scene& to) const;
    bool canTear(const Scene& from, const Scene& to) const;

    [[nodiscard]] int test(const Scene& scene);
    // Sets everything, whatever was there. The kernel skips the modeset itself when the mode stays.
    // With legacy calls this blocks, and no event follows.
    [[nodiscard]] int setUp(const Scene& scene, uint64_t tag);
    [[nodiscard]] int flip(const Scene& scene, const Flip& change, uint64_t tag);
    // Blocks until the display is dark.
    [[nodiscard]] int switchOff(Power power);

    // Notes what is on screen, unless that has been done since the last restore().
    [[nodiscard]] int save();
    // Blocks until the noted picture is back, or the display is dark because that picture no longer exists.
    int restore();
    bool saved() const { return saved_; }

    Device* device;
    Crtc* crtc = nullptr;
    uint32_t permittedPlanes = ~0u;  // a lease has fewer

private:
    // What the kernel has on the CRTC, as sets of plane and display indices.
    struct Occupants {
        uint32_t planes = 0;
        uint32_t connectors = 0;
    };

    int findOccupants(Occupants& occupants) const;

    int setUpAtomic(const Scene& scene, uint32_t flags, uint64_t tag);
    int flipAtomic(const Scene& scene, const Flip& change, uint64_t tag);
    int switchOffAtomic();
    int restoreAtomic(bool withPicture);
    void routeConnectors(AtomicRequest& request, uint32_t from, uint32_t to) const;
    void addPicture(AtomicRequest& request, const HardwarePlane& plane, const Picture& picture) const;
    void addColour(AtomicRequest& request, const Colour& colour) const;

    int testLegacy(const Scene& scene) const;
    int setUpLegacy(const Scene& scene);
    int flipLegacy(const Scene& scene, bool tear, uint64_t tag);
    int setDpms(Power power);
    int restoreLegacy(bool withPicture);

    Hardware& hardware_;
    Connector& connector_;
    bool saved_ = false;
    drm_mode_crtc earlier_{};
    Occupants earlierOccupants_;
};

}  // namespace vitrine::kms
