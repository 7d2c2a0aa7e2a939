// Every operation, one lane at a time: for any processor, and the definition that the others follow.
#pragma once

#include "raster/simd/lanes.h"

namespace vitrine::raster::plain {

template <class Vector, class Function>
VITRINE_INLINE Vector eachLane(Function function) {
    Vector result{};
    for (int i = 0; i < int(sizeof result / sizeof result[0]); ++i) result[i] = function(i);
    return result;
}

// When `a` is not a number, these give `b`.
VITRINE_INLINE F32 min(F32 a, F32 b) { return a < b ? a : b; }
VITRINE_INLINE F32 max(F32 a, F32 b) { return a > b ? a : b; }

// a * b + c, fused where the processor can.
VITRINE_INLINE F32 mulAdd(F32 a, F32 b, F32 c) { return a * b + c; }
VITRINE_INLINE F32 divide(F32 a, F32 b) { return a / b; }
// Within 2 units in the last place, which on ARMv7 is much cheaper than `divide`.
VITRINE_INLINE F32 reciprocal(F32 value) { return 1.0F / value; }

inline F32 sqrt(F32 value) {
    return eachLane<F32>([&](int i) { return __builtin_sqrtf(value[i]); });
}

inline F32 floor(F32 value) {
    return eachLane<F32>([&](int i) { return __builtin_floorf(value[i]); });
}

// Towards zero. Out of range, the result is arbitrary but harmless.
inline I32 truncateToInt(F32 value) {
    return eachLane<I32>([&](int i) { return __builtin_fabsf(value[i]) < 0x1p31F ? int32_t(value[i]) : INT32_MIN; });
}

// To the nearest, ties to even.
inline I32 roundToInt(F32 value) {
    return truncateToInt(eachLane<F32>([&](int i) { return __builtin_rintf(value[i]); }));
}

// Whether any lane of a comparison's result is set.
VITRINE_INLINE bool any(I32 mask) { return (mask[0] | mask[1] | mask[2] | mask[3]) != 0; }

// Exchanges the columns, or the rows, of each 2x2 quad of lanes.
VITRINE_INLINE F32 swapColumns(F32 value) { return F32{value[1], value[0], value[3], value[2]}; }
VITRINE_INLINE F32 swapRows(F32 value) { return F32{value[2], value[3], value[0], value[1]}; }

inline U32 loadBytes(const uint8_t* from) {
    return eachLane<U32>([&](int i) { return from[i]; });
}

inline U32 loadHalves(const uint8_t* from) {
    return eachLane<U32>([&](int i) { return load<uint16_t>(from + 2 * i); });
}

// Each lane must fit 16 bits.
inline void storeHalves(uint8_t* to, U32 value) {
    for (int i = 0; i < kLanes; ++i) store(to + 2 * i, uint16_t(value[i]));
}

// The two neighbouring pixels at address(lane).
template <class Address>
inline void gatherPairs(Address address, Pixels& left, Pixels& right) {
    left = eachLane<Pixels>([&](int i) { return load<uint32_t>(address(i)); });
    right = eachLane<Pixels>([&](int i) { return load<uint32_t>(address(i) + 4); });
}

template <class Function>
VITRINE_INLINE Pixels eachByte(Pixels a, Pixels b, Pixels c, Function function) {
    const U8 x = as<U8>(a), y = as<U8>(b), z = as<U8>(c);
    return as<Pixels>(eachLane<U8>([&](int i) { return uint8_t(function(x[i], y[i], z[i])); }));
}

// The rest work byte by byte, and round to the nearest.
inline Pixels multiply(Pixels a, Pixels b) {
    return eachByte(a, b, b, [](int x, int y, int) { return (x * y + 127) / 255; });
}

// From `a` at weight 0 to `b` at weight 255.
inline Pixels mix(Pixels a, Pixels b, Pixels weight) {
    return eachByte(a, b, weight, [](int x, int y, int w) { return (x * (255 - w) + y * w + 127) / 255; });
}

// From `a` at weight 0 to `b` at weight 128.
inline Pixels filter(Pixels a, Pixels b, Pixels weight) {
    return eachByte(a, b, weight, [](int x, int y, int w) { return (x * (128 - w) + y * w + 64) / 128; });
}

inline Pixels addSaturated(Pixels a, Pixels b) {
    return eachByte(a, b, b, [](int x, int y, int) { return x + y > 255 ? 255 : x + y; });
}

// One colour over many pixels, at a weight from 1 to 255 out of 256. Both are the same in every lane.
class ConstantMix {
public:
    ConstantMix(Pixels colour, Pixels weight) : colour_(colour), weight_(weight) {}
    Pixels operator()(Pixels below) const {
        return eachByte(below, colour_, weight_,
                        [](int x, int y, int w) { return (x * (256 - w) + y * w + 128) / 256; });
    }

private:
    Pixels colour_, weight_;
};

// Reorders the bytes of each pixel: byte n of `pattern` names the source of byte n, and 0x80 gives zero.
class Shuffle {
public:
    explicit Shuffle(uint32_t pattern) : pattern_(pattern) {}

    Pixels operator()(Pixels pixels) const {
        Pixels result{};
        for (int shift = 0; shift < 32; shift += 8) {
            const uint32_t source = pattern_ >> shift & 0xff;
            if (source < 4) result |= (pixels >> (8 * source) & 0xffU) << shift;
        }
        return result;
    }

private:
    uint32_t pattern_;
};

// Byte `Index` of each pixel, in all four of its bytes.
template <int Index>
VITRINE_INLINE Pixels spreadByte(Pixels pixels) {
    return (pixels >> (8 * Index) & 0xffU) * 0x01010101U;
}

}  // namespace vitrine::raster::plain
