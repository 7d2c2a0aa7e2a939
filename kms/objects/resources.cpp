#include "kms/objects/resources.h"

#include "kms/formats/timings.h"

namespace vitrine::kms {

int Resources::read(Device& device) {
    drm_mode_card_res list{0, address(crtcs.ids), address(connectors.ids), 0, 0, kMaxCrtcs, kMaxDisplays};
    if (const int result = device.call(DRM_IOCTL_MODE_GETRESOURCES, &list)) return result;
    crtcs.count = std::min(list.count_crtcs, kMaxCrtcs);
    connectors.count = std::min(list.count_connectors, kMaxDisplays);
    limits = {list.min_width, list.min_height, std::min(list.max_width, 2 * kMaxModeSize),
              std::min(list.max_height, 2 * kMaxModeSize)};
    return 0;
}

int Resources::readPlanes(Device& device) {
    drm_mode_get_plane_res list{address(planes.ids), planes.kCapacity};
    if (const int result = device.call(DRM_IOCTL_MODE_GETPLANERESOURCES, &list)) return result;
    planes.count = std::min(list.count_planes, planes.kCapacity);
    return 0;
}

}  // namespace vitrine::kms
