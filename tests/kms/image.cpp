#include "tests/kms/image.h"

#include <algorithm>

namespace vitrine::kms::test {

Image::Image(uint32_t columns, uint32_t rows, uint32_t colour)
    : width(columns), height(rows), pixels(size_t(columns) * rows, colour) {}

Image Image::corners(uint32_t columns, uint32_t rows, uint32_t ground) {
    Image image(columns, rows, ground);
    const auto right = int32_t(columns - 4);
    const auto bottom = int32_t(rows - 2);
    image.fill({0, 0, 4, 2}, kRed).fill({right, 0, 4, 2}, kGreen);
    return image.fill({0, bottom, 4, 2}, kBlue).fill({right, bottom, 4, 2}, kWhite);
}

Image& Image::fill(const Rect& rect, uint32_t colour) {
    for (uint32_t y = 0; y < rect.height; ++y) std::fill_n(&at(rect.x, rect.y + y), rect.width, colour);
    return *this;
}

Image& Image::paste(const Image& other, uint32_t left, uint32_t top) {
    for (uint32_t y = 0; y < other.height; ++y) {
        std::copy_n(&other.pixels[size_t(y) * other.width], other.width, &at(left, top + y));
    }
    return *this;
}

Image Image::transformed(Transform transform) const {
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

}  // namespace vitrine::kms::test
