// Blending onto an sRGB target, in 12 linear bits.
#include <array>

#include "raster/base/four.h"
#include "raster/base/stepping.h"
#include "raster/blend/linear_blend.h"
#include "raster/fixed/block.h"
#include "raster/fixed/srgb_maps.h"

namespace vitrine::raster {
namespace {

constexpr auto kWidened = [] {
    std::array<uint16_t, 256> table{};
    for (uint32_t byte = 0; byte < 256; ++byte) table[byte] = uint16_t(widenTo12(byte));
    return table;
}();

enum class Source : uint8_t { Solid, Plain, Tinted };

// Everything is copied out of the state first: a store of pixel bytes could otherwise change any of it.
template <BlendMode Mode, Source Kind>
class SrgbBlender {
public:
    SrgbBlender(const FixedState& fixed, const Paint& paint)
        : toLinear_(paint.layout.isSrgb ? kSrgb.toLinear12 : kWidened.data()),
          keptBytes_(Mode == BlendMode::Over ? ~fixed.blend.writtenBits : 0),
          weighsAlpha_(Mode == BlendMode::Over && !fixed.blend.fullAlpha),
          lowestAlpha_(std::max<uint32_t>(paint.lowestTexelAlpha, Mode == BlendMode::Over)) {
#pragma GCC unroll 4
        for (int byte = 0; byte < 4; ++byte) tint_[byte] = paint.linearTint[byte];
    }

    [[gnu::always_inline]] void blend(uint8_t* pixel, const uint8_t* texel) const {
        if (Kind != Source::Solid && texel[3] < lowestAlpha_) return;
        const uint32_t alpha = sourceOf(texel, 3);
        uint32_t result = roundLinear(blendLinear<Mode>(alpha, alpha, kWidened[pixel[3]], weighsAlpha_) * 255) << 24;
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte) {
            const uint32_t linear = blendLinear<Mode>(sourceOf(texel, byte), alpha, kSrgb.toLinear12[pixel[byte]]);
            result |= uint32_t(kSrgb.fromLinear12[linear]) << (8 * byte);
        }
        if (Mode == BlendMode::Over) {
            uint32_t target;
            std::memcpy(&target, pixel, 4);
            result ^= (result ^ target) & keptBytes_;
        }
        std::memcpy(pixel, &result, 4);
    }

private:
    [[gnu::always_inline]] uint32_t sourceOf(const uint8_t* texel, int byte) const {
        if (Kind == Source::Solid) return tint_[byte];
        const uint32_t linear = (byte < 3 ? toLinear_ : kWidened.data())[texel[byte]];
        return Kind == Source::Plain ? linear : roundLinear(linear * linearFactor(tint_[byte]));
    }

    const uint16_t* toLinear_;
    uint32_t tint_[4];
    uint32_t keptBytes_;
    bool weighsAlpha_;
    uint32_t lowestAlpha_;
};

template <BlendMode Mode, Source Kind>
[[gnu::noinline]] void paintWith(Block block, const FixedState& fixed, const Paint& paint) {
    const SrgbBlender<Mode, Kind> blender(fixed, paint);
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        for (ptrdiff_t x = 0; x < 4 * block.width; x += 4) {
            blender.blend(block.pixels + x, Kind == Source::Solid ? nullptr : block.texels + x);
        }
    }
}

void encodeLinearTexels(Block block) {
    const uint8_t* const table = kSrgb.fromLinear8;
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        const uint8_t* texel = block.texels;
        for (uint8_t *pixel = block.pixels, *end = pixel + 4 * block.width; pixel != end; pixel += 4, texel += 4) {
            const uint32_t result =
                table[texel[0]] | table[texel[1]] << 8 | table[texel[2]] << 16 | uint32_t(texel[3]) << 24;
            std::memcpy(pixel, &result, 4);
        }
    }
}

// Each of the first `Bytes` bytes of a pixel becomes what its own table gives for it.
template <int Bytes>
[[gnu::always_inline]] inline void mapRow(uint8_t* pixel, const uint8_t* end, const uint8_t* const (&byByte)[4]) {
#pragma GCC unroll 4
    for (; pixel != end; pixel += 4) {
        uint8_t mapped[Bytes];
#pragma GCC unroll 4
        for (int byte = 0; byte < Bytes; ++byte) mapped[byte] = byByte[byte][pixel[byte]];
            // One store a byte is cheaper than joining them.
#pragma GCC unroll 4
        for (int byte = 0; byte < Bytes; ++byte) static_cast<volatile uint8_t*>(pixel)[byte] = mapped[byte];
    }
}

bool isOpaque(const uint8_t* pixels, const uint8_t* end) {
    if (end - pixels < 32) return false;
    const uint8_t* const last = end - 32;
    Four common = loadFour(last) & loadFour(last + 16);
    for (; pixels < last; pixels += 32) common &= loadFour(pixels) & loadFour(pixels + 16);
    return commonBits(common) >= kAlphaByte;
}

void mapPixels(Block block, const SrgbMaps::Tables& tables) {
    // Each gets a register of its own.
    const uint8_t* byByte[4]{tables[0], tables[1], tables[2], tables[3]};
#pragma GCC unroll 4
    for (const uint8_t*& table : byByte) stepOn(table, 0);
    const bool staysOpaque = tables[3][255] == 255;
    for (; block.height; --block.height, block.pixels += block.pitch) {
        const uint8_t* const end = block.pixels + 4 * block.width;
        if (staysOpaque && isOpaque(block.pixels, end)) {
            mapRow<3>(block.pixels, end, byByte);
        } else {
            mapRow<4>(block.pixels, end, byByte);
        }
    }
}

// A large block blends each of the 256 values once, and looks its pixels up. The results are the same.
template <BlendMode Mode>
void paintSolid(const Block& block, const FixedState& fixed, const Paint& paint) {
    constexpr int32_t kValues = 256;
    if (Mode == BlendMode::Replace || !paint.srgbMaps) return paintWith<Mode, Source::Solid>(block, fixed, paint);
    uint64_t key = uint64_t(Mode) << 8 | (fixed.blend.fullAlpha != 0) << 4;
    for (int byte = 0; byte < 4; ++byte) key |= (fixed.blend.writtenBits >> 8 * byte & 1) << byte;
    for (const uint16_t tint : paint.linearTint) key = key << 12 | tint;

    const SrgbMaps::Tables* tables = paint.srgbMaps->find(key);
    if (!tables) {
        if (block.width * block.height < 2 * kValues) return paintWith<Mode, Source::Solid>(block, fixed, paint);
        uint32_t blended[kValues];
        for (uint32_t value = 0; value < kValues; ++value) blended[value] = value * kEachByte;
        paintWith<Mode, Source::Solid>({reinterpret_cast<uint8_t*>(blended), 0, nullptr, 0, kValues, 1}, fixed, paint);
        SrgbMaps::Tables& made = paint.srgbMaps->add(key);
        for (int32_t value = 0; value < kValues; ++value) {
#pragma GCC unroll 4
            for (int byte = 0; byte < 4; ++byte) made[byte][value] = uint8_t(blended[value] >> 8 * byte);
        }
        tables = &made;
    }
    mapPixels(block, *tables);
}

template <BlendMode Mode>
void paintInMode(const Block& block, const FixedState& fixed, const Paint& paint) {
    if (!paint.textured) return paintSolid<Mode>(block, fixed, paint);
    if (!isUntintedInLinear(paint) || (Mode == BlendMode::Replace && paint.lowestTexelAlpha))
        return paintWith<Mode, Source::Tinted>(block, fixed, paint);
    if constexpr (Mode == BlendMode::Replace) {
        encodeLinearTexels(block);
    } else {
        paintWith<Mode, Source::Plain>(block, fixed, paint);
    }
}

}  // namespace

void paintSrgbMask(Block block, uint32_t texelBytes, const Paint& paint) {
    const uint32_t colour[3]{paint.linearTint[0], paint.linearTint[1], paint.linearTint[2]};
    uint32_t opaque = kAlphaByte;
    for (int byte = 0; byte < 3; ++byte) opaque |= kSrgb.fromLinear12[colour[byte]] << 8 * byte;
    const uint32_t scale = (linearFactor(paint.linearTint[3]) * 256 + 127) / 255;
    const uint32_t lowest = std::max<uint32_t>(paint.lowestTexelAlpha, 1);
    const uint8_t* fromLinear = kSrgb.fromLinear12;
    stepOn(fromLinear, 0);
    block.texels += paint.layout.pattern >> 24;
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        const uint8_t* coverage = block.texels;
        for (uint8_t *pixel = block.pixels, *end = pixel + 4 * block.width; pixel != end;
             pixel += 4, coverage += texelBytes) {
            if (*coverage < lowest) continue;
            const uint32_t factor = (*coverage * scale + 128) >> 8, rest = kLinearOne - factor;
            if (rest == 0) {
                std::memcpy(pixel, &opaque, 4);
                continue;
            }
            const auto blended = [&](int byte) {
                return fromLinear[roundLinear(colour[byte] * factor + kSrgb.toLinear12[pixel[byte]] * rest)];
            };
            const uint8_t results[3]{blended(0), blended(1), blended(2)};
#pragma GCC unroll 3
            for (int byte = 0; byte < 3; ++byte) static_cast<volatile uint8_t*>(pixel)[byte] = results[byte];
            if (pixel[3] != 255) [[unlikely]]
                pixel[3] = uint8_t(roundLinear(255 * factor + pixel[3] * rest));
        }
    }
}

void paintSrgbBlock(const Block& block, const FixedState& fixed, const Paint& paint) {
    static constexpr BlockKernel* kByMode[]{paintInMode<BlendMode::Replace>, paintInMode<BlendMode::Over>,
                                            paintInMode<BlendMode::Premultiplied>, paintInMode<BlendMode::Add>};
    kByMode[size_t(paint.blend)](block, fixed, paint);
}

}  // namespace vitrine::raster
