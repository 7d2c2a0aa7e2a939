#pragma once

#include "runtime/device/device.h"

namespace vitrine {

class Event : public Object<Event, VkEvent> {
public:
    void change(Device& device, bool set) {
        device.signal([&] { set_ = set; });
    }
    bool isSet() const { return set_; }

private:
    bool set_ = false;  // under the device's signal lock
};

}  // namespace vitrine
