#include "raster/sample/blit.h"
#include "raster/sample/filter.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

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

void blit(const Pixmap& from, const BlitCorners& source, const Pixmap& to, const BlitCorners& target, VkFilter filter) {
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
