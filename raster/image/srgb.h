// The sRGB transfer function, as tables.
#pragma once

#include <cstdint>

namespace vitrine::raster {

constexpr uint32_t kLargestLinear12 = 4095;

constexpr uint32_t widenTo12(uint32_t byte) { return byte << 4 | byte >> 4; }

struct SrgbTables {
    // Each of the 256 codes survives a trip through 12 linear bits.
    uint16_t toLinear12[256];
    uint8_t fromLinear12[kLargestLinear12 + 1];
    uint8_t fromLinear8[256];
    float toLinear[256];
    // Linear values from limits[n] up to limits[n + 1] are nearest to code n.
    float limits[257];
};

// NOLINTNEXTLINE(bugprone-dynamic-static-initializers): its definition is constexpr
extern const SrgbTables kSrgb;

}  // namespace vitrine::raster
