// The loops of row_sampler.h. A line holds texel bytes times 128, as 16-bit numbers, in the texture's own order.
#include <cmath>
#include <span>

#include "raster/base/assert.h"
#include "raster/base/limits.h"
#include "raster/base/stepping.h"
#include "raster/sample/row_sampler.h"
#include "raster/simd/shorts.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using Outputs = float* const[4];

constexpr ptrdiff_t kVectorBytes = sizeof(Pixels);
// From a line's numbers to 0..1. Scaling by a power of two is exact, so 255 gives exactly one.
constexpr float kLineToUnit = (1.0F / 255) / 128;

VITRINE_INLINE void storeShorts(uint8_t*& line, Shorts shorts) { storePairNext(line, shorts.low, shorts.high); }

// Each lane's two numbers go to two results.
VITRINE_INLINE void storePairs(I16 pairs, float* first, float* second, ptrdiff_t lane) {
    constexpr float kScale = kLineToUnit / 65536;
    if (first) store(first + lane, toFloat(as<I32>(as<U32>(pairs) << 16)) * kScale);
    if (second) store(second + lane, toFloat(as<I32>(as<U32>(pairs) & 0xffff0000U)) * kScale);
}

VITRINE_INLINE void storeWidened(Shorts shorts, uint8_t*& to) {
    const F32 values[4]{toFloat(widenLow(shorts.low)) * kLineToUnit, toFloat(widenHigh(shorts.low)) * kLineToUnit,
                        toFloat(widenLow(shorts.high)) * kLineToUnit, toFloat(widenHigh(shorts.high)) * kLineToUnit};
    storeEachNext(to, values);
}

// From a line with one texel for each lane.
void splitLine(const uint8_t* line, int32_t texelBytes, ptrdiff_t lanes, Outputs& results) {
    float *const first = results[0], *const second = results[1], *const third = results[2], *const fourth = results[3];
    if (texelBytes == 1) {
        for (auto *to = reinterpret_cast<uint8_t*>(first), *end = to + 4 * lanes; to < end;) {
            const I16 low = loadNext<I16>(line);
            storeWidened({low, loadNext<I16>(line)}, to);
        }
    } else if (texelBytes == 2) {
        for (ptrdiff_t lane = 0; lane < lanes; lane += kLanes) storePairs(loadNext<I16>(line), first, second, lane);
    } else {
        for (ptrdiff_t lane = 0; lane < lanes; lane += kLanes, line += 2 * kVectorBytes) {
            U32 lower, upper;
            unzipLanes(load<U32>(line), load<U32>(line + kVectorBytes), lower, upper);
            storePairs(as<I16>(lower), first, second, lane);
            storePairs(as<I16>(upper), third, fourth, lane);
        }
    }
}

void widenPlane(const uint8_t* from, ptrdiff_t pitch, RowBlock block, float* result) {
    for (; block.height; --block.height, from += pitch, result += block.stride) {
        auto* to = reinterpret_cast<uint8_t*>(result);
        const uint8_t *next = from, *const end = from + block.width;
        do {
            storeWidened(loadTimes128(next), to);
            stepOn(next, kVectorBytes);
        } while (next < end);
    }
}

struct TapOffset {
    int32_t bytes;
    int16_t weight;
};

// `Vectors` vectors of bytes at a time, so that each tap's offset and weight are loaded once for them all.
template <int Vectors>
VITRINE_INLINE void convolveRow(const uint8_t* from, std::span<const TapOffset> taps, uint8_t* line,
                                const uint8_t* end) {
    for (; line < end; from += Vectors * kVectorBytes) {
        Shorts sums[Vectors]{};
        for (const TapOffset& tap : taps) {
            const uint8_t* texels = from + tap.bytes;
            const I16 weight = splatShort(tap.weight);
#pragma GCC unroll 4
            for (int i = 0; i < Vectors; ++i) {
                const Shorts loaded = loadTimes128(texels + i * kVectorBytes);
                sums[i].low += timesFraction(loaded.low, weight);
                sums[i].high += timesFraction(loaded.high, weight);
            }
        }
#pragma GCC unroll 4
        for (const Shorts& sum : sums) storeShorts(line, sum);
    }
}

void sampleOneToOne(const RowSampler& sampler, std::span<const Tap> taps, const RowBlock& block, Outputs& results) {
    block.lines = {};
    Rect reach{taps[0].column, taps[0].row, taps[0].column + 1, taps[0].row + 1};
    for (const Tap& tap : taps.subspan(1)) reach = reach.joinedWith({tap.column, tap.row, tap.column + 1, tap.row + 1});
    const int32_t firstRow = block.y * sampler.rowStep, lastRow = (block.y + block.height - 1) * sampler.rowStep;
    const Rect texels{block.x + reach.left, std::min(firstRow, lastRow) + reach.top,
                      block.x + block.width - 1 + reach.right, std::max(firstRow, lastRow) + reach.bottom};

    // The line comes first in the scratch memory, with room for a last step that overshoots.
    const ptrdiff_t texelBytes = sampler.texelBytes, lanes = block.stride * block.height;
    const uint8_t* from = sampler.data + texels.top * sampler.rowPitch + texels.left * texelBytes;
    ptrdiff_t pitch = sampler.rowPitch;
    if (!Rect{0, 0, sampler.size[0], sampler.size[1]}.contains(texels)) {
        uint8_t* const copy = block.scratch + 8 * RowBlock::kMaxLanes + 4 * kReadSlack;
        pitch = texels.width() * texelBytes;
        VITRINE_ASSERT(copy + pitch * texels.height() + kReadSlack <= block.scratch + RowBlock::kScratchBytes);
        sampler.copyTexels(texels, copy, pitch);
        from = copy;
    }
    from += (firstRow + reach.top - texels.top) * pitch;
    const ptrdiff_t rowStep = sampler.rowStep * pitch, rowBytes = block.width * texelBytes;
    const ptrdiff_t linePitch = 2 * block.stride * texelBytes;

    uint8_t* line = block.scratch;
    if (taps.size() == 1 && taps[0].weight == 32768) {
        // One plane of bytes needs no line.
        if (texelBytes == 1) return widenPlane(from, rowStep, block, results[0]);
        for (int32_t y = 0; y < block.height; ++y, from += rowStep, line += linePitch) {
            uint8_t* to = line;
            for (const uint8_t* next = from; next < from + rowBytes; next += kVectorBytes)
                storeShorts(to, loadTimes128(next));
        }
    } else {
        TapOffset offsets[RowSampler::kMaxTaps];
        for (size_t i = 0; i < taps.size(); ++i) {
            offsets[i] = {int32_t((taps[i].row - reach.top) * pitch + (taps[i].column - reach.left) * texelBytes),
                          int16_t(std::min(taps[i].weight, 32767))};
        }
        for (int32_t y = 0; y < block.height; ++y, from += rowStep, line += linePitch) {
            convolveRow<kReadSlack / kVectorBytes>(from, {offsets, taps.size()}, line, line + 2 * rowBytes);
        }
    }
    splitLine(block.scratch, sampler.texelBytes, lanes, results);
}

// The first texel that each pixel reads along an axis, and the weight of the next out of 128.
struct Positions {
    I32 texels, weights;
};

class AxisMap {
public:
    VITRINE_INLINE AxisMap(const RowSampler& sampler, int axis)
        : start_(splat(sampler.start[axis])),
          step_(splat(sampler.step[axis])),
          lowest_(splat(sampler.lowest[axis])),
          highest_(splat(sampler.highest[axis])),
          weightBits_(splat(sampler.isLinear ? 127 : 0)) {}

    // In 128ths of a texel.
    VITRINE_INLINE I32 fixedAt(I32 pixels) const {
        return floorToInt(min(max(mulAdd(toFloat(pixels), step_, start_), lowest_), highest_));
    }
    VITRINE_INLINE Positions at(I32 pixels) const {
        const I32 fixed = fixedAt(pixels);
        return {fixed >> 7, fixed & weightBits_};
    }

private:
    F32 start_, step_, lowest_, highest_;
    I32 weightBits_;
};

class ScaledBlock {
public:
    VITRINE_INLINE ScaledBlock(const RowSampler& sampler, const RowBlock& block)
        : sampler_(sampler), block_(block), columns_(sampler, 0) {
        const I32 ends = columns_.at(block.x + (laneIndex() & 1) * (block.width - 1)).texels;
        first_ = std::min(ends[0], ends[1]);
        end_ = std::max(ends[0], ends[1]) + 2;
        if (sampler.hasNeighbours) shareLines(block.lines);
        linePitch_ = 2 * (((end_ - first_) * sampler.texelBytes + kVectorBytes - 1) & -kVectorBytes);
        VITRINE_ASSERT(size_t(linePitch_) * block.height <= kPaddingStart - kReadSlack);
    }

    VITRINE_INLINE void filterDown() const {
        if (hasLines_) return;
        RowPlan plan;
        const AxisMap map(sampler_, 1);
        const ptrdiff_t height = block_.height;
        const auto pitch = uint32_t(sampler_.rowPitch);
        for (int32_t y = 0; y < height; y += kLanes) {
            const Positions at = map.at(laneIndex() + (block_.y + y));
            const U32 upper = as<U32>(at.texels) * pitch;
            store(plan.rows + y, at.texels);
            store(plan.weights + y, at.weights * 0x01010101);
            store(plan.upper + y, upper);
            store(plan.lower + y, upper + (as<U32>(at.weights != 0) & pitch));
        }
        // When clamping, the texel past an edge has no weight. Past the last column it may be read all the same.
        const auto isInside = [&](int axis, int32_t low, int32_t end) {
            return sampler_.modes[axis] == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE ||
                   (low >= 0 && end <= sampler_.size[axis]);
        };
        const int32_t top = std::min(plan.rows[0], plan.rows[height - 1]),
                      bottom = std::max(plan.rows[0], plan.rows[height - 1]);
        if (!isInside(0, first_, end_) || !isInside(1, top, bottom + 2)) return filterDownOutside(plan);

        const uint8_t* const base = sampler_.data + first_ * sampler_.texelBytes;
        uint8_t* line = block_.scratch;
        // A glyph's rows are too short to pay for a loop.
        if (linePitch_ == 2 * kVectorBytes) {
            for (ptrdiff_t y = 0; y < height; ++y)
                storeShorts(line, loadWeighted(base + plan.upper[y], base + plan.lower[y], splat(plan.weights[y])));
            return;
        }
        const ptrdiff_t linePitch = linePitch_;
        for (ptrdiff_t y = 0; y < height; ++y)
            weighRows(base + plan.upper[y], base + plan.lower[y], plan.weights[y], line, line + linePitch);
    }

    // For less than a texel a pixel. A step makes two vectors, and may overshoot into the next row, so the rightmost
    // columns go first.
    VITRINE_INLINE void magnifyPlane(float* result) const {
        const ptrdiff_t linePitch = linePitch_, stride = block_.stride, height = block_.height;
        const uint8_t* const lines = block_.scratch;
        AxisMap columns = columns_;
        const I32 last = splat(block_.x + block_.width - 1), counting = laneIndex() + block_.x;
        const I16 origin = splatShort(int16_t(first_ * 128)), weightBits = splatShort(sampler_.isLinear ? 127 : 0);
        for (int32_t x = (block_.width - 1) & -(2 * kLanes); x >= 0; x -= 2 * kLanes) {
            const I32 pixels = counting + x;
            const I16 positions = wrappingDifference(
                narrowInOrder(columns.fixedAt(min(pixels, last)), columns.fixedAt(min(pixels + kLanes, last))), origin);
            ShortPicker pick(positions >> 7);
            const I16 fractions = (positions & weightBits) << 8;
            const auto at = [=](const uint8_t* line) __attribute__((always_inline)) {
                const I16 left = pick(line);
                return left + timesFraction(pick(line + 2) - left, fractions);
            };
            const auto put = [stride](float*& to, I16 values) __attribute__((always_inline)) {
                auto* next = reinterpret_cast<uint8_t*>(to);
                storePairNext(next, toFloat(widenLow(values)) * kLineToUnit, toFloat(widenHigh(values)) * kLineToUnit);
                to = reinterpret_cast<float*>(next) + (stride - 2 * kLanes);
            };
            const uint8_t* line = lines;
            float* to = result + x;
            for (ptrdiff_t pairs = height / 2; pairs; --pairs, line += 2 * linePitch) {
                const I16 upper = at(line), lower = at(line + linePitch);
                put(to, upper);
                put(to, lower);
            }
            if (height & 1) put(to, at(line));
        }
    }

    // Down the columns, so that each vector's positions are worked out once.
    template <int Windows>
    VITRINE_INLINE void filterAcrossPlane(float* result) const {
        const ptrdiff_t linePitch = linePitch_, stride = block_.stride, height = block_.height;
        const uint8_t* const lines = block_.scratch;
        forEachVectorOfColumns([&](int32_t x, I32 columns, I32 weights) {
            PairPicker<Windows> pick(columns);
            const I16 shares = as<I16>((128 - weights) | weights << 16);
            const auto at = [&](const uint8_t* line) {
                return toFloat(dotPairs(pick(line), shares)) * (kLineToUnit / 128);
            };
            const uint8_t* line = lines;
            float* to = result + x;
            // Two rows at once, for an in-order core to overlap.
            for (ptrdiff_t pairs = height / 2; pairs; --pairs, line += 2 * linePitch, to += 2 * stride) {
                const F32 upper = at(line), lower = at(line + linePitch);
                store(to, upper);
                store(to + stride, lower);
            }
            if (height & 1) store(to, at(line));
        });
    }

    template <int Channels>
    VITRINE_INLINE void filterAcross(Outputs& results) const {
        const ptrdiff_t linePitch = linePitch_, stride = block_.stride, lanes = stride * block_.height;
        float *const first = results[0], *const second = results[1], *const third = results[2],
                     *const fourth = results[3];
        forEachVectorOfColumns([&](int32_t x, I32 columns, I32 weights) {
            ptrdiff_t offsets[kLanes];
#pragma GCC unroll 8
            for (int lane = 0; lane < kLanes; ++lane) offsets[lane] = ptrdiff_t(columns[lane]) * 2 * Channels;
            const I16 fractions = as<I16>(weights << 8 | weights << 24);
            const auto between = [&](U32 left, U32 right) {
                return as<I16>(left) + timesFraction(as<I16>(right) - as<I16>(left), fractions);
            };
            const uint8_t* line = block_.scratch;
            for (ptrdiff_t lane = x; lane < lanes; lane += stride, line += linePitch) {
                U32 words[4];
                gatherPairs([&](int i) { return line + offsets[i]; }, words[0], words[1]);
                if constexpr (Channels == 2) {
                    storePairs(between(words[0], words[1]), first, second, lane);
                } else {
                    gatherPairs([&](int i) { return line + 8 + offsets[i]; }, words[2], words[3]);
                    storePairs(between(words[0], words[2]), first, second, lane);
                    storePairs(between(words[1], words[3]), third, fourth, lane);
                }
            }
        });
    }

private:
    // The scratch memory holds the lines, and from here on two rows of texels that were wrapped.
    static constexpr size_t kPaddingStart = RowBlock::kScratchBytes - (4 << 10);

    // Takes the lines that are there, or makes its own reach far enough for the next.
    VITRINE_INLINE void shareLines(RowBlock::Lines& lines) {
        hasLines_ =
            lines.sampler && sampler_.readsSameRowsAs(*lines.sampler) && lines.first <= first_ && end_ <= lines.end;
        if (!hasLines_) {
            const int32_t margin = int32_t(std::fabs(sampler_.step[0]) * (1.5F / 128)) + 1;
            lines = {&sampler_, std::max(first_ - margin, std::min(first_, 0)),
                     std::min(end_ + margin, std::max(end_, sampler_.size[0]))};
        }
        first_ = lines.first;
        end_ = lines.end;
    }

    // By row of the block: its upper row of texels, the lower one's weight in every byte, and where the two begin.
    struct RowPlan {
        int32_t rows[RowBlock::kMaxHeight];
        uint32_t weights[RowBlock::kMaxHeight], upper[RowBlock::kMaxHeight], lower[RowBlock::kMaxHeight];
    };

    VITRINE_INLINE static void weighRows(const uint8_t* upper, const uint8_t* lower, uint32_t weight, uint8_t*& line,
                                         const uint8_t* end) {
        do {
            storeShorts(line, loadWeighted(upper, lower, splat(weight)));
            stepOn(upper, kVectorBytes);
            stepOn(lower, kVectorBytes);
        } while (line != end);
    }

    [[gnu::noinline]] void filterDownOutside(const RowPlan& plan) const {
        const int32_t* const rows = plan.rows;
        uint8_t *const copy = block_.scratch + kPaddingStart, *line = block_.scratch;
        for (int32_t y = 0; y < block_.height; ++y) {
            if (y == 0 || rows[y] != rows[y - 1]) {
                sampler_.copyTexels({first_, rows[y], end_, rows[y] + 2}, copy, linePitch_ / 2);
            }
            weighRows(copy, copy + linePitch_ / 2, plan.weights[y], line, line + linePitch_);
        }
    }

    // Columns count from the start of a line. Lanes past the block's width repeat its last pixel.
    template <class Visit>
    VITRINE_INLINE void forEachVectorOfColumns(Visit visit) const {
        const I32 last = splat(block_.x + block_.width - 1);
        I32 pixels = laneIndex() + block_.x;
        for (int32_t x = 0, width = block_.width; x < width; x += kLanes, pixels += kLanes) {
            const Positions at = columns_.at(min(pixels, last));
            visit(x, at.texels - first_, at.weights);
        }
    }

    const RowSampler& sampler_;
    RowBlock block_;
    AxisMap columns_;
    // The columns that a line holds.
    int32_t first_, end_;
    ptrdiff_t linePitch_;
    bool hasLines_ = false;
};

}  // namespace

void sampleRows(const RowSampler& sampler, const Tap* taps, uint32_t tapCount, const RowBlock& block,
                float* const (&results)[4]) {
    VITRINE_ASSERT(block.width <= RowBlock::kMaxWidth && block.height <= RowBlock::kMaxHeight);
    VITRINE_ASSERT(block.stride * block.height <= RowBlock::kMaxLanes && tapCount <= RowSampler::kMaxTaps);
    if (tapCount) return sampleOneToOne(sampler, {taps, tapCount}, block, results);
    if (sampler.isOneToOne && !sampler.fractions[0] && !sampler.fractions[1]) {
        const Tap whole{sampler.origin[0], sampler.origin[1], 32768};
        return sampleOneToOne(sampler, {&whole, 1}, block, results);
    }

    // Four pixels then span at most six columns.
    constexpr float kMaxStepForOneWindow = 1.9F * 128;
    constexpr float kMaxMagnifyingStep = 0.98F * 128;
    const ScaledBlock scaled(sampler, block);
    scaled.filterDown();
    if (sampler.texelBytes == 4) return scaled.filterAcross<4>(results);
    if (sampler.texelBytes == 2) return scaled.filterAcross<2>(results);
    if (std::fabs(sampler.step[0]) <= kMaxMagnifyingStep) return scaled.magnifyPlane(results[0]);
    if (std::fabs(sampler.step[0]) <= kMaxStepForOneWindow) return scaled.filterAcrossPlane<1>(results[0]);
    scaled.filterAcrossPlane<2>(results[0]);
}

}  // namespace vitrine::raster::VITRINE_ISA
