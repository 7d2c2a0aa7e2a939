#include "kms/objects/properties.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {
namespace {

void learnChoices(Key key, std::span<const drm_mode_property_enum> entries, Property& property) {
    for (uint32_t choice = 0; const char* name = choiceName(key, choice); ++choice) {
        for (const drm_mode_property_enum& entry : entries) {
            if (std::strncmp(entry.name, name, DRM_PROP_NAME_LEN) != 0) continue;
            property.choices |= bit(choice);
            property.choiceValues[choice] = uint8_t(entry.value);
        }
    }
}

}  // namespace

int PropertyValues::read(Device& device, uint32_t object) {
    drm_mode_obj_get_properties list{address(ids), address(values), kCapacity, object, DRM_MODE_OBJECT_ANY};
    const int result = device.call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list);
    count = result ? 0 : std::min(list.count_props, kCapacity);
    return result;
}

int PropertyDescription::read(Device& device, uint32_t id) {
    header = {address(range), address(entries), id, 0, {}, kCapacity, kCapacity};
    return device.call(DRM_IOCTL_MODE_GETPROPERTY, &header);
}

std::span<const drm_mode_property_enum> PropertyDescription::choices() const {
    const bool named = header.flags & (DRM_MODE_PROP_ENUM | DRM_MODE_PROP_BITMASK);
    return {entries, named ? std::min(header.count_enum_blobs, kCapacity) : 0};
}

// The first call gives the length, and the second the bytes.
Blob::Blob(const Host& host, Device& device, const Property& property)
    : request_{uint32_t(property.value)},
      result_(request_.blob_id ? device.call(DRM_IOCTL_MODE_GETPROPBLOB, &request_) : 0),
      storage_(host, request_.length) {
    if (result_ || request_.length == 0) return;
    request_.data = address(storage_.data());
    result_ = storage_.data() ? device.call(DRM_IOCTL_MODE_GETPROPBLOB, &request_) : -ENOMEM;
}

int Object::read(Device& device, uint32_t id) {
    PropertyValues list;
    if (const int result = list.read(device, id)) return result;
    id_ = id;
    for (uint32_t i = 0; i < list.count; ++i) {
        if (const int result = learn(device, list.ids[i], list.values[i])) return result;
    }
    return 0;
}

int Object::learn(Device& device, uint32_t propertyId, uint64_t value) {
    for (Property& known : properties_) {
        if (known.id != propertyId) continue;
        known.value = value;
        return 0;
    }
    PropertyDescription description;
    if (const int result = description.read(device, propertyId)) return result;
    for (uint32_t key = 0; key < kKeyCount; ++key) {
        if (std::strncmp(description.header.name, keyName(Key(key)), DRM_PROP_NAME_LEN) != 0) continue;
        Property& property = properties_[key];
        property = {value, propertyId, int32_t(description.range[0]),
                    int32_t(std::min<uint64_t>(description.range[1], INT32_MAX)),
                    (description.header.flags & DRM_MODE_PROP_IMMUTABLE) != 0};
        learnChoices(Key(key), description.choices(), property);
    }
    return 0;
}

}  // namespace vitrine::kms
