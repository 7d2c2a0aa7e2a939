// Span kernels draw an RGB565 tile in BGRA, so that each of them serves both formats.
#include "raster/image/pixels.h"
#include "raster/spans/span_kernels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

template <class Convert>
VITRINE_INLINE void forEachVector(const Surface& surface, const Canvas& canvas, Rect area, Convert convert) {
    const ptrdiff_t width = area.width();
    for (int32_t y = area.top; y < area.bottom; ++y) {
        uint8_t *packed = surface.texel(area.left, y), *pixels = canvas.pixel(area.left, y);
#pragma GCC unroll 2
        for (ptrdiff_t x = 0; x < width; x += kLanes) convert(packed + 2 * x, pixels + 4 * x);
    }
}

}  // namespace

void expandRgb565(const Surface& surface, const Canvas& canvas, const Rect& area) {
    forEachVector(surface, canvas, area,
                  [](const uint8_t* from, uint8_t* to) { store(to, from565(loadHalves(from))); });
}

void packRgb565(const Surface& surface, const Canvas& canvas, const Rect& area) {
    forEachVector(surface, canvas, area,
                  [](uint8_t* to, const uint8_t* from) { storeHalves(to, to565(load<Pixels>(from))); });
}

}  // namespace vitrine::raster::VITRINE_ISA
