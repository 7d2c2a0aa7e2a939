// Vulkan, "Depth Test", for a vector of depths that lie side by side.
#pragma once

#include "raster/blend/depth_state.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// `Bytes` is the size of a stored depth.
template <uint32_t Bytes>
class DepthTest {
public:
    VITRINE_INLINE DepthTest(const DepthComparison& comparison, float nearest, float farthest)
        : nearest_(splat(nearest)),
          farthest_(splat(farthest)),
          largest_(splat(comparison.largest)),
          lowest_(splat(uint32_t(comparison.lowest))),
          range_(splat(comparison.range)),
          isFloat_(Bytes == 4 && comparison.largest == 0),
          writes_(comparison.writes) {}

    VITRINE_INLINE U32 encode(F32 depth) const {
        const F32 clamped = min(max(depth, nearest_), farthest_);
        return isFloat_ ? as<U32>(abs(clamped)) : as<U32>(roundToInt(clamped * largest_));
    }

    // The mask drops the sign of a float's zero, and the unused byte of 24-bit depth.
    VITRINE_INLINE U32 read(const uint8_t* from) const {
        return Bytes == 2 ? loadHalves(from) : load<U32>(from) & (isFloat_ ? 0x7fffffffU : 0xffffffU);
    }

    VITRINE_INLINE I32 passes(U32 depth, U32 stored) const { return depth - stored - lowest_ <= range_; }

    VITRINE_INLINE void update(uint8_t* to, I32 passed, U32 depth, U32 stored) const {
        if (!writes_) return;
        Bytes == 2 ? storeHalves(to, select(passed, depth, stored)) : store(to, select(passed, depth, stored));
    }

private:
    F32 nearest_, farthest_, largest_;
    U32 lowest_, range_;
    bool isFloat_, writes_;
};

}  // namespace vitrine::raster::VITRINE_ISA
