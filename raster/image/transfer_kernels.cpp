#include "raster/image/transfer_kernels.h"

#include "raster/image/filter.h"
#include "raster/image/pixels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

Pixels averageFour8888(const uint8_t* from, size_t samplePitch) {
    Halves both = Halves{} + 0x0202, odd = Halves{} + 2;
#pragma GCC unroll 4
    for (int sample = 0; sample < 4; ++sample) {
        const auto pixels = load<Halves>(from + sample * samplePitch);
        both += pixels;
        odd += pixels >> 8;
    }
    return as<Pixels>((both - (odd << 8)) >> 2 | (odd >> 2) << 8);
}

Texels combined(const Surface& from, const uint8_t* first, uint32_t count, VkResolveModeFlagBits mode) {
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

// One axis of a blit: the target's texels from `begin` to `end`, and where their centres lie in the source.
class BlitAxis {
public:
    BlitAxis(int32_t sourceStart, int32_t sourceEnd, int32_t targetStart, int32_t targetEnd, uint32_t targetSize)
        : begin_(std::max(std::min(targetStart, targetEnd), 0)),
          end_(std::min(std::max(targetStart, targetEnd), int32_t(targetSize))),
          sourceStart_(float(sourceStart)),
          targetStart_(float(targetStart)),
          scale_((float(sourceEnd) - sourceStart_) / (float(targetEnd) - targetStart_)) {}

    int32_t begin() const { return begin_; }
    int32_t end() const { return end_; }
    F32 sourceOf(I32 target) const { return (toFloat(target) + 0.5F - targetStart_) * scale_ + sourceStart_; }

private:
    int32_t begin_, end_;
    float sourceStart_, targetStart_, scale_;
};

I32 nearestTexel(F32 position, uint32_t size) { return truncateToInt(clamp(position, 0.0F, float(size - 1))); }

}  // namespace

PackedTexel packTexel(const Format& format, const uint32_t (&channels)[4]) {
    Colour colour;
    for (int channel = 0; channel < 4; ++channel) colour.channels[channel] = as<F32>(splat(channels[channel]));
    const Texels texels = pack(format, colour);
    return {{texels.words[0][0], texels.words[1][0], texels.words[2][0], texels.words[3][0]}};
}

void combineSamples(const Surface& from, const Surface& to, const Rect& area, VkResolveModeFlagBits mode) {
    const Format& format = formatOf(from.format);
    const bool quick = format.is8888() && format.numeric == Numeric::Unorm && from.samples == 4;
    const size_t samplePitch = from.samplePitch;
    for (int32_t y = area.top; y < area.bottom; ++y) {
        const uint8_t* source = from.texel(area.left, y);
        uint8_t* target = to.texel(area.left, y);
        int32_t count = area.width();
        for (; quick && count >= kLanes; count -= kLanes, source += sizeof(Pixels), target += sizeof(Pixels)) {
            store(target, averageFour8888(source, samplePitch));
        }
        for (int32_t done = 0; done < count; done += kLanes) {
            const size_t offset = size_t(done) * format.bytes;
            storeTexels(target + offset, count - done, format.bytes,
                        combined(from, source + offset, count - done, mode));
        }
    }
}

void blit(const Surface& from, const BlitCorners& source, const Surface& to, const BlitCorners& target,
          VkFilter filter) {
    const BlitAxis across(source[0].x, source[1].x, target[0].x, target[1].x, to.width);
    const BlitAxis down(source[0].y, source[1].y, target[0].y, target[1].y, to.height);
    const BlitAxis deep(source[0].z, source[1].z, target[0].z, target[1].z, to.slices);
    constexpr VkSamplerAddressMode kEdge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    const Sampler sampler{.addressMode = {kEdge, kEdge, kEdge}, .unnormalizedCoordinates = VK_TRUE};
    const Lookup lookup{sampler, formatOf(from.format), from.slices > 1 ? 3 : 2};
    const Format& format = formatOf(to.format);

    const auto texelsAt = [&](F32 x, F32 y, F32 z) {
        if (filter == VK_FILTER_NEAREST && from.format == to.format) {
            return readTexels(
                from, format,
                {nearestTexel(x, from.width), nearestTexel(y, from.height), nearestTexel(z, from.slices)});
        }
        const Location at{{x, y, z}};
        Colour colour;
        filterLevel(lookup, from, {&at, 1}, filter == VK_FILTER_LINEAR, &colour);
        return pack(format, colour);
    };
    for (int32_t z = deep.begin(); z < deep.end(); ++z) {
        for (int32_t y = down.begin(); y < down.end(); ++y) {
            for (int32_t x = across.begin(); x < across.end(); x += kLanes) {
                storeTexels(
                    to.texel(x, y, z), across.end() - x, to.texelBytes,
                    texelsAt(across.sourceOf(laneIndex() + x), down.sourceOf(splat(y)), deep.sourceOf(splat(z))));
            }
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
