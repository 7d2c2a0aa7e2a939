// The kiosk's colours.
#pragma once

#include "board/kiosk/painter.h"

namespace vitrine::kiosk {

constexpr Color kPaper = {0xf8f4ec};
constexpr Color kWhite = {0xffffff};
constexpr Color kInk = {0x1d2622};
constexpr Color kMuted = {0x6f756f};
constexpr Color kHairline = {0xebe6dc};
constexpr Color kWell = {0xf3efe7};
constexpr Color kForest = {0x14463a};
constexpr Color kNight = {0x0d2e27};
constexpr Color kSage = {0xb9d3c8};
constexpr Color kSun = {0xffc53d};
constexpr Color kTomato = {0xdb4a26};
constexpr Color kShade = {0x4a3510, 0.14f};

}  // namespace vitrine::kiosk
