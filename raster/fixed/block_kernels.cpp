// The block kernels, and the table that chooses among them.
#include "raster/blend/integer_blend.h"
#include "raster/fixed/block.h"
#include "raster/fixed/row_walk.h"
#include "raster/fixed/texel_order.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// For prefetching: a tile's rows are too short and too far apart for the processor to foresee them.
constexpr int kRowsAhead = 4;

// Stores shade(texels, pixels) over the block.
template <uint32_t TexelBytes, bool ReadsTarget, int Unroll, class Shade>
VITRINE_INLINE void walkBlock(Block block, Shade shade) {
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

template <uint32_t TexelBytes, int Vectors, class Shade>
VITRINE_INLINE void walkNarrowBlock(Block block, Shade shade) {
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch)
        walkShortRow<Vectors>(block.pixels, block.width, TexelSource<TexelBytes>{block.texels}, shade);
}

template <BlendMode Mode>
void solid(const Block& block, const FixedState& fixed, const Paint& paint) {
    const Blender<Mode> blend(fixed.blend);
    const Pixels colour = splat(paint.tint);
    walkBlock<0, Mode != BlendMode::Replace, 4>(block, [&](Pixels, Pixels target) { return blend(colour, target); });
}

// Every byte of the target is blended, and the colour is not wholly transparent.
void solidTranslucent(const Block& block, const FixedState& fixed, const Paint& paint) {
    const ConstantMix over = constantOver(paint.tint, fixed.blend);
    // By reference, GCC reloads its constants from the stack after every paired store.
    walkBlock<0, true, 4>(block, [=](Pixels, Pixels target) { return over(target); });
}

template <uint32_t TexelBytes, BlendMode Mode, bool Tinted>
void textured(const Block& block, const FixedState& fixed, const Paint& paint) {
    constexpr int kUnroll = TexelBytes == 1 || Tinted ? 1 : Mode == BlendMode::Replace ? 4 : 2;
    const Blender<Mode> blend(fixed.blend);
    const TexelOrder order(paint.layout);
    const Pixels tint = splat(paint.tint);
    walkBlock<TexelBytes, Mode != BlendMode::Replace, kUnroll>(block, [&](Pixels texels, Pixels target) {
        return blend(Tinted ? multiply(order(texels), tint) : order(texels), target);
    });
}

template <uint32_t TexelBytes, BlendMode Mode>
void alphaTested(const Block& block, const FixedState& fixed, const Paint& paint) {
    const Blender<Mode> blend(fixed.blend);
    const TexelOrder order(paint.layout);
    const Pixels tint = splat(paint.tint), lowest = splat(uint32_t(paint.lowestTexelAlpha) << 24);
    walkBlock<TexelBytes, true, 1>(block, [&](Pixels texels, Pixels target) {
        const Pixels colours = order(texels);
        return select(colours >= lowest, blend(multiply(colours, tint), target), target);
    });
}

// Layers and sprites are mostly opaque or clear. Four vectors of the one are only copied, and of the other passed over.
template <BlendMode Mode>
void mostlyOpaque(const Block& whole, const FixedState& fixed, const Paint& paint) {
    constexpr int32_t kGroup = 4 * kLanes;
    Block block = whole;
    const int32_t grouped = block.width & -kGroup;
    if (grouped < block.width) {
        textured<4, Mode, false>({block.pixels + 4 * grouped, block.pitch, block.texels + 4 * grouped, block.texelPitch,
                                  block.width - grouped, block.height, block.room - grouped},
                                 fixed, paint);
    }
    const Blender<Mode> blend(fixed.blend);
    const Shuffle order(paint.layout.pattern);
    for (; grouped && block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        const uint8_t* from = block.texels;
        for (uint8_t *to = block.pixels, *end = to + 4 * grouped; to != end;) {
#pragma GCC unroll 2
            for (size_t offset = 0; offset < 4 * sizeof(Pixels); offset += kCacheLine)
                __builtin_prefetch(from + kRowsAhead * block.texelPitch + offset);
            Pixels colours[4];
            loadEachNext(from, colours);
#pragma GCC unroll 4
            for (Pixels& colour : colours) colour = order(colour);
            if (any((colours[0] & colours[1] & colours[2] & colours[3]) < kAlphaByte)) {
                constexpr uint32_t kShowing = Mode == BlendMode::Over ? kAlphaByte : kWhite;
                if (!any(((colours[0] | colours[1] | colours[2] | colours[3]) & kShowing) != 0U)) {
                    to += sizeof colours;
                    continue;
                }
#pragma GCC unroll 4
                for (int i = 0; i < 4; ++i) colours[i] = blend(colours[i], load<Pixels>(to + i * sizeof(Pixels)));
            }
            storeEachNext(to, colours);
        }
    }
}

// The commonest copy: only the order of the bytes changes.
void reordered(const Block& block, const FixedState&, const Paint& paint) {
    const Shuffle order(paint.layout.pattern);
    walkBlock<4, false, 4>(block, [&](Pixels texels, Pixels) { return order(texels); });
}

// An opaque picture under an alpha: one weight throughout.
void fadedOver(const Block& block, const FixedState& fixed, const Paint& paint) {
    const TexelOrder order(paint.layout);
    const Pixels weight = Shuffle(fixed.blend.weightPattern())(splat(paint.tint));
    // This loop leaves memory idle, so it fetches the rows that follow the block.
    const uint8_t* nextTexels = block.texels + block.height * block.texelPitch;
    const uint8_t* nextPixels = block.pixels + block.height * block.pitch;
    walkBlock<4, true, 2>(block, [&](Pixels texels, Pixels target) {
        if constexpr (sizeof(Pixels) >= kCacheLine / 2) {
            __builtin_prefetch(std::exchange(nextTexels, nextTexels + sizeof(Pixels)));
            __builtin_prefetch(std::exchange(nextPixels, nextPixels + sizeof(Pixels)), 1);
        }
        return blendOver(order(texels), weight, target);
    });
}

// White with alpha, as glyphs are: one colour throughout.
template <uint32_t TexelBytes, bool Faded>
void maskOver(const Block& block, const FixedState& fixed, const Paint& paint) {
    const Shuffle coverage((paint.layout.pattern >> 24) * kEachByte |
                           (~fixed.blend.writtenBits & kZeroByte * kEachByte));
    const Pixels colour = splat(paint.tint | kAlphaByte), alpha = spreadByte<3>(splat(paint.tint));
    const auto shade = [&](Pixels texels, Pixels target) __attribute__((always_inline)) {
        return blendOver(colour, Faded ? multiply(coverage(texels), alpha) : coverage(texels), target);
    };
    if (block.width >= kLanes && block.width <= 2 * kLanes) return walkNarrowBlock<TexelBytes, 2>(block, shade);
    if (block.width > 2 * kLanes && block.width <= 3 * kLanes) return walkNarrowBlock<TexelBytes, 3>(block, shade);
    walkBlock<TexelBytes, true, 1>(block, shade);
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
            textured<TexelBytes, BlendMode::Replace, false>(
                {ordered, part.texelPitch, texels, block.texelPitch, part.width, part.height, 0}, fixed, paint);
            paintSrgbBlock(part, fixed, paint);
        }
    }
}

template <uint32_t TexelBytes>
void maskOverSrgb(const Block& block, const FixedState&, const Paint& paint) {
    paintSrgbMask(block, TexelBytes, paint);
}

void solidSrgb(const Block& block, const FixedState& fixed, const Paint& paint) {
    Paint encoded = paint;
    paintSrgbBlock({reinterpret_cast<uint8_t*>(&encoded.tint), 0, nullptr, 0, 1, 1, 1}, fixed, paint);
    solid<BlendMode::Replace>(block, fixed, encoded);
}

// What may be known of a block. It has one of the first three, which are 1 << texelBytes, and one of the next four.
enum Trait : uint32_t {
    kNoTexels = 1 << 0,
    kByteTexels = 1 << 1,
    kWordTexels = 1 << 4,
    kReplace = 1 << 5,
    kOver = kReplace << int(BlendMode::Over),
    kPremultiplied = kReplace << int(BlendMode::Premultiplied),
    kAdd = kReplace << int(BlendMode::Add),
    kOntoSrgb = 1 << 9,
    // The tint's colour is white, and its alpha is one.
    kWhiteTint = 1 << 10,
    kOpaqueTint = 1 << 11,
    kUntinted = kWhiteTint | kOpaqueTint,
    // One colour that is neither transparent nor opaque, onto every byte.
    kTranslucent = 1 << 12,
    // The texels are white with alpha, or opaque, and the blend does not weigh alpha by itself.
    kMask = 1 << 13,
    kOpaqueTexels = 1 << 14,
    // Every byte of a pixel comes from the texel.
    kWholeTexels = 1 << 15,
    kSrgbCopy = 1 << 16,
    kAlphaTested = 1 << 17,
    kWritesEveryByte = 1 << 18,
    kSrgbMask = 1 << 19,
};

uint32_t traitsOf(const FixedState& fixed, const Paint& paint, uint32_t texelBytes) {
    const TexelLayout& texture = paint.layout;
    const auto traitIf = [](bool holds, Trait trait) { return holds ? uint32_t(trait) : 0; };
    uint32_t traits = 1U << texelBytes | kReplace << int(paint.blend);
    const auto isMask = [&] { return texture.fullBytes == kColourBytes && texture.pattern >> 24 != kZeroByte; };
    if (fixed.targetIsSrgb) [[unlikely]] {
        return traits | kOntoSrgb | traitIf(!texture.setBits, kWholeTexels) |
               traitIf(fixed.blend.fullAlpha && fixed.blend.writtenBits == kWhite && isMask(), kSrgbMask) |
               traitIf(texture.isSrgb && isUntintedInLinear(paint) && !paint.lowestTexelAlpha, kSrgbCopy);
    }
    if (paint.lowestTexelAlpha) return traits | kAlphaTested;
    const uint32_t alpha = paint.tint >> 24;
    if (!texelBytes)
        return traits | traitIf(alpha > 0 && alpha < 255 && fixed.blend.writtenBits == kWhite, kTranslucent);
    traits |= traitIf((paint.tint | kAlphaByte) == kWhite, kWhiteTint) | traitIf(alpha == 255, kOpaqueTint) |
              traitIf(!texture.setBits, kWholeTexels) | traitIf(fixed.blend.writtenBits == kWhite, kWritesEveryByte);
    if (!fixed.blend.fullAlpha) return traits;
    return traits | traitIf(isMask(), kMask) | traitIf(texture.fullBytes >= kAlphaByte, kOpaqueTexels);
}

struct KernelRow {
    uint32_t needs;
    BlockKernel* kernel;
};

// A block takes the first row whose needs it meets, so a special case stands before its general one.
constexpr KernelRow kKernels[]{
    {kWordTexels | kOver | kMask | kOpaqueTint, maskOver<4, false>},
    {kByteTexels | kOver | kMask | kOpaqueTint, maskOver<1, false>},
    {kNoTexels | kOver | kTranslucent, solidTranslucent},
    {kWordTexels | kReplace | kUntinted | kWholeTexels, reordered},
    {kWordTexels | kOver | kMask, maskOver<4, true>},
    {kByteTexels | kOver | kMask, maskOver<1, true>},
    {kWordTexels | kOver | kOpaqueTexels | kWhiteTint, fadedOver},
    {kWordTexels | kOver | kUntinted | kWholeTexels | kWritesEveryByte, mostlyOpaque<BlendMode::Over>},
    {kWordTexels | kPremultiplied | kUntinted | kWholeTexels, mostlyOpaque<BlendMode::Premultiplied>},

    {kOntoSrgb | kWordTexels | kOver | kSrgbMask, maskOverSrgb<4>},
    {kOntoSrgb | kByteTexels | kOver | kSrgbMask, maskOverSrgb<1>},
    {kOntoSrgb | kWordTexels | kReplace | kSrgbCopy | kWholeTexels, reordered},
    {kOntoSrgb | kWordTexels | kReplace | kSrgbCopy, textured<4, BlendMode::Replace, false>},
    {kOntoSrgb | kNoTexels | kReplace, solidSrgb},
    {kOntoSrgb | kNoTexels, paintSrgbBlock},
    {kOntoSrgb | kWordTexels, texturedSrgb<4>},
    {kOntoSrgb | kByteTexels, texturedSrgb<1>},

    {kNoTexels | kReplace, solid<BlendMode::Replace>},
    {kNoTexels | kOver, solid<BlendMode::Over>},
    {kNoTexels | kPremultiplied, solid<BlendMode::Premultiplied>},
    {kNoTexels | kAdd, solid<BlendMode::Add>},

    {kAlphaTested | kWordTexels | kReplace, alphaTested<4, BlendMode::Replace>},
    {kAlphaTested | kWordTexels | kOver, alphaTested<4, BlendMode::Over>},
    {kAlphaTested | kWordTexels | kPremultiplied, alphaTested<4, BlendMode::Premultiplied>},
    {kAlphaTested | kWordTexels | kAdd, alphaTested<4, BlendMode::Add>},
    {kAlphaTested | kByteTexels | kReplace, alphaTested<1, BlendMode::Replace>},
    {kAlphaTested | kByteTexels | kOver, alphaTested<1, BlendMode::Over>},
    {kAlphaTested | kByteTexels | kPremultiplied, alphaTested<1, BlendMode::Premultiplied>},
    {kAlphaTested | kByteTexels | kAdd, alphaTested<1, BlendMode::Add>},

    {kWordTexels | kReplace | kUntinted, textured<4, BlendMode::Replace, false>},
    {kWordTexels | kReplace, textured<4, BlendMode::Replace, true>},
    {kWordTexels | kOver | kUntinted, textured<4, BlendMode::Over, false>},
    {kWordTexels | kOver, textured<4, BlendMode::Over, true>},
    {kWordTexels | kPremultiplied | kUntinted, textured<4, BlendMode::Premultiplied, false>},
    {kWordTexels | kPremultiplied, textured<4, BlendMode::Premultiplied, true>},
    {kWordTexels | kAdd | kUntinted, textured<4, BlendMode::Add, false>},
    {kWordTexels | kAdd, textured<4, BlendMode::Add, true>},
    {kByteTexels | kReplace | kUntinted, textured<1, BlendMode::Replace, false>},
    {kByteTexels | kReplace, textured<1, BlendMode::Replace, true>},
    {kByteTexels | kOver | kUntinted, textured<1, BlendMode::Over, false>},
    {kByteTexels | kOver, textured<1, BlendMode::Over, true>},
    {kByteTexels | kPremultiplied | kUntinted, textured<1, BlendMode::Premultiplied, false>},
    {kByteTexels | kPremultiplied, textured<1, BlendMode::Premultiplied, true>},
    {kByteTexels | kAdd, textured<1, BlendMode::Add, true>},
};

}  // namespace

BlockKernel* chooseBlockKernel(const FixedState& fixed, const Paint& paint, uint32_t texelBytes) {
    const uint32_t lacks = ~traitsOf(fixed, paint, texelBytes);
    const KernelRow* row = kKernels;
    for (; row->needs & lacks; ++row) VITRINE_ASSERT(row + 1 != std::end(kKernels));
    return row->kernel;
}

}  // namespace vitrine::raster::VITRINE_ISA
