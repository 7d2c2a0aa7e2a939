#include "kms/pipe.h"

namespace vitrine::kms {

// The driver cannot be asked, so only what every CRTC can do passes.
int Pipe::testLegacy(const Scene& scene) const {
    const Placement& place = scene.pictures[crtc->primary->index].placement;
    const Rect whole{0, 0, scene.mode->width, scene.mode->height};
    return place.source == whole && place.destination == whole ? 0 : -EINVAL;
}

int Pipe::setUpLegacy(const Scene& scene) {
    if (const int result = testLegacy(scene)) return result;
    const uint32_t connector = connector_.object.id();
    const uint32_t framebuffer = scene.pictures[crtc->primary->index].buffer->framebuffer();
    drm_mode_crtc request{address(&connector), 1, crtc->object.id(), framebuffer, 0, 0, 0, 1, scene.mode->timings};
    if (const int result = device->call(DRM_IOCTL_MODE_SETCRTC, &request)) return result;
    return setDpms(Power::On);
}

int Pipe::flipLegacy(const Scene& scene, bool tear, uint64_t tag) {
    if (const int result = testLegacy(scene)) return result;
    drm_mode_crtc_page_flip request{crtc->object.id(), scene.pictures[crtc->primary->index].buffer->framebuffer(),
                                    DRM_MODE_PAGE_FLIP_EVENT | (tear ? DRM_MODE_PAGE_FLIP_ASYNC : 0u), 0, tag};
    return device->call(DRM_IOCTL_MODE_PAGE_FLIP, &request);
}

int Pipe::setDpms(Power power) {
    const uint64_t level = power == Power::On    ? DRM_MODE_DPMS_ON
                           : power == Power::Off ? DRM_MODE_DPMS_OFF
                                                 : DRM_MODE_DPMS_SUSPEND;
    const Object& object = connector_.object;
    drm_mode_obj_set_property request{level, object[Key::Dpms].id, object.id(), DRM_MODE_OBJECT_CONNECTOR};
    return device->call(DRM_IOCTL_MODE_OBJ_SETPROPERTY, &request);
}

int Pipe::restoreLegacy(bool withPicture) {
    drm_mode_crtc request{.crtc_id = crtc->object.id()};
    if (!withPicture) return device->call(DRM_IOCTL_MODE_SETCRTC, &request);
    uint32_t connectors[kMaxDisplays];
    request = earlier_;
    request.set_connectors_ptr = address(connectors);
    request.count_connectors = 0;
    for (uint32_t index = 0; index < hardware_.connectorCount; ++index) {
        if (!(earlierOccupants_.connectors & bit(index))) continue;
        connectors[request.count_connectors++] = hardware_.connectors[index]->object.id();
    }
    if (const int result = device->call(DRM_IOCTL_MODE_SETCRTC, &request)) return result;
    return setDpms(Power::On);
}

}  // namespace vitrine::kms
