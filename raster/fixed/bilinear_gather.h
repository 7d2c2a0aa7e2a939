// Bilinear sampling at any positions, with clamping. It takes two loops, since moving an address out of a vector
// just before it is needed stalls an in-order core.
#pragma once

#include "raster/fixed/fixed_state.h"
#include "raster/sample/bilinear.h"

namespace vitrine::raster::VITRINE_ISA {

// The byte offsets of the upper left texels, and the weights of their neighbours.
struct GatherPlan {
    U32 offsets;
    Pixels across, down;
};

VITRINE_INLINE Pixels weightPast(I32 position, I32 texel) {
    return spreadByte<0>(as<Pixels>(position - (texel << kFilterBits)));
}

template <uint32_t TexelBytes>
class BilinearGather {
public:
    VITRINE_INLINE explicit BilinearGather(const TextureLevel& level)
        : upper_(level.data),
          lower_(level.row(level.size[1] > 1)),
          pitch_(level.rowPitch),
          lastUpperRow_(std::max(level.size[1] - 2, 0)) {}

    // Positions count steps of the filter from the centre of the first texel, up to that of the last. The texel past
    // a row's end is read without weight; the last row is reached as the lower of a pair.
    VITRINE_INLINE GatherPlan plan(I32 u, I32 v) const {
        const I32 x = u >> kFilterBits, y = min(v >> kFilterBits, splat(lastUpperRow_));
        return {as<U32>(y) * pitch_ + as<U32>(x) * TexelBytes, spreadByte<0>(as<Pixels>(u & ((1 << kFilterBits) - 1))),
                weightPast(v, y)};
    }

    VITRINE_INLINE Pixels texels(const GatherPlan& plan) const {
        const auto* offsets = reinterpret_cast<const uint32_t*>(&plan.offsets);
        Footprint2x2 around;
        gatherPairs([&](int lane) { return upper_ + offsets[lane]; }, around.upperLeft, around.upperRight);
        gatherPairs([&](int lane) { return lower_ + offsets[lane]; }, around.lowerLeft, around.lowerRight);
        if (TexelBytes == 1) return bilinearOfBytes(around.upperLeft, around.lowerLeft, plan.across, plan.down);
        return bilinear(around, plan.across, plan.down);
    }

private:
    const uint8_t *upper_, *lower_;
    uint32_t pitch_;
    int32_t lastUpperRow_;
};

}  // namespace vitrine::raster::VITRINE_ISA
