// Video is scaled while it is still Y'CbCr, a byte and a half a pixel, and converted last:
//
//     source rows --across--> two kept rows --down--> Y, Cb and Cr of one row --matrix--> B8G8R8A8
//
// The picture is made upright, in strips of columns. It goes straight into a target of that format, and otherwise
// through a block that `transformArea` rotates, fades or packs.
#include <algorithm>
#include <optional>
#include <utility>

#include "raster/base/assert.h"
#include "raster/base/limits.h"
#include "raster/image/orientation.h"
#include "raster/sample/bilinear.h"
#include "raster/sample/yuv_rows.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// A rotated strip becomes rows of the target, so it is narrow, which makes its blocks tall and those rows long.
constexpr int32_t kStripWidth = 1024, kRotatedStripWidth = 64, kBlockPixels = 8192;

// Where the samples of Y, Cb or Cr lie.
struct Component {
    const uint8_t* data;
    uint32_t stride;
    size_t rowPitch;
    int32_t pixelsAcross, pixelsDown;  // that share a sample

    const uint8_t* at(int32_t x, int32_t y) const {
        return data + x / pixelsAcross * stride + y / pixelsDown * rowPitch;
    }
};

// 0 is Y, 1 is Cb and 2 is Cr.
Component componentOf(const YuvImage& image, int index) {
    const Pixmap* planes = image.planes;
    const int32_t shared = index ? 2 : 1;
    if (!planes[1].data)
        return {planes[0].data + (index ? 2 * index - 1 : 0), index ? 4U : 2U, planes[0].rowPitch, shared, 1};
    if (index && !planes[2].data) return {planes[1].data + index - 1, 2, planes[1].rowPitch, 2, 2};
    return {planes[index].data, 1, planes[index].rowPitch, shared, shared};
}

// Along one axis, the two samples of a component around each output, and the second's weight out of 128.
class Axis {
public:
    struct Tap {
        int32_t first, second;
        uint32_t weight;
    };

    // The pixels from `begin` to `end` are scaled to `size`. An output stands for `outputPixels` of the result, and a
    // sample for `samplePixels` of the source.
    Axis(int32_t begin, int32_t end, int32_t size, int32_t outputPixels, int32_t samplePixels)
        : step_((end - begin) * kOneTexel / size * outputPixels / samplePixels),
          origin_(begin * kOneTexel / samplePixels + (step_ - kOneTexel) / 2 + (kOneTexel >> (kFilterBits + 1))),
          lowest_(begin / samplePixels),
          highest_((end - 1) / samplePixels) {}

    Tap tap(int32_t output) const {
        const int64_t position = origin_ + step_ * output;
        const int32_t first = texelOf(position);
        return {std::clamp(first, lowest_, highest_), std::clamp(first + 1, lowest_, highest_), weightOf(position)};
    }

private:
    int64_t step_, origin_;
    int32_t lowest_, highest_;
};

// One component of a strip, scaled bilinearly.
class ComponentScaler {
public:
    ComponentScaler(const Component& component, const Rect& source, const Rect& whole, const Rect& strip)
        : component_(component),
          down_(source.top, source.bottom, whole.height(), 1, component.pixelsDown),
          count_((strip.width() + component.pixelsAcross - 1) / component.pixelsAcross) {
        const int32_t shared = component.pixelsAcross;
        const Axis across(source.left, source.right, whole.width(), shared, shared);
        for (int32_t index = 0; index < alignedCount(); ++index) {
            const Axis::Tap tap = across.tap(strip.left / shared + index);
            Group& group = groups_[index / kGroupSize];
            const int lane = index % kGroupSize;
            if (lane == 0) starts_[index / kGroupSize] = tap.first * component.stride;
            const uint32_t start = starts_[index / kGroupSize], second = tap.second * component.stride - start;
            offsets_[index] = uint16_t(tap.first * component.stride);
            group.picks[lane] = uint8_t(tap.first * component.stride - start);
            group.picks[kGroupSize + lane] = uint8_t(second);
            // At an edge both taps are one sample, and the byte after it must not count.
            const uint32_t weight = tap.first == tap.second ? 0 : tap.weight;
            group.weights[lane] = uint8_t(128 - weight);
            group.weights[kGroupSize + lane] = uint8_t(weight);
            windowed_ &= second < kWindow;
        }
    }

    // Valid until the next call.
    const uint8_t* row(int32_t y) {
        const Axis::Tap tap = down_.tap(y);
        const uint8_t* upper = scaledAcross(tap.first);
        if (tap.weight == 0 || tap.first == tap.second) return upper;
        const uint8_t* lower = scaledAcross(tap.second);
        const Pixels weight = splat(tap.weight * 0x01010101U);
#pragma GCC unroll 2
        for (ptrdiff_t x = 0, count = count_; x < count; x += sizeof(Pixels)) {
            store(result_ + x, filterDown(load<Pixels>(upper + x), load<Pixels>(lower + x), weight));
        }
        return result_;
    }

private:
    static constexpr int32_t kGroupSize = 8;
    // The bytes from which one table look-up can pick.
    static constexpr uint32_t kWindow = 32;

    // Eight outputs: first all their left samples, as bytes from the group's start, and then the right ones.
    struct Group {
        uint8_t picks[2 * kGroupSize], weights[2 * kGroupSize];
    };

    int32_t alignedCount() const { return (count_ + 2 * kGroupSize - 1) & -(2 * kGroupSize); }

    // Neighbouring rows differ in their lowest bit, so each has its place.
    const uint8_t* scaledAcross(int32_t sourceRow) {
        uint8_t* const to = kept_[sourceRow & 1];
        if (std::exchange(keptRows_[sourceRow & 1], sourceRow) == sourceRow) return to;
        const uint8_t* const from = component_.data + sourceRow * component_.rowPitch;
        const ptrdiff_t count = alignedCount();
#if defined(VITRINE_ISA_NEON)
        if (windowed_) {
            const Group* group = groups_;
            const uint32_t* start = starts_;
            for (uint8_t* next = to; next != to + count; next += 2 * kGroupSize, group += 2, start += 2) {
                vst1q_u8(next,
                         vcombine_u8(filterGroup(from + start[0], group[0]), filterGroup(from + start[1], group[1])));
            }
            return to;
        }
#endif
        const uint8_t* const second = from + component_.stride;
        for (ptrdiff_t x = 0; x < count; x += kGroupSize) {
            const uint8_t* weights = groups_[x / kGroupSize].weights + kGroupSize;
#pragma GCC unroll 8
            for (int lane = 0; lane < kGroupSize; ++lane) {
                const int left = from[offsets_[x + lane]], right = second[offsets_[x + lane]];
                to[x + lane] = uint8_t(left + (((right - left) * weights[lane] + 64) >> kFilterBits));
            }
        }
        return to;
    }

#if defined(VITRINE_ISA_NEON)
    VITRINE_INLINE static uint8x8_t filterGroup(const uint8_t* window, const Group& group) {
        const uint8x16_t picks = vld1q_u8(group.picks), weights = vld1q_u8(group.weights);
#if defined(__aarch64__)
        const uint8x16_t both = vqtbl2q_u8(vld1q_u8_x2(window), picks);
        const uint8x8_t left = vget_low_u8(both);
        return vrshrn_n_u16(vmlal_high_u8(vmull_u8(left, vget_low_u8(weights)), both, weights), kFilterBits);
#else
        const auto table = load<uint8x8x4_t>(window);
        const uint16x8_t left = vmull_u8(vtbl4_u8(table, vget_low_u8(picks)), vget_low_u8(weights));
        return vrshrn_n_u16(vmlal_u8(left, vtbl4_u8(table, vget_high_u8(picks)), vget_high_u8(weights)), kFilterBits);
#endif
    }
#endif

    Component component_;
    Axis down_;
    int32_t count_;
    bool windowed_ = true;  // every group's samples lie within its window
    int32_t keptRows_[2]{-1, -1};
    Group groups_[kStripWidth / kGroupSize];
    uint32_t starts_[kStripWidth / kGroupSize];
    uint16_t offsets_[kStripWidth];  // of each output's left sample
    uint8_t kept_[2][kStripWidth]{}, result_[kStripWidth]{};
};

// Some columns of the upright, scaled picture.
class Strip {
public:
    Strip(const YuvImage& image, const Rect& source, const Rect& whole, const Rect& strip)
        : matrix_(image.model, image.range),
          components_{componentOf(image, 0), componentOf(image, 1), componentOf(image, 2)},
          source_(source),
          strip_(strip) {
        VITRINE_ASSERT(strip.left % 2 == 0 && strip.width() <= kStripWidth);
        if (source.width() == whole.width() && source.height() == whole.height() && source.left % 2 == 0) return;
        for (int index = 0; index < 3; ++index) scalers_[index].emplace(components_[index], source, whole, strip);
    }

    void convertRow(int32_t y, uint8_t* to) {
        const auto convert = [&](auto reader) { convertYuvRow(matrix_, reader, strip_.width(), to); };
        if (scalers_[0]) return convert(ThreePlaneReader{scaled(0, y), scaled(1, y), scaled(2, y)});
        const auto start = [&](int index) {
            return components_[index].at(source_.left + strip_.left, source_.top + y);
        };
        switch (components_[1].stride) {
            case 1: return convert(ThreePlaneReader{start(0), start(1), start(2)});
            case 2: return convert(TwoPlaneReader{start(0), start(1)});
            default: return convert(PackedReader{start(0)});
        }
    }

private:
    const uint8_t* scaled(int index, int32_t y) {
        std::optional<ComponentScaler>& scaler = scalers_[index];
        return scaler ? scaler->row(y) : nullptr;
    }

    YuvMatrix matrix_;
    Component components_[3];
    Rect source_, strip_;
    std::optional<ComponentScaler> scalers_[3];
};

Rect transposedIf(bool transposed, const Rect& rect) {
    return transposed ? Rect{rect.top, rect.left, rect.bottom, rect.right} : rect;
}

Rect reversedWithin(const Orientation& orientation, const Rect& whole, Rect rect) {
    if (orientation.reversedX) rect = {whole.width() - rect.right, rect.top, whole.width() - rect.left, rect.bottom};
    if (orientation.reversedY) rect = {rect.left, whole.height() - rect.bottom, rect.right, whole.height() - rect.top};
    return rect;
}

Rect movedBy(const Rect& rect, int32_t x, int32_t y) {
    return {rect.left + x, rect.top + y, rect.right + x, rect.bottom + y};
}

}  // namespace

void convertYuvArea(const YuvImage& image, const TransformedCopy& copy, const Rect& area) {
    const Orientation orientation = Orientation::of(copy.transform);
    const Rect& target = copy.toArea;
    const Rect whole = transposedIf(orientation.transposed, {0, 0, target.width(), target.height()});
    Rect visible = transposedIf(orientation.transposed,
                                reversedWithin(orientation, target, movedBy(area, -target.left, -target.top)));
    const bool direct = copy.transform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR && visible.left % 2 == 0 &&
                        copy.to.format == VK_FORMAT_B8G8R8A8_UNORM && copy.globalAlpha == 1;
    visible.left &= -2;

    const int32_t width = orientation.transposed ? kRotatedStripWidth : kStripWidth, height = kBlockPixels / width;
    alignas(64) uint8_t block[4 * kBlockPixels + kReadSlack];
    TransformedCopy onward = copy;
    onward.from = {.data = block,
                   .format = VK_FORMAT_B8G8R8A8_UNORM,
                   .texelBytes = 4,
                   .width = uint32_t(width),
                   .height = uint32_t(height),
                   .rowPitch = size_t(width) * 4};
    for (int32_t left = visible.left; left < visible.right; left += width) {
        const Rect columns{left, visible.top, std::min(left + width, visible.right), visible.bottom};
        Strip strip(image, copy.fromArea, whole, columns);
        for (int32_t top = visible.top; top < visible.bottom; top += height) {
            const Rect part{left, top, columns.right, std::min(top + height, visible.bottom)};
            for (int32_t y = top; y < part.bottom; ++y) {
                strip.convertRow(
                    y, direct ? copy.to.texel(target.left + left, target.top + y) : onward.from.texel(0, y - top));
            }
            if (direct) continue;
            onward.fromArea = movedBy(part, -left, -top);
            onward.toArea = movedBy(reversedWithin(orientation, target, transposedIf(orientation.transposed, part)),
                                    target.left, target.top);
            const Rect written = onward.toArea.clippedTo(area);
            if (!written.empty()) transformArea(onward, written);
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
