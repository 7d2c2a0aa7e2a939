#include "kms/objects/properties.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {
namespace {

void learnChoices(Key key, const drm_mode_property_enum* entries, uint32_t count, Property& property) {
    for (uint32_t choice = 0; const char* name = choiceName(key, choice); ++choice) {
        for (uint32_t i = 0; i < count; ++i) {
            if (std::strncmp(entries[i].name, name, DRM_PROP_NAME_LEN) != 0) continue;
            property.choices |= bit(choice);
            property.choiceValues[choice] = uint8_t(entries[i].value);
        }
    }
}

}  // namespace

int Object::read(Device& device, uint32_t id) {
    constexpr uint32_t kMaxProperties = 96;
    uint32_t ids[kMaxProperties];
    uint64_t values[kMaxProperties];
    drm_mode_obj_get_properties list{address(ids), address(values), kMaxProperties, id, DRM_MODE_OBJECT_ANY};
    if (const int result = device.call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list)) return result;
    id_ = id;
    for (uint32_t i = 0; i < std::min(list.count_props, kMaxProperties); ++i) {
        if (const int result = learn(device, ids[i], values[i])) return result;
    }
    return 0;
}

int Object::learn(Device& device, uint32_t propertyId, uint64_t value) {
    for (Property& known : properties_) {
        if (known.id != propertyId) continue;
        known.value = value;
        return 0;
    }
    constexpr uint32_t kMaxEntries = 24;
    uint64_t range[kMaxEntries] = {};
    drm_mode_property_enum entries[kMaxEntries];
    drm_mode_get_property description{address(range), address(entries), propertyId, 0, {}, kMaxEntries, kMaxEntries};
    if (const int result = device.call(DRM_IOCTL_MODE_GETPROPERTY, &description)) return result;

    for (uint32_t key = 0; key < kKeyCount; ++key) {
        if (std::strncmp(description.name, keyName(Key(key)), DRM_PROP_NAME_LEN) != 0) continue;
        Property& property = properties_[key];
        property = {value, propertyId, int32_t(range[0]), int32_t(std::min<uint64_t>(range[1], INT32_MAX)),
                    (description.flags & DRM_MODE_PROP_IMMUTABLE) != 0};
        if (description.flags & (DRM_MODE_PROP_ENUM | DRM_MODE_PROP_BITMASK)) {
            learnChoices(Key(key), entries, std::min(description.count_enum_blobs, kMaxEntries), property);
        }
    }
    return 0;
}

}  // namespace vitrine::kms
