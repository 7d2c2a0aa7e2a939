// Pictures for display tests, as rows of 0xRRGGBB.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "kms/geometry.h"

namespace vitrine::kms::test {

constexpr uint32_t kRed = 0xff0000, kGreen = 0x00ff00, kBlue = 0x0000ff, kWhite = 0xffffff;

struct Image {
    Image(uint32_t columns, uint32_t rows, uint32_t color = 0)
        : width(columns), height(rows), pixels(size_t(columns) * rows, color) {}

    // Red, green, blue and white corners in reading order, so that every transform gives another picture.
    static Image corners(uint32_t columns, uint32_t rows, uint32_t ground = 0) {
        Image image(columns, rows, ground);
        const auto right = int32_t(columns - 4);
        const auto bottom = int32_t(rows - 2);
        image.fill({0, 0, 4, 2}, kRed).fill({right, 0, 4, 2}, kGreen);
        return image.fill({0, bottom, 4, 2}, kBlue).fill({right, bottom, 4, 2}, kWhite);
    }

    uint32_t& at(uint32_t x, uint32_t y) { return pixels[size_t(y) * width + x]; }
    uint32_t at(uint32_t x, uint32_t y) const { return pixels[size_t(y) * width + x]; }

    Image& fill(const Rect& rect, uint32_t color) {
        for (uint32_t y = 0; y < rect.height; ++y) std::fill_n(&at(rect.x, rect.y + y), rect.width, color);
        return *this;
    }

    Image& paste(const Image& other, uint32_t left, uint32_t top) {
        for (uint32_t y = 0; y < other.height; ++y) {
            std::copy_n(&other.pixels[size_t(y) * other.width], other.width, &at(left, top + y));
        }
        return *this;
    }

    // By Vulkan's definition: mirrored left to right, then turned clockwise.
    Image transformed(Transform transform) const {
        Image result = *this;
        for (uint32_t y = 0; transform >= Transform::Mirror && y < height; ++y) {
            std::reverse(&result.at(0, y), &result.at(0, y) + width);
        }
        for (unsigned turn = 0; turn < unsigned(transform) % 4; ++turn) {
            Image turned(result.height, result.width);
            for (uint32_t y = 0; y < result.height; ++y) {
                for (uint32_t x = 0; x < result.width; ++x) turned.at(result.height - 1 - y, x) = result.at(x, y);
            }
            result = turned;
        }
        return result;
    }

    bool operator==(const Image&) const = default;

    uint32_t width;
    uint32_t height;
    std::vector<uint32_t> pixels;
};

}  // namespace vitrine::kms::test
