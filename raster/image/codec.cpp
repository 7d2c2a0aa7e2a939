#include "raster/image/codec.h"

#include "raster/image/etc2.h"
#include "raster/image/pixels.h"
#include "raster/image/small_float.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

U32 toSrgb8(F32 value) {
    const F32 linear = clamp(value, 0.0F, 1.0F);
    const U32 code = toSrgb8Quickly(linear);
    const I32 tooHigh = linear < lookUpEach<F32>(kSrgb.limits, code);
    const I32 tooLow = linear >= lookUpEach<F32>(kSrgb.limits + 1, code);
    return code + as<U32>(tooHigh - tooLow);
}

F32 normalised(I32 value, uint32_t bits) {
    const float largest = float(lowBits(bits));
    // With 24 bits, the reciprocal's error would show.
    return bits > 16 ? divide(toFloat(value), splat(largest)) : toFloat(value) * (1 / largest);
}

Numeric numericOf(const Format& format, int channel) {
    return format.numeric == Numeric::Srgb && channel == 3 ? Numeric::Unorm : format.numeric;
}

VITRINE_INLINE F32 unpackChannel(const Format& format, int channel, const Texels& texels) {
    const uint32_t bits = format.bits[channel];
    const U32 word = texels.words[format.shift[channel] / 32];
    const U32 raised = word << (32 - bits - format.shift[channel] % 32);
    const U32 field = raised >> (32 - bits);
    const I32 signedField = as<I32>(raised) >> (32 - bits);
    switch (numericOf(format, channel)) {
        case Numeric::Unorm: return normalised(as<I32>(field), bits);
        case Numeric::Snorm: return max(normalised(signedField, bits - 1), splat(-1.0F));
        case Numeric::Uscaled: return toFloat(as<I32>(field));
        case Numeric::Sscaled: return toFloat(signedField);
        case Numeric::Uint: return as<F32>(field);
        case Numeric::Sint: return as<F32>(signedField);
        case Numeric::Float: return bits == 32 ? as<F32>(field) : fromSmallFloat(field, bits);
        case Numeric::Srgb: return fromSrgb8(field);
        case Numeric::SharedExponent: return toFloat(as<I32>(field)) * as<F32>(((word >> 27) + (127 - 24)) << 23);
    }
    return F32{};
}

VITRINE_INLINE U32 packChannel(Numeric numeric, uint32_t bits, F32 value) {
    const uint32_t largest = lowBits(bits);
    const auto largestSigned = int32_t(largest >> 1);
    switch (numeric) {
        case Numeric::Unorm: return as<U32>(toUnorm(value, float(largest)));
        case Numeric::Snorm: return as<U32>(roundToInt(clamp(value, -1.0F, 1.0F) * float(largestSigned))) & largest;
        case Numeric::Uint: return min(as<U32>(value), splat(largest));
        case Numeric::Sint: return as<U32>(clamp(as<I32>(value), -largestSigned - 1, largestSigned)) & largest;
        case Numeric::Float: return bits == 32 ? as<U32>(value) : toSmallFloat(value, bits);
        case Numeric::Srgb: return toSrgb8(value);
        default: return U32{};  // the scaled formats are only read
    }
}

U32 packSharedExponent(const Colour& colour) {
    constexpr float kLargest = 65408;
    F32 values[3], greatest{};
    for (int channel = 0; channel < 3; ++channel) {
        values[channel] = clamp(colour.channels[channel], 0.0F, kLargest);
        greatest = max(greatest, values[channel]);
    }
    I32 exponent = max((as<I32>(greatest) >> 23) - (127 - 16), I32{});
    const auto mantissa = [&](F32 value) { return truncateToInt(value * as<F32>((127 + 24 - exponent) << 23) + 0.5F); };
    exponent -= mantissa(greatest) == 512;
    return as<U32>(mantissa(values[0]) | mantissa(values[1]) << 9 | mantissa(values[2]) << 18) | as<U32>(exponent)
                                                                                                     << 27;
}

template <class Texel>
U32 gatherSmall(const uint8_t* base, U32 offsets) {
    U32 values{};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) values[lane] = load<Texel>(base + offsets[lane]);
    return values;
}

}  // namespace

Texels gatherTexels(const uint8_t* base, U32 offsets, uint32_t bytes) {
    if (bytes == 4) return {{gather(base, offsets)}};
    Texels texels;
    texels.words[0] = bytes == 1   ? gatherSmall<uint8_t>(base, offsets)
                      : bytes == 2 ? gatherSmall<uint16_t>(base, offsets)
                                   : gather(base, offsets);
    for (uint32_t word = 1; word < 4; ++word) {
        texels.words[word] = 4 * word < bytes ? gather(base + 4 * word, offsets) : U32{};
    }
    return texels;
}

void scatterTexels(uint8_t* base, U32 offsets, I32 mask, uint32_t bytes, const Texels& texels) {
    for (int lane = 0; lane < kLanes; ++lane) {
        if (!mask[lane]) continue;
        uint8_t* to = base + offsets[lane];
        if (bytes == 1) {
            *to = uint8_t(texels.words[0][lane]);
        } else if (bytes == 2) {
            store(to, uint16_t(texels.words[0][lane]));
        } else {
            for (uint32_t word = 0; word < bytes / 4; ++word) store<uint32_t>(to + 4 * word, texels.words[word][lane]);
        }
    }
}

Texels loadTexels(const uint8_t* from, uint32_t count, uint32_t bytes) {
    if (count >= kLanes && bytes == 4) return {{load<U32>(from)}};
    if (count >= kLanes && bytes == 2) return {{loadHalves(from)}};
    return gatherTexels(from, min(as<U32>(laneIndex()), splat(count - 1)) * bytes, bytes);
}

void storeTexels(uint8_t* to, uint32_t count, uint32_t bytes, const Texels& texels) {
    if (count >= kLanes && bytes == 4) return store(to, texels.words[0]);
    if (count >= kLanes && bytes == 2) return storeHalves(to, texels.words[0]);
    scatterTexels(to, as<U32>(laneIndex()) * bytes, laneIndex() < int32_t(count), bytes, texels);
}

Colour unpack(const Format& format, const Texels& texels) {
    if (format.is8888() && format.numeric == Numeric::Unorm) {
        const auto channel = [&](int index) { return fromUnorm8(byteAt(texels.words[0], format.shift[index])); };
        return {{channel(0), channel(1), channel(2), channel(3)}};
    }
    Colour colour;
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; ++channel) {
        colour.channels[channel] = format.bits[channel] ? unpackChannel(format, channel, texels)
                                   : channel == 3       ? oneOf(format)
                                                        : F32{};
    }
    return colour;
}

Texels pack(const Format& format, const Colour& colour) {
    if (format.numeric == Numeric::SharedExponent) return {{packSharedExponent(colour)}};
    Texels texels{};
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const U32 field = packChannel(numericOf(format, channel), format.bits[channel], colour.channels[channel]);
        texels.words[format.shift[channel] / 32] |= field << (format.shift[channel] % 32);
    }
    return texels;
}

Texels readTexels(const Pixmap& pixmap, const Format& format, const TexelPosition& at) {
    if (!format.isCompressed()) return gatherTexels(pixmap.data, offsetsOf(pixmap, at), pixmap.texelBytes);
    const U32 blocks = offsetsOf(pixmap, {at.x >> 2, at.y >> 2, at.slice});
    Texels texels{};
    for (int lane = 0; lane < kLanes; ++lane) {
        texels.words[0][lane] = decodeEtc2(format, pixmap.data + blocks[lane], at.x[lane] & 3, at.y[lane] & 3);
    }
    return texels;
}

}  // namespace vitrine::raster::VITRINE_ISA
