#pragma once

#include "raster/base/register.h"

namespace vitrine::raster {

constexpr Register registerOf(float value) {
    Register result{};
    for (float& lane : result.f) lane = value;
    return result;
}

inline constexpr Register kZeros = registerOf(0), kOnes = registerOf(1);

}  // namespace vitrine::raster
