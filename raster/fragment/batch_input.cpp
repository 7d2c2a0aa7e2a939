// Cuts primitives into quads, and fills the fragment shader's inputs.
#include "raster/base/stepping.h"
#include "raster/draw/interpolation.h"
#include "raster/fragment/batch.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

constexpr uint32_t kVectorQuads = kLanes / 4;

VITRINE_INLINE I32 laneColumn() { return (laneIndex() & 1) | (laneIndex() >> 1 & 2); }
VITRINE_INLINE I32 laneRow() { return laneIndex() >> 1 & 1; }

struct WeightRegisters {
    VITRINE_INLINE Weights at(size_t lane) const { return {load<F32>(first.f + lane), load<F32>(second.f + lane)}; }
    VITRINE_INLINE void set(size_t lane, Weights weights) {
        store(first.f + lane, weights.first);
        store(second.f + lane, weights.second);
    }

    Register first, second;
};

// Two rows of one sample's spans. A row that is not covered runs from zero to zero.
struct RowPair {
    RowPair() = default;
    RowPair(const Spans& spans, int32_t y) {
        for (int row = 0; row < 2; ++row) {
            const int32_t index = y + row - spans.top;
            const bool covered = index >= 0 && y + row < spans.bottom && spans.left[index] < spans.right[index];
            left[row] = covered ? spans.left[index] : 0;
            width[row] = covered ? spans.right[index] - left[row] : 0;
        }
    }

    int32_t left[2], width[2];
};

class QuadCutter {
public:
    // Only `samples` are covered, and the shader's inputs are those at `shadedAt`.
    QuadCutter(FragmentBatch& batch, const Primitive& primitive, uint32_t samples, SamplePosition shadedAt)
        : batch_(batch),
          primitive_(primitive),
          draw_(*primitive.draw),
          interpolator_(primitive),
          samples_(samples),
          shadedAt_(shadedAt),
          first_(end()) {}

    void cut(const Rect& piece) {
        Spans spans[kMaxSamples];
        int32_t top = piece.bottom, bottom = piece.top;
        for (uint32_t sample = 0; sample < draw_.samples; ++sample) {
            findSpans(primitive_, piece, positionOf(sample), spans[sample]);
            if (!(samples_ >> sample & 1)) spans[sample].bottom = spans[sample].top;
            top = std::min(top, spans[sample].top);
            bottom = std::max(bottom, spans[sample].bottom);
        }
        for (int32_t y = top & ~1; y < bottom; y += 2) cutRows(spans, y);
        fillInputs();
    }

private:
    size_t end() const { return size_t(batch_.quads.quadCount) * 4; }
    SamplePosition positionOf(uint32_t sample) const {
        return draw_.samples == 1 ? SamplePosition{} : kFourSamples[sample];
    }

    // Stores value(weights) for each vector of this primitive that has no inputs yet.
    template <class Value>
    VITRINE_INLINE void fill(Register& to, const WeightRegisters& weights, Value value) const {
        const float* from = weights.first.f + first_;
        float* next = to.f + first_;
        const auto at = [&](int vector) {
            return value({load<F32>(from + vector * kLanes), load<F32>(from + kBatchLanes + vector * kLanes)});
        };
        size_t vectors = (end() - first_) / kLanes;
        for (; vectors >= 4; vectors -= 4, stepOn(from, 4 * kLanes), stepOn(next, 4 * kLanes)) {
            const F32 values[4]{at(0), at(1), at(2), at(3)};
#pragma GCC unroll 4
            for (int i = 0; i < 4; ++i) store(next + i * kLanes, values[i]);
        }
        for (; vectors; --vectors, from += kLanes, next += kLanes) store(next, at(0));
    }

    template <class Value>
    VITRINE_INLINE void fillIfUsed(RegisterIndex where, Value value) const {
        if (where == kUnused) return;
        for (size_t lane = first_; lane < end(); lane += kLanes) store(batch_.workspace[where].u + lane, value(lane));
    }

    void cutRows(const Spans* spans, int32_t y) {
        RowPair rows[kMaxSamples];
        int32_t left = INT32_MAX, right = 0;
        for (uint32_t sample = 0; sample < draw_.samples; ++sample) {
            rows[sample] = RowPair(spans[sample], y);
            for (int row = 0; row < 2; ++row) {
                if (rows[sample].width[row]) left = std::min(left, rows[sample].left[row]);
                right = std::max(right, rows[sample].left[row] + rows[sample].width[row]);
            }
        }
        QuadBatch& quads = batch_.quads;
        for (int32_t x = left & ~1; x < right;) {
            if (quads.quadCount == kBatchQuads) {
                fillInputs();
                runBatch(batch_);
                first_ = 0;
            }
            const uint32_t count = std::min(uint32_t(right - x + 1) / 2, kBatchQuads - quads.quadCount);
            const size_t start = end();
            quads.runs[quads.runCount++] = {uint16_t(x), uint16_t(y), uint8_t(quads.quadCount), uint8_t(count),
                                            primitive_.frontFacing};
            quads.quadCount += alignUp(count, kVectorQuads);
            fillRun(rows, x, y, start);
            x += int32_t(2 * count);
        }
    }

    void fillRun(const RowPair* rows, int32_t x, int32_t y, size_t start) {
        const size_t last = end();
        const I32 firstColumns = laneColumn() + x, isLower = -laneRow();
        const Interpolator interpolator = interpolator_;
        const F32 distanceY = interpolator.distanceY(laneRow() + y);
        uint32_t* const coverage = batch_.quads.coverage.u;
        const auto fromLeft = [&](const RowPair& pair) {
            return as<U32>(firstColumns - select(isLower, splat(pair.left[1]), splat(pair.left[0])));
        };
        const auto widthOf = [&](const RowPair& pair) {
            return as<U32>(select(isLower, splat(pair.width[1]), splat(pair.width[0])));
        };

        F32 distanceX = interpolator.distanceX(firstColumns);
        U32 offset = fromLeft(rows[0]);
        const U32 width = widthOf(rows[0]);
        for (size_t lane = start; lane < last; lane += kLanes, offset += kLanes / 2, distanceX += kLanes / 2.0F) {
            onScreen_.set(lane, interpolator.at(distanceX, distanceY));
            store(coverage + lane, (offset < width) & 1);
        }
        for (uint32_t sample = 1; sample < draw_.samples; ++sample) {
            offset = fromLeft(rows[sample]);
            for (size_t lane = start; lane < last; lane += kLanes, offset += kLanes / 2) {
                store(coverage + lane, load<I32>(coverage + lane) | ((offset < widthOf(rows[sample])) & (1 << sample)));
            }
        }

        if (!draw_.shader) return;
        const RegisterIndex* fragCoord = draw_.shader->interface().fragCoord;
        if (fragCoord[0] == kUnused && fragCoord[1] == kUnused) return;
        const size_t first = std::exchange(first_, start);
        fillIfUsed(fragCoord[0], [&](size_t lane) {
            return toFloat(firstColumns + int32_t(lane - start) / 2) + float(shadedAt_.x) / kSubpixels;
        });
        fillIfUsed(fragCoord[1], [&](size_t) { return toFloat(laneRow() + y) + float(shadedAt_.y) / kSubpixels; });
        first_ = first;
    }

    VITRINE_INLINE Weights moved(Weights weights, F32 dx, F32 dy) const {
        const Weights change = interpolator_.at(dx, dy);
        return {weights.first + change.first, weights.second + change.second};
    }

    static F32 fromCentre(int32_t position) { return splat(float(position - kPixelCentre) / kSubpixels); }

    void fillDepths() {
        const PlaneEquation plane = depthPlane(primitive_);
        const float nearest = draw_.nearestDepth, farthest = draw_.farthestDepth;
        for (uint32_t sample = 0; sample < draw_.samples; ++sample) {
            const F32 dx = fromCentre(positionOf(sample).x), dy = fromCentre(positionOf(sample).y);
            for (size_t lane = first_; lane < end(); lane += kLanes) {
                const Weights weights = draw_.samples == 1 ? onScreen_.at(lane) : moved(onScreen_.at(lane), dx, dy);
                store(batch_.depths[sample].f + lane, clamp(plane.at(weights), nearest, farthest));
            }
        }
    }

    // The centre of a pixel that is wholly covered, and otherwise its first covered sample.
    Weights atCentroid(size_t lane) const {
        const auto coverage = load<I32>(batch_.quads.coverage.i + lane);
        F32 dx{}, dy{};
        for (int sample = kMaxSamples - 1; sample >= 0; --sample) {
            const I32 chosen = ((coverage & (1 << sample)) != 0) & (coverage != (1 << kMaxSamples) - 1);
            dx = select(chosen, fromCentre(kFourSamples[sample].x), dx);
            dy = select(chosen, fromCentre(kFourSamples[sample].y), dy);
        }
        return moved(onScreen_.at(lane), dx, dy);
    }

    // Neighbouring inputs nearly always want the same weights, so the last ones found are kept.
    const WeightRegisters& weightsFor(const Port& input) {
        const bool corrects = input.interpolation == Interpolation::Perspective && !isAffine(primitive_);
        const bool atCentroids = input.centroid && draw_.samples > 1 && !draw_.shadesSamples;
        const int kind = corrects + 2 * atCentroids;
        if (kind == 0) return onScreen_;
        if (std::exchange(adjustedKind_, kind) == kind) return adjusted_;
        const Perspective perspective(primitive_);
        for (size_t lane = first_; lane < end(); lane += kLanes) {
            const Weights weights = atCentroids ? atCentroid(lane) : onScreen_.at(lane);
            adjusted_.set(lane, corrects ? perspective.correct(weights) : weights);
        }
        return adjusted_;
    }

    void fillVaryings() {
        adjustedKind_ = 0;
        const float *a = primitive_.corners[0]->varyings(), *b = primitive_.corners[1]->varyings();
        const float* c = primitive_.corners[2]->varyings();
        for (size_t i = 0; i < draw_.varyings.size(); ++i) {
            const Port& input = draw_.varyings[i];
            if (input.interpolation == Interpolation::Flat || (a[i] == b[i] && a[i] == c[i])) {
                const F32 bits = as<F32>(splat(load<uint32_t>(a + i)));
                fill(batch_.workspace[input.where], onScreen_, [&](Weights) { return bits; });
                continue;
            }
            const PlaneEquation plane(a[i], b[i], c[i]);
            fill(batch_.workspace[input.where], weightsFor(input), [&](Weights weights) { return plane.at(weights); });
        }
    }

    void fillInputs() {
        if (first_ == end()) return;
        if (draw_.depthStencil.depthTest) fillDepths();
        if (!draw_.shader) return;
        for (size_t lane = first_; draw_.shadesSamples && lane < end(); lane += kLanes)
            onScreen_.set(lane, moved(onScreen_.at(lane), fromCentre(shadedAt_.x), fromCentre(shadedAt_.y)));
        fillVaryings();
        const Interface& interface = draw_.shader->interface();
        fillIfUsed(interface.fragCoord[2], [&](size_t lane) {
            return clamp(depthPlane(primitive_).at(onScreen_.at(lane)), draw_.nearestDepth, draw_.farthestDepth);
        });
        fillIfUsed(interface.fragCoord[3],
                   [&](size_t lane) { return Perspective(primitive_).inverseW(onScreen_.at(lane)); });
        fillIfUsed(interface.pointCoord[0], [&](size_t lane) { return onScreen_.at(lane).first; });
        fillIfUsed(interface.pointCoord[1], [&](size_t lane) { return onScreen_.at(lane).second; });
        fillIfUsed(interface.frontFacing, [&](size_t) { return splat(-int32_t(primitive_.frontFacing)); });
    }

    FragmentBatch& batch_;
    const Primitive& primitive_;
    const Draw& draw_;
    const Interpolator interpolator_;
    const uint32_t samples_;
    const SamplePosition shadedAt_;
    // The first lane that has no inputs yet.
    size_t first_;
    int adjustedKind_ = 0;
    WeightRegisters onScreen_, adjusted_;
};

}  // namespace

void addToBatch(FragmentBatch& batch, const Primitive& primitive, const Rect& piece) {
    if (batch.draw != primitive.draw) runBatch(batch);
    batch.draw = primitive.draw;
    const Draw& draw = *primitive.draw;
    for (uint32_t sample = 0; sample < (draw.shadesSamples ? kMaxSamples : 1); ++sample) {
        const uint32_t samples = draw.shadesSamples ? draw.sampleMask & 1U << sample : draw.sampleMask;
        QuadCutter(batch, primitive, samples, draw.shadesSamples ? kFourSamples[sample] : SamplePosition{}).cut(piece);
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
