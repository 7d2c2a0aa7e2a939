#pragma once

#include <cstdint>
#include <span>

#include "kms/base/host.h"
#include "kms/device/device.h"
#include "kms/formats/keys.h"

namespace vitrine::kms {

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

// All the properties of one object, as the kernel lists them.
struct PropertyValues {
    static constexpr uint32_t kCapacity = 96;
    [[nodiscard]] int read(Device& device, uint32_t object);

    uint32_t count = 0;
    uint32_t ids[kCapacity];
    uint64_t values[kCapacity];
};

struct PropertyDescription {
    static constexpr uint32_t kCapacity = 24;
    [[nodiscard]] int read(Device& device, uint32_t id);
    // Of an enumeration or a bit mask.
    std::span<const drm_mode_property_enum> choices() const;

    drm_mode_get_property header;
    uint64_t range[kCapacity] = {};
    drm_mode_property_enum entries[kCapacity];
};

// The bytes of a blob property, which are none if its value is 0.
class Blob {
public:
    Blob(const Host& host, Device& device, const Property& property);

    // 0, or a negative errno.
    int result() const { return result_; }
    std::span<const uint8_t> bytes() const { return {storage_.data(), result_ ? 0 : request_.length}; }

private:
    drm_mode_get_blob request_;
    int result_;
    Scratch<uint8_t> storage_;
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

}  // namespace vitrine::kms
