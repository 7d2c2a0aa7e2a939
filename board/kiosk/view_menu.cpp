// The rail of categories and the grid of cards.
#include "board/kiosk/view.h"

namespace vitrine::kiosk {
namespace {

// A picture above its name, as on the rail.
void drawBadge(const Painter& painter, const Layout& layout, const Box& box, char32_t picture, Font font, Colour colour,
               const char* name) {
    Box content = Box::around(box.center(), box.width, layout.px(62));
    painter.picture(picture, content.cutTop(layout.px(40)).center(), layout.px(kSmallPictureHeight));
    painter.text(font, content.cutBottom(layout.px(18)), Align::Center, colour, name);
}

void drawRail(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    painter.fill(layout.rail, kForest);
    painter.fill(layout.brand, kNight);
    drawBadge(painter, layout, layout.brand, kShop.logo, Font::Strong, kSun, kShop.name);

    const float highlight = scene.value(scene.tabHighlight);
    painter.rounded(layout.tab(highlight), layout.px(18), kPaper);
    for (int i = 0; i < kCategoryCount; ++i) {
        painter.rounded(layout.tab(i), layout.px(18), kWhite.faded(0.15f * scene.pressed({Target::Kind::Tab, i})));
        const Colour colour = mix(kForest, kSage, std::min(std::abs(highlight - i), 1.0f));
        drawBadge(painter, layout, layout.tab(i), kMenu[i].items[0].picture, Font::Body, colour, kMenu[i].name);
    }
}

void drawLabel(const Painter& painter, const Layout& layout, const Box& card, const char* label) {
    const Box box = {card.x + layout.px(10), card.y + layout.px(10),
                     std::round(painter.textWidth(Font::Label, label)) + layout.px(18), 2 * layout.px(11)};
    painter.pill(box, kWhite);
    painter.text(Font::Label, box, Align::Center, kForest, label);
}

void drawCardText(const Painter& painter, const Layout& layout, Box area, const Item& item, int quantity) {
    area = area.inset(layout.px(14), layout.px(12));
    painter.text(Font::Strong, area.cutTop(layout.px(24)), Align::Left, kInk, item.name);
    painter.text(Font::Caption, area.cutTop(layout.px(20)), Align::Left, kMuted, item.description);

    Box footer = area.cutBottom(2 * layout.px(18));
    const Box button = footer.cutRight(footer.height);
    painter.text(Font::Title, footer, Align::Left, kInk, formatPrice(item.cents));
    painter.pill(button, quantity ? kSun : kForest);
    if (quantity) {
        painter.text(Font::Strong, button, Align::Center, kInk, std::to_string(quantity));
    } else {
        drawSign(painter, layout, button.center(), true, kWhite);
    }
}

void drawCard(const Painter& painter, const Scene& scene, Box card, int index) {
    const Layout& layout = scene.layout;
    const Item& item = itemAt(index);
    const float pressed = scene.pressed({Target::Kind::Card, index});
    const float radius = layout.px(18);
    painter.shadow(card.inset(layout.px(5)).moved(0, layout.px(4)), layout.px(15), kShade.faded(1 - pressed));

    const Box picture = layout.cardPicture(card);
    painter.rounded(picture, radius, 0, mix(Colour{item.tint}, kInk, 0.06f * pressed));
    const Point center = {picture.center().x, picture.center().y + layout.px(item.label ? 7 : 2)};
    painter.picture(item.picture, center, layout.px(kLargePictureHeight) * (1 - 0.1f * pressed));
    if (item.label) drawLabel(painter, layout, card, item.label);

    card.cutTop(picture.height);
    painter.rounded(card, 0, radius, kWhite);
    drawCardText(painter, layout, card, item, scene.basket.quantity(index));
}

float entry(const Scene& scene, int index) {
    return easeOut(progress(scene.timeline.now(), scene.categoryChosenAt + index * kCardEntryDelay, kCardEntrySeconds));
}

}  // namespace

void drawMenu(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    drawRail(painter, scene);

    Box heading = layout.heading.inset(0, layout.px(16));
    const Painter headingPainter = painter.faded(entry(scene, 0));
    headingPainter.text(Font::Headline, heading.cutTop(layout.px(42)), Align::Left, kInk,
                        kMenu[scene.category].headline);
    painter.text(Font::Body, heading, Align::Left, kMuted, "Tap anything to add it to your order");

    painter.pushClip(layout.grid);
    for (int i = 0; i < kItemsPerCategory; ++i) {
        const int item = scene.category * kItemsPerCategory + i;
        const Box card = scene.cardBox(item).moved(0, (1 - entry(scene, i)) * layout.px(28));
        if (card.overlapsRowsOf(layout.grid)) drawCard(painter.faded(entry(scene, i)), scene, card, item);
    }
    painter.popClip();
    drawScrollBar(painter, scene, scene.gridScroller, Box(layout.grid).cutRight(layout.px(24)).inset(layout.px(10)));
}

}  // namespace vitrine::kiosk
