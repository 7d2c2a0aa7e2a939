// The dialog that gives a placed order its number.
#include <numbers>

#include "board/kiosk/view.h"

namespace vitrine::kiosk {
namespace {

constexpr int kConfettiCount = 56;
constexpr Colour kConfettiColours[] = {kSun, kTomato, {0x3fb68b}, {0x5aa9e6}, {0xf28fb1}};

// Spread evenly over 0 to 1 with no pattern to the eye, for an irrational `step`.
float scatter(int index, double step) { return float(std::fmod(index * step, 1.0)); }

void drawConfetti(const Painter& painter, const Layout& layout, Point origin, float time) {
    if (time >= 1) return;
    const Painter fading = painter.faded(1 - progress(time, 0.7, 0.3));
    for (int i = 0; i < kConfettiCount; ++i) {
        const float direction = 2 * std::numbers::pi_v<float> * scatter(i, std::numbers::phi);
        const float distance = layout.px(120 + 300 * scatter(i, std::numbers::sqrt2)) * easeOut(time);
        const float x = origin.x + std::cos(direction) * distance;
        const float y = origin.y + std::sin(direction) * distance * 0.6f + layout.px(220) * time * time;
        const float spin = direction + time * (6 + 8 * scatter(i, std::numbers::e));
        const float dx = std::cos(spin) * layout.px(3), dy = std::sin(spin) * layout.px(3);
        fading.polygon({{x - 2 * dx + dy, y - 2 * dy - dx},
                        {x + 2 * dx + dy, y + 2 * dy - dx},
                        {x + 2 * dx - dy, y + 2 * dy + dx},
                        {x - 2 * dx - dy, y - 2 * dy + dx}},
                       kConfettiColours[i % std::size(kConfettiColours)]);
    }
}

void drawTick(const Painter& painter, const Layout& layout, Point center, float time) {
    const float size = 2 * layout.px(40 * easeOut(progress(time, 0, 0.2)));
    painter.pill(Box::around(center, size, size), kForest);
    const float drawn = easeOut(progress(time, 0.12, 0.2));
    if (drawn == 0) return;
    const auto at = [&](float x, float y) { return Point{center.x + x * layout.scale, center.y + y * layout.scale}; };
    painter.faded(drawn).stroke({at(-17, 1), at(-5, 13), at(mix(0, 18, drawn), mix(8, -12, drawn))}, layout.px(6),
                                kSun);
}

}  // namespace

void drawReceipt(const Painter& painter, const Scene& scene) {
    const float presence = scene.value(scene.receiptPresence);
    if (presence == 0) return;
    const Layout& layout = scene.layout;
    const Painter dialog = painter.faded(presence);
    const float drop = (1 - presence) * layout.px(48);
    dialog.fill(layout.page, kNight.faded(0.72f));
    dialog.rounded(layout.dialog.moved(0, drop), layout.px(28), kWhite);

    Box content = layout.dialog.moved(0, drop).inset(layout.px(32));
    const Point tick = content.cutTop(layout.px(80)).center();
    content.cutTop(layout.px(14));
    const Basket& basket = scene.receipt.basket;
    dialog.text(Font::Headline, content.cutTop(layout.px(44)), Align::Center, kInk, "Thank you!");
    dialog.text(Font::Body, content.cutTop(layout.px(28)), Align::Center, kMuted, "Your order number is");
    dialog.text(Font::Giant, content.cutTop(layout.px(108)), Align::Center, kTomato,
                std::to_string(scene.receipt.number));
    dialog.text(Font::Strong, content.cutTop(layout.px(24)), Align::Center, kInk,
                "Please pay " + formatPrice(basket.total()) + " at the counter");
    dialog.text(Font::Body, content.cutTop(layout.px(24)), Align::Center, kMuted,
                basket.service == Service::EatIn ? "We will bring it to your table" : "We will pack it to go");

    const Box button = layout.doneButton.moved(0, drop);
    dialog.rounded(button, layout.px(18), mix(kForest, kNight, scene.pressed({Target::Kind::Done})));
    dialog.text(Font::Strong, button, Align::Center, kWhite, "Start a new order");

    const float time = progress(scene.timeline.now(), scene.orderedAt, kCelebrationSeconds);
    drawConfetti(dialog, layout, tick, time);
    drawTick(dialog, layout, tick, time);
}

}  // namespace vitrine::kiosk
