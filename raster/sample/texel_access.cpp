#include "raster/sample/texel_access.h"

#include <algorithm>

#include "raster/image/pixels.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Lanes that are not inside name the first texel.
struct Address {
    TexelPosition position;
    U32 offsets;
    I32 inside;
};

Address addressIn(const Pixmap& level, Shape shape, const TexelRequest& request, uint32_t lane) {
    const auto coordinate = [&](int index) {
        return lanesOf<U32>(request.coordinates[index], lane) + uint32_t(request.offset[index]);
    };
    const U32 x = coordinate(0);
    const U32 y = shape.dimensions > 1 ? coordinate(1) : U32{};
    const bool sliced = shape.dimensions == 3 || shape.layered || shape.cube;
    const U32 slice = sliced ? coordinate(shape.dimensions == 1 ? 1 : 2) : U32{};
    const U32 sample = lanesOf<U32>(request.sample, lane);
    const I32 inside = (x < level.width) & (y < level.height) & (slice < level.slices) & (sample < level.samples);
    const TexelPosition position{as<I32>(x) & inside, as<I32>(y) & inside, as<I32>(slice) & inside};
    return {position, offsetsOf(level, position) + (sample & as<U32>(inside)) * uint32_t(level.samplePitch), inside};
}

Texels fetchTexels(const Texture& texture, const Format& format, const TexelRequest& request, uint32_t lane) {
    const I32 levels = lanesOf<I32>(request.level, lane);
    Texels result{};
    for (uint32_t index = 0; index < (request.level ? texture.levelCount : 1); ++index) {
        const I32 here = levels == int32_t(index);
        if (!any(here)) continue;
        const Pixmap& level = texture.levels[index];
        const Address address = addressIn(level, Shape::of(texture.type), request, lane);
        const Texels texels = format.isCompressed() ? readTexels(level, format, address.position)
                                                    : gatherTexels(level.data, address.offsets, level.texelBytes);
        for (int word = 0; word < 4; ++word) result.words[word] |= texels.words[word] & as<U32>(here & address.inside);
    }
    return result;
}

// The lanes past the last repeat it.
template <class Vector>
VITRINE_INLINE Vector offsetsFrom(const uint32_t* offsets, uint32_t lane, uint32_t lanes) {
    constexpr uint32_t kCount = sizeof(Vector) / sizeof(uint32_t);
    if (lane + kCount <= lanes) return load<Vector>(offsets + lane);
    Vector last{};
    for (uint32_t index = 0; index < kCount; ++index) last[index] = offsets[std::min(lane + index, lanes - 1)];
    return last;
}

// 32-bit channels need no conversion: four elements are a 4x4 matrix to transpose.
void readWords(const uint8_t* base, const uint32_t* offsets, uint32_t lanes, const Results& results) {
    Register unwanted;
    uint32_t* to[4];
    for (int channel = 0; channel < 4; ++channel) to[channel] = (results[channel] ? results[channel] : &unwanted)->u;
    const auto readFour = [&](const auto& four, uint32_t lane) {
        Quad rows[4]{load<Quad>(base + four[0]), load<Quad>(base + four[1]), load<Quad>(base + four[2]),
                     load<Quad>(base + four[3])};
        transpose(rows);
#pragma GCC unroll 4
        for (int channel = 0; channel < 4; ++channel) store(to[channel] + lane, rows[channel]);
    };
    uint32_t lane = 0;
    for (; lane + 4 <= lanes; lane += 4) readFour(offsets + lane, lane);
    if (lane < lanes) readFour(offsetsFrom<Quad>(offsets, lane, lanes), lane);
}

void readUnorm8888(const Format& format, const uint8_t* base, const uint32_t* offsets, uint32_t lanes,
                   const Results& results) {
    const int red = format.isBlueFirst() ? 2 : 0;
    const Results byByte{results[red], results[1], results[2 - red], results[3]};
    for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
        const Pixels pixels = gather(base, offsetsFrom<U32>(offsets, lane, lanes));
#pragma GCC unroll 4
        for (int byte = 0; byte < 4; ++byte) {
            if (byByte[byte]) store(byByte[byte]->f + lane, fromUnorm8(byteAt(pixels, 8 * byte)));
        }
    }
}

}  // namespace

Shape Shape::of(VkImageViewType type) {
    const bool line = type == VK_IMAGE_VIEW_TYPE_1D || type == VK_IMAGE_VIEW_TYPE_1D_ARRAY;
    const int others = type == VK_IMAGE_VIEW_TYPE_3D ? 3 : 2;
    return {line ? 1 : others, type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
            type >= VK_IMAGE_VIEW_TYPE_1D_ARRAY};
}

bool hasTexels(const Texture* texture) {
    if (!texture || texture->levelCount == 0) return false;
    const Pixmap& first = texture->levels[0];
    if (Shape::of(texture->type).cube && (first.slices < 6 || first.width != first.height)) return false;
    return first.data && first.width && first.slices && first.texelBytes == formatOf(first.format).bytes;
}

void fillLanes(Register* result, uint32_t lanes, F32 value) {
    if (!result) return;
    for (float *step = result->f, *end = step + lanes; step < end; step += kLaneStep) {
#pragma GCC unroll 4
        for (uint32_t lane = 0; lane < kLaneStep; lane += kLanes) store(step + lane, value);
    }
}

void clearResults(const Results& results, uint32_t lanes) {
    for (Register* result : results) fillLanes(result, lanes, F32{});
}

void storeResults(const Results& results, uint32_t lane, const Colour& colour) {
    for (int channel = 0; channel < 4; ++channel) {
        if (results[channel]) store(results[channel]->f + lane, colour.channels[channel]);
    }
}

void querySize(const Texture* texture, const Register* level, uint32_t lanes, const Results& results) {
    if (!hasTexels(texture)) return clearResults(results, lanes);
    const Shape shape = Shape::of(texture->type);
    for (uint32_t lane = 0; lane < lanes; ++lane) {
        const Pixmap& pixmap = texture->levels[level ? std::min(level->u[lane], texture->levelCount - 1) : 0];
        uint32_t sizes[4]{pixmap.width, pixmap.height, pixmap.slices, 0};
        if (shape.layered) sizes[shape.dimensions] = shape.cube ? pixmap.slices / 6 : pixmap.slices;
        for (int index = 0; index < 4; ++index) {
            if (results[index]) results[index]->u[lane] = sizes[index];
        }
    }
}

void fetch(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Results& results) {
    if (!hasTexels(texture)) return clearResults(results, lanes);
    const Format& format = formatOf(texture->levels[0].format);
    for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
        const Colour colour = unpack(format, fetchTexels(*texture, format, request, lane));
        const auto from = [&](VkComponentSwizzle source) { return swizzled(colour, source, format); };
        const VkComponentMapping& swizzle = texture->swizzle;
        storeResults(results, lane, {{from(swizzle.r), from(swizzle.g), from(swizzle.b), from(swizzle.a)}});
    }
}

void write(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Register& mask,
           const Register* const (&values)[4]) {
    if (!hasTexels(texture)) return;
    const Pixmap& level = texture->levels[0];
    const Format& format = formatOf(level.format);
    if (format.isCompressed()) return;
    for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
        const Address address = addressIn(level, Shape::of(texture->type), request, lane);
        const I32 written = address.inside & (load<I32>(mask.i + lane) != 0) & (laneIndex() < int32_t(lanes - lane));
        Colour colour;
        for (int channel = 0; channel < 4; ++channel) colour.channels[channel] = lanesOf<F32>(values[channel], lane);
        scatterTexels(level.data, address.offsets, written, level.texelBytes, pack(format, colour));
    }
}

void locate(const Texture* texture, const TexelRequest& request, uint32_t lanes, Register& offsets) {
    const U32 outside = splat(SampleKernels::kOutside);
    if (!hasTexels(texture) || texture->levels[0].texelBytes != 4) return fillLanes(&offsets, lanes, as<F32>(outside));
    for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
        const Address address = addressIn(texture->levels[0], Shape::of(texture->type), request, lane);
        store(offsets.u + lane, select(address.inside, address.offsets, outside));
    }
}

void readElements(VkFormat elementFormat, const uint8_t* base, const uint32_t* offsets, uint32_t lanes,
                  const Results& results) {
    const Format& format = formatOf(elementFormat);
    if (format.bits[0] == 32) {
        readWords(base, offsets, lanes, results);
        for (int absent = format.bytes / 4; absent < 4; ++absent) {
            fillLanes(results[absent], lanes, absent == 3 ? oneOf(format) : F32{});
        }
    } else if (format.is8888() && format.numeric == Numeric::Unorm) {
        readUnorm8888(format, base, offsets, lanes, results);
    } else {
        for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
            const Texels texels = gatherTexels(base, offsetsFrom<U32>(offsets, lane, lanes), format.bytes);
            storeResults(results, lane, unpack(format, texels));
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
