#include "board/kiosk/painter.h"

#include <cfloat>

namespace vitrine::kiosk {
namespace {

constexpr Colour kUntinted = {0xffffff};

ImVec2 topLeft(const Box& box) { return {box.x, box.y}; }
ImVec2 bottomRight(const Box& box) { return {box.right(), box.bottom()}; }

}  // namespace

ImU32 Colour::packed() const { return IM_COL32(rgb >> 16, rgb >> 8 & 255, rgb & 255, std::lround(opacity * 255)); }

Colour mix(Colour from, Colour to, float share) {
    Colour colour = {0, mix(from.opacity, to.opacity, share)};
    for (const int shift : {0, 8, 16}) {
        colour.rgb |= std::lround(mix(from.rgb >> shift & 255, to.rgb >> shift & 255, share)) << shift;
    }
    return colour;
}

Painter Painter::faded(float share) const {
    Painter painter = *this;
    painter.opacity_ *= share;
    return painter;
}

void Painter::pushClip(const Box& box) const { list_.PushClipRect(topLeft(box), bottomRight(box), true); }

void Painter::fill(const Box& box, Colour colour) const {
    if (box.width > 0 && box.height > 0) list_.AddRectFilled(topLeft(box), bottomRight(box), ink(colour));
}

void Painter::sprite(const Box& box, const Box& texels, Colour colour) const {
    const ImFontAtlas& texture = *ImGui::GetIO().Fonts;
    const ImVec2 scale = texture.TexUvScale;
    list_.AddImage(texture.TexID, topLeft(box), bottomRight(box), {texels.x * scale.x, texels.y * scale.y},
                   {texels.right() * scale.x, texels.bottom() * scale.y}, ink(colour));
}

void Painter::corners(Box& strip, Box halfRound, Colour colour) const {
    sprite(strip.cutLeft(strip.height), halfRound.cutLeft(halfRound.height), colour);
    sprite(strip.cutRight(strip.height), halfRound, colour);
}

void Painter::rounded(const Box& box, float topRadius, float bottomRadius, Colour colour) const {
    Box body = box;
    for (const bool top : {true, false}) {
        const float radius = top ? topRadius : bottomRadius;
        if (radius <= 0) continue;
        Box disc = atlas_.disc(radius);
        Box strip = top ? body.cutTop(radius) : body.cutBottom(radius);
        corners(strip, top ? disc.cutTop(disc.height / 2) : disc.cutBottom(disc.height / 2), colour);
        fill(strip, colour);
    }
    fill(body, colour);
}

void Painter::pill(const Box& box, Colour colour) const {
    rounded(box, std::floor(std::min(box.width, box.height) / 2), colour);
}

void Painter::shadow(const Box& box, float spread, Colour colour) const {
    const Box& glow = atlas_.glow();
    const Point middle = glow.center();
    const float half = glow.width / 2;
    const float depth = std::min(2 * spread, std::floor(std::min(box.width, box.height) / 2) + spread);
    Box body = box.inset(-spread);
    for (const bool top : {true, false}) {
        const float y = top ? glow.y : middle.y;
        Box strip = top ? body.cutTop(depth) : body.cutBottom(depth);
        corners(strip, {glow.x, y, glow.width, half}, colour);
        sprite(strip, {middle.x, y, 0, half}, colour);
    }
    sprite(body.cutLeft(depth), {glow.x, middle.y, half, 0}, colour);
    sprite(body.cutRight(depth), {middle.x, middle.y, half, 0}, colour);
}

void Painter::picture(char32_t emoji, Point center, float height) const {
    const Box& small = atlas_.picture(emoji, PictureSize::Small);
    const Box& texels = height < 1.5f * small.height ? small : atlas_.picture(emoji, PictureSize::Large);
    sprite(Box::around(center, texels.width * height / texels.height, height), texels, kUntinted);
}

void Painter::polygon(std::initializer_list<Point> corners, Colour colour) const {
    for (const Point& corner : corners) list_.PathLineTo({corner.x, corner.y});
    list_.PathFillConvex(ink(colour));
}

void Painter::stroke(std::initializer_list<Point> points, float width, Colour colour) const {
    for (const Point& point : points) list_.PathLineTo({point.x, point.y});
    list_.PathStroke(ink(colour), 0, width);
}

float Painter::textWidth(Font font, std::string_view text) const {
    const ImFont& face = *atlas_.font(font);
    return face.CalcTextSizeA(face.FontSize, FLT_MAX, 0, text.data(), text.data() + text.size()).x;
}

void Painter::text(Font font, const Box& box, Align align, Colour colour, std::string_view text) const {
    const ImFont& face = *atlas_.font(font);
    const float slack = align == Align::Left ? 0 : box.width - textWidth(font, text);
    const ImVec2 origin = {std::round(box.x + (align == Align::Center ? slack / 2 : slack)),
                           std::floor(box.center().y - face.FontSize / 2)};
    list_.AddText(&face, face.FontSize, origin, ink(colour), text.data(), text.data() + text.size());
}

}  // namespace vitrine::kiosk
