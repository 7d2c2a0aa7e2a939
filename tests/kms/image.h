// Pictures for display tests, as rows of 0xRRGGBB.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kms/base/geometry.h"

namespace vitrine::kms::test {

constexpr uint32_t kRed = 0xff0000, kGreen = 0x00ff00, kBlue = 0x0000ff, kWhite = 0xffffff;

struct Image {
    Image(uint32_t columns, uint32_t rows, uint32_t colour = 0);

    // Red, green, blue and white corners in reading order, so that every transform gives another picture.
    static Image corners(uint32_t columns, uint32_t rows, uint32_t ground = 0);

    uint32_t& at(uint32_t x, uint32_t y) { return pixels[size_t(y) * width + x]; }
    uint32_t at(uint32_t x, uint32_t y) const { return pixels[size_t(y) * width + x]; }

    Image& fill(const Rect& rect, uint32_t colour);

    Image& paste(const Image& other, uint32_t left, uint32_t top);

    // By Vulkan's definition: mirrored left to right, then turned clockwise.
    Image transformed(Transform transform) const;

    bool operator==(const Image&) const = default;

    uint32_t width;
    uint32_t height;
    std::vector<uint32_t> pixels;
};

}  // namespace vitrine::kms::test
