// Drawing on an ImGui draw list. Shapes are made of upright rectangles, which cost a software rasterizer far less
// than the fans of thin triangles that ImGui's own rounded shapes are.
#pragma once

#include <string_view>

#include "board/kiosk/atlas.h"
#include "board/kiosk/motion.h"

namespace vitrine::kiosk {

struct Colour {
    uint32_t rgb = 0;  // 0xRRGGBB
    float opacity = 1;

    Colour faded(float share) const { return {rgb, opacity * share}; }
    ImU32 packed() const;
};

Colour mix(Colour from, Colour to, float share);

enum class Align { Left, Center, Right };

class Painter {
public:
    Painter(const Atlas& atlas, ImDrawList& list) : atlas_(atlas), list_(list) {}

    // A painter whose every stroke is more transparent.
    Painter faded(float share) const;
    void pushClip(const Box& box) const;
    void popClip() const { list_.PopClipRect(); }

    void fill(const Box& box, Colour colour) const;
    void rounded(const Box& box, float radius, Colour colour) const { rounded(box, radius, radius, colour); }
    void rounded(const Box& box, float topRadius, float bottomRadius, Colour colour) const;
    // Ends as round as they can be: a disc, if the box is square.
    void pill(const Box& box, Colour colour) const;
    // What shows of a soft shadow around an opaque box.
    void shadow(const Box& box, float spread, Colour colour) const;
    void picture(char32_t emoji, Point center, float height) const;
    void polygon(std::initializer_list<Point> corners, Colour colour) const;
    void stroke(std::initializer_list<Point> points, float width, Colour colour) const;
    // One line, centred from top to bottom.
    void text(Font font, const Box& box, Align align, Colour colour, std::string_view text) const;
    float textWidth(Font font, std::string_view text) const;

private:
    ImU32 ink(Colour colour) const { return colour.faded(opacity_).packed(); }
    void sprite(const Box& box, const Box& texels, Colour colour) const;
    // Cuts a square from each end of the strip, and draws in it that end of half a round sprite.
    void corners(Box& strip, Box halfRound, Colour colour) const;

    const Atlas& atlas_;
    ImDrawList& list_;
    float opacity_ = 1;
};

}  // namespace vitrine::kiosk
