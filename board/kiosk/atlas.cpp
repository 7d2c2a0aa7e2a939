#include "board/kiosk/atlas.h"

#include <stb_image.h>
#include <stb_image_resize.h>

#include <cstring>
#include <memory>
#include <stdexcept>

#include "board/kiosk/assets.h"
#include "board/kiosk/motion.h"

namespace vitrine::kiosk {
namespace {

struct FontStyle {
    float em;
    bool bold;
};

constexpr FontStyle kFontStyles[size_t(Font::Count)] = {{13, false}, {12, true}, {15, false}, {16, true},
                                                        {21, true},  {30, true}, {88, true}};
constexpr float kLineHeightInEms = 1.21f;  // ImGui sizes a font by its line height
constexpr ImWchar kLatin[] = {0x20, 0x7e, 0xb7, 0xb7, 0xe0, 0xfc, 0};
constexpr ImWchar kDigits[] = {'0', '9', 0};

constexpr float kPictureHeights[] = {kSmallPictureHeight, kLargePictureHeight};
constexpr float kPictureAspect = 136.0f / 128;
constexpr float kLargestExactRadius = 30;
constexpr float kLargeRadius = 64;
constexpr float kGlowRadius = 30;
// Beyond this, sprites are magnified, which keeps the texture within the 4096 texels that every device allows.
constexpr float kLargestScale = 3;

// The atlas's pixels, which exist once every sprite has been given a place.
class Sheet {
public:
    // A clear border keeps bilinear filtering away from the neighbours.
    void reserve(Box& sprite, float width, float height) {
        reserved_.emplace_back(&sprite, atlas_.AddCustomRectRegular(int(width) + 2, int(height) + 2));
    }

    void build(float scale) {
        atlas_.Flags |= ImFontAtlasFlags_NoPowerOfTwoHeight | ImFontAtlasFlags_NoMouseCursors;
        atlas_.TexDesiredWidth = scale <= 1 ? 1024 : scale <= 2 ? 2048 : 4096;
        unsigned char* pixels = nullptr;
        atlas_.GetTexDataAsRGBA32(&pixels, nullptr, nullptr);
        for (const auto& [sprite, index] : reserved_) {
            const ImFontAtlasCustomRect& place = *atlas_.GetCustomRectByIndex(index);
            *sprite = Box{float(place.X), float(place.Y), float(place.Width), float(place.Height)}.inset(1);
        }
    }

    // `opacity` takes a texel's distance from the centre and the radius.
    template <typename Opacity>
    void paintRound(const Box& sprite, Opacity opacity) {
        const int size = int(sprite.width);
        const float radius = sprite.width / 2;
        for (int y = 0; y < size / 2; ++y) {
            ImU32* upper = row(sprite, y);
            for (int x = 0; x < size / 2; ++x) {
                const float dx = radius - x - 0.5f, dy = radius - y - 0.5f;
                const float share = std::clamp(opacity(std::sqrt(dx * dx + dy * dy), radius), 0.0f, 1.0f);
                upper[x] = upper[size - 1 - x] = IM_COL32(255, 255, 255, std::lround(share * 255));
            }
            std::memcpy(row(sprite, size - 1 - y), upper, size * sizeof(ImU32));
        }
    }

    void paintPicture(std::string_view png, std::span<const Box> sprites) {
        int width = 0, height = 0;
        const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
            stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(png.data()), png.size(), &width, &height, nullptr,
                                  4),
            stbi_image_free);
        if (!pixels) throw std::runtime_error(std::string("cannot decode a picture: ") + stbi_failure_reason());
        for (const Box& sprite : sprites) {
            if (sprite.width == width && sprite.height == height) {
                for (int y = 0; y < height; ++y) std::memcpy(row(sprite, y), &*pixels + y * width * 4, width * 4);
            } else if (!stbir_resize_uint8_generic(pixels.get(), width, height, 0,
                                                   reinterpret_cast<stbi_uc*>(row(sprite, 0)), sprite.width,
                                                   sprite.height, atlas_.TexWidth * 4, 4, 3, 0, STBIR_EDGE_ZERO,
                                                   STBIR_FILTER_CATMULLROM, STBIR_COLORSPACE_LINEAR, nullptr)) {
                throw std::bad_alloc();
            }
        }
    }

private:
    ImU32* row(const Box& sprite, int y) {
        return atlas_.TexPixelsRGBA32 + (int(sprite.y) + y) * atlas_.TexWidth + int(sprite.x);
    }

    ImFontAtlas& atlas_ = *ImGui::GetIO().Fonts;
    std::vector<std::pair<Box*, int>> reserved_;
};

// ImGui does not kern, which leaves a hole after these two at the start of a word.
void tuckUnderCapitals(ImFont& font) {
    for (ImFontGlyph& glyph : font.Glyphs) {
        if (glyph.Codepoint == 'T' || glyph.Codepoint == 'Y') glyph.AdvanceX -= 0.045f * font.FontSize;
    }
    font.BuildLookupTable();
}

}  // namespace

Atlas::Atlas(const Layout& layout) {
    const float scale = std::min(layout.scale, kLargestScale);
    const auto texels = [&](float units) { return std::max(std::round(units * scale), 1.0f); };
    addFonts(layout.scale);

    Sheet sheet;
    for (const EmbeddedPicture& picture : kPictures) {
        for (size_t size = 0; size < std::size(kPictureHeights); ++size) {
            const float height = kPictureHeights[size];
            sheet.reserve(pictures_[picture.emoji][size], texels(height * kPictureAspect), texels(height));
        }
    }
    discs_.resize(size_t(texels(kLargestExactRadius)) + 1);
    for (size_t i = 0; i < discs_.size(); ++i) {
        const float radius = i + 1 < discs_.size() ? i + 1 : texels(kLargeRadius);
        sheet.reserve(discs_[i], 2 * radius, 2 * radius);
    }
    sheet.reserve(glow_, 2 * texels(kGlowRadius), 2 * texels(kGlowRadius));
    sheet.build(scale);
    for (ImFont* font : fonts_) tuckUnderCapitals(*font);

    for (const EmbeddedPicture& picture : kPictures) sheet.paintPicture(picture.png, pictures_[picture.emoji]);
    for (const Box& disc : discs_) {
        sheet.paintRound(disc, [](float distance, float radius) { return radius - distance + 0.5f; });
    }
    sheet.paintRound(glow_,
                     [](float distance, float radius) { return 1 - easeInOut(std::min(distance / radius, 1.0f)); });
}

void Atlas::addFonts(float scale) {
    for (size_t i = 0; i < fonts_.size(); ++i) {
        const FontStyle& style = kFontStyles[i];
        const std::string_view file = style.bold ? kBoldFont : kMediumFont;
        const float height = style.em * scale * kLineHeightInEms;
        ImFontConfig config;
        config.FontDataOwnedByAtlas = false;
        // Small letters need places between pixels to be evenly spaced. Large ones are copied texel for texel.
        config.PixelSnapH = height >= 28;
        config.OversampleH = config.PixelSnapH ? 1 : 3;
        fonts_[i] = ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(file.data()), file.size(), height,
                                                               &config, Font(i) == Font::Giant ? kDigits : kLatin);
    }
}

}  // namespace vitrine::kiosk
