// What fingers, pens and mice do, in pixels of the upright picture.
#pragma once

#include "board/common/orientation.h"

namespace vitrine::kiosk {

struct PointerEvent {
    enum class Kind { Down, Move, Up, Cancel, Wheel };

    Kind kind = Kind::Move;
    int contact = 0;  // tells fingers and devices apart
    board::Point position;
    double time = 0;
    bool hasCursor = false;  // a mouse or a tablet, whose place must be drawn
    float wheel = 0;         // notches away from the user
};

}  // namespace vitrine::kiosk
