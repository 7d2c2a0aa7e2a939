#include "kms/display/modesetter.h"

namespace vitrine::kms {

Modesetter::Layout Modesetter::layoutOf(const Scene& scene) const {
    const Framebuffer& framebuffer = *scene[pipe_.primary()].framebuffer;
    return {framebuffer.format(), framebuffer.pitch()};
}

// The call that old kernels have gives only the size of a pixel, and consoles and splashes use just these two formats.
int Modesetter::readLayout(uint32_t framebuffer, Layout& layout) {
    layout = {};
    if (!framebuffer || !pipe_.card.hardware.has(Quirk::LayoutAtEnable)) return 0;
    drm_mode_fb_cmd state{framebuffer};
    if (const int result = pipe_.device().call(DRM_IOCTL_MODE_GETFB, &state)) return result;
    drm_gem_close handle{state.handle};
    if (handle.handle) pipe_.device().call(DRM_IOCTL_GEM_CLOSE, &handle);
    layout = {state.bpp == 16 ? Format::Rgb565 : Format::Xrgb8888, state.pitch};
    return 0;
}

bool Modesetter::needsRestartFor(const Layout& layout) const {
    return pipe_.card.hardware.has(Quirk::LayoutAtEnable) && layout_.pitch != 0 && layout != layout_;
}

int Modesetter::setUp(const Scene& scene, bool restart, uint64_t tag) {
    int result = save();
    if (result == 0 && (restart || needsRestartFor(layoutOf(scene)))) result = switchOff(Power::Off);
    if (result == 0) result = atomic() ? atomic_calls::setUp(pipe_, scene, tag) : legacy_calls::setUp(pipe_, scene);
    if (result == 0) layout_ = layoutOf(scene);
    return result;
}

bool Modesetter::canFlip(const Scene& from, const Scene& to) const {
    if (from.mode != to.mode || from.colour != to.colour || needsRestartFor(layoutOf(to))) return false;
    return atomic() || layoutOf(from).format == layoutOf(to).format;
}

bool Modesetter::canTear(const Scene& from, const Scene& to) const {
    if (!pipe_.card.hardware.tears || from.variableRefresh != to.variableRefresh) return false;
    for (uint32_t index = 0; index < kMaxPlanes; ++index) {
        const PlaneState& before = from.planes[index];
        const PlaneState& after = to.planes[index];
        if (index == pipe_.primary().index ? before.settings != after.settings : before != after) return false;
    }
    return true;
}

int Modesetter::flip(FlipRequest& request) {
    KMS_ASSERT(saved_);
    if (!canFlip(request.from, request.to)) return -EINVAL;
    request.tear = request.tear && canTear(request.from, request.to);
    for (;; request.tear = false) {
        const int result = atomic() ? atomic_calls::flip(pipe_, request) : legacy_calls::flip(pipe_, request);
        if (!isRefusal(result)) return result;
        if (!request.tear) return atomic() ? flipAfterHiding(request) : result;
    }
}

// Some drivers resize a visible plane only in a modeset, which blanks the whole display, but bring a hidden one in at
// any size. So the overlays that change are hidden for one frame.
int Modesetter::flipAfterHiding(const FlipRequest& request) {
    Scene between = request.from;
    for (const Plane* plane : pipe_.card.hardware.planes()) {
        const PlaneState& before = request.from[*plane];
        const PlaneState& after = request.to[*plane];
        if (plane == &pipe_.primary() || !before.framebuffer || !after.framebuffer) continue;
        const bool alike = before.settings == after.settings &&
                           before.framebuffer->pitch() == after.framebuffer->pitch() &&
                           before.framebuffer->format() == after.framebuffer->format();
        if (!alike) between[*plane] = {};
    }
    const uint32_t hidden = request.from.planesInUse() & ~between.planesInUse();
    // A scene that is wrong in itself must leave the picture as it is.
    if (!hidden || atomic_calls::test(pipe_, request.to) != 0) return -EINVAL;
    if (const int result = atomic_calls::hidePlanes(pipe_, hidden)) return result;
    const int result = atomic_calls::flip(pipe_, {between, request.to, request.planes, request.tag, request.useDamage});
    return result ? -EINVAL : 0;  // the scene on screen is no longer the known one, so only setUp() will do
}

int Modesetter::switchOff(Power power) {
    int result = save();
    if (result == 0) result = atomic() ? atomic_calls::switchOff(pipe_) : legacy_calls::setPower(pipe_, power);
    if (result == 0) layout_ = {};
    return result;
}

int Modesetter::save() {
    if (saved_) return 0;
    Device& device = pipe_.device();
    earlier_.crtc = {.crtc_id = pipe_.crtc->id()};
    int result = device.call(DRM_IOCTL_MODE_GETCRTC, &earlier_.crtc);
    if (result == 0) result = pipe_.crtc->object.read(device, pipe_.crtc->id());
    if (result == 0) result = pipe_.findOccupants(*pipe_.crtc, earlier_.occupants);
    for (Plane* plane : pipe_.card.hardware.planes()) {
        if (result == 0 && earlier_.occupants.planes & bit(plane->index))
            result = plane->object.read(device, plane->id);
    }
    if (result == 0) result = readLayout(earlier_.crtc.fb_id, earlierLayout_);
    layout_ = earlierLayout_;
    earlier_.adjustments = currentAdjustments(pipe_);
    saved_ = result == 0;
    return result;
}

// A connector that has since been given another CRTC is showing another display's picture.
void Modesetter::forgetMovedConnectors() {
    const std::span<Connector* const> connectors = pipe_.card.hardware.connectors();
    for (uint32_t index = 0; index < connectors.size(); ++index) {
        uint32_t driver = 0;
        if (!(earlier_.occupants.connectors & bit(index)) || connectors[index]->currentCrtc(pipe_.device(), driver))
            continue;
        if (driver && driver != pipe_.crtc->id()) earlier_.occupants.connectors &= ~bit(index);
    }
}

int Modesetter::restore() {
    KMS_ASSERT(saved_);
    forgetMovedConnectors();
    if (needsRestartFor(earlierLayout_)) static_cast<void>(switchOff(Power::Off));
    saved_ = false;
    const auto attempt = atomic() ? atomic_calls::restore : legacy_calls::restore;
    return earlier_.crtc.mode_valid && attempt(pipe_, earlier_, true) == 0 ? 0 : attempt(pipe_, earlier_, false);
}

}  // namespace vitrine::kms
