// Span kernels draw an RGB565 tile in BGRA, so that each of them serves both formats.
#include "raster/fixed/span_kernels.h"
#include "raster/image/pixels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

template <int Step = kLanes, class Convert>
VITRINE_INLINE void forEachVector(const Pixmap& pixmap, const ColourRows& rows, Rect area, Convert convert) {
    VITRINE_ASSERT(area.left % 8 == 0 && area.right % 8 == 0);
    const ptrdiff_t width = area.width();
    for (int32_t y = area.top; y < area.bottom; ++y) {
        uint8_t *packed = pixmap.texel(area.left, y), *pixels = rows.pixel(area.left, y);
#pragma GCC unroll 2
        for (ptrdiff_t x = 0; x < width; x += Step) convert(packed + 2 * x, pixels + 4 * x);
    }
}

}  // namespace

void expandRgb565(const Pixmap& pixmap, const ColourRows& rows, const Rect& area) {
    forEachVector(pixmap, rows, area, [](const uint8_t* from, uint8_t* to) { store(to, from565(loadHalves(from))); });
}

void packRgb565(const Pixmap& pixmap, const ColourRows& rows, const Rect& area) {
#if defined(VITRINE_ISA_NEON)
    // A structure load parts the channels, and the top bits of each sum are the nearest field, for every byte:
    // (x * 249 + 1014) >> 11 is round(x * 31 / 255), and (x * 253 + 505) >> 10 is round(x * 63 / 255).
    forEachVector<8>(pixmap, rows, area, [](uint8_t* to, const uint8_t* from) {
        const uint8x8x4_t channels = vld4_u8(from);
        const auto fiveBits = [](uint8x8_t bytes) { return vmlal_u8(vdupq_n_u16(1014), bytes, vdup_n_u8(249)); };
        const uint16x8_t green = vmlal_u8(vdupq_n_u16(505), channels.val[1], vdup_n_u8(253));
        const uint16x8_t packed =
            vsriq_n_u16(vsriq_n_u16(fiveBits(channels.val[2]), green, 5), fiveBits(channels.val[0]), 11);
        vst1q_u8(to, vreinterpretq_u8_u16(packed));
    });
#else
    forEachVector(pixmap, rows, area,
                  [](uint8_t* to, const uint8_t* from) { storeHalves(to, to565(load<Pixels>(from))); });
#endif
}

}  // namespace vitrine::raster::VITRINE_ISA
