#include "raster/sample/yuv.h"

#include <cmath>
#include <cstring>
#include <vector>

#include "raster/base/limits.h"
#include "raster/image/transfer.h"
#include "tests/dice.h"
#include "tests/raster/isas.h"
#include "tests/yuv.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster {
namespace {

using test::Dice;
using test::Triple;

// Noise in each plane, at odd pitches.
class Video {
public:
    Video(Dice& dice, VkFormat format, uint32_t width, uint32_t height) : packed_(formatOf(format).paired) {
        image.model = test::kYuvModels[dice.below(3)];
        image.range = test::kYuvRanges[dice.below(2)];
        const ImageLayout layout{.format = format, .extent = {width, height, 1}};
        int index = 0;
        forEachAspect(formatOf(format).aspects, [&](VkImageAspectFlags aspect) {
            Pixmap& plane = image.planes[index] = layout.pixmap(nullptr, aspect);
            plane.rowPitch += dice.below(4);
            std::vector<uint8_t>& bytes = bytes_[index++];
            bytes.resize(plane.rowPitch * plane.height + kReadSlack);
            for (uint8_t& byte : bytes) byte = uint8_t(dice.bits());
            plane.data = bytes.data();
        });
    }

    // The samples of the pixel at (x, y).
    Triple nearest(int x, int y) const {
        const int row = packed_ ? y : y / 2;
        return {sample(0, x, y), sample(1, x / 2, row), sample(2, x / 2, row)};
    }

    // At a position in pixels, with the edges of `area` repeated.
    double filtered(int component, double x, double y, const Rect& area) const {
        const int across = component ? 2 : 1, down = component && !packed_ ? 2 : 1;
        const double u = x / across - 0.5, v = y / down - 0.5;
        double sum = 0;
        for (int corner = 0; corner < 4; ++corner) {
            const int column = int(std::floor(u)) + corner % 2, row = int(std::floor(v)) + corner / 2;
            sum += (1 - std::abs(u - column)) * (1 - std::abs(v - row)) *
                   sample(component, std::clamp(column, area.left / across, (area.right - 1) / across),
                          std::clamp(row, area.top / down, (area.bottom - 1) / down));
        }
        return sum;
    }

    YuvImage image;

private:
    double sample(int component, int x, int y) const {
        const Pixmap* planes = image.planes;
        if (packed_) return planes[0].texel(0, y)[component ? 4 * x + 2 * component - 1 : 2 * x];
        return component && !planes[2].data ? planes[1].texel(x, y)[component - 1] : *planes[component].texel(x, y);
    }

    bool packed_;
    std::vector<uint8_t> bytes_[3];
};

struct Target {
    Target(uint32_t width, uint32_t height, VkFormat format = VK_FORMAT_B8G8R8A8_UNORM)
        : bytes(size_t{width} * height * 4 + kReadSlack, 0x5a),
          pixmap{bytes.data(), format, formatOf(format).bytes, width, height, 1, 1, size_t{width} * 4} {}

    void check(int x, int y, const Triple& rgb, double tolerance) const {
        const uint8_t* pixel = pixmap.texel(x, y);
        for (int channel = 0; channel < 3; ++channel) DOUBLES_EQUAL(rgb[channel], pixel[2 - channel], tolerance);
        LONGS_EQUAL(0xff, pixel[3]);
    }

    std::vector<uint8_t> bytes;
    Pixmap pixmap;
};

}  // namespace

TEST_GROUP(Yuv){};

TEST(Yuv, EveryColourIsWithinTwoStepsAtOneToOne) {
    Dice dice(1);
    for (uint32_t round = 0; round < 90; ++round) {
        const uint32_t width = round < 3 ? 1100 : 3 + dice.below(70), height = 2 + dice.below(12);
        const Video video(dice, test::kYuvFormats[round % 3], width, height);
        const test::YuvEquations equations(video.image.model, video.image.range);
        const Rect source{int32_t(dice.below(2) * 2), int32_t(dice.below(2)), int32_t(width), int32_t(height)};
        for (const Isa isa : availableIsas()) {
            const Target target(source.width(), source.height());
            convertYuv(isa, video.image, {{}, target.pixmap, source, target.pixmap.bounds()});
            for (int y = 0; y < source.height(); ++y) {
                for (int x = 0; x < source.width(); ++x) {
                    target.check(x, y, equations.decode(video.nearest(source.left + x, source.top + y)), 2);
                }
            }
            LONGS_EQUAL(0x5a, target.bytes[target.bytes.size() - kReadSlack]);
        }
    }
}

TEST(Yuv, ScalingIsBilinearAndStaysWithinTheCrop) {
    // On noise, each of the two steps of the filter is out by up to one for its seven-bit weight and a half for its
    // rounding. Blue takes 1.17 times the luma's error and 2.15 times the chroma's, and the matrix adds its two.
    constexpr double kTolerance = 3 * (1.17 + 2.15) + 2;
    Dice dice(2);
    for (uint32_t round = 0; round < 90; ++round) {
        const uint32_t width = 3 + dice.below(150), height = 2 + dice.below(12);
        const Video video(dice, test::kYuvFormats[round % 3], width, height);
        const test::YuvEquations equations(video.image.model, video.image.range);
        const Rect source{1, int32_t(dice.below(2)), int32_t(width - dice.below(2)), int32_t(height)};
        const int columns = round < 3 ? 1100 : 1 + int(dice.below(120)), rows = 1 + int(dice.below(20));
        const double across = double(source.width()) / columns, down = double(source.height()) / rows;
        for (const Isa isa : availableIsas()) {
            const Target target(columns, rows);
            convertYuv(isa, video.image, {{}, target.pixmap, source, target.pixmap.bounds()});
            for (int y = 0; y < rows; ++y) {
                for (int x = 0; x < columns; ++x) {
                    const auto at = [&](int component, double centre) {
                        return video.filtered(component, source.left + centre * across, source.top + (y + 0.5) * down,
                                              source);
                    };
                    target.check(x, y, equations.decode({at(0, x + 0.5), at(1, x | 1), at(2, x | 1)}), kTolerance);
                }
            }
        }
    }
}

TEST(Yuv, RotatingClippingAndPackingAreThoseOfTheUprightPicture) {
    Dice dice(3);
    for (uint32_t round = 0; round < 96; ++round) {
        const Video video(dice, test::kYuvFormats[round % 3], 90, 140);
        const Rect source{0, 0, 90, 140};
        const bool scaled = dice.below(2), transposed = round % 2;
        const Target upright(scaled ? 1 + dice.below(150) : 90, scaled ? 1 + dice.below(150) : 140);
        convertYuv(bestIsa(), video.image, {{}, upright.pixmap, source, upright.pixmap.bounds()});

        const VkFormat formats[] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16};
        const VkFormat format = formats[dice.below(3)];
        const Target expected(130, 130, format), found(130, 130, format);
        const VkOffset2D place{int32_t(dice.below(12)) - 6, int32_t(dice.below(12)) - 6};
        const uint32_t width = upright.pixmap.width, height = upright.pixmap.height;
        TransformedCopy copy{upright.pixmap, expected.pixmap, upright.pixmap.bounds(),
                             Rect::of({place, {transposed ? height : width, transposed ? width : height}}),
                             VkSurfaceTransformFlagBitsKHR(1 << round % 8)};
        copy.dither = dice.below(2);
        copy.globalAlpha = dice.below(4) ? 1 : 0.5F;
        copyTransformed(bestIsa(), copy, copy.toArea);
        copy.to = found.pixmap;
        copy.fromArea = source;
        convertYuv(bestIsa(), video.image, copy);
        CHECK(expected.bytes == found.bytes);
    }
}

}  // namespace vitrine::raster
