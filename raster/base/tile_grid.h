// The grid of tiles that a pass is drawn in, and that an image's signatures follow.
#pragma once

#include "raster/base/rect.h"

namespace vitrine::raster {

// 16 KB of colour and 8 KB of depth fit a 32 KB L1 cache, and a row fills eight cache lines of scanout memory.
constexpr int32_t kTileWidth = 128, kTileHeight = 32;

// The columns and rows of the tiles that `pixels` touches.
inline Rect tilesOf(const Rect& pixels) {
    const auto column = [](int32_t x) { return int32_t(uint32_t(x) / kTileWidth); };
    const auto row = [](int32_t y) { return int32_t(uint32_t(y) / kTileHeight); };
    return {column(pixels.left), row(pixels.top), column(pixels.right + kTileWidth - 1),
            row(pixels.bottom + kTileHeight - 1)};
}

inline Rect pixelsOfTile(int32_t column, int32_t row) {
    return {column * kTileWidth, row * kTileHeight, (column + 1) * kTileWidth, (row + 1) * kTileHeight};
}

}  // namespace vitrine::raster
