#include "tests/raster/image/reference_sampler.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace vitrine::raster::reference {
namespace {

// For each face, the directions of its s and its t, and the one that it faces.
constexpr int kFaceAxes[6][3][3]{{{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}, {{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}},
                                 {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},   {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
                                 {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},  {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}};

double along(const int (&axis)[3], const Value& vector) {
    return axis[0] * vector[0] + axis[1] * vector[1] + axis[2] * vector[2];
}

Value onFace(int face, const Value& direction) {
    const auto& axes = kFaceAxes[face];
    const double major = along(axes[2], direction);
    return {along(axes[0], direction) / major / 2 + 0.5, along(axes[1], direction) / major / 2 + 0.5};
}

int faceOf(const Value& direction) {
    int best = 0;
    for (int face = 1; face < 6; ++face) {
        if (along(kFaceAxes[face][2], direction) >= along(kFaceAxes[best][2], direction)) best = face;
    }
    return best;
}

int wrap(VkSamplerAddressMode mode, int texel, int size) {
    const auto modulo = [](int value, int divisor) { return (value % divisor + divisor) % divisor; };
    const auto mirror = [](int value) { return value >= 0 ? value : -(1 + value); };
    switch (mode) {
        case VK_SAMPLER_ADDRESS_MODE_REPEAT: return modulo(texel, size);
        case VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT: return size - 1 - mirror(modulo(texel, 2 * size) - size);
        case VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE: return std::clamp(texel, 0, size - 1);
        case VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE: return std::min(mirror(texel), size - 1);
        default: return texel;
    }
}

void addTo(Value& sum, const Value& value, double weight) {
    for (int channel = 0; channel < 4; ++channel) sum[channel] += weight * value[channel];
}

using Position = std::array<int, 3>;

class Sampling {
public:
    Sampling(const Texture& texture, const Sampler& sampler, const Probe& probe)
        : texture_(texture),
          sampler_(sampler),
          probe_(probe),
          format_(formatOf(texture.levels[0].format)),
          dimensions_(dimensionsOf(texture.type)),
          cube_(isCube(texture.type)),
          face_(cube_ ? faceOf(probe.coordinates) : 0),
          coordinates_(cube_ ? onFace(face_, probe.coordinates) : probe.coordinates) {
        if (texture.type < VK_IMAGE_VIEW_TYPE_1D_ARRAY) return;
        const int faces = cube_ ? 6 : 1;
        const auto nearest = int(std::nearbyint(probe.coordinates[cube_ ? 3 : dimensions_]));
        layer_ = faces * std::clamp(nearest, 0, int(texture.levels[0].slices) / faces - 1);
    }

    Value gather() const {
        Value weights{};
        const Position first = firstTexel(texture_.levels[0], true, weights);
        const auto at = [&](int x, int y) {
            return swizzled(texture_, texel(texture_.levels[0], {first[0] + x, first[1] + y}))[probe_.gatherComponent];
        };
        return {at(0, 1), at(1, 1), at(1, 0), at(0, 0)};
    }

    Value filter() const {
        const double detail = std::clamp<double>(levelOfDetail(), sampler_.minLod, sampler_.maxLod);
        const bool linear = (detail <= 0 ? sampler_.magFilter : sampler_.minFilter) == VK_FILTER_LINEAR;
        double mip = std::clamp<double>(detail, 0, texture_.levelCount - 1);
        if (sampler_.mipmapMode == VK_SAMPLER_MIPMAP_MODE_NEAREST) mip = std::ceil(mip + 0.5) - 1;
        const int finer = int(mip);
        Value sum{};
        addTo(sum, filterLevel(texture_.levels[finer], linear), 1 - (mip - finer));
        if (mip > finer) addTo(sum, filterLevel(texture_.levels[finer + 1], linear), mip - finer);
        return swizzled(texture_, sum);
    }

private:
    static Position sizeOf(const Pixmap& level) { return {int(level.width), int(level.height), int(level.slices)}; }

    double levelOfDetail() const {
        if (!probe_.usesGradients) return probe_.level + sampler_.lodBias;
        double longest = 0;
        for (Value gradient : probe_.gradients) {
            if (cube_) {
                Value moved = probe_.coordinates;
                addTo(moved, gradient, 1e-6);
                gradient = {};
                addTo(gradient, onFace(face_, moved), 1e6);
                addTo(gradient, coordinates_, -1e6);
            }
            double square = 0;
            for (int axis = 0; axis < dimensions_; ++axis) {
                square += std::pow(gradient[axis] * sizeOf(texture_.levels[0])[axis], 2);
            }
            longest = std::max(longest, std::sqrt(square));
        }
        return std::log2(longest) + probe_.level + sampler_.lodBias;
    }

    Position firstTexel(const Pixmap& level, bool linear, Value& weights) const {
        Position first{};
        for (int axis = 0; axis < dimensions_; ++axis) {
            const double scale = sampler_.unnormalizedCoordinates ? 1 : sizeOf(level)[axis];
            const double position = coordinates_[axis] * scale + probe_.offset[axis] - (linear ? 0.5 : 0);
            first[axis] = int(std::floor(position));
            if (cube_ && !linear) first[axis] = std::clamp(first[axis], 0, int(level.width) - 1);
            weights[axis] = position - first[axis];
        }
        return first;
    }

    Value filterLevel(const Pixmap& level, bool linear) const {
        Value weights{}, sum{};
        const Position first = firstTexel(level, linear, weights);
        if (!linear) return texel(level, first);
        for (int corner = 0; corner < 1 << dimensions_; ++corner) {
            Position at = first;
            double weight = 1;
            for (int axis = 0; axis < dimensions_; ++axis) {
                at[axis] += corner >> axis & 1;
                weight *= corner >> axis & 1 ? weights[axis] : 1 - weights[axis];
            }
            addTo(sum, texel(level, at), weight);
        }
        return sum;
    }

    Value compared(Value value) const {
        if (!sampler_.compareEnable) return value;
        const double wanted =
            format_.numeric == Numeric::Unorm ? heldTo(format_, 0, probe_.reference) : probe_.reference;
        value[0] = compare(sampler_.compareOp, wanted, value[0]);
        return value;
    }

    Value border() const {
        const int kind = sampler_.borderColour / 2;
        const double shade = kind == 2;
        Value value{shade, shade, shade, double(kind > 0)};
        for (int channel = 1; channel < 4; ++channel) {
            if (!format_.bits[channel]) value[channel] = channel == 3;
        }
        return value;
    }

    Value cubeTexel(const Pixmap& level, int x, int y) const {
        const int size = int(level.width);
        const int nearX = std::clamp(x, 0, size - 1), nearY = std::clamp(y, 0, size - 1);
        if (nearX != x && nearY != y) {
            Value sum{};
            addTo(sum, cubeTexel(level, nearX, nearY), 1.0 / 3);
            addTo(sum, cubeTexel(level, x, nearY), 1.0 / 3);
            addTo(sum, cubeTexel(level, nearX, y), 1.0 / 3);
            return sum;
        }
        // What sticks out over an edge is folded down around it.
        const double overhang = nearX != x || nearY != y ? 1.0 / size : 0;
        const auto centre = [size](int texel) { return std::clamp((2.0 * texel + 1) / size - 1, -1.0, 1.0); };
        const auto& axes = kFaceAxes[face_];
        Value point{};
        for (int axis = 0; axis < 3; ++axis) {
            point[axis] = axes[0][axis] * centre(x) + axes[1][axis] * centre(y) + axes[2][axis] * (1 - overhang);
        }
        const int face = faceOf(point);
        const Value at = onFace(face, point);
        return compared(texelAt(level, int(at[0] * size), int(at[1] * size), layer_ + face));
    }

    Value texel(const Pixmap& level, Position at) const {
        if (cube_) return cubeTexel(level, at[0], at[1]);
        for (int axis = 0; axis < dimensions_; ++axis) {
            at[axis] = wrap(sampler_.addressMode[axis], at[axis], sizeOf(level)[axis]);
            if (at[axis] < 0 || at[axis] >= sizeOf(level)[axis]) return compared(border());
        }
        return compared(texelAt(level, at[0], at[1], at[2] + layer_));
    }

    const Texture& texture_;
    const Sampler& sampler_;
    const Probe& probe_;
    const Format& format_;
    int dimensions_;
    bool cube_;
    int face_;
    Value coordinates_;
    int layer_ = 0;
};

}  // namespace

int dimensionsOf(VkImageViewType type) {
    if (type == VK_IMAGE_VIEW_TYPE_3D) return 3;
    return type == VK_IMAGE_VIEW_TYPE_1D || type == VK_IMAGE_VIEW_TYPE_1D_ARRAY ? 1 : 2;
}

bool isCube(VkImageViewType type) { return type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY; }

Value swizzled(const Texture& texture, const Value& texel) {
    const double sources[]{NAN, 0, 1, texel[0], texel[1], texel[2], texel[3]};
    const VkComponentMapping& swizzle = texture.swizzle;
    return {sources[swizzle.r], sources[swizzle.g], sources[swizzle.b], sources[swizzle.a]};
}

Value sample(const Texture& texture, const Sampler& sampler, const Probe& probe) {
    const Sampling sampling(texture, sampler, probe);
    return probe.gatherComponent >= 0 ? sampling.gather() : sampling.filter();
}

bool compare(VkCompareOp op, double reference, double stored) {
    switch (op) {
        case VK_COMPARE_OP_NEVER: return false;
        case VK_COMPARE_OP_LESS: return reference < stored;
        case VK_COMPARE_OP_EQUAL: return reference == stored;
        case VK_COMPARE_OP_LESS_OR_EQUAL: return reference <= stored;
        case VK_COMPARE_OP_GREATER: return reference > stored;
        case VK_COMPARE_OP_NOT_EQUAL: return reference != stored;
        case VK_COMPARE_OP_GREATER_OR_EQUAL: return reference >= stored;
        default: return true;
    }
}

ImageLayout randomLayout(Dice& dice, VkFormat format, VkImageViewType type) {
    const int dimensions = dimensionsOf(type);
    ImageLayout layout{format, VkImageType(dimensions - 1)};
    VkExtent3D& extent = layout.extent;
    extent.width = dice.between(1, 13);
    if (dimensions > 1) extent.height = isCube(type) ? extent.width : dice.between(1, 9);
    if (dimensions > 2) extent.depth = dice.between(1, 5);
    layout.layers = (isCube(type) ? 6 : 1) * (type >= VK_IMAGE_VIEW_TYPE_1D_ARRAY ? dice.between(1, 3) : 1);
    layout.levels = dice.between(1, int(std::bit_width(std::max({extent.width, extent.height, extent.depth}))));
    return layout;
}

VkComponentMapping randomSwizzle(Dice& dice) {
    if (dice.oneIn(2)) return {};
    const auto source = [&] { return dice.upTo(VK_COMPONENT_SWIZZLE_A); };
    return {source(), source(), source(), source()};
}

}  // namespace vitrine::raster::reference
