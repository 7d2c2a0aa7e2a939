// Samples a block of pixels whose texture lies square to the target: u follows x alone, and v follows y alone.
// Whole rows of texels are then loaded as vectors, and nothing is gathered from the texture. There are two ways:
//
//   scaled      Two rows are weighed into a line of 16-bit numbers, and each pixel takes its pair from the line.
//   one to one  Each pixel is a weighted sum of the texels at fixed distances, its taps. A plain sample has up to
//               four; a sum of samples, such as a blur, is one convolution with more.
//
// Weights between texels have seven bits, as in bilinear.h, but nothing is rounded to a byte on the way.
#pragma once

#include "raster/base/affine.h"
#include "raster/image/format.h"
#include "raster/image/texture.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

struct RowSampler;

// Pixels that are shaded together. Row n of them is in the lanes from n * stride on.
struct RowBlock {
    static constexpr int32_t kMaxWidth = 64, kMaxHeight = 32, kMaxLanes = 512;
    // Kernels may write this many bytes past the last lane of a register.
    static constexpr uint32_t kOvershoot = 128;
    // Enough for the lines of a scaled block, or for a copy of the texels under a convolution's.
    static constexpr size_t kScratchBytes = 48 << 10;

    int32_t x, y, width, height;
    // At least `width`, in whole vectors.
    int32_t stride;
    uint8_t* scratch;

    // The lines that a scaled sample has left in the scratch memory, and the columns that they hold.
    struct Lines {
        const RowSampler* sampler = nullptr;
        int32_t first = 0, end = 0;
    };
    mutable Lines lines;
};

struct Tap {
    // Pixel (x, y) reads texel (x + column, y * rowStep + row).
    int32_t column, row;
    // Out of 32768. The magnitudes of a convolution's weights add up to one.
    int32_t weight;
};

struct RowSampler {
    static constexpr uint32_t kMaxTaps = 128;
    // Texels for each pixel along a row. Beyond this most of a line would be wasted.
    static constexpr float kMaxStep = 4.6F;

    // One, two or four channels of 8-bit UNORM.
    static bool canRead(const Format& format);
    // Whether the texels under any block fit the scratch memory, for taps that lie within so many columns and rows.
    static bool canConvolve(int32_t columns, int32_t rows);

    RowSampler(const Pixmap& level, const Sampler& sampler, bool filtersLinearly);

    // `u` and `v` are in texels. False when they are too steep or too far away, within these pixels.
    [[nodiscard]] bool aim(const Affine& u, const Affine& v, const Rect& pixels);
    // Appends the one, two or four taps of an aimed sampler that is one to one, with weights that add up to `weight`.
    template <class Add>
    void forEachTap(float weight, Add add) const {
        for (int corner = 0; corner < 4; ++corner) {
            const int32_t right = corner & 1, below = corner >> 1;
            const int32_t across = right ? fractions[0] : 128 - fractions[0];
            const int32_t down = below ? fractions[1] : 128 - fractions[1];
            if (across && down) add(origin[0] + right, origin[1] + below, weight * float(across * down) / (128 * 128));
        }
    }

    bool readsSameRowsAs(const RowSampler& other) const {
        return data == other.data && start[1] == other.start[1] && step[1] == other.step[1] &&
               isLinear == other.isLinear && modes[0] == other.modes[0] && modes[1] == other.modes[1] &&
               borderTexel == other.borderTexel;
    }

    // Copies texels that may lie outside the texture, by the address modes.
    void copyTexels(const Rect& texels, uint8_t* to, ptrdiff_t pitch) const;

    const uint8_t* data;
    ptrdiff_t rowPitch;
    int32_t size[2], texelBytes;
    VkSamplerAddressMode modes[2];
    uint32_t borderTexel;
    bool isLinear;
    // Others sample this level too, and often the same rows a little to one side, as subpixel text does.
    bool hasNeighbours = false;

    // The rest is set by `aim`. In 128ths of a texel, pixel n of an axis reads from start + n * step, rounded down
    // and held between the limits.
    float start[2]{}, step[2]{}, lowest[2]{}, highest[2]{};
    // When it is one to one: what pixel (0, 0) reads, in texels and 128ths; and 1 or -1.
    bool isOneToOne = false;
    int32_t origin[2]{}, fractions[2]{}, rowStep = 1;
};

// Results are in the order of the texel's bytes, and a null one is not wanted. Up to kOvershoot bytes more may be
// written. Without taps, this is the sampler's own plain sample.
VITRINE_DECLARE_FOR_EACH_ISA(void sampleRows(const RowSampler& sampler, const Tap* taps, uint32_t tapCount,
                                             const RowBlock& block, float* const (&results)[4]))

}  // namespace vitrine::raster
