#pragma once

#include <cstdint>

#include "kms/base/error.h"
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
