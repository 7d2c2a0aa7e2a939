// The blend states that have kernels of their own, on targets of a byte a channel.
#pragma once

#include "raster/image/format.h"

namespace vitrine::raster {

// With s for the source, a for its alpha and t for the target:
enum class BlendMode : uint8_t {
    Replace,        // s
    Over,           // s * a + t * (1 - a)
    Premultiplied,  // s + t * (1 - a)
    Add,            // s + t
    Other,
};

// Multiplying a byte by this repeats it in all four bytes of a pixel.
constexpr uint32_t kEachByte = 0x01010101;
// In a Shuffle pattern: a byte that becomes zero, and alpha in every byte.
constexpr uint32_t kZeroByte = 0x80, kAlphaInEachByte = 3 * kEachByte;

struct ByteBlend {
    // The Shuffle that takes each byte's weight from the source's alpha. A weight of zero keeps the target's byte.
    uint32_t weightPattern() const { return (kAlphaInEachByte & writtenBits) | (kZeroByte * kEachByte & ~writtenBits); }

    BlendMode mode = BlendMode::Other;
    // Of a pixel of four bytes: those that change.
    uint32_t writtenBits = 0;
    // For Over and Premultiplied: kAlphaByte unless the source's alpha is weighted by itself.
    uint32_t fullAlpha = 0;
};

// Whether FactorBlender can do it.
bool isSumOfFactors(const VkPipelineColorBlendAttachmentState& state);

// `format` is 8888 or 565, and `writeMask` stands in for the state's.
ByteBlend classifyBlend(const VkPipelineColorBlendAttachmentState& state, uint32_t writeMask, const Format& format);

}  // namespace vitrine::raster
