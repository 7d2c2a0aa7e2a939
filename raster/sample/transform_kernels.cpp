// A block of the target is gathered in the source's format, then converted and written out row by row.
#include "raster/image/codec.h"
#include "raster/image/orientation.h"
#include "raster/image/pixels.h"
#include "raster/sample/bilinear.h"
#include "raster/sample/transform.h"
#include "raster/simd/quad.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Turned, a column of a block is one cache line of the source; a row is a long run for write-combined memory.
constexpr int32_t kBlockWidth = 128, kBlockHeight = 16;
using Block = uint32_t[kBlockHeight][kBlockWidth];

Format storedValuesOf(const Pixmap& pixmap) {
    Format format = formatOf(pixmap.format);
    format.numeric = Numeric::Unorm;
    return format;
}

// Ordered dithering: each pixel moves by less than half a step of its 565 fields before it is rounded to them, so the
// mean of a 4x4 square is the colour, and black and white stay as they are.
class Dither {
public:
    // For vectors of the row `y` that begin at `x`, or a multiple of four pixels on.
    Dither(int32_t x, int32_t y) {
        // Bayer's thresholds t, as ((t + 0.5) / 16 - 0.5) * 255 / 31 for five bits and * 255 / 63 for six, rounded.
        constexpr uint8_t kThresholds[4][4]{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
        constexpr uint32_t kOffsets[8]{0x000000, 0x010001, 0x010101, 0x020102, 0x020102, 0x030103, 0x030203, 0x040204};
        for (int lane = 0; lane < kLanes; ++lane) {
            const int threshold = kThresholds[y & 3][(x + lane) & 3];
            up_[lane] = threshold >= 8 ? kOffsets[threshold - 8] : 0;
            down_[lane] = threshold < 8 ? kOffsets[7 - threshold] : 0;
        }
    }

    Pixels operator()(Pixels pixels) const { return ~addSaturated(~addSaturated(pixels, up_), down_); }

private:
    Pixels up_{}, down_{};
};

// Writes rows of texels, one a word, in another format and with their alpha applied.
class RowWriter {
public:
    explicit RowWriter(const TransformedCopy& copy)
        : copy_(copy),
          from_(storedValuesOf(copy.from)),
          to_(storedValuesOf(copy.to)),
          scales_(copy.premultiply || copy.globalAlpha != 1),
          same_(!scales_ && std::memcmp(&from_, &to_, sizeof to_) == 0) {}

    void write(const uint8_t* words, int32_t count, int32_t x, int32_t y) const {
        uint8_t* const to = copy_.to.texel(x, y);
        const auto isPacked = [](const Format& format) { return format.is8888() || format.is565(); };
        const uint32_t alphaBits = copy_.forceOpaque ? ((1U << from_.bits[3]) - 1) << from_.shift[3] : 0;
        const Shuffle order(from_.isBlueFirst() == to_.isBlueFirst() ? 0x03020100 : 0x03000102);
        if (same_) {
            convert(words, count, to, [alphaBits](U32 texels) { return texels | alphaBits; });
        } else if (from_.is8888() && to_.is8888() && !scales_) {
            convert(words, count, to, [order, alphaBits](Pixels pixels) { return order(pixels) | alphaBits; });
        } else if (from_.is8888() && to_.is565() && !scales_) {
            if (!copy_.dither) return write565(words, count, to, order, [](Pixels pixels) { return pixels; });
            write565(words, count, to, order, Dither(x, y));
        } else if (isPacked(from_) && isPacked(to_)) {
            convert(words, count, to, [&](U32 texels) { return convertQuickly(texels | alphaBits, order); });
        } else {
            convert(words, count, to, [&](U32 texels) { return convertAny(texels | alphaBits); });
        }
    }

private:
    template <class Function>
    VITRINE_INLINE void convert(const uint8_t* words, int32_t count, uint8_t* to, Function function) const {
        if (to_.bytes == 4) {
            for (; count >= 2 * kLanes; count -= 2 * kLanes, words += 2 * sizeof(U32), to += 2 * sizeof(U32)) {
                const U32 first = load<U32>(words), second = load<U32>(words + sizeof(U32));
                store(to, function(first));
                store(to + sizeof(U32), function(second));
            }
        } else {
            for (; count >= kLanes; count -= kLanes, words += sizeof(U32), to += 2 * kLanes) {
                storeHalves(to, function(load<U32>(words)));
            }
        }
        for (; count > 0; count -= kLanes, words += sizeof(U32), to += to_.bytes * kLanes) {
            storeTexels(to, count, to_.bytes, {{function(loadTexels(words, count, 4).words[0])}});
        }
    }

    template <class Adjust>
    VITRINE_INLINE void write565(const uint8_t* words, int32_t count, uint8_t* to, Shuffle order, Adjust adjust) const {
        const auto prepared = [order, adjust](Pixels pixels) { return adjust(order(pixels)); };
        for (; count >= 2 * kLanes; count -= 2 * kLanes, words += 2 * sizeof(U32), to += 4 * kLanes) {
            store565(to, prepared(load<Pixels>(words)), prepared(load<Pixels>(words + sizeof(U32))));
        }
        for (; count > 0; count -= kLanes, words += sizeof(U32), to += 2 * kLanes) {
            storeTexels(to, count, 2, {{to565(prepared(loadTexels(words, count, 4).words[0]))}});
        }
    }

    Pixels convertQuickly(U32 texels, const Shuffle& order) const {
        Pixels pixels = order(from_.bytes == 2 ? from565(texels) : texels);
        if (copy_.premultiply) pixels = multiply(pixels, spreadByte<3>(pixels) | kAlphaByte);
        if (copy_.globalAlpha != 1) {
            pixels = multiply(pixels, spreadByte<0>(as<Pixels>(toUnorm(splat(copy_.globalAlpha), 255))));
        }
        return to_.bytes == 2 ? to565(pixels) : pixels;
    }

    U32 convertAny(U32 texels) const {
        Colour colour = unpack(from_, {{texels}});
        const F32 factor = copy_.premultiply ? colour.channels[3] * copy_.globalAlpha : splat(copy_.globalAlpha);
        for (int channel = 0; channel < 3; ++channel) colour.channels[channel] *= factor;
        colour.channels[3] *= copy_.globalAlpha;
        return pack(to_, colour).words[0];
    }

    const TransformedCopy& copy_;
    Format from_, to_;
    bool scales_, same_;
};

// The byte offsets of the two source texels around a target pixel, and the second's weight out of 128.
struct Tap {
    uint32_t first, second, weight;
};

// One axis of the target, and the axis of the source that it follows.
class Mapping {
public:
    Mapping(const TransformedCopy& copy, bool followsRows, bool reversed, int32_t targetStart, int32_t targetSize)
        : sourceStart_(followsRows ? copy.fromArea.top : copy.fromArea.left),
          sourceSize_(followsRows ? copy.fromArea.height() : copy.fromArea.width()),
          targetStart_(targetStart),
          pitch_(int32_t(followsRows ? copy.from.rowPitch : copy.from.texelBytes)),
          step_((int64_t(sourceSize_) << 32) / targetSize),
          reversed_(reversed) {}

    bool isScaled() const { return step_ != int64_t(1) << 32; }
    // In bytes, from one pixel's source to the next's, when not scaled.
    int32_t stride() const { return reversed_ ? -pitch_ : pitch_; }

    uint32_t nearest(int32_t target) const { return offsetOf(int32_t(centreOf(target) >> 32)); }

    Tap linear(int32_t target) const {
        // Half a texel back, and half a step of the weight forward.
        const int64_t position = centreOf(target) - kOneTexel / 2 + (kOneTexel >> (kFilterBits + 1));
        return {offsetOf(texelOf(position)), offsetOf(texelOf(position) + 1), weightOf(position)};
    }

private:
    // With 32 bits of fraction.
    int64_t centreOf(int32_t target) const { return step_ * (target - targetStart_) + step_ / 2; }

    uint32_t offsetOf(int32_t texel) const {
        texel = std::clamp(texel, 0, sourceSize_ - 1);
        return uint32_t((sourceStart_ + (reversed_ ? sourceSize_ - 1 - texel : texel)) * pitch_);
    }

    int32_t sourceStart_, sourceSize_, targetStart_, pitch_;
    int64_t step_;
    bool reversed_;
};

class BlockReader {
public:
    explicit BlockReader(const TransformedCopy& copy)
        : copy_(copy),
          orientation_(Orientation::of(copy.transform)),
          x_(copy, orientation_.transposed, orientation_.reversedX, copy.toArea.left, copy.toArea.width()),
          y_(copy, !orientation_.transposed, orientation_.reversedY, copy.toArea.top, copy.toArea.height()) {}

    // Whether the source's own rows can be written out, without a block.
    bool hasRows() const { return !isScaled() && x_.stride() == 4 && !orientation_.transposed && bytes() == 4; }
    const uint8_t* sourceOf(int32_t x, int32_t y) const { return copy_.from.data + x_.nearest(x) + y_.nearest(y); }

    void read(const Rect& area, Block& block) const {
        if (isScaled()) return copy_.filter == VK_FILTER_LINEAR ? readLinear(area, block) : readNearest(area, block);
        if (area.width() < 4 || area.height() < 4) return readNearest(area, block);
        bytes() == 4 ? readSquares<4>(area, block) : readSquares<2>(area, block);
    }

private:
    bool isScaled() const { return x_.isScaled() || y_.isScaled(); }
    uint32_t bytes() const { return copy_.from.texelBytes; }

    // Four by four pixels at a time. The last square of a row or a column overlaps the one before.
    template <uint32_t Bytes>
    void readSquares(const Rect& area, Block& block) const {
        const uint8_t* const origin = sourceOf(area.left, area.top);
        const int32_t width = area.width(), height = area.height();
        const ptrdiff_t across = x_.stride(), down = y_.stride();
        if (!orientation_.transposed) {
            for (int32_t y = 0; y < height; ++y) {
                const uint8_t* const from = origin + y * down + (across < 0 ? 3 * across : 0);
                const auto move = [&](ptrdiff_t x) {
                    const Quad four = loadFour<Bytes>(from + x * across);
                    store(&block[y][x], across < 0 ? __builtin_shufflevector(four, four, 3, 2, 1, 0) : four);
                };
                for (ptrdiff_t x = 0; x < width - 4; x += 4) move(x);
                move(width - 4);
            }
            return;
        }
        for (int32_t nextY = 0; nextY < height; nextY += 4) {
            // The row of the square whose source has the lowest address, and the way to its other rows.
            const int32_t y = std::min(nextY, height - 4) + (down < 0 ? 3 : 0);
            const ptrdiff_t rowStep = down < 0 ? -kBlockWidth : kBlockWidth;
            const auto square = [&](const uint8_t* from, uint32_t* to) {
                Quad rows[4]{loadFour<Bytes>(from), loadFour<Bytes>(from + across), loadFour<Bytes>(from + 2 * across),
                             loadFour<Bytes>(from + 3 * across)};
                transpose(rows);
#pragma GCC unroll 4
                for (int row = 0; row < 4; ++row) store(to + row * rowStep, rows[row]);
            };
            const uint8_t* const from = origin + y * down;
            uint32_t* const to = block[y];
            for (ptrdiff_t x = 0; x < width - 4; x += 4) square(from + x * across, to + x);
            square(from + (width - 4) * across, to + width - 4);
        }
    }

    void readNearest(const Rect& area, Block& block) const {
        uint32_t columns[kBlockWidth];
        const int32_t width = area.width();
        for (int32_t x = 0; x < width; ++x) columns[x] = x_.nearest(area.left + x);
        for (int32_t y = 0; y < area.height(); ++y) {
            const uint8_t* row = copy_.from.data + y_.nearest(area.top + y);
            if (bytes() == 4) {
                for (int32_t x = 0; x < width; ++x) block[y][x] = load<uint32_t>(row + columns[x]);
            } else {
                for (int32_t x = 0; x < width; ++x) block[y][x] = load<uint16_t>(row + columns[x]);
            }
        }
    }

    void readLinear(const Rect& area, Block& block) const {
        uint32_t firsts[kBlockWidth], seconds[kBlockWidth], weights[kBlockWidth];
        const int32_t width = (area.width() + kLanes - 1) & -kLanes;
        for (int32_t x = 0; x < width; ++x) {
            const Tap tap = x_.linear(area.left + x);
            firsts[x] = tap.first;
            seconds[x] = tap.second;
            weights[x] = tap.weight * 0x01010101U;
        }
        const Format format = storedValuesOf(copy_.from);
        for (int32_t y = 0; y < area.height(); ++y) {
            const Tap tap = y_.linear(area.top + y);
            const uint8_t *upper = copy_.from.data + tap.first, *lower = copy_.from.data + tap.second;
            const Pixels down = splat(tap.weight * 0x01010101U);
            for (int32_t x = 0; x < width; x += kLanes) {
                const auto left = load<U32>(firsts + x), right = load<U32>(seconds + x),
                           across = load<U32>(weights + x);
                store(&block[y][x], format.is8888() ? bilinear(Footprint2x2{gather(upper, left), gather(upper, right),
                                                                            gather(lower, left), gather(lower, right)},
                                                               across, down)
                                                    : filterAny(format, {upper, lower}, {left, right}, across, down));
            }
        }
    }

    static U32 filterAny(const Format& format, const uint8_t* const (&rows)[2], const U32 (&columns)[2], Pixels across,
                         Pixels down) {
        const auto fraction = [](Pixels weight) { return toFloat(as<I32>(weight & 0xffU)) * (1.0F / 128); };
        Colour corners[4], result;
        for (int corner = 0; corner < 4; ++corner) {
            corners[corner] = unpack(format, gatherTexels(rows[corner >> 1], columns[corner & 1], format.bytes));
        }
        for (int channel = 0; channel < 4; ++channel) {
            const auto at = [&](int corner) { return corners[corner].channels[channel]; };
            result.channels[channel] = bilinear({at(0), at(1), at(2), at(3)}, fraction(across), fraction(down));
        }
        return pack(format, result).words[0];
    }

    const TransformedCopy& copy_;
    Orientation orientation_;
    Mapping x_, y_;
};

}  // namespace

void transformArea(const TransformedCopy& copy, const Rect& area) {
    const BlockReader reader(copy);
    const RowWriter writer(copy);
    if (reader.hasRows()) {
        for (int32_t y = area.top; y < area.bottom; ++y) {
            writer.write(reader.sourceOf(area.left, y), area.width(), area.left, y);
        }
        return;
    }
    alignas(64) Block block;
    for (int32_t top = area.top; top < area.bottom; top += kBlockHeight) {
        for (int32_t left = area.left; left < area.right; left += kBlockWidth) {
            const Rect part = Rect{left, top, left + kBlockWidth, top + kBlockHeight}.clippedTo(area);
            reader.read(part, block);
            for (int32_t y = 0; y < part.height(); ++y) {
                writer.write(reinterpret_cast<const uint8_t*>(block[y]), part.width(), left, top + y);
            }
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
