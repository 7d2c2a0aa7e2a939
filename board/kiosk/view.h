// How a scene looks. The background, kPaper, is left to the render pass's clear.
#pragma once

#include "board/kiosk/screen.h"
#include "board/kiosk/theme.h"

namespace vitrine::kiosk {

void drawScene(const Painter& painter, const Scene& scene);
// `position` is the Ticker's.
void drawTicker(const Painter& painter, const Layout& layout, const Box& box, double position);

// The parts of drawScene().
void drawMenu(const Painter& painter, const Scene& scene);
void drawBasket(const Painter& painter, const Scene& scene);
void drawReceipt(const Painter& painter, const Scene& scene);

// A minus or a plus sign.
void drawSign(const Painter& painter, const Layout& layout, Point center, bool plus, Colour colour);
void drawScrollBar(const Painter& painter, const Scene& scene, const Scroller& scroller, const Box& track);

}  // namespace vitrine::kiosk
