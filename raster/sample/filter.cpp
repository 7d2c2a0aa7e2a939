#include "raster/sample/filter.h"

#include <algorithm>

#include "raster/sample/addressing.h"
#include "raster/sample/cube.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// The texels around a location. Bit n of an index says which side of axis n.
struct Footprint {
    Colour texels[8];
    F32 weights[3];
};

void replaceBorder(const Lookup& lookup, I32 isBorder, Colour& colour) {
    const VkBorderColor border = lookup.sampler.borderColour;
    for (int channel = 0; channel < 4 && lookup.format.bits[channel]; ++channel) {
        const bool isOne =
            border >= (channel == 3 ? VK_BORDER_COLOR_FLOAT_OPAQUE_BLACK : VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE);
        colour.channels[channel] = select(isBorder, isOne ? oneOf(lookup.format) : F32{}, colour.channels[channel]);
    }
}

Colour readTexel(const Lookup& lookup, const Pixmap& level, const TexelPosition& position, I32 isBorder,
                 F32 reference) {
    Colour colour = unpack(lookup.format, readTexels(level, lookup.format, position));
    if (any(isBorder)) replaceBorder(lookup, isBorder, colour);
    if (lookup.compare) {
        if (lookup.format.numeric == Numeric::Unorm) reference = clamp(reference, 0.0F, 1.0F);
        const I32 passed = Comparison(lookup.sampler.compareOp)(reference, colour.channels[0]);
        colour.channels[0] = select(passed, splat(1.0F), F32{});
    }
    return colour;
}

void readFootprint(const Lookup& lookup, const Pixmap& level, const Location& at, bool linear, Footprint& footprint) {
    const uint32_t sizes[3]{level.width, level.height, level.slices};
    I32 texels[3][2]{{}, {}, {at.layer}};
    I32 isBorder[3][2]{};
    for (int index = 0; index < lookup.dimensions; ++index) {
        const Axis axis(lookup.sampler, index, sizes[index], lookup.offset[index], linear);
        const Neighbours unwrapped = axis.around(at.coordinates[index]);
        const Neighbours wrapped = axis.wrapped(unwrapped);
        for (int side = 0; side < 2; ++side) {
            texels[index][side] = wrapped.texels[side];
            isBorder[index][side] = axis.isBorder(unwrapped.texels[side]);
        }
        footprint.weights[index] = wrapped.weight;
    }
    for (int corner = 0; corner < (linear ? 1 << lookup.dimensions : 1); ++corner) {
        const int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        footprint.texels[corner] = readTexel(lookup, level, {texels[0][x], texels[1][y], texels[2][z]},
                                             isBorder[0][x] | isBorder[1][y] | isBorder[2][z], at.reference);
    }
}

// Only three faces meet at a corner of the cube, so the fourth texel is the average of the others.
void averageMissing(const I32 (&isMissing)[4], Footprint& footprint) {
    for (int channel = 0; channel < 4; ++channel) {
        F32 sum{};
        for (int corner = 0; corner < 4; ++corner) {
            sum += select(isMissing[corner], F32{}, footprint.texels[corner].channels[channel]);
        }
        const F32 average = divide(sum, splat(3.0F));
        for (int corner = 0; corner < 4; ++corner) {
            F32& value = footprint.texels[corner].channels[channel];
            value = select(isMissing[corner], average, value);
        }
    }
}

void readCubeFootprint(const Lookup& lookup, const Pixmap& level, const Location& at, bool linear,
                       Footprint& footprint) {
    const auto size = int32_t(level.width);
    const Axis axis(lookup.sampler, 0, level.width, 0, linear);
    const Neighbours x = axis.around(clamp(at.coordinates[0], 0.0F, 1.0F));
    const Neighbours y = axis.around(clamp(at.coordinates[1], 0.0F, 1.0F));
    footprint.weights[0] = x.weight;
    footprint.weights[1] = y.weight;
    I32 isMissing[4]{}, anyMissing{};
    for (int corner = 0; corner < (linear ? 4 : 1); ++corner) {
        TexelPosition position{x.texels[corner & 1], y.texels[corner >> 1], at.face};
        if (!linear) position = {min(position.x, splat(size - 1)), min(position.y, splat(size - 1)), at.face};
        const I32 beyondX = as<U32>(position.x) >= level.width, beyondY = as<U32>(position.y) >= level.width;
        isMissing[corner] = beyondX & beyondY;
        anyMissing |= isMissing[corner];
        if (any(beyondX | beyondY)) position = acrossEdge(position, size);
        position.slice += at.layer;
        footprint.texels[corner] = readTexel(lookup, level, position, I32{}, at.reference);
    }
    if (any(anyMissing) && !lookup.format.isInteger()) averageMissing(isMissing, footprint);
}

Colour filterAny(const Lookup& lookup, const Pixmap& level, const Location& at, bool linear) {
    linear = linear && !lookup.format.isInteger();
    Footprint footprint;
    (lookup.cube ? readCubeFootprint : readFootprint)(lookup, level, at, linear, footprint);
    for (int axis = linear ? lookup.dimensions - 1 : -1; axis >= 0; --axis) {
        for (int corner = 0; corner < 1 << axis; ++corner) {
            for (int channel = 0; channel < 4 && lookup.format.bits[channel]; ++channel) {
                F32& first = footprint.texels[corner].channels[channel];
                first = interpolateAny(first, footprint.texels[corner + (1 << axis)].channels[channel],
                                       footprint.weights[axis]);
            }
        }
    }
    return footprint.texels[0];
}

}  // namespace

void filterLevel(const Lookup& lookup, const Pixmap& level, std::span<const Location> locations, bool linear,
                 Colour* colours) {
    if (!isPacked2D(lookup, level)) {
        for (const Location& at : locations) *colours++ = filterAny(lookup, level, at, linear);
        return;
    }
    if (!lookup.format.bits[3]) std::fill_n(colours, locations.size(), Colour{{F32{}, F32{}, F32{}, splat(1.0F)}});
    const auto* u = reinterpret_cast<const float*>(locations[0].coordinates);
    const auto channel = [&](int index) { return reinterpret_cast<float*>(&colours->channels[index]); };
    filterPacked(lookup, level, linear,
                 {u,
                  u + kLanes,
                  {channel(0), channel(1), channel(2), channel(3)},
                  locations.size(),
                  sizeof(Location) / sizeof(float),
                  sizeof(Colour) / sizeof(float)});
}

void gatherLevel(const Lookup& lookup, const Pixmap& level, const Location& at, Colour (&texels)[4]) {
    Footprint footprint{};
    (lookup.cube ? readCubeFootprint : readFootprint)(lookup, level, at, true, footprint);
    for (int corner = 0; corner < 4; ++corner) texels[corner] = footprint.texels[corner];
}

}  // namespace vitrine::raster::VITRINE_ISA
