#include "raster/image/transfer_kernels.h"

#include "raster/image/codec.h"
#include "raster/image/pixels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Sums pairs of bytes in 16 bits, and the odd bytes alone; the even bytes' sum is the difference. The 2s round.
template <class Read>
VITRINE_INLINE Pixels averageFour8888(const uint8_t* from, size_t samplePitch, Read read) {
    Halves both = Halves{} + 0x0202, odd = Halves{} + 2;
#pragma GCC unroll 4
    for (int sample = 0; sample < 4; ++sample) {
        const auto pixels = as<Halves>(read(from + sample * samplePitch));
        both += pixels;
        odd += pixels >> 8;
    }
    return as<Pixels>((both - (odd << 8)) >> 2 | (odd >> 2) << 8);
}

Texels combined(const Pixmap& from, const uint8_t* first, uint32_t count, VkResolveModeFlagBits mode) {
    const Format& format = formatOf(from.format);
    const auto texelsOf = [&](uint32_t sample) {
        return loadTexels(first + sample * from.samplePitch, count, from.texelBytes);
    };
    if (mode == VK_RESOLVE_MODE_AVERAGE_BIT) {
        Colour sum{};
        const float share = 1 / float(from.samples);
        for (uint32_t sample = 0; sample < from.samples; ++sample) {
            const Colour colour = unpack(format, texelsOf(sample));
            for (int channel = 0; channel < 4; ++channel) sum.channels[channel] += colour.channels[channel] * share;
        }
        return pack(format, sum);
    }
    // Depth and stencil values are in the order of their bits.
    const uint32_t valueBits = UINT32_MAX >> (32 - std::min<uint32_t>(format.bits[0], 31));
    U32 kept = texelsOf(0).words[0] & valueBits;
    for (uint32_t sample = 1; sample < from.samples; ++sample) {
        const U32 value = texelsOf(sample).words[0] & valueBits;
        kept = mode == VK_RESOLVE_MODE_MIN_BIT ? min(kept, value) : max(kept, value);
    }
    return {{kept}};
}

}  // namespace

PackedTexel packTexel(const Format& format, const uint32_t (&channels)[4]) {
    Colour colour;
    for (int channel = 0; channel < 4; ++channel) colour.channels[channel] = as<F32>(splat(channels[channel]));
    const Texels texels = pack(format, colour);
    return {{texels.words[0][0], texels.words[1][0], texels.words[2][0], texels.words[3][0]}};
}

void combineSamples(const Pixmap& from, const Pixmap& to, const Rect& area, VkResolveModeFlagBits mode) {
    const Format& format = formatOf(from.format);
    const bool quick = format.is8888() && format.numeric == Numeric::Unorm && from.samples == 4;
    const size_t samplePitch = from.samplePitch;
    for (int32_t y = area.top; y < area.bottom; ++y) {
        const uint8_t* source = from.texel(area.left, y);
        uint8_t* target = to.texel(area.left, y);
        int32_t count = area.width();
        for (; quick && count >= kLanes; count -= kLanes, source += sizeof(Pixels), target += sizeof(Pixels)) {
            store(target, averageFour8888(source, samplePitch, [](const uint8_t* at) { return load<Pixels>(at); }));
        }
        // The rest must round alike, or a pixel would depend on where its area ends.
        if (quick && count) {
            const auto read = [=](const uint8_t* at) { return loadTexels(at, count, 4).words[0]; };
            storeTexels(target, count, 4, {{averageFour8888(source, samplePitch, read)}});
            continue;
        }
        for (int32_t done = 0; done < count; done += kLanes) {
            const size_t offset = size_t(done) * format.bytes;
            storeTexels(target + offset, count - done, format.bytes,
                        combined(from, source + offset, count - done, mode));
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
