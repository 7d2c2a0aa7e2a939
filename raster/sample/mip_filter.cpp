#include "raster/sample/mip_filter.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Bit n stands for vector n of a batch.
using VectorSet = uint64_t;

// Calls `function(first, count)` for each stretch of neighbouring vectors.
template <class Function>
void forEachStretch(VectorSet vectors, Function function) {
    while (vectors) {
        const int first = __builtin_ctzll(vectors), count = __builtin_ctzll(~(vectors >> first));
        function(size_t(first), size_t(count));
        vectors &= ~VectorSet(0) << (first + count);
    }
}

// Neighbouring lanes nearly always agree on their levels, so each level is filtered over long stretches.
class MipFilter {
public:
    MipFilter(const Lookup& lookup, const Texture& texture, const Detail* details, size_t count)
        : lookup_(lookup), texture_(texture) {
        const Sampler& sampler = lookup.sampler;
        for (size_t index = 0; index < count; ++index) {
            const F32 mip = mipLevelOf(lookup, texture, details[index].level);
            const F32 level = clamp(details[index].level, sampler.minLod, sampler.maxLod);
            mips_[index] = sampler.magFilter != sampler.minFilter ? select(level <= 0.0F, splat(-1.0F), mip) : mip;
            const I32 finer = truncateToInt(mips_[index]), coarser = finer - (mips_[index] > toFloat(finer));
            uint32_t steps = 0;
            for (int lane = 0; lane < kLanes; ++lane) steps |= 1U << (finer[lane] + 1) | 1U << (coarser[lane] + 1);
            for (; steps; steps &= steps - 1) users_[__builtin_ctz(steps)] |= VectorSet(1) << index;
        }
    }

    void filter(const Location* locations, VectorSet vectors, Colour* sums) const {
        for (uint32_t step = 0; step <= texture_.levelCount; ++step) {
            const VkFilter filter = step ? lookup_.sampler.minFilter : lookup_.sampler.magFilter;
            forEachStretch(users_[step] & vectors, [&](size_t first, size_t count) {
                Colour colours[kBatchVectors];
                filterLevel(lookup_, texture_.levels[step ? step - 1 : 0], {locations + first, count},
                            filter == VK_FILTER_LINEAR, colours);
                for (size_t index = 0; index < count; ++index) {
                    addLevel(mips_[first + index] - (float(step) - 2), colours[index], sums[first + index]);
                }
            });
        }
    }

private:
    // `beyond` is how far each lane's level lies past the one before this. A lane takes every level up to its own.
    VITRINE_INLINE static void addLevel(F32 beyond, const Colour& colour, Colour& sum) {
        const I32 replaces = beyond >= 1.0F;
        if (!any(~replaces)) {
            sum = colour;
            return;
        }
        const F32 weight = max(beyond, F32{});
#pragma GCC unroll 4
        for (int channel = 0; channel < 4; ++channel) {
            F32& total = sum.channels[channel];
            total = select(replaces, colour.channels[channel], interpolateAny(total, colour.channels[channel], weight));
        }
    }

    const Lookup& lookup_;
    const Texture& texture_;
    // Magnifying with a filter of its own counts as a level before the first: -1 here, and step 0 in `users_`.
    F32 mips_[kBatchVectors];
    VectorSet users_[kMaxMipLevels + 1]{};
};

Location probeOf(Location at, const Detail& detail, int probe) {
    const F32 gaps = detail.probes - 1.0F;
    const F32 along = (float(probe) - gaps * 0.5F) * reciprocal(max(gaps, splat(1.0F)));
    for (int axis = 0; axis < 2; ++axis) at.coordinates[axis] += detail.spread[axis] * along;
    return at;
}

// `sums` hold the running average.
void filterProbes(const MipFilter& mips, std::span<const Location> centres, const Detail* details, Colour* sums) {
    Location locations[kBatchVectors];
    Colour colours[kBatchVectors]{};
    for (int probe = 0;; ++probe) {
        VectorSet vectors = 0;
        for (size_t index = 0; index < centres.size(); ++index) {
            if (!any(details[index].probes > float(probe))) continue;
            vectors |= VectorSet(1) << index;
            locations[index] = probeOf(centres[index], details[index], probe);
        }
        if (!vectors) return;
        mips.filter(locations, vectors, probe ? colours : sums);
        for (; probe && vectors; vectors &= vectors - 1) {
            const int index = __builtin_ctzll(vectors);
            const F32 weight = select(details[index].probes > float(probe), splat(1 / float(probe + 1)), F32{});
            for (int channel = 0; channel < 4; ++channel) {
                F32& average = sums[index].channels[channel];
                average = interpolateAny(average, colours[index].channels[channel], weight);
            }
        }
    }
}

}  // namespace

F32 mipLevelOf(const Lookup& lookup, const Texture& texture, F32 level) {
    const Sampler& sampler = lookup.sampler;
    level = clamp(clamp(level, sampler.minLod, sampler.maxLod), 0.0F, float(texture.levelCount - 1));
    const bool blends = sampler.mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR && !lookup.format.isInteger();
    return blends ? level : abs(floor(0.5F - level));
}

void filterMips(const Lookup& lookup, const Texture& texture, std::span<const Location> locations,
                const Detail* details, Colour* colours) {
    const MipFilter mips(lookup, texture, details, locations.size());
    I32 anisotropic{};
    for (size_t index = 0; index < locations.size(); ++index) {
        anisotropic |= details[index].probes > 1.0F;
        colours[index] = {};
    }
    if (any(anisotropic)) return filterProbes(mips, locations, details, colours);
    mips.filter(locations.data(), (VectorSet(1) << locations.size()) - 1, colours);
}

}  // namespace vitrine::raster::VITRINE_ISA
