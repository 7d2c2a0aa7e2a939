#pragma once

#include "raster/image/format.h"

namespace vitrine::raster {

// One texel of a 4x4 ETC2 or EAC block, with its channels where `format.shift` says.
uint32_t decodeEtc2(const Format& format, const uint8_t* block, int x, int y);

}  // namespace vitrine::raster
