#pragma once

#include "kms/display/calls.h"

namespace vitrine::kms {

// Changes what a pipe shows, by atomic or legacy calls, and remembers what it showed before the first change.
// Calls return a negative errno on failure.
class Modesetter {
public:
    explicit Modesetter(Pipe& pipe) : pipe_(pipe) {}

    // Sets everything, whatever was there. The kernel skips the modeset itself when the mode stays, unless `restart`
    // switches the pipe off first. With legacy calls this blocks, and no event follows.
    [[nodiscard]] int setUp(const Scene& scene, bool restart, uint64_t tag);
    // EINVAL when the change needs setUp(). A tear that the driver cannot do is taken out of the request.
    [[nodiscard]] int flip(FlipRequest& request);
    // Blocks until the display is dark.
    [[nodiscard]] int switchOff(Power power);

    bool hasChanged() const { return saved_; }
    // Blocks until the earlier picture is back, or the display is dark because that picture no longer exists.
    int restore();
    // Leaves the picture up instead.
    void forgetEarlier() { saved_ = false; }
    // Somebody else may have set the CRTC.
    void distrustLayout() { layout_ = {Format::Xrgb8888, UINT32_MAX}; }

private:
    // Of the primary plane's framebuffer. A pitch of 0 stands for a CRTC that is not running.
    struct Layout {
        Format format = Format::Xrgb8888;
        uint32_t pitch = 0;

        bool operator==(const Layout&) const = default;
    };

    Layout layoutOf(const Scene& scene) const;
    int readLayout(uint32_t framebuffer, Layout& layout);
    bool needsRestartFor(const Layout& layout) const;
    int flipAfterHiding(const FlipRequest& request);
    void forgetMovedConnectors();
    bool atomic() const { return pipe_.card.hardware.atomic; }
    bool canFlip(const Scene& from, const Scene& to) const;
    bool canTear(const Scene& from, const Scene& to) const;
    int save();

    Pipe& pipe_;
    bool saved_ = false;
    Snapshot earlier_;
    // Kept only for Quirk::LayoutAtEnable.
    Layout earlierLayout_;
    Layout layout_;
};

}  // namespace vitrine::kms
