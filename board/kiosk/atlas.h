// Fonts, pictures and shapes at the screen's own scale, in the one texture that ImGui's stock backend binds.
#pragma once

#include <imgui.h>

#include <array>
#include <map>
#include <vector>

#include "board/kiosk/layout.h"

namespace vitrine::kiosk {

enum class Font { Caption, Label, Body, Strong, Title, Headline, Giant, Count };
enum class PictureSize { Small, Large };

constexpr float kSmallPictureHeight = 40;
constexpr float kLargePictureHeight = 128;

// Fills the current ImGui context's font atlas. Sprites are boxes of texels.
class Atlas {
public:
    explicit Atlas(const Layout& layout);

    ImFont* font(Font font) const { return fonts_[size_t(font)]; }
    const Box& picture(char32_t emoji, PictureSize size) const { return pictures_.at(emoji)[size_t(size)]; }
    // A white disc: of this very radius if it is small, else one to scale.
    const Box& disc(float radius) const { return discs_[std::clamp<size_t>(radius, 1, discs_.size()) - 1]; }
    // A white disc that fades out from its centre.
    const Box& glow() const { return glow_; }

private:
    void addFonts(float scale);

    std::array<ImFont*, size_t(Font::Count)> fonts_ = {};
    std::map<char32_t, std::array<Box, 2>> pictures_;
    std::vector<Box> discs_;
    Box glow_;
};

}  // namespace vitrine::kiosk
