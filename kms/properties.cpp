#include "kms/properties.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {
namespace {

// Lists of strings, each ended by an empty one: a table of pointers would need relocations.
const char* nthString(const char* list, uint32_t n) {
    for (; *list && n > 0; --n) list += std::strlen(list) + 1;
    return *list ? list : nullptr;
}

const char* choiceNames(Key key) {
    switch (key) {
        case Key::Rotation: return "rotate-0\0rotate-90\0rotate-180\0rotate-270\0reflect-x\0reflect-y\0";
        case Key::BlendMode: return "None\0Pre-multiplied\0Coverage\0";
        case Key::PanelOrientation: return "Normal\0Upside Down\0Left Side Up\0Right Side Up\0";
        case Key::Colorspace: return "Default\0BT2020_RGB\0DCI-P3_RGB_D65\0";
        default: return "";
    }
}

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

const char* keyName(Key key) {
    return nthString(
        "FB_ID\0CRTC_ID\0SRC_X\0SRC_Y\0SRC_W\0SRC_H\0CRTC_X\0CRTC_Y\0CRTC_W\0CRTC_H\0"
        "rotation\0alpha\0pixel blend mode\0zpos\0FB_DAMAGE_CLIPS\0type\0"
        "ACTIVE\0MODE_ID\0VRR_ENABLED\0"
        "EDID\0DPMS\0link-status\0panel orientation\0vrr_capable\0Colorspace\0HDR_OUTPUT_METADATA\0",
        unsigned(key));
}

const char* choiceName(Key key, uint32_t choice) { return nthString(choiceNames(key), choice); }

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

uint32_t rotationBits(Transform transform, uint32_t supported) {
    // The kernel reflects first too, but then turns counter-clockwise.
    const uint32_t turns = (4 - unsigned(transform)) & 3;
    const bool mirrored = transform >= Transform::Mirror;
    const uint32_t direct = DRM_MODE_ROTATE_0 << turns | (mirrored ? DRM_MODE_REFLECT_X : 0);
    // Half a turn is the same as both reflections.
    const uint32_t opposite =
        DRM_MODE_ROTATE_0 << (turns ^ 2) | DRM_MODE_REFLECT_Y | (mirrored ? 0 : DRM_MODE_REFLECT_X);
    if ((direct & ~supported) == 0) return direct;
    return (opposite & ~supported) == 0 ? opposite : 0;
}

}  // namespace vitrine::kms
