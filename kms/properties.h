// The KMS properties that Vitrine knows. Any of them may be missing from an object.
#pragma once

#include <cstdint>

#include "kms/device.h"
#include "kms/geometry.h"

namespace vitrine::kms {

enum class Key : uint8_t {
    // Planes; CrtcId is also a connector's.
    FbId,
    CrtcId,
    SrcX,
    SrcY,
    SrcW,
    SrcH,
    CrtcX,
    CrtcY,
    CrtcW,
    CrtcH,
    Rotation,
    Alpha,
    BlendMode,
    Zpos,
    DamageClips,
    Type,
    // CRTCs
    Active,
    ModeId,
    VrrEnabled,
    // Connectors
    Edid,
    Dpms,
    LinkStatus,
    PanelOrientation,
    VrrCapable,
    Colorspace,
    HdrMetadata,
};
constexpr uint32_t kKeyCount = uint32_t(Key::HdrMetadata) + 1;
constexpr uint32_t kMaxChoices = 6;

// Choices of enumerated properties. The kernel's names are its interface, so their values are looked up.
// The choices of BlendMode are Blend's; those of Rotation are the bit numbers of DRM_MODE_ROTATE_* and _REFLECT_*.
enum class Colorimetry : uint8_t { Default, Bt2020, DisplayP3 };
enum class Mounting : uint8_t { Normal, UpsideDown, LeftSideUp, RightSideUp };

const char* keyName(Key key);
// Null past the last choice.
const char* choiceName(Key key, uint32_t choice);

struct Property {
    uint64_t value = 0;  // when it was last read
    uint32_t id = 0;
    int32_t minimum = 0;
    int32_t maximum = 0;
    bool immutable = false;
    uint8_t choices = 0;  // a set of bit(choice)
    uint8_t choiceValues[kMaxChoices] = {};

    bool writable() const { return id != 0 && !immutable; }
    bool offers(auto choice) const { return (choices & bit(choice)) != 0; }
    uint64_t valueOf(auto choice) const { return choiceValues[unsigned(choice)]; }
    bool is(auto choice) const { return offers(choice) && value == valueOf(choice); }
};

// A plane, CRTC or connector.
class Object {
public:
    uint32_t id() const { return id_; }
    const Property& operator[](Key key) const { return properties_[unsigned(key)]; }

    [[nodiscard]] int read(Device& device, uint32_t id);

private:
    int learn(Device& device, uint32_t propertyId, uint64_t value);

    uint32_t id_ = 0;
    Property properties_[kKeyCount];
};

// The value of the rotation property for a transform, from the supported bits; 0 when they cannot express it.
uint32_t rotationBits(Transform transform, uint32_t supported);

}  // namespace vitrine::kms
