// The panel with the order's lines, its totals and the checkout button.
#include "board/kiosk/view.h"

namespace vitrine::kiosk {
namespace {

using Kind = Target::Kind;

void drawStepper(const Painter& painter, const Scene& scene, const Box& box, const Scene::Row& row) {
    const Layout& layout = scene.layout;
    const float size = 2 * layout.px(16);
    const Box less = layout.lessButton(box), more = layout.moreButton(box);
    Box track = Box::around({more.x, more.center().y}, more.right() - less.x, size);
    painter.pill(track, kWell);
    for (const Kind kind : {Kind::Less, Kind::More}) {
        const Box button = kind == Kind::Less ? track.cutLeft(size) : track.cutRight(size);
        const bool enabled = kind == Kind::Less || row.quantity < kMaxQuantity;
        painter.pill(button, kSun.faded(scene.pressed({kind, row.item})));
        drawSign(painter, layout, button.center(), kind == Kind::More, enabled ? kForest : kSage);
    }
    painter.text(Font::Strong, track, Align::Center, kInk, std::to_string(row.quantity));
}

void drawRow(const Painter& painter, const Scene& scene, const Box& box, const Scene::Row& row) {
    const Layout& layout = scene.layout;
    const Item& item = itemAt(row.item);
    Box content = box.inset(0, layout.px(6));
    const Box tile = content.cutLeft(content.height);
    painter.rounded(tile, layout.px(14), {item.tint});
    painter.picture(item.picture, tile.center(), layout.px(kSmallPictureHeight));

    content.cutLeft(layout.px(12));
    content = content.inset(0, layout.px(5));
    painter.text(Font::Body, content.cutTop(layout.px(22)), Align::Left, kInk, item.name);
    painter.text(Font::Caption, content, Align::Left, kMuted, formatPrice(item.cents * row.quantity));
    drawStepper(painter, scene, box, row);
}

void drawRows(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    const Painter empty = painter.faded(1 - scene.value(scene.filled));
    Box hint = Box::around(layout.rows.center(), layout.rows.width, std::min(layout.rows.height, layout.px(190)));
    empty.text(Font::Caption, hint.cutBottom(layout.px(22)), Align::Center, kMuted, "What you pick will appear here");
    empty.text(Font::Strong, hint.cutBottom(layout.px(26)), Align::Center, kInk, "Nothing here yet");
    empty.picture(kShop.emptyBasketPicture, hint.center(), std::min(hint.height, layout.px(kLargePictureHeight)));

    painter.pushClip(layout.rows);
    for (const Scene::Row& row : scene.rows) {
        const float presence = scene.value(row.presence);
        const Box box = scene.rowBox(row.item).moved((1 - presence) * layout.px(40), 0);
        if (box.overlapsRowsOf(layout.rows)) drawRow(painter.faded(presence * presence), scene, box, row);
    }
    painter.popClip();
    drawScrollBar(painter, scene, scene.rowScroller,
                  {layout.rows.right() + layout.px(10), layout.rows.y, layout.px(4), layout.rows.height});
}

void drawService(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    const float highlight = scene.value(scene.serviceHighlight);
    painter.pill(layout.service, kWell);
    painter.pill(layout.serviceChoice(highlight).inset(layout.px(4)), kForest);
    painter.text(Font::Body, layout.serviceChoice(0), Align::Center, mix(kWhite, kMuted, highlight), "Eat in");
    painter.text(Font::Body, layout.serviceChoice(1), Align::Center, mix(kMuted, kWhite, highlight), "Take away");
}

void drawTotals(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    const auto drawLine = [&](const Box& box, Font font, Colour colour, std::string_view name, int cents) {
        painter.text(font, box, Align::Left, colour, name);
        painter.text(font, box, Align::Right, kInk, formatPrice(cents));
    };
    const int subtotal = std::lround(scene.value(scene.shownSubtotal));
    const int tax = std::lround(scene.value(scene.shownTax));
    Box area = layout.totals;
    drawLine(area.cutTop(layout.px(26)), Font::Body, kMuted, "Subtotal", subtotal);
    drawLine(area.cutTop(layout.px(26)), Font::Body, kMuted, "Tax " + std::to_string(kShop.taxPercent) + "%", tax);
    area.cutTop(layout.px(8));
    painter.fill(area.cutTop(1), kHairline);
    area.cutTop(layout.px(4));
    drawLine(area, Font::Title, kInk, "Total", subtotal + tax);
}

}  // namespace

void drawBasket(const Painter& painter, const Scene& scene) {
    const Layout& layout = scene.layout;
    Box panel = layout.basket;
    painter.fill(layout.tall ? panel.cutTop(1) : panel.cutLeft(1), kHairline);
    painter.fill(panel, kWhite);

    const float filled = scene.value(scene.filled);
    const Box title = Box(layout.basketTitle).cutTop(layout.px(40));
    painter.text(Font::Title, title, Align::Left, kInk, "Your order");
    painter.faded(filled).text(Font::Body, title, Align::Right, mix(kTomato, kInk, scene.pressed({Kind::Clear})),
                               "Clear");
    drawRows(painter, scene);
    drawService(painter, scene);
    drawTotals(painter, scene);

    const float pressed = scene.pressed({Kind::Checkout});
    const int count = scene.basket.count();
    painter.rounded(layout.checkoutButton.inset(layout.px(2 * pressed)), layout.px(18),
                    mix(kWell, mix(kTomato, kInk, 0.2f * pressed), filled));
    painter.text(
        Font::Strong, layout.checkoutButton, Align::Center, mix(kMuted, kWhite, filled),
        count ? "Place order  ·  " + std::to_string(count) + (count == 1 ? " item" : " items") : "Place order");
}

}  // namespace vitrine::kiosk
