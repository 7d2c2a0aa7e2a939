#include "board/kiosk/layout.h"

#include <algorithm>

#include "board/kiosk/menu.h"

namespace vitrine::kiosk {
namespace {

constexpr float kMargin = 24;
constexpr float kGap = 16;
constexpr float kNarrowestCard = 182;
constexpr float kShortestCard = 266;
constexpr float kTallestCard = 290;

bool isTall(float width, float height) { return width < height * 1.2f; }

// Small panels show less instead of shrinking everything, down to the least room that the design needs.
float chooseScale(float width, float height) {
    const bool tall = isTall(width, height);
    const float roomy = tall ? std::min(width / 800, height / 1100) : std::min(width / 1280, height / 720);
    const float tight = tall ? std::min(width / 640, height / 860) : std::min(width / 880, height / 560);
    return std::max(roomy, std::min(tight, 0.85f));
}

}  // namespace

Layout::Layout(float width, float height)
    : scale(chooseScale(width, height)), tall(isTall(width, height)), page{0, 0, width, height} {
    ticker = page.cutBottom(px(36));
    Box area = page;
    placeRail(tall ? area.cutTop(px(112)) : area.cutLeft(px(120)));
    placeBasket(tall ? area.cutBottom(px(height / scale < 1100 ? 276 : 312)) : area.cutRight(px(328)));
    placeGrid(area);

    dialog = Box::around(page.center(), px(440), px(460));
    doneButton = dialog.inset(px(32)).cutBottom(px(56));
}

void Layout::placeRail(Box area) {
    rail = area;
    brand = tall ? area.cutLeft(px(128)) : area.cutTop(px(104));
    tabs = area.inset(px(12));
    if (!tall) tabs.height = std::min(tabs.height, px(108) * kCategoryCount);
}

void Layout::placeGrid(Box area) {
    heading = area.cutTop(px(96)).inset(px(kMargin), 0);
    grid = area;
    const float gap = px(kGap);
    const float width = grid.width - 2 * px(kMargin) + gap;
    columns = std::clamp(int(width / (px(kNarrowestCard) + gap)), 1, 4);
    const int rowCount = (kItemsPerCategory + columns - 1) / columns;
    const float heightToFit = std::floor((grid.height - px(kMargin) + gap) / rowCount) - gap;
    firstCard = {grid.x + px(kMargin), grid.y, std::floor(width / columns) - gap,
                 std::clamp(heightToFit, px(kShortestCard), px(kTallestCard))};
}

void Layout::placeBasket(Box area) {
    basket = area;
    rowHeight = px(64);
    Box content = area.inset(px(kMargin), px(20));
    Box summary = tall ? content.cutRight(px(248)) : content.cutBottom(px(224));
    if (tall) content.cutRight(px(kMargin));
    basketTitle = content.cutTop(px(56));
    clearButton = Box(basketTitle).cutRight(px(64));
    content.cutBottom(tall ? 0 : px(8));
    rows = content;
    service = summary.cutTop(px(44));
    checkoutButton = summary.cutBottom(px(56));
    summary.cutBottom(px(12));
    totals = summary.cutBottom(px(100));
}

Box Layout::tab(float index) const {
    const float step = std::floor((tall ? tabs.width : tabs.height) / kCategoryCount);
    if (tall) return Box(tabs).cutLeft(step - px(4)).moved(index * step, 0);
    return Box(tabs).cutTop(step - px(6)).moved(0, index * step);
}

Box Layout::serviceChoice(float index) const {
    const float width = std::floor(service.width / 2);
    return Box(service).cutLeft(width).moved(index * (service.width - width), 0);
}

Box Layout::card(int index, float scroll) const {
    const int gridRow = index / columns;
    return firstCard.moved((index % columns) * (firstCard.width + px(kGap)),
                           gridRow * (firstCard.height + px(kGap)) - scroll);
}

float Layout::gridHeight() const { return card(kItemsPerCategory - 1, 0).bottom() + px(kMargin) - grid.y; }

Box Layout::row(float position, float scroll) const {
    return Box(rows).cutTop(rowHeight).moved(0, position * rowHeight - scroll);
}

Box Layout::lessButton(const Box& row) const { return Box(row).cutRight(px(88)).cutLeft(px(44)); }

Box Layout::moreButton(const Box& row) const { return Box(row).cutRight(px(44)); }

}  // namespace vitrine::kiosk
