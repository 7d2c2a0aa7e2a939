#include "kms/objects/hardware.h"

namespace vitrine::kms {
namespace {

int setClientCapability(Device& device, uint64_t capability) {
    drm_set_client_cap request{capability, 1};
    return device.call(DRM_IOCTL_SET_CLIENT_CAP, &request);
}

// Leaves the value alone when the kernel is too old to know the capability.
int readCapability(Device& device, uint64_t capability, uint32_t& value) {
    drm_get_cap request{capability};
    const int result = device.call(DRM_IOCTL_GET_CAP, &request);
    if (result == 0) value = uint32_t(request.value);
    return meansUnsupported(result) ? 0 : result;
}

}  // namespace

Error renderOnly(const char* card) {
    return fail(Fault::NoCard,
                "%s has no display outputs; load the display controller's kernel driver, or name its card in "
                "VITRINE_DISPLAY",
                card);
}

Hardware::~Hardware() {
    for (Crtc* crtc : crtcs()) host_.destroy(crtc);
    for (Plane* plane : planes()) host_.destroy(plane);
}

Error Hardware::read(Device& device, const Options& options) {
    Resources resources;
    int result = resources.read(device);
    if (meansUnsupported(result) || result == -EACCES || (result == 0 && resources.crtcs.count == 0)) {
        return renderOnly(device.name());
    }
    limits = resources.limits;
    if (result == 0) result = readDriver(device, options);
    if (result == 0) result = readCapabilities(device, options);
    if (result == 0) result = resources.readPlanes(device);
    for (const uint32_t id : resources.crtcs) {
        if (result == 0) result = addCrtc(device, id);
    }
    for (const uint32_t id : resources.planes) {
        if (result == 0) result = addPlane(device, id, options);
    }
    if (result != 0) return failCall(result, device.name(), "read its CRTCs and planes");
    numberPlanes();
    return {};
}

int Hardware::announceClient(Device& device) const {
    return setClientCapability(device, atomic ? DRM_CLIENT_CAP_ATOMIC : DRM_CLIENT_CAP_UNIVERSAL_PLANES);
}

int Hardware::readDriver(Device& device, const Options& options) {
    drm_version request{.name_len = sizeof driver - 1, .name = driver};
    if (const int result = device.call(DRM_IOCTL_VERSION, &request)) return result;
    version[0] = request.version_major;
    version[1] = request.version_minor;
    version[2] = request.version_patchlevel;
    quirks_ = (quirksOf(driver) | options.addedQuirks) & ~options.removedQuirks;
    if (!options.keepPicture) return 0;
    drm_mode_closefb nothing{};
    keepsPictures = device.call(DRM_IOCTL_MODE_CLOSEFB, &nothing) == -ENOENT;
    if (!keepsPictures) warn(host_, "VITRINE_ON_EXIT=keep is ignored on %s: it needs Linux 6.8", device.name());
    return 0;
}

int Hardware::readCapabilities(Device& device, const Options& options) {
    atomic = !options.legacy;
    int result = announceClient(device);
    if (atomic && meansUnsupported(result)) {
        atomic = false;
        result = announceClient(device);
    }
    uint32_t async = 0;
    cursorWidth_ = cursorHeight_ = 64;
    if (result == 0) result = readCapability(device, DRM_CAP_CURSOR_WIDTH, cursorWidth_);
    if (result == 0) result = readCapability(device, DRM_CAP_CURSOR_HEIGHT, cursorHeight_);
    if (result == 0) {
        result = readCapability(device, atomic ? DRM_CAP_ATOMIC_ASYNC_PAGE_FLIP : DRM_CAP_ASYNC_PAGE_FLIP, async);
    }
    tears = async != 0;
    return result;
}

int Hardware::addCrtc(Device& device, uint32_t id) {
    Crtc* crtc = host_.create<Crtc>();
    if (!crtc) return -ENOMEM;
    crtc->index = crtcCount_;
    crtcs_[crtcCount_++] = crtc;
    return crtc->read(device, id);
}

int Hardware::addPlane(Device& device, uint32_t id, const Options& options) {
    Plane plane;
    if (const int result = plane.read(host_, device, id, atomic, quirks_)) return result;
    // Legacy calls cannot change several planes together.
    const bool wanted = plane.kind == PlaneKind::Primary || (atomic && !options.primaryPlanesOnly);
    if (!wanted || !(plane.formats & kRgbFormats)) return 0;
    // Some drivers have dozens of overlays. The last of them give way to primary planes and cursors, which may come
    // later.
    if (planeCount_ == kMaxPlanes) {
        if (plane.kind == PlaneKind::Overlay || planes_[kMaxPlanes - 1]->kind != PlaneKind::Overlay) return 0;
        host_.destroy(planes_[--planeCount_]);
    }
    const bool cursor = plane.kind == PlaneKind::Cursor;
    plane.maxWidth = cursor ? cursorWidth_ : limits.maxWidth;
    plane.maxHeight = cursor ? cursorHeight_ : limits.maxHeight;
    Plane* kept = host_.create<Plane>(plane);
    if (!kept) return -ENOMEM;
    uint32_t at = planeCount_++;
    for (; at > 0 && planes_[at - 1]->kind > kept->kind; --at) planes_[at] = planes_[at - 1];
    planes_[at] = kept;
    return 0;
}

void Hardware::numberPlanes() {
    for (uint32_t index = 0; index < planeCount_; ++index) {
        Plane& plane = *planes_[index];
        plane.index = index;
        for (Crtc* crtc : crtcs()) {
            if (plane.kind != PlaneKind::Primary || crtc->primary || !(plane.possibleCrtcs & bit(crtc->index)))
                continue;
            crtc->primary = &plane;
            break;
        }
    }
}

}  // namespace vitrine::kms
