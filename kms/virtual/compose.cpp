#include "kms/virtual/compose.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {
namespace {

// R = Y + 2 (1 - Kr) Cr, B = Y + 2 (1 - Kb) Cb, and G = (Y - Kr R - Kb B) / (1 - Kr - Kb).
uint32_t yuvToRgb(const VirtualPlaneState& plane, int y, int cb, int cr) {
    constexpr float kWeights[][2] = {{0.299f, 0.114f}, {0.2126f, 0.0722f}, {0.2627f, 0.0593f}};  // by YuvEncoding
    const auto [kr, kb] = kWeights[plane[Key::ColorEncoding]];
    const bool full = plane[Key::ColorRange] == unsigned(YuvRange::Full);
    const float luma = full ? float(y) : float(y - 16) * 255 / 219;
    const float chromaScale = full ? 2 : 2 * 255.0f / 224;
    const float red = luma + (1 - kr) * chromaScale * float(cr - 128);
    const float blue = luma + (1 - kb) * chromaScale * float(cb - 128);
    const float green = (luma - kr * red - kb * blue) / (1 - kr - kb);
    const auto byte = [](float value) { return uint32_t(std::clamp(value + 0.5f, 0.0f, 255.0f)); };
    return 0xff000000 | byte(red) << 16 | byte(green) << 8 | byte(blue);
}

// Chroma is that of the nearest sample.
[[gnu::noinline]] uint32_t fetchYuv(const VirtualPlaneState& plane, const VirtualFramebuffer& framebuffer, uint32_t x,
                                    uint32_t y) {
    const auto at = [&](uint32_t memoryPlane, uint32_t column) {
        const uint32_t row = memoryPlane ? y / 2 : y;
        return framebuffer
            .buffer[framebuffer.offsets[memoryPlane] + size_t(row) * framebuffer.pitches[memoryPlane] + column];
    };
    switch (framebuffer.format) {
        case Format::Nv12: return yuvToRgb(plane, at(0, x), at(1, x & ~1u), at(1, x | 1));
        case Format::Yuv420: return yuvToRgb(plane, at(0, x), at(1, x / 2), at(2, x / 2));
        default: return yuvToRgb(plane, at(0, 2 * x), at(0, x / 2 * 4 + 1), at(0, x / 2 * 4 + 3));
    }
}

// As 0xAARRGGBB.
uint32_t fetch(const VirtualPlaneState& plane, const VirtualFramebuffer& framebuffer, uint32_t x, uint32_t y) {
    const Format format = framebuffer.format;
    if (isYuv(format)) return fetchYuv(plane, framebuffer, x, y);
    const uint8_t* pixel =
        &framebuffer.buffer[framebuffer.offsets[0] + size_t(y) * framebuffer.pitches[0] + x * bytesPerPixel(format)];
    if (format == Format::Rgb565) {
        const uint32_t word = pixel[0] | pixel[1] << 8;
        const auto widen = [](uint32_t value, uint32_t maximum) { return (value * 255 + maximum / 2) / maximum; };
        return 0xff000000 | widen(word >> 11, 31) << 16 | widen(word >> 5 & 63, 63) << 8 | widen(word & 31, 31);
    }
    uint32_t word = 0;
    std::memcpy(&word, pixel, sizeof word);
    if (formatInfo(format).depth == 10) {
        word = (word >> 30) * 0x55000000 | (word >> 22 & 255) << 16 | (word >> 12 & 255) << 8 | (word >> 2 & 255);
    }
    const bool blueFirst = formatInfo(format).channels == Channels::Bgr;
    if (blueFirst) word = (word & 0xff00ff00) | (word & 255) << 16 | (word >> 16 & 255);
    return hasAlpha(format) ? word : word | 0xff000000;
}

uint32_t blend(uint32_t over, uint32_t under, uint32_t planeAlpha, uint64_t mode) {
    const bool ignoresAlpha = mode == choiceValue(Key::BlendMode, unsigned(Blend::Opaque));
    const uint32_t coverage = ignoresAlpha ? planeAlpha : (planeAlpha * (over >> 24) + 127) / 255;
    if (coverage == 0xffff) return over & 0xffffff;
    const uint32_t weight = mode == choiceValue(Key::BlendMode, unsigned(Blend::Coverage)) ? coverage : planeAlpha;
    uint32_t result = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        const uint32_t sum = (over >> shift & 255) * weight + (under >> shift & 255) * (0xffff - coverage);
        result |= std::min((sum + 0x7fff) / 0xffff, 255u) << shift;
    }
    return result;
}

// The source pixel under the centre of a destination pixel, along one axis.
uint32_t nearest(uint32_t at, uint32_t destinationSize, uint32_t sourceSize, bool backwards) {
    const auto index = destinationSize == sourceSize
                           ? at
                           : uint32_t((2 * uint64_t(at) + 1) * sourceSize / (2 * uint64_t(destinationSize)));
    return backwards ? sourceSize - 1 - index : index;
}

}  // namespace

void blendPlaneRow(const VirtualPlaneState& plane, const VirtualFramebuffer& framebuffer, uint32_t y,
                   std::span<uint32_t> row) {
    const Rect source = plane.source();
    const Rect target = plane.destination();
    const int64_t down = int64_t(y) - target.y;
    if (down < 0 || down >= target.height) return;

    // The source is reflected, then turned counter-clockwise: a quarter turn brings its right edge to the top.
    const uint64_t rotation = plane[Key::Rotation];
    const bool sideways = plane.turnsSideways();
    const auto has = [&](uint64_t bits) { return (rotation & bits) != 0; };
    const bool reverseX = has(DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_180) != has(DRM_MODE_REFLECT_X);
    const bool reverseY = has(DRM_MODE_ROTATE_180 | DRM_MODE_ROTATE_270) != has(DRM_MODE_REFLECT_Y);
    const uint32_t line =
        nearest(down, target.height, sideways ? source.width : source.height, sideways ? reverseX : reverseY);
    const auto alpha = uint32_t(plane[Key::Alpha]);
    const uint64_t mode = plane[Key::BlendMode];
    const auto end = int32_t(std::min<int64_t>(int64_t(target.x) + target.width, row.size()));
    for (int32_t x = std::max(target.x, 0); x < end; ++x) {
        const uint32_t along = nearest(uint32_t(x) - target.x, target.width, sideways ? source.height : source.width,
                                       sideways ? reverseY : reverseX);
        const uint32_t pixel =
            fetch(plane, framebuffer, source.x + (sideways ? line : along), source.y + (sideways ? along : line));
        row[x] = pixel >= 0xff000000 && alpha == 0xffff ? pixel & 0xffffff : blend(pixel, row[x], alpha, mode);
    }
}

}  // namespace vitrine::kms
