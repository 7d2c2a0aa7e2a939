#pragma once

#include "kms/display/display.h"
#include "raster/base/vector.h"

namespace vitrine {
class Fence;
}

namespace vitrine::present {

// The fences of VK_EXT_display_control that are still to be signalled.
class EventFences {
public:
    explicit EventFences(const Allocator& allocator) : watches_(allocator) {}

    // For the display's next refresh or, without one, for the next hotplug.
    [[nodiscard]] bool add(Fence& fence, kms::Display* display);
    void remove(Fence& fence);
    void handle(const kms::Event& event);
    // Those of displays whose card is gone, for which no event will ever come.
    void signalOrphans();

private:
    struct Watch {
        Fence* fence;
        kms::Display* display;
        uint64_t sequence;  // of the last refresh that began before the fence was made
    };

    Vector<Watch> watches_;
};

}  // namespace vitrine::present
