#include "board/player/caption.h"

#include <imgui.h>
#include <imgui_internal.h>

#include <algorithm>

namespace vitrine::player {
namespace {

constexpr uint32_t kBandAlpha = 150;
// ImGui's own font is sharp at multiples of this.
constexpr uint32_t kFontHeight = 13;

}  // namespace

Caption::Caption(const std::string& text, uint32_t pictureWidth, uint32_t pictureHeight) {
    const uint32_t size = kFontHeight * std::max(1U, pictureHeight / 180), padding = size / 2;
    ImFontAtlas atlas;
    ImFontConfig config;
    config.SizePixels = float(size);
    config.OversampleH = 1;
    config.PixelSnapH = true;
    const ImFont& font = *atlas.AddFontDefault(&config);
    uint8_t* glyphs = nullptr;
    int atlasWidth = 0, atlasHeight = 0;
    atlas.GetTexDataAsAlpha8(&glyphs, &atlasWidth, &atlasHeight);

    const auto textWidth = uint32_t(font.CalcTextSizeA(float(size), FLT_MAX, 0, text.c_str()).x);
    width = std::min(textWidth + 2 * padding, pictureWidth) & ~1U;
    height = std::min(size + padding, pictureHeight) & ~1U;
    left = (pictureWidth - width) / 2 & ~1U;
    top = (pictureHeight - height) * 15 / 16 & ~1U;
    coverage_.resize(size_t{width} * height);

    float pen = float(padding);
    for (const char* next = text.c_str(); *next;) {
        unsigned code = 0;
        next += std::max(1, ImTextCharFromUtf8(&code, next, nullptr));
        const ImFontGlyph& glyph = *font.FindGlyph(ImWchar(code));
        const uint8_t* from = glyphs + int(glyph.V0 * atlasHeight) * atlasWidth + int(glyph.U0 * atlasWidth);
        for (int y = 0; y < int(glyph.Y1 - glyph.Y0); ++y) {
            for (int x = 0; x < int(glyph.X1 - glyph.X0); ++x) {
                const uint32_t column = int(pen + glyph.X0) + x, row = int(glyph.Y0) + y + padding / 2;
                if (column < width && row < height) coverage_[row * width + column] |= from[y * atlasWidth + x];
            }
        }
        pen += glyph.AdvanceX;
    }
}

uint32_t Caption::alphaAt(size_t pixel) const { return kBandAlpha + (255 - kBandAlpha) * coverage_[pixel] / 255; }

void Caption::draw(uint8_t* pixels) const {
    for (size_t pixel = 0; pixel < coverage_.size(); ++pixel) {
        pixels = std::fill_n(pixels, 3, coverage_[pixel]);
        *pixels++ = uint8_t(alphaAt(pixel));
    }
}

void Caption::blendInto(const Video& video, uint8_t* frame) const {
    for (int plane = 0; plane < 3; ++plane) {
        const uint32_t scale = plane ? 2 : 1;
        const int black = plane ? 128 : video.fullRange ? 0 : 16, white = plane ? 128 : video.fullRange ? 255 : 235;
        for (uint32_t y = 0; y < height; y += scale) {
            uint8_t* sample =
                frame + video.planeOffset(plane) + (top + y) / scale * video.planeWidth(plane) + left / scale;
            for (size_t pixel = size_t{y} * width; pixel < size_t{y + 1} * width; pixel += scale, ++sample) {
                const int rest = 255 - int(alphaAt(pixel));
                *sample = uint8_t(black + ((*sample - black) * rest + (white - black) * coverage_[pixel]) / 255);
            }
        }
    }
}

}  // namespace vitrine::player
