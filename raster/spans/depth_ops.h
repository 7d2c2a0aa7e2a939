// The depth test of fixed-function draws.
#pragma once

#include "raster/simd/simd.h"
#include "raster/spans/draw.h"

namespace vitrine::raster::VITRINE_ISA {

// `Bytes` is the size of a stored depth.
template <uint32_t Bytes>
class DepthTest {
public:
    VITRINE_INLINE explicit DepthTest(const Draw& draw)
        : state_(draw.fixed->depth), nearest_(draw.nearestDepth), farthest_(draw.farthestDepth) {}

    VITRINE_INLINE U32 encode(F32 depth) const {
        const F32 clamped = clamp(depth, nearest_, farthest_);
        return as<U32>(Bytes == 2 || state_.largest != 0 ? roundToInt(clamped * state_.largest)
                                                         : as<I32>(abs(clamped)));
    }

    // The mask drops the sign of a float's zero, and the unused byte of 24-bit depth.
    VITRINE_INLINE U32 read(const uint8_t* from) const {
        return Bytes == 2 ? loadHalves(from) : load<U32>(from) & (state_.largest != 0 ? 0xffffffU : 0x7fffffffU);
    }

    VITRINE_INLINE I32 passes(U32 depth, U32 stored) const {
        return depth - stored - uint32_t(state_.lowest) <= state_.range;
    }

    VITRINE_INLINE void update(uint8_t* to, I32 passed, U32 depth, U32 stored) const {
        if (!state_.writes) return;
        Bytes == 2 ? storeHalves(to, select(passed, depth, stored)) : store(to, select(passed, depth, stored));
    }

private:
    FixedDepth state_;
    float nearest_, farthest_;
};

}  // namespace vitrine::raster::VITRINE_ISA
