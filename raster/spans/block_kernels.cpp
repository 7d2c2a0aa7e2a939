#include "raster/spans/blend_ops.h"
#include "raster/spans/block.h"
#include "raster/spans/row_walk.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Stores shade(texels, pixels) over the block.
template <uint32_t TexelBytes, bool ReadsTarget, int Unroll, class Shade>
VITRINE_INLINE void walkBlock(Block block, Shade shade) {
    // A tile's rows are too short and too far apart for the processor to foresee them.
    constexpr int kRowsAhead = 4;
    const bool prefetches =
        TexelBytes == 4 && block.width > kTileWidth / 2 && block.width <= kTileWidth && block.height > kRowsAhead;
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        if (prefetches) {
#pragma GCC unroll 8
            for (int offset = 0; offset < 4 * kTileWidth; offset += kCacheLine) {
                __builtin_prefetch(block.texels + kRowsAhead * block.texelPitch + offset);
                if (!ReadsTarget) __builtin_prefetch(block.pixels + kRowsAhead * block.pitch + offset, 1);
            }
        }
        walkRow<ReadsTarget, Unroll>(block.pixels, block.width, block.room, TexelSource<TexelBytes>{block.texels},
                                     shade);
    }
}

// The same for rows of exactly `Vectors`, the last overlapping: a glyph's rows are too short to pay for a loop.
template <uint32_t TexelBytes, int Vectors, class Shade>
VITRINE_INLINE void walkNarrowBlock(Block block, Shade shade) {
    const ptrdiff_t last = block.width - kLanes;
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        TexelSource<TexelBytes> source{block.texels};
        const Pixels tail = shade(source.from(last).next(), load<Pixels>(block.pixels + 4 * last));
        uint8_t* row = block.pixels;
#pragma GCC unroll 2
        for (int i = 1; i < Vectors; ++i) storeNext(row, shade(source.next(), load<Pixels>(row)));
        store(block.pixels + 4 * last, tail);
    }
}

template <Blend Mode>
void solid(const Block& block, const FixedState& fixed, const Paint& paint) {
    const Blender<Mode> blend(fixed);
    const Pixels colour = splat(paint.tint);
    walkBlock<0, Mode != Blend::Replace, 4>(block, [&](Pixels, Pixels target) { return blend(colour, target); });
}

// Every byte of the target is blended, and the colour is not wholly transparent.
void solidVeil(const Block& block, const FixedState& fixed, const Paint& paint) {
    const uint32_t alpha = paint.tint >> 24;
    const Veil veil(splat(paint.tint | fixed.fullAlpha), splat((alpha + (alpha >> 7)) * 0x01010101));
    // By reference, GCC reloads the veil from the stack after every paired store.
    walkBlock<0, true, 4>(block, [=](Pixels, Pixels target) { return veil(target); });
}

template <uint32_t TexelBytes, Blend Mode, bool Tinted>
void textured(const Block& block, const FixedState& fixed, const Paint& paint) {
    constexpr int kUnroll = TexelBytes == 1 || Tinted ? 1 : Mode == Blend::Replace ? 4 : 2;
    const Blender<Mode> blend(fixed);
    const TexelOrder order(fixed.texture);
    const Pixels tint = splat(paint.tint);
    walkBlock<TexelBytes, Mode != Blend::Replace, kUnroll>(block, [&](Pixels texels, Pixels target) {
        return blend(Tinted ? multiply(order(texels), tint) : order(texels), target);
    });
}

// The commonest copy: only the order of the bytes changes.
void reordered(const Block& block, const FixedState& fixed, const Paint&) {
    const Shuffle order(fixed.texture.pattern);
    walkBlock<4, false, 4>(block, [&](Pixels texels, Pixels) { return order(texels); });
}

// An opaque picture under an alpha: one weight throughout.
void fadedOver(const Block& block, const FixedState& fixed, const Paint& paint) {
    const TexelOrder order(fixed.texture);
    const Pixels weight = Shuffle(fixed.weightPattern)(splat(paint.tint));
    // This loop leaves memory idle, so it fetches the rows that follow the block.
    const uint8_t* nextTexels = block.texels + block.height * block.texelPitch;
    const uint8_t* nextPixels = block.pixels + block.height * block.pitch;
    walkBlock<4, true, 2>(block, [&](Pixels texels, Pixels target) {
        if constexpr (sizeof(Pixels) >= kCacheLine / 2) {
            __builtin_prefetch(std::exchange(nextTexels, nextTexels + sizeof(Pixels)));
            __builtin_prefetch(std::exchange(nextPixels, nextPixels + sizeof(Pixels)), 1);
        }
        return mix(target, order(texels), weight);
    });
}

// White with alpha, as glyphs are: one colour throughout.
template <uint32_t TexelBytes, bool Faded>
void maskOver(const Block& block, const FixedState& fixed, const Paint& paint) {
    constexpr uint32_t kEachByte = 0x01010101;
    const Shuffle coverage((fixed.texture.pattern >> 24) * kEachByte | (fixed.weightPattern & kZeroByte * kEachByte));
    const Pixels colour = splat(paint.tint | kAlphaByte), alpha = spreadByte<3>(splat(paint.tint));
    const auto shade = [&](Pixels texels, Pixels target) __attribute__((always_inline)) {
        return mix(target, colour, Faded ? multiply(coverage(texels), alpha) : coverage(texels));
    };
    if (block.width >= kLanes && block.width <= 2 * kLanes) return walkNarrowBlock<TexelBytes, 2>(block, shade);
    if (block.width > 2 * kLanes && block.width <= 3 * kLanes) return walkNarrowBlock<TexelBytes, 3>(block, shade);
    walkBlock<TexelBytes, true, 1>(block, shade);
}

template <uint32_t TexelBytes, Blend Mode>
BlockKernel* chooseForBlend(const FixedState& fixed, const Paint& paint) {
    if constexpr (TexelBytes == 0) {
        const uint32_t alpha = paint.tint >> 24;
        return Mode == Blend::Over && fixed.weightPattern == kAllWeighted && alpha > 0 && alpha < 255 ? solidVeil
                                                                                                      : solid<Mode>;
    } else {
        if (Mode == Blend::Over && fixed.fullAlpha) {
            const uint32_t fullBytes = fixed.texture.fullBytes;
            if (fullBytes == kColourBytes && fixed.texture.pattern >> 24 != kZeroByte) {
                return paint.tint < kAlphaByte ? maskOver<TexelBytes, true> : maskOver<TexelBytes, false>;
            }
            if (TexelBytes == 4 && fullBytes >= kAlphaByte && (paint.tint | kAlphaByte) == kWhite) return fadedOver;
        }
        if (TexelBytes == 4 && Mode == Blend::Replace && paint.tint == kWhite && !fixed.texture.setBits)
            return reordered;
        return paint.tint == kWhite ? textured<TexelBytes, Mode, false> : textured<TexelBytes, Mode, true>;
    }
}

template <uint32_t TexelBytes>
void texturedSrgb(const Block& block, const FixedState& fixed, const Paint& paint) {
    constexpr int32_t kPixels = 512;
    uint8_t ordered[4 * kPixels];
    const int32_t width = std::min(block.width, kPixels), height = kPixels / width;
    for (int32_t y = 0; y < block.height; y += height) {
        for (int32_t x = 0; x < block.width; x += width) {
            const Block part{block.pixels + y * block.pitch + 4 * x,
                             block.pitch,
                             ordered,
                             4 * width,
                             std::min(width, block.width - x),
                             std::min(height, block.height - y),
                             0};
            const uint8_t* texels = block.texels + y * block.texelPitch + x * TexelBytes;
            textured<TexelBytes, Blend::Replace, false>(
                {ordered, part.texelPitch, texels, block.texelPitch, part.width, part.height, 0}, fixed, paint);
            paintSrgbBlock(part, fixed, paint);
        }
    }
}

void solidSrgb(const Block& block, const FixedState& fixed, const Paint& paint) {
    Paint encoded = paint;
    paintSrgbBlock({reinterpret_cast<uint8_t*>(&encoded.tint), 0, nullptr, 0, 1, 1, 1}, fixed, paint);
    solid<Blend::Replace>(block, fixed, encoded);
}

template <uint32_t TexelBytes>
BlockKernel* chooseForTexels(const FixedState& fixed, const Paint& paint) {
    if (fixed.targetIsSrgb) {
        const bool replaces = paint.blend == Blend::Replace;
        if (replaces && TexelBytes == 0) return solidSrgb;
        if (replaces && fixed.texture.isSrgb && isUntintedInLinear(paint)) return textured<4, Blend::Replace, false>;
        return TexelBytes == 0 ? paintSrgbBlock : texturedSrgb<std::max(TexelBytes, 1U)>;
    }
    switch (paint.blend) {
        case Blend::Over: return chooseForBlend<TexelBytes, Blend::Over>(fixed, paint);
        case Blend::Premultiplied: return chooseForBlend<TexelBytes, Blend::Premultiplied>(fixed, paint);
        case Blend::Add: return chooseForBlend<TexelBytes, Blend::Add>(fixed, paint);
        default: return chooseForBlend<TexelBytes, Blend::Replace>(fixed, paint);
    }
}

}  // namespace

BlockKernel* chooseBlockKernel(const FixedState& fixed, const Paint& paint, uint32_t texelBytes) {
    if (texelBytes == 0) return chooseForTexels<0>(fixed, paint);
    return texelBytes == 1 ? chooseForTexels<1>(fixed, paint) : chooseForTexels<4>(fixed, paint);
}

}  // namespace vitrine::raster::VITRINE_ISA
