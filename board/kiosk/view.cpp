#include "board/kiosk/view.h"

namespace vitrine::kiosk {
namespace {

void drawFlight(const Painter& painter, const Scene& scene, const Scene::Flight& flight) {
    const Layout& layout = scene.layout;
    const float time = progress(scene.timeline.now(), flight.start, kFlightSeconds);
    const float way = easeInOut(time);
    const Point to = scene.rowBox(flight.item).cutLeft(layout.px(52)).center();
    const float toY = std::clamp(to.y, layout.rows.y, layout.rows.bottom());
    const float lift = 4 * way * (1 - way) * layout.px(70);
    painter.faded(1 - progress(time, 0.85, 0.15))
        .picture(itemAt(flight.item).picture, {mix(flight.from.x, to.x, way), mix(flight.from.y, toY, way) - lift},
                 mix(layout.px(kLargePictureHeight), layout.px(kSmallPictureHeight), way));
}

void drawCursor(const Painter& painter, const Layout& layout, Point position) {
    painter.pill(Box::around(position, 2 * layout.px(10), 2 * layout.px(10)), kWhite.faded(0.9f));
    painter.pill(Box::around(position, 2 * layout.px(7), 2 * layout.px(7)), kInk.faded(0.8f));
}

}  // namespace

void drawSign(const Painter& painter, const Layout& layout, Point center, bool plus, Colour colour) {
    const float thickness = 2 * std::max(layout.px(0.9f), 1.0f);
    const float length = 2 * layout.px(6);
    painter.fill(Box::around(center, length, thickness), colour);
    if (plus) painter.fill(Box::around(center, thickness, length), colour);
}

void drawScrollBar(const Painter& painter, const Scene& scene, const Scroller& scroller, const Box& track) {
    if (scroller.range() <= 0) return;
    const float length = std::round(track.height * track.height / (track.height + scroller.range()));
    const float share = std::clamp(scroller.offset(scene.timeline) / scroller.range(), 0.0f, 1.0f);
    painter.pill(Box(track).cutTop(length).moved(0, share * (track.height - length)), kInk.faded(0.18f));
}

void drawScene(const Painter& painter, const Scene& scene) {
    painter.pushClip(scene.layout.page);
    drawMenu(painter, scene);
    drawBasket(painter, scene);
    for (const Scene::Flight& flight : scene.flights) drawFlight(painter, scene, flight);
    drawReceipt(painter, scene);
    if (scene.cursor) drawCursor(painter, scene.layout, *scene.cursor);
    painter.popClip();
}

void drawTicker(const Painter& painter, const Layout& layout, const Box& box, double position) {
    painter.fill(box, kNight);
    painter.pushClip(box);
    const auto first = uint64_t(position);
    for (const uint64_t line : {first, first + 1}) {
        const float offset = float(double(line) - position);
        const Painter faded = painter.faded(1 - std::abs(offset));
        const char* news = kShop.news[line % kShop.news.size()];
        Box place =
            Box::around(box.center(), std::round(painter.textWidth(Font::Body, news)) + layout.px(18), box.height)
                .moved(0, offset * box.height);
        faded.pill(Box::around(place.cutLeft(layout.px(8)).center(), layout.px(8), layout.px(8)), kSun);
        faded.text(Font::Body, place, Align::Right, kPaper, news);
    }
    painter.popClip();
}

}  // namespace vitrine::kiosk
