// The blend states that have kernels of their own, on targets of a byte a channel.
#pragma once

#include "raster/image/format.h"

namespace vitrine::raster {

enum class Blend : uint8_t { Replace, Over, Premultiplied, Add, Other };

struct ByteBlend {
    Blend kind = Blend::Other;
    // Of a pixel of four bytes: those that change.
    uint32_t writtenBits = 0;
    // For Over and Premultiplied: kAlphaByte unless the source's alpha is weighted by itself.
    uint32_t fullAlpha = 0;
};

inline uint32_t bitsOfChannels(uint32_t channels, const Format& format) {
    if (!format.bits[3]) channels &= 7;
    if (format.isBlueFirst()) channels = (channels & 10) | (channels & 1) << 2 | (channels >> 2 & 1);
    return ((channels & 15) * 0x00204081 & 0x01010101) * 0xff;
}

// `format` is 8888 or 565, and `writeMask` stands in for the state's.
inline ByteBlend classifyBlend(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask,
                               const Format& format) {
    constexpr VkBlendFactor kOne = VK_BLEND_FACTOR_ONE, kZero = VK_BLEND_FACTOR_ZERO;
    constexpr VkBlendFactor kAlpha = VK_BLEND_FACTOR_SRC_ALPHA, kRest = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    uint32_t written = bitsOfChannels(writeMask, format);
    if (!state.blendEnable) return {Blend::Replace, written};

    // The factors of an alpha that is not written do not matter.
    const auto alphaIs = [&](VkBlendFactor source, VkBlendFactor target) {
        return !(written & kAlphaByte) || (state.alphaBlendOp == VK_BLEND_OP_ADD &&
                                           state.srcAlphaBlendFactor == source && state.dstAlphaBlendFactor == target);
    };
    if (alphaIs(kZero, kOne)) written &= kColourBytes;
    if (state.colorBlendOp != VK_BLEND_OP_ADD) return {Blend::Other, written};

    const VkBlendFactor source = state.srcColorBlendFactor, target = state.dstColorBlendFactor;
    if (source == kAlpha && target == kRest) {
        if (alphaIs(kOne, kRest)) return {Blend::Over, written, kAlphaByte};
        if (alphaIs(kAlpha, kRest)) return {Blend::Over, written};
    } else if (source == kOne && alphaIs(kOne, target)) {
        if (target == kRest) return {Blend::Premultiplied, written, kAlphaByte};
        if (target == kOne) return {Blend::Add, written};
        if (target == kZero) return {Blend::Replace, written};
    }
    return {Blend::Other, written};
}

}  // namespace vitrine::raster
