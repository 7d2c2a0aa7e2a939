#include "kms/display/modesetter.h"

namespace vitrine::kms {

int Modesetter::setUp(const Scene& scene, bool restart, uint64_t tag) {
    if (const int result = restart ? switchOff(Power::Off) : save()) return result;
    return atomic() ? atomic_calls::setUp(pipe_, scene, tag) : legacy_calls::setUp(pipe_, scene);
}

bool Modesetter::canFlip(const Scene& from, const Scene& to) const {
    if (from.mode != to.mode || from.colour != to.colour) return false;
    const Plane& primary = pipe_.primary();
    return atomic() || from[primary].framebuffer->format() == to[primary].framebuffer->format();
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
        if (!request.tear || !isRefusal(result)) return result;
    }
}

int Modesetter::switchOff(Power power) {
    if (const int result = save()) return result;
    return atomic() ? atomic_calls::switchOff(pipe_) : legacy_calls::setPower(pipe_, power);
}

int Modesetter::save() {
    if (saved_) return 0;
    Device& device = pipe_.device();
    earlier_.crtc = {.crtc_id = pipe_.crtc->id()};
    int result = device.call(DRM_IOCTL_MODE_GETCRTC, &earlier_.crtc);
    if (result == 0) result = pipe_.crtc->object.read(device, pipe_.crtc->id());
    if (result == 0) result = pipe_.findOccupants(earlier_.occupants);
    for (Plane* plane : pipe_.card.hardware.planes()) {
        if (result == 0 && earlier_.occupants.planes & bit(plane->index))
            result = plane->object.read(device, plane->id);
    }
    saved_ = result == 0;
    return result;
}

int Modesetter::restore() {
    KMS_ASSERT(saved_);
    saved_ = false;
    const auto attempt = atomic() ? atomic_calls::restore : legacy_calls::restore;
    return earlier_.crtc.mode_valid && attempt(pipe_, &earlier_) == 0 ? 0 : attempt(pipe_, nullptr);
}

}  // namespace vitrine::kms
