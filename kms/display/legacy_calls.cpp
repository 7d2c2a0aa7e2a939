#include "kms/display/calls.h"

namespace vitrine::kms::legacy_calls {

// The driver cannot be asked, so only what every CRTC can do passes.
int test(Pipe& pipe, const Scene& scene) {
    const PlaneSettings& settings = scene[pipe.primary()].settings;
    const Rect whole{0, 0, scene.mode->width, scene.mode->height};
    return settings.source == whole && settings.destination == whole ? 0 : -EINVAL;
}

int setUp(Pipe& pipe, const Scene& scene) {
    if (const int result = test(pipe, scene)) return result;
    const uint32_t connector = pipe.connector.object.id();
    FramebufferIds ids(pipe, false);
    drm_mode_crtc request{address(&connector),
                          1,
                          pipe.crtc->id(),
                          ids.of(scene[pipe.primary()]),
                          0,
                          0,
                          0,
                          1,
                          pipe.connector.modes.timingsFor(*scene.mode)};
    AtomicRequest adjustments(pipe.device());
    addAdjustments(adjustments, pipe, true);
    int result = adjustments.commitEach();
    if (result == 0) result = pipe.device().call(DRM_IOCTL_MODE_SETCRTC, &request);
    return result ? result : setPower(pipe, Power::On);
}

int flip(Pipe& pipe, const FlipRequest& change) {
    if (const int result = test(pipe, change.to)) return result;
    FramebufferIds ids(pipe, false);
    drm_mode_crtc_page_flip request{pipe.crtc->id(), ids.of(change.to[pipe.primary()]),
                                    DRM_MODE_PAGE_FLIP_EVENT | (change.tear ? DRM_MODE_PAGE_FLIP_ASYNC : 0u), 0,
                                    change.tag};
    return pipe.device().call(DRM_IOCTL_MODE_PAGE_FLIP, &request);
}

int setPower(Pipe& pipe, Power power) {
    const uint64_t level = power == Power::On    ? DRM_MODE_DPMS_ON
                           : power == Power::Off ? DRM_MODE_DPMS_OFF
                                                 : DRM_MODE_DPMS_SUSPEND;
    const Object& object = pipe.connector.object;
    drm_mode_obj_set_property request{level, object[Key::Dpms].id, object.id(), DRM_MODE_OBJECT_CONNECTOR};
    return pipe.device().call(DRM_IOCTL_MODE_OBJ_SETPROPERTY, &request);
}

int restore(Pipe& pipe, const Snapshot& earlier, bool withPicture) {
    AtomicRequest adjustments(pipe.device());
    undoAdjustments(adjustments, pipe, earlier.adjustments);
    static_cast<void>(adjustments.commitEach());  // the picture matters more
    drm_mode_crtc request{.crtc_id = pipe.crtc->id()};
    if (!withPicture) return pipe.device().call(DRM_IOCTL_MODE_SETCRTC, &request);
    uint32_t ids[kMaxDisplays];
    request = earlier.crtc;
    request.set_connectors_ptr = address(ids);
    request.count_connectors = 0;
    const std::span<Connector* const> connectors = pipe.card.hardware.connectors();
    for (uint32_t index = 0; index < connectors.size(); ++index) {
        if (earlier.occupants.connectors & bit(index)) ids[request.count_connectors++] = connectors[index]->object.id();
    }
    if (const int result = pipe.device().call(DRM_IOCTL_MODE_SETCRTC, &request)) return result;
    return setPower(pipe, Power::On);
}

}  // namespace vitrine::kms::legacy_calls
