// Turns a request into the location and the level of detail of each lane.
#include "raster/sample/sample.h"

#include <algorithm>

#include "raster/image/ycbcr.h"
#include "raster/sample/cube.h"
#include "raster/sample/mip_filter.h"
#include "raster/sample/texel_access.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// How the coordinates change along the screen's x and y.
using Gradients = F32[2][3];

// The exponent, plus a polynomial fitted to the mantissa's logarithm. Within 0.001, and exact at powers of two. Zero
// gives -127.
F32 roughLog2(F32 value) {
    const I32 bits = as<I32>(abs(value));
    const F32 fraction = toFloat(bits & 0x7fffff) * 0x1p-23F;
    const F32 bend = (0.0803F * fraction - 0.2367F) * fraction + 0.4381F;
    return toFloat((bits >> 23) - 127) + fraction + fraction * (1.0F - fraction) * bend;
}

class Sampling {
public:
    Sampling(const Texture& texture, const Sampler& sampler, const SampleRequest& request)
        : texture_(texture),
          sampler_(sampler),
          request_(request),
          shape_(Shape::of(texture.type)),
          lookup_{sampler,
                  formatOf(texture.levels[0].format),
                  shape_.dimensions,
                  shape_.cube,
                  request.reference != nullptr,
                  {request.offset[0], request.offset[1], request.offset[2]}},
          anisotropic_(sampler.maxAnisotropy > 1 && shape_.dimensions == 2 && !shape_.cube &&
                       !lookup_.format.isInteger() && request.levelSource != LevelSource::Explicit),
          levelMatters_(anisotropic_ ||
                        (sampler.maxLod > 0 && (texture.levelCount > 1 || sampler.minFilter != sampler.magFilter))) {}

    void sample(uint32_t lanes, const Results& results) const {
        if (request_.gatherComponent >= 0) {
            for (uint32_t lane = 0; lane < lanes; lane += kLanes) storeResults(results, lane, gather(lane));
        } else if (!levelMatters_ && isPacked2D(lookup_, texture_.levels[0]) && request_.coordinates[0] &&
                   request_.coordinates[1]) {
            samplePacked(lanes, results);
        } else {
            sampleAny(lanes, results);
        }
    }

    void queryLevel(uint32_t lanes, const Results& results) const {
        for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
            const F32 level = detailAt(lane).level;
            storeResults(results, lane, {{mipLevelOf(lookup_, texture_, level), level}});
        }
    }

private:
    F32 coordinate(int index, uint32_t lane) const { return lanesOf<F32>(request_.coordinates[index], lane); }
    Direction directionAt(uint32_t lane) const {
        return {coordinate(0, lane), coordinate(1, lane), coordinate(2, lane)};
    }

    Location locationAt(uint32_t lane) const {
        const Direction to = directionAt(lane);
        Location at{{to.x, to.y, to.z}, {}, {}, lanesOf<F32>(request_.reference, lane)};
        const int32_t faces = shape_.cube ? 6 : 1;
        if (shape_.layered) {
            const uint32_t layers = shape_.cube ? texture_.levels[0].slices / 6 : texture_.levels[0].slices;
            const F32 layer = coordinate(shape_.cube ? 3 : shape_.dimensions, lane);
            at.layer = roundToInt(clamp(layer, 0.0F, float(layers - 1))) * faces;
        }
        if (shape_.cube) {
            const CubeFace face = CubeFace::facing(to);
            const FaceCoordinates on = face.project(to);
            at.coordinates[0] = divide(on.s, on.major) * 0.5F + 0.5F;
            at.coordinates[1] = divide(on.t, on.major) * 0.5F + 0.5F;
            at.face = face.index();
        }
        return at;
    }

    // Implicit ones have either sign, the same for all the components of one direction.
    void gradientsAt(uint32_t lane, Gradients& gradients) const {
        const bool given = request_.levelSource == LevelSource::Gradients;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const F32 value = coordinate(axis, lane);
            gradients[0][axis] = given ? lanesOf<F32>(request_.gradientX[axis], lane) : swapColumns(value) - value;
            gradients[1][axis] = given ? lanesOf<F32>(request_.gradientY[axis], lane) : swapRows(value) - value;
        }
        if (!shape_.cube) return;
        const Direction to = directionAt(lane);
        const CubeFace face = CubeFace::facing(to);
        const FaceCoordinates on = face.project(to);
        const F32 inverse = reciprocal(on.major);
        for (F32(&gradient)[3] : gradients) {
            const FaceCoordinates change = face.project({gradient[0], gradient[1], gradient[2]});
            gradient[0] = (change.s - on.s * inverse * change.major) * inverse * 0.5F;
            gradient[1] = (change.t - on.t * inverse * change.major) * inverse * 0.5F;
        }
    }

    Detail detailFromGradients(uint32_t lane) const {
        Gradients gradients;
        gradientsAt(lane, gradients);
        const Pixmap& first = texture_.levels[0];
        const uint32_t sizes[3]{first.width, first.height, first.slices};
        F32 squares[2]{};
        for (int axis = 0; axis < shape_.dimensions; ++axis) {
#pragma GCC unroll 2
            for (int direction = 0; direction < 2; ++direction) {
                const F32 texels = gradients[direction][axis] * float(sizes[axis]);
                squares[direction] = mulAdd(texels, texels, squares[direction]);
            }
        }
        F32 longer = max(squares[0], squares[1]);
        Detail detail{{}, splat(1.0F), {}};
        if (anisotropic_) {
            // Probes need not lie closer than a texel.
            const F32 shorter = max(min(squares[0], squares[1]), splat(1.0F));
            const F32 ratio =
                clamp(sqrt(longer * reciprocal(shorter)), 1.0F, std::min(sampler_.maxAnisotropy, kMaxAnisotropy));
            const F32 share = reciprocal(ratio);
            longer *= share * share;
            detail.probes = -floor(kIgnoredAnisotropy - ratio);
            for (int axis = 0; axis < 2; ++axis) {
                detail.spread[axis] =
                    select(squares[0] > squares[1], gradients[0][axis], gradients[1][axis]) * (1.0F - share);
            }
        }
        detail.level = roughLog2(longer) * 0.5F;
        return detail;
    }

    Detail detailAt(uint32_t lane) const {
        const F32 operand = lanesOf<F32>(request_.level, lane);
        const bool isExplicit = request_.levelSource == LevelSource::Explicit;
        Detail detail = isExplicit ? Detail{operand, splat(1.0F), {}} : detailFromGradients(lane);
        detail.level += clamp((isExplicit ? F32{} : operand) + sampler_.lodBias, -kMaxLodBias, kMaxLodBias);
        return detail;
    }

    static uint32_t vectorsFor(uint32_t lanes) { return (lanes + kLanes - 1) / kLanes; }

    void sampleAny(uint32_t lanes, const Results& results) const {
        const uint32_t count = vectorsFor(lanes);
        Location locations[kBatchVectors];
        Colour colours[kBatchVectors];
        for (uint32_t index = 0; index < count; ++index) locations[index] = locationAt(index * kLanes);
        if (levelMatters_) {
            Detail details[kBatchVectors];
            for (uint32_t index = 0; index < count; ++index) details[index] = detailAt(index * kLanes);
            filterMips(lookup_, texture_, {locations, count}, details, colours);
        } else {
            filterLevel(lookup_, texture_.levels[0], {locations, count}, sampler_.magFilter == VK_FILTER_LINEAR,
                        colours);
        }
        for (int component = 0; component < 4; ++component) {
            if (!results[component]) continue;
            const VkComponentSwizzle source = sourceOf(component);
            float* const to = results[component]->f;
            for (size_t index = 0; index < count; ++index) {
                store(to + index * kLanes, swizzled(colours[index], source, lookup_.format));
            }
        }
    }

    VkComponentSwizzle sourceOf(int component) const {
        const VkComponentMapping& swizzle = texture_.swizzle;
        const VkComponentSwizzle sources[4]{swizzle.r, swizzle.g, swizzle.b, swizzle.a};
        return sources[component & 3];
    }

    Colour gather(uint32_t lane) const {
        Colour texels[4];
        gatherLevel(lookup_, texture_.levels[0], locationAt(lane), texels);
        const auto of = [&](int corner) {
            return swizzled(texels[corner], sourceOf(request_.gatherComponent), lookup_.format);
        };
        return {{of(2), of(3), of(1), of(0)}};
    }

    // Each channel goes straight to the first result that wants it.
    void samplePacked(uint32_t lanes, const Results& results) const {
        PackedSpan span{request_.coordinates[0]->f, request_.coordinates[1]->f, {}, vectorsFor(lanes), kLanes, kLanes};
        auto& channels = span.channels;
        const auto channelOf = [&](int component) {
            const int channel = int(sourceOf(component)) - VK_COMPONENT_SWIZZLE_R;
            return channel >= 0 && lookup_.format.bits[channel] ? channel : -1;
        };
        for (int component = 3; component >= 0; --component) {
            if (results[component] && channelOf(component) >= 0) channels[channelOf(component)] = results[component]->f;
        }
        filterPacked(lookup_, texture_.levels[0], sampler_.magFilter == VK_FILTER_LINEAR, span);
        for (int component = 0; component < 4; ++component) {
            Register* result = results[component];
            const int channel = channelOf(component);
            if (channel < 0) {
                const VkComponentSwizzle source = sourceOf(component);
                const bool isOne = source == VK_COMPONENT_SWIZZLE_ONE || source == VK_COMPONENT_SWIZZLE_A;
                fillLanes(result, lanes, splat(isOne ? 1.0F : 0.0F));
            } else if (result && result->f != channels[channel]) {
                std::memcpy(result->f, channels[channel], lanes * sizeof(float));
            }
        }
    }

    const Texture& texture_;
    const Sampler& sampler_;
    const SampleRequest& request_;
    Shape shape_;
    Lookup lookup_;
    bool anisotropic_, levelMatters_;
};

void sample(const Texture* texture, const Sampler* sampler, const SampleRequest& request, uint32_t lanes,
            const Results& results);

// Video has one level and one filter, so only the coordinates of a request matter.
[[gnu::noinline]] void sampleYcbcr(const YcbcrTexture& video, const Sampler* sampler, const SampleRequest& request,
                                   uint32_t lanes, const Results& results) {
    Register coordinates[2], components[3];
    for (const YcbcrTexture::Plane& plane : video.planes()) {
        for (uint32_t lane = 0; lane < lanes; lane += kLanes) {
            for (int axis = 0; axis < 2; ++axis) {
                store(coordinates[axis].f + lane,
                      lanesOf<F32>(request.coordinates[axis], lane) * plane.scale[axis] + plane.shift[axis]);
            }
        }
        const auto wanted = [&](int index) { return plane.components >> index & 1 ? components + index : nullptr; };
        sample(&plane.texture, sampler, {{coordinates, coordinates + 1}, LevelSource::Explicit}, lanes,
               {wanted(0), wanted(1), wanted(2)});
    }
    for (int channel = 0; channel < 4; ++channel) {
        const float* const weights = video.matrix[channel];
        for (uint32_t lane = 0; results[channel] && lane < lanes; lane += kLanes) {
            const auto term = [&](int index) { return lanesOf<F32>(components + index, lane) * weights[index]; };
            store(results[channel]->f + lane, term(0) + term(1) + term(2) + weights[3]);
        }
    }
}

void sample(const Texture* texture, const Sampler* sampler, const SampleRequest& request, uint32_t lanes,
            const Results& results) {
    if (!hasTexels(texture) || !sampler) return clearResults(results, lanes);
    if (texture->ycbcr) return sampleYcbcr(*texture->ycbcr, sampler, request, lanes, results);
    Sampling(*texture, *sampler, request).sample(lanes, results);
}

void queryLevel(const Texture* texture, const Sampler* sampler, const SampleRequest& request, uint32_t lanes,
                const Results& results) {
    if (!hasTexels(texture) || !sampler) return clearResults(results, lanes);
    Sampling(*texture, *sampler, request).queryLevel(lanes, results);
}

}  // namespace

const SampleKernels& sampleKernels() {
    static constexpr SampleKernels kKernels{sample, queryLevel, querySize, fetch, write, locate, readElements};
    return kKernels;
}

}  // namespace vitrine::raster::VITRINE_ISA
