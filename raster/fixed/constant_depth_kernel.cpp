// Interfaces that sort by depth draw rectangles of one depth each. The runs that pass are painted as rows.
#include "raster/blend/depth_test.h"
#include "raster/fixed/span_kernels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Which columns of a tile pass in one row: all ones or zero, from the multiple of kLanes that the piece starts in.
struct PassingRow {
    alignas(32) int32_t passes[kTileWidth];
};

void paintRuns(RunPainter paint, const Rect& band, const PassingRow& row, bool whole) {
    if (whole) return paint(band);
    const int32_t start = band.left & -kLanes;
    for (Rect run = band; run.left < band.right; run.left = run.right) {
        const int32_t passes = row.passes[run.left - start];
        for (run.right = run.left + 1; run.right < band.right && row.passes[run.right - start] == passes;) ++run.right;
        if (passes) paint(run);
    }
}

// Rows that pass in the same columns are painted together.
template <uint32_t Bytes>
void paintPassing(const Primitive& primitive, const DepthComparison& comparison, const Pixmap& depths,
                  const Rect& piece, RunPainter paint) {
    const DepthTest<Bytes> test(comparison, primitive.draw->nearestDepth, primitive.draw->farthestDepth);
    const U32 depth = test.encode(splat(primitive.corners[0]->depth));
    const int32_t start = piece.left & -kLanes, count = piece.right - start;

    PassingRow inside, buffers[2];
    for (int32_t i = 0; i < count; i += kLanes) {
        const I32 x = laneIndex() + (start + i);
        store(inside.passes + i, (x >= piece.left) & (x < piece.right));
    }
    const auto passesThroughout = [&](const PassingRow& row) {
        return std::memcmp(&row, &inside, size_t(count) * sizeof row.passes[0]) == 0;
    };

    const PassingRow* pending = &inside;
    Rect band{piece.left, piece.top, piece.right, piece.top};
    for (; band.bottom < piece.bottom; ++band.bottom) {
        PassingRow& current = buffers[pending == buffers];
        uint8_t* line = depths.texel(start, band.bottom);
        I32 differences{};
        for (int32_t i = 0; i < count; i += kLanes) {
            const U32 stored = test.read(line + i * Bytes);
            const I32 passed = test.passes(depth, stored) & load<I32>(inside.passes + i);
            test.update(line + i * Bytes, passed, depth, stored);
            store(current.passes + i, passed);
            differences |= passed ^ load<I32>(pending->passes + i);
        }
        if (!any(differences)) continue;
        if (!band.empty()) paintRuns(paint, band, *pending, passesThroughout(*pending));
        band.top = band.bottom;
        pending = &current;
    }
    paintRuns(paint, band, *pending, passesThroughout(*pending));
}

}  // namespace

void paintAtConstantDepth(const Primitive& primitive, const Paint& paint, const ColourRows& rows, const Pixmap& depth,
                          const Rect& piece) {
    auto paintRun = [&](const Rect& run) { paintRows(*primitive.draw->fixed, paint, rows, run, nullptr); };
    paintWhereDepthPasses(
        primitive, primitive.draw->fixed->depth, depth, piece,
        {[](void* context, const Rect& run) { (*static_cast<decltype(paintRun)*>(context))(run); }, &paintRun});
}

void paintWhereDepthPasses(const Primitive& primitive, const DepthComparison& comparison, const Pixmap& depth,
                           const Rect& piece, RunPainter paint) {
    (depth.texelBytes == 2 ? paintPassing<2> : paintPassing<4>)(primitive, comparison, depth, piece, paint);
}

}  // namespace vitrine::raster::VITRINE_ISA
