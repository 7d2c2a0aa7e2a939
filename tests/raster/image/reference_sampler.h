// The specification's chapter on image operations, without anisotropy.
#pragma once

#include "tests/raster/image/reference.h"

namespace vitrine::raster::reference {

struct Probe {
    Value coordinates{};
    // Along the screen's x and y. They count when `usesGradients` is set, and `level` is then a bias.
    Value gradients[2]{};
    bool usesGradients = false;
    double level = 0;
    double reference = 0;
    std::array<int, 3> offset{};
    int gatherComponent = -1;
};

int dimensionsOf(VkImageViewType type);
bool isCube(VkImageViewType type);
Value swizzled(const Texture& texture, const Value& texel);
Value sample(const Texture& texture, const Sampler& sampler, const Probe& probe);

bool compare(VkCompareOp op, double reference, double stored);

// A small image for this kind of view, with a random number of levels and layers.
ImageLayout randomLayout(Dice& dice, VkFormat format, VkImageViewType type);
VkComponentMapping randomSwizzle(Dice& dice);

}  // namespace vitrine::raster::reference
