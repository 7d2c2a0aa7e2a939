// The filters of the textures that interfaces and most 3D programs use.
#include <utility>

#include "raster/base/assert.h"
#include "raster/image/pixels.h"
#include "raster/sample/addressing.h"
#include "raster/sample/border.h"
#include "raster/sample/filter.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

enum class Kind : uint8_t { Unorm8888, Srgb8888, Packed565, R8 };

// Where each field of a texel goes, from the lowest up.
using Outputs = float* [4];

// Upper left, upper right, lower left, lower right.
using Corners = Pixels[4];

template <Kind Texel>
VITRINE_INLINE F32 decodeField(Pixels texels, int index) {
    if (Texel == Kind::Packed565) {
        const uint32_t field = index == 0 ? 0x001f : index == 1 ? 0x07e0 : 0xf800;
        return toFloat(as<I32>(texels & field)) * (1 / float(field));
    }
    const U32 value = byteAt(texels, 8 * index);
    return Texel == Kind::Srgb8888 && index < 3 ? fromSrgb8(value) : fromUnorm8(value);
}

template <Kind Texel>
VITRINE_INLINE F32 filterField(const Corners& corners, int index, F32 across, F32 down) {
    const auto at = [&](int corner) { return decodeField<Texel>(corners[corner], index); };
    return bilinear({at(0), at(1), at(2), at(3)}, across, down);
}

// The float definition, with its first step done exactly in 16 bits for two channels at once. That takes `down` to the
// nearest 256th.
VITRINE_INLINE void filterUnorm8888(const Corners& corners, F32 across, F32 down, const Outputs& outputs, size_t lane) {
    const U32 weight = as<U32>(truncateToInt(mulAdd(down, splat(256.0F), splat(0.5F))));
    const Halves lower = as<Halves>(weight | weight << 16), upper = 256 - lower;
#pragma GCC unroll 2
    for (int byte = 0; byte < 2; ++byte) {
        const auto pair = [&](int corner) {
            return byte ? as<Halves>(corners[corner]) >> 8 : as<Halves>(corners[corner]) & 0xff;
        };
        const U32 left = as<U32>(pair(0) * upper + pair(2) * lower), right = as<U32>(pair(1) * upper + pair(3) * lower);
        const auto finish = [&](float* output, U32 from, U32 to) {
            const F32 sum = interpolate(toFloat(as<I32>(from)), toFloat(as<I32>(to)), across);
            if (output) store(output + lane, sum * (1.0F / (255 * 256)));
        };
        finish(outputs[byte], left & 0xffffU, right & 0xffffU);
        finish(outputs[byte + 2], left >> 16, right >> 16);
    }
}

// Nearly every vector lies well inside: no address mode applies, and each row's two texels are one load.
template <int Bytes, bool Linear>
VITRINE_INLINE void readInside(const uint8_t* data, uint32_t pitch, I32 x, I32 y, Corners& corners) {
    uint32_t offsets[kLanes];
    store(offsets, as<U32>(y) * pitch + as<U32>(x) * Bytes);
#pragma GCC unroll 2
    for (int row = 0; row < (Linear ? 2 : 1); ++row) {
        const uint8_t* line = data + size_t(row) * pitch;
        gatherPairs([&](int lane) { return line + offsets[lane]; }, corners[2 * row], corners[2 * row + 1]);
        if constexpr (Bytes < 4) corners[2 * row + 1] = corners[2 * row] >> (8 * Bytes);
    }
}

template <Kind Texel, bool Linear>
void filterSpan(const Lookup& lookup, const Pixmap& level, const PackedSpan& span) {
    constexpr int kBytes = Texel == Kind::R8 ? 1 : Texel == Kind::Packed565 ? 2 : 4;
    constexpr int kChannels = kBytes == 2 ? 3 : kBytes;
    const Axis across(lookup.sampler, 0, level.width, lookup.offset[0], Linear);
    const Axis down(lookup.sampler, 1, level.height, lookup.offset[1], Linear);
    const uint8_t* const data = level.data;
    const auto pitch = uint32_t(level.rowPitch);
    const U32 insideWidth = splat(level.width - Linear), insideHeight = splat(level.height - Linear);
    const Pixels border = splat(borderTexelOf(lookup.sampler.borderColour));
    const auto [u, v, outputs, count, coordinateStride, channelStride] = span;

    for (size_t from = 0, to = 0; to != count * channelStride; from += coordinateStride, to += channelStride) {
        Neighbours x = across.around(load<F32>(u + from)), y = down.around(load<F32>(v + from));
        Corners corners;
        if (!any((as<U32>(x.texels[0]) >= insideWidth) | (as<U32>(y.texels[0]) >= insideHeight))) [[likely]] {
            readInside<kBytes, Linear>(data, pitch, x.texels[0], y.texels[0], corners);
        } else {
            const I32 beyondX[2]{across.isBorder(x.texels[0]), across.isBorder(x.texels[1])};
            const I32 beyondY[2]{down.isBorder(y.texels[0]), down.isBorder(y.texels[1])};
            x = across.wrapped(x);
            y = down.wrapped(y);
#pragma GCC unroll 4
            for (int corner = 0; corner < (Linear ? 4 : 1); ++corner) {
                const U32 offsets = as<U32>(y.texels[corner >> 1]) * pitch + as<U32>(x.texels[corner & 1]) * kBytes;
                corners[corner] = select(beyondX[corner & 1] | beyondY[corner >> 1], border, gather(data, offsets));
            }
        }
        if constexpr (Linear && Texel == Kind::Unorm8888) {
            filterUnorm8888(corners, x.weight, y.weight, outputs, to);
        } else {
#pragma GCC unroll 4
            for (int index = 0; index < kChannels; ++index) {
                if (!outputs[index]) continue;
                store(outputs[index] + to, Linear ? filterField<Texel>(corners, index, x.weight, y.weight)
                                                  : decodeField<Texel>(corners[0], index));
            }
        }
    }
}

// By Kind, then nearest and linear.
constexpr void (*kSpanFilters[][2])(const Lookup&, const Pixmap&, const PackedSpan&){
    {filterSpan<Kind::Unorm8888, false>, filterSpan<Kind::Unorm8888, true>},
    {filterSpan<Kind::Srgb8888, false>, filterSpan<Kind::Srgb8888, true>},
    {filterSpan<Kind::Packed565, false>, filterSpan<Kind::Packed565, true>},
    {filterSpan<Kind::R8, false>, filterSpan<Kind::R8, true>}};

Kind kindOf(const Format& format) {
    if (format.bytes == 4) return format.numeric == Numeric::Srgb ? Kind::Srgb8888 : Kind::Unorm8888;
    return format.bytes == 2 ? Kind::Packed565 : Kind::R8;
}

}  // namespace

bool isPacked2D(const Lookup& lookup, const Pixmap& level) {
    return (lookup.format.is8888() || lookup.format.is565() || level.format == VK_FORMAT_R8_UNORM) &&
           lookup.dimensions == 2 && level.slices == 1 && !lookup.compare;
}

void filterPacked(const Lookup& lookup, const Pixmap& level, bool linear, PackedSpan span) {
    if (lookup.format.isBlueFirst()) std::swap(span.channels[0], span.channels[2]);
    VITRINE_ASSERT(isPacked2D(lookup, level));
    kSpanFilters[size_t(kindOf(lookup.format))][linear](lookup, level, span);
}

}  // namespace vitrine::raster::VITRINE_ISA
