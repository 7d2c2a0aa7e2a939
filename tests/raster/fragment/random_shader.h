// Fragment shaders of random arithmetic over the tint, the texture coordinates and the fragment's position.
#pragma once

#include <cstdint>
#include <vector>

#include "tests/dice.h"

namespace vitrine::raster::test {

// A tame one is continuous and gentle, so that rounding cannot show in a byte. A wild one also jumps, divides, leaves
// the domains of its functions, discards, and has infinities and NaNs among its constants.
std::vector<uint32_t> randomShader(vitrine::test::Dice& dice, bool isWild);

}  // namespace vitrine::raster::test
