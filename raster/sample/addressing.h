// From a texture coordinate to the texels on either side of it, along one axis.
#pragma once

#include "raster/image/texture.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// A nearest filter uses the first alone.
struct Neighbours {
    I32 texels[2];
    // Of the second.
    F32 weight;
};

class Axis {
public:
    VITRINE_INLINE Axis(const Sampler& sampler, int axis, uint32_t size, int32_t offset, bool linear)
        : mode_(sampler.addressMode[axis]),
          size_(int32_t(size)),
          scale_(sampler.unnormalizedCoordinates ? 1 : float(size)),
          shift_(float(offset) - (linear ? 0.5F : 0)),
          period_(float(mode_ == VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT ? 2 * size : size)),
          frequency_(1 / period_) {}

    // Before the address mode is applied.
    VITRINE_INLINE Neighbours around(F32 coordinate) const {
        const F32 position = clamp(mulAdd(coordinate, splat(scale_), splat(shift_)), -kFarthest, kFarthest);
        const F32 whole = floor(position);
        const I32 first = truncateToInt(whole);
        return {{first, first + 1}, position - whole};
    }

    // Always inside, whatever the coordinate was. A border counts as the edge; `isBorder` tells them apart.
    VITRINE_INLINE Neighbours wrapped(Neighbours at) const {
        auto& [first, second] = at.texels;
        if (mode_ == VK_SAMPLER_ADDRESS_MODE_REPEAT || mode_ == VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT) {
            const auto last = int32_t(period_) - 1;
            const F32 whole = toFloat(first);
            first = clamp(truncateToInt(whole - floor((whole + 0.5F) * frequency_) * period_), 0, last);
            second = (first + 1) & (first != last);
            if (mode_ == VK_SAMPLER_ADDRESS_MODE_REPEAT) return at;
            return {{min(first, last - first), min(second, last - second)}, at.weight};
        }
        if (mode_ == VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE) {
            first ^= first >> 31;
            second ^= second >> 31;
        }
        return {{clamp(first, 0, size_ - 1), clamp(second, 0, size_ - 1)}, at.weight};
    }

    VITRINE_INLINE I32 isBorder(I32 texel) const {
        return mode_ == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER ? as<U32>(texel) >= uint32_t(size_) : I32{};
    }

private:
    // Up to here, floats hold every texel's centre.
    static constexpr float kFarthest = 0x1p22F;

    VkSamplerAddressMode mode_;
    int32_t size_;
    float scale_, shift_, period_, frequency_;
};

}  // namespace vitrine::raster::VITRINE_ISA
