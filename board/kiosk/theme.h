// The kiosk's colours.
#pragma once

#include "board/kiosk/painter.h"

namespace vitrine::kiosk {

constexpr Colour kPaper = {0xf8f4ec};
constexpr Colour kWhite = {0xffffff};
constexpr Colour kInk = {0x1d2622};
constexpr Colour kMuted = {0x6f756f};
constexpr Colour kHairline = {0xebe6dc};
constexpr Colour kWell = {0xf3efe7};
constexpr Colour kForest = {0x14463a};
constexpr Colour kNight = {0x0d2e27};
constexpr Colour kSage = {0xb9d3c8};
constexpr Colour kSun = {0xffc53d};
constexpr Colour kTomato = {0xdb4a26};
constexpr Colour kShade = {0x4a3510, 0.14f};

}  // namespace vitrine::kiosk
