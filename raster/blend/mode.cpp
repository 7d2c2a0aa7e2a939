#include "raster/blend/mode.h"

#include <algorithm>

#include "raster/base/assert.h"

namespace vitrine::raster {
namespace {

// From a mask of red, green, blue and alpha to the bytes of a pixel that hold them.
uint32_t bitsOfChannels(uint32_t channels, const Format& format) {
    const int redShift = format.isBlueFirst() ? 16 : 0;
    const auto byteIf = [&](uint32_t channel, int shift) { return channels & channel ? 0xffU << shift : 0; };
    return byteIf(VK_COLOR_COMPONENT_R_BIT, redShift) | byteIf(VK_COLOR_COMPONENT_G_BIT, 8) |
           byteIf(VK_COLOR_COMPONENT_B_BIT, 16 - redShift) |
           (format.bits[3] ? byteIf(VK_COLOR_COMPONENT_A_BIT, 24) : 0);
}

}  // namespace

bool isSumOfFactors(const VkPipelineColorBlendAttachmentState& state) {
    return state.colorBlendOp == VK_BLEND_OP_ADD && state.alphaBlendOp == VK_BLEND_OP_ADD &&
           std::max({state.srcColorBlendFactor, state.dstColorBlendFactor, state.srcAlphaBlendFactor,
                     state.dstAlphaBlendFactor}) < VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
}

ByteBlend classifyBlend(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const Format& format) {
    VITRINE_ASSERT(format.is8888() || format.is565());
    constexpr VkBlendFactor kOne = VK_BLEND_FACTOR_ONE, kZero = VK_BLEND_FACTOR_ZERO;
    constexpr VkBlendFactor kAlpha = VK_BLEND_FACTOR_SRC_ALPHA, kRest = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
    uint32_t written = bitsOfChannels(writeMask, format);
    if (!state.blendEnable) return {BlendMode::Replace, written};

    // The factors of an alpha that is not written do not matter.
    const auto alphaIs = [&](VkBlendFactor source, VkBlendFactor target) {
        return !(written & kAlphaByte) || (state.alphaBlendOp == VK_BLEND_OP_ADD &&
                                           state.srcAlphaBlendFactor == source && state.dstAlphaBlendFactor == target);
    };
    if (alphaIs(kZero, kOne)) written &= kColourBytes;
    if (state.colorBlendOp != VK_BLEND_OP_ADD) return {BlendMode::Other, written};

    const VkBlendFactor source = state.srcColorBlendFactor, target = state.dstColorBlendFactor;
    if (source == kAlpha && target == kRest) {
        if (alphaIs(kOne, kRest)) return {BlendMode::Over, written, kAlphaByte};
        if (alphaIs(kAlpha, kRest)) return {BlendMode::Over, written};
    } else if (source == kOne && alphaIs(kOne, target)) {
        if (target == kRest) return {BlendMode::Premultiplied, written, kAlphaByte};
        if (target == kOne) return {BlendMode::Add, written};
        if (target == kZero) return {BlendMode::Replace, written};
    }
    return {BlendMode::Other, written};
}

}  // namespace vitrine::raster
