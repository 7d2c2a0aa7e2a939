// Blending onto an sRGB target, in 12 linear bits.
#include "raster/image/srgb.h"
#include "raster/spans/block.h"

namespace vitrine::raster {
namespace {

// Factors run to 4096, so that a product is scaled back by a shift and one is exact.
constexpr uint32_t kOne = kLargestLinear12 + 1;

constexpr uint32_t asFactor(uint32_t linear) { return linear + (linear >> 11); }
constexpr uint32_t widen(uint32_t byte) { return byte << 4 | byte >> 4; }
constexpr uint32_t scaled(uint32_t product) { return (product + kOne / 2) / kOne; }

// Everything is copied out of the state first: a store of pixel bytes could otherwise change any of it.
template <Blend Mode>
class SrgbBlender {
public:
    SrgbBlender(const FixedState& fixed, const Paint& paint)
        : keptBytes_(Mode == Blend::Over ? (fixed.weightPattern >> 7 & 0x01010101) * 0xff : 0),
          weighsAlpha_(Mode == Blend::Over && !fixed.fullAlpha) {
        for (int byte = 0; byte < 4; ++byte) tint_[byte] = asFactor(paint.linearTint[byte]);
    }

    // `texel` gives the linear value of each byte, and is asked for the colour only where that shows.
    template <class Texel>
    void blend(uint8_t* pixel, Texel texel) const {
        const uint32_t alpha = scaled(texel(3) * tint_[3]);
        if (Mode == Blend::Over && alpha == 0) return;
        uint32_t target = 0;
        if (Mode != Blend::Replace) std::memcpy(&target, pixel, 4);
        const uint32_t share = Mode == Blend::Over ? asFactor(alpha) : kOne;
        const uint32_t rest = Mode == Blend::Add ? kOne : Mode == Blend::Replace ? 0 : kOne - asFactor(alpha);
        const auto sum = [&](uint32_t source, uint32_t sourceShare, uint32_t below) {
            const uint32_t value = scaled(source * sourceShare + below * rest);
            return Mode == Blend::Over || Mode == Blend::Replace ? value : std::min(value, kLargestLinear12);
        };

        uint32_t result = scaled(sum(alpha, weighsAlpha_ ? share : kOne, widen(target >> 24)) * 255);
        result = std::min(result, 255U) << 24;
#pragma GCC unroll 3
        for (int byte = 0; byte < 3; ++byte) {
            const uint32_t below = kSrgb.toLinear12[target >> (8 * byte) & 0xff];
            result |= uint32_t(kSrgb.fromLinear12[sum(scaled(texel(byte) * tint_[byte]), share, below)]) << (8 * byte);
        }
        result ^= (result ^ target) & keptBytes_;
        std::memcpy(pixel, &result, 4);
    }

private:
    uint32_t tint_[4];
    uint32_t keptBytes_;
    bool weighsAlpha_;
};

template <uint32_t TexelBytes, Blend Mode>
void paintWith(Block block, const FixedState& fixed, const Paint& paint) {
    const SrgbBlender<Mode> blender(fixed, paint);
    const bool encoded = fixed.texture.isSrgb;
    // Above a texel's four bytes lie a zero and a full one, so that every source is a shift.
    uint32_t shifts[4];
    for (int byte = 0; byte < 4; ++byte) {
        const uint32_t source = fixed.texture.pattern >> (8 * byte) & 0xff;
        shifts[byte] = source != kZeroByte ? 8 * source : (fixed.texture.setBits >> (8 * byte) & 1) ? 40 : 32;
    }
    for (; block.height; --block.height, block.pixels += block.pitch, block.texels += block.texelPitch) {
        for (ptrdiff_t x = 0; x < block.width; ++x) {
            uint32_t stored = 0;
            if constexpr (TexelBytes != 0) std::memcpy(&stored, block.texels + x * TexelBytes, TexelBytes);
            const uint64_t sources = uint64_t(0xff00) << 32 | stored;
            blender.blend(block.pixels + 4 * x, [&](int byte) -> uint32_t {
                if (TexelBytes == 0) return kLargestLinear12;
                const uint32_t value = sources >> shifts[byte] & 0xff;
                return encoded && byte < 3 ? kSrgb.toLinear12[value] : widen(value);
            });
        }
    }
}

}  // namespace

template <uint32_t TexelBytes>
void paintSrgbBlock(const Block& block, const FixedState& fixed, const Paint& paint) {
    switch (paint.blend) {
        case Blend::Over: return paintWith<TexelBytes, Blend::Over>(block, fixed, paint);
        case Blend::Premultiplied: return paintWith<TexelBytes, Blend::Premultiplied>(block, fixed, paint);
        case Blend::Add: return paintWith<TexelBytes, Blend::Add>(block, fixed, paint);
        default: return paintWith<TexelBytes, Blend::Replace>(block, fixed, paint);
    }
}

template BlockKernel paintSrgbBlock<0>;
template BlockKernel paintSrgbBlock<1>;
template BlockKernel paintSrgbBlock<4>;

}  // namespace vitrine::raster
