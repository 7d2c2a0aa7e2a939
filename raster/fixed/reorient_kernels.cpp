// Four by four pixels at a time. The last square of a row or a column overlaps the one before.
#include "raster/base/stepping.h"
#include "raster/fixed/reorient.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

class QuadShuffle {
public:
    VITRINE_INLINE explicit QuadShuffle(uint32_t pattern) : shuffle_(pattern) {}

    VITRINE_INLINE Quad operator()(Quad texels) const {
#if VITRINE_LANES == 8
        const Pixels shuffled = shuffle_(__builtin_shufflevector(texels, texels, 0, 1, 2, 3, -1, -1, -1, -1));
        return __builtin_shufflevector(shuffled, shuffled, 0, 1, 2, 3);
#else
        return shuffle_(texels);
#endif
    }

private:
    Shuffle shuffle_;
};

struct Area {
    uint8_t* pixels;
    ptrdiff_t pitch, width, height;
};

void copyOneByOne(TexelGrid grid, Shuffle order, Area to) {
    for (ptrdiff_t y = 0; y < to.height; ++y) {
        for (ptrdiff_t x = 0; x < to.width; ++x)
            store(to.pixels + y * to.pitch + 4 * x,
                  order(splat(load<uint32_t>(grid.first + y * grid.alongY + x * grid.alongX)))[0]);
    }
}

template <uint32_t Bytes>
void copyMirrored(TexelGrid grid, QuadShuffle order, Area to) {
    for (ptrdiff_t y = 0; y < to.height; ++y) {
        for (ptrdiff_t next = 0; next < to.width; next += 4) {
            const ptrdiff_t x = std::min(next, to.width - 4);
            const Quad four = order(loadFour<Bytes>(grid.first + y * grid.alongY + (x + 3) * grid.alongX));
            store(to.pixels + y * to.pitch + 4 * x, __builtin_shufflevector(four, four, 3, 2, 1, 0));
        }
    }
}

// Four rows of texels, from their lowest address up, become four columns of pixels.
template <uint32_t Bytes>
void copyTransposed(TexelGrid grid, QuadShuffle order, Area to) {
    if (grid.alongY < 0) {
        grid.first += (to.height - 1) * grid.alongY;
        to.pixels += (to.height - 1) * to.pitch;
        to.pitch = -to.pitch;
    }
    const ptrdiff_t alongX = grid.alongX, pitch = to.pitch, overlap = -to.height & 3;
    for (ptrdiff_t next = 0; next < to.width; next += 4) {
        const ptrdiff_t x = std::min(next, to.width - 4);
        const uint8_t* const first = grid.first + x * alongX;
        const uint8_t* from[4]{first, first + alongX, first + 2 * alongX, first + 3 * alongX};
        uint8_t* column = to.pixels + 4 * x;
        const auto square = [&](ptrdiff_t back) __attribute__((always_inline)) {
            Quad rows[4];
#pragma GCC unroll 4
            for (int row = 0; row < 4; ++row) {
                rows[row] = loadFour<Bytes>(from[row] - back * Bytes);
                stepOn(from[row], 4 * Bytes);
            }
            transpose(rows);
            column -= back * pitch;
#pragma GCC unroll 2
            for (int row = 0; row < 4; row += 2) {
                store(column, order(rows[row]));
                store(column + pitch, order(rows[row + 1]));
                stepOn(column, 2 * pitch);
            }
        };
        for (const uint8_t* end = first + (to.height & -4) * Bytes; from[0] != end;) square(0);
        if (overlap) square(overlap);
    }
}

}  // namespace

void reorient(TexelGrid grid, uint32_t texelBytes, uint32_t order, const Rect& piece, const ColourRows& to) {
    const Area area{to.pixel(piece.left, piece.top), to.pitch, piece.width(), piece.height()};
    const auto bytes = ptrdiff_t(texelBytes);
    if (area.width >= 4 && area.height >= 4 && std::abs(grid.alongY) == bytes)
        return (bytes == 1 ? copyTransposed<1> : copyTransposed<4>)(grid, QuadShuffle(order), area);
    if (area.width >= 4 && grid.alongX == -bytes)
        return (bytes == 1 ? copyMirrored<1> : copyMirrored<4>)(grid, QuadShuffle(order), area);
    copyOneByOne(grid, Shuffle(order), area);
}

}  // namespace vitrine::raster::VITRINE_ISA
