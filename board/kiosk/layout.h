// Where everything lies on a screen of any size, in whole pixels, so that sprites map one to one.
#pragma once

#include <cmath>

#include "board/common/orientation.h"

namespace vitrine::kiosk {

using board::Point;

struct Box {
    float x = 0;
    float y = 0;
    float width = 0;
    float height = 0;

    float right() const { return x + width; }
    float bottom() const { return y + height; }
    Point center() const { return {x + width / 2, y + height / 2}; }
    bool contains(Point point) const { return point.x >= x && point.x < right() && point.y >= y && point.y < bottom(); }
    bool overlapsRowsOf(const Box& other) const { return y < other.bottom() && other.y < bottom(); }

    Box moved(float dx, float dy) const { return {x + std::round(dx), y + std::round(dy), width, height}; }
    Box inset(float dx, float dy) const { return {x + dx, y + dy, width - 2 * dx, height - 2 * dy}; }
    Box inset(float margin) const { return inset(margin, margin); }
    static Box around(Point center, float width, float height) {
        return {std::round(center.x - width / 2), std::round(center.y - height / 2), width, height};
    }

    // Each removes a strip from this box and returns it.
    Box cutTop(float size) { return y += size, height -= size, Box{x, y - size, width, size}; }
    Box cutLeft(float size) { return x += size, width -= size, Box{x - size, y, size, height}; }
    Box cutBottom(float size) { return height -= size, Box{x, bottom(), width, size}; }
    Box cutRight(float size) { return width -= size, Box{right(), y, size, height}; }
};

// A wide screen has the categories on the left and the basket on the right; a tall one has them above and below.
struct Layout {
    Layout(float width, float height);

    // The design is drawn in units of one pixel at 1280x720.
    float px(float units) const { return std::round(units * scale); }

    // `index` has a fraction while the highlight slides.
    Box tab(float index) const;
    Box serviceChoice(float index) const;
    Box card(int index, float scroll) const;
    Box cardPicture(Box card) const { return card.cutTop(card.height - px(112)); }
    float gridHeight() const;
    // `position` counts rows from the top of the list.
    Box row(float position, float scroll) const;
    Box lessButton(const Box& row) const;
    Box moreButton(const Box& row) const;

    float scale;
    bool tall;
    Box page;  // all but the ticker
    Box ticker;
    Box rail, brand, tabs;
    Box heading, grid;
    int columns = 1;
    Box firstCard;
    Box basket, basketTitle, clearButton, rows, service, totals, checkoutButton;
    float rowHeight = 0;
    Box dialog, doneButton;

private:
    void placeRail(Box area);
    void placeGrid(Box area);
    void placeBasket(Box area);
};

}  // namespace vitrine::kiosk
