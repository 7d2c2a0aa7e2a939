// What geometry works out at each vertex of a fixed-function draw, beside its position.
#pragma once

#include <cstdint>

namespace vitrine::raster {

// How a fixed-function draw makes Vertex::tint, by byte of the target's pixel.
struct TintRecipe {
    static constexpr uint8_t kNone = UINT8_MAX;

    uint8_t varying[4]{kNone, kNone, kNone, kNone};
    float constant[4]{};
    bool timesVaryingAlpha = false;
};

// Where a fixed-function draw's texture coordinates are, and what turns them into texels.
struct TexelRecipe {
    uint8_t varying[2]{};
    float scale[2]{};
};

}  // namespace vitrine::raster
