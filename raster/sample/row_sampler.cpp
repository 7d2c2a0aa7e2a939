#include "raster/sample/row_sampler.h"

#include <cmath>
#include <cstring>

#include "raster/sample/border.h"

namespace vitrine::raster {
namespace {

constexpr int32_t kBorder = -1;
// Up to this many texels from the origin, a float still holds 128ths.
constexpr float kFarthest = 1 << 16;
// A drift of less than half a weight's step over the whole primitive cannot be told from none.
constexpr float kUnnoticedDrift = 1.0F / 256;

// Vulkan, "Wrapping Operation".
int32_t wrap(VkSamplerAddressMode mode, int32_t texel, int32_t size) {
    if (uint32_t(texel) < uint32_t(size)) return texel;
    const auto modulo = [&](int32_t period) { return (texel % period + period) % period; };
    switch (mode) {
        case VK_SAMPLER_ADDRESS_MODE_REPEAT: return modulo(size);
        case VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT:
            return std::min(modulo(2 * size), 2 * size - 1 - modulo(2 * size));
        case VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER: return kBorder;
        case VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE: return std::min(texel < 0 ? ~texel : texel, size - 1);
        default: return texel < 0 ? 0 : size - 1;
    }
}

void fillTexels(uint8_t* to, const void* texel, int32_t count, int32_t bytes) {
    if (bytes == 1) {
        std::memset(to, *static_cast<const uint8_t*>(texel), count);
    } else if (bytes == 2) {
        for (int32_t i = 0; i < count; ++i) std::memcpy(to + 2 * i, texel, 2);
    } else {
        for (int32_t i = 0; i < count; ++i) std::memcpy(to + 4 * i, texel, 4);
    }
}

}  // namespace

bool RowSampler::canRead(const Format& format) {
    const int channels = (format.bits[0] + format.bits[1] + format.bits[2] + format.bits[3]) / 8;
    return format.numeric == Numeric::Unorm && !format.isCompressed() && format.bits[0] == 8 &&
           channels == format.bytes && channels != 3 && (channels < 4 || format.shift[3] == 24);
}

bool RowSampler::canConvolve(int32_t columns, int32_t rows) {
    constexpr size_t kForTheLine = 8 << 10;
    return size_t(RowBlock::kMaxWidth + columns) * (RowBlock::kMaxHeight + rows) * 4 <=
           RowBlock::kScratchBytes - kForTheLine;
}

RowSampler::RowSampler(const Pixmap& level, const Sampler& sampler, bool filtersLinearly)
    : data(level.data),
      rowPitch(ptrdiff_t(level.rowPitch)),
      size{int32_t(level.width), int32_t(level.height)},
      texelBytes(int32_t(level.texelBytes)),
      modes{sampler.addressMode[0], sampler.addressMode[1]},
      borderTexel(borderTexelOf(sampler.borderColour)),
      isLinear(filtersLinearly) {
    // Holding the position inside is all that clamping to the edge takes.
    for (int axis = 0; axis < 2; ++axis) {
        const bool clamps = modes[axis] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
        lowest[axis] = clamps ? 0 : -2 * kFarthest * 128;
        highest[axis] = (clamps ? float(size[axis] - 1) : 2 * kFarthest) * 128;
    }
}

bool RowSampler::aim(const Affine& u, const Affine& v, const Rect& pixels) {
    const float values[2]{u.value, v.value}, steps[2]{u.perX, v.perY};
    const int32_t firsts[2]{pixels.left, pixels.top}, counts[2]{pixels.width(), pixels.height()};
    // A linear filter's weights are measured from texel centres, and rounded to the nearest.
    const float shift = isLinear ? -64 + 0.5F : 0;
    if (!(std::fabs(u.perX) <= kMaxStep)) return false;
    isOneToOne = u.perX > 0;
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; ++axis) {
        const float reach =
            std::fabs(values[axis]) + std::fabs(steps[axis]) * float(std::abs(firsts[axis]) + counts[axis]);
        if (!(reach < kFarthest)) return false;
        start[axis] = values[axis] * 128 + shift;
        step[axis] = steps[axis] * 128;
        isOneToOne &= std::fabs(std::fabs(steps[axis]) - 1) * float(counts[axis]) < kUnnoticedDrift;
    }
    if (!isOneToOne) return true;

    rowStep = v.perY < 0 ? -1 : 1;
    for (int axis = 0; axis < 2; ++axis) {
        const int32_t middle = firsts[axis] + counts[axis] / 2;
        const auto position = int32_t(std::floor(start[axis] + step[axis] * float(middle)));
        origin[axis] = (position >> 7) - middle * (axis ? rowStep : 1);
        fractions[axis] = isLinear ? position & 127 : 0;
    }
    return true;
}

void RowSampler::copyTexels(const Rect& texels, uint8_t* to, ptrdiff_t pitch) const {
    const bool extends =
        modes[0] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE || modes[0] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    for (int32_t y = texels.top; y < texels.bottom; ++y, to += pitch) {
        const int32_t row = wrap(modes[1], y, size[1]);
        if (row == kBorder) {
            fillTexels(to, &borderTexel, texels.width(), texelBytes);
            continue;
        }
        // A run is either texels in order, or one texel over and over.
        for (int32_t x = texels.left, count; x < texels.right; x += count) {
            const int32_t column = wrap(modes[0], x, size[0]);
            uint8_t* const run = to + (x - texels.left) * texelBytes;
            const uint8_t* const from = data + row * rowPitch + std::max(column, 0) * texelBytes;
            if ((column == x && x >= 0) || modes[0] == VK_SAMPLER_ADDRESS_MODE_REPEAT) {
                count = std::min(texels.right - x, size[0] - column);
                std::memcpy(run, from, size_t(count) * texelBytes);
            } else {
                count = !extends ? 1 : (x < 0 ? std::min(texels.right, 0) : texels.right) - x;
                fillTexels(run, column == kBorder ? static_cast<const void*>(&borderTexel) : from, count, texelBytes);
            }
        }
    }
}

}  // namespace vitrine::raster
