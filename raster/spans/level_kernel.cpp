// Interfaces that sort by depth draw rectangles that are level: these find the runs that pass and paint them as rows.
#include "raster/spans/depth_ops.h"
#include "raster/spans/span_kernels.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// Which columns of a tile pass in one row: all ones or zero, from the multiple of kLanes that the piece starts in.
struct PassingRow {
    alignas(32) int32_t passes[kTileWidth];
};

void paintRuns(const FixedState& fixed, const Paint& paint, const Canvas& canvas, const Rect& rows,
               const PassingRow& row, bool whole) {
    if (whole) return paintRows(fixed, paint, canvas, rows, nullptr);
    const int32_t start = rows.left & -kLanes;
    for (Rect run = rows; run.left < rows.right; run.left = run.right) {
        const int32_t passes = row.passes[run.left - start];
        for (run.right = run.left + 1; run.right < rows.right && row.passes[run.right - start] == passes;) ++run.right;
        if (passes) paintRows(fixed, paint, canvas, run, nullptr);
    }
}

// Rows that pass in the same columns are painted together.
template <uint32_t Bytes>
void paintPassing(const Primitive& primitive, const Paint& paint, const Canvas& canvas, const Surface& depths,
                  const Rect& piece) {
    const FixedState& fixed = *primitive.draw->fixed;
    const DepthTest<Bytes> test(*primitive.draw);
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
    Rect rows{piece.left, piece.top, piece.right, piece.top};
    for (; rows.bottom < piece.bottom; ++rows.bottom) {
        PassingRow& current = buffers[pending == buffers];
        uint8_t* line = depths.texel(start, rows.bottom);
        I32 differences{};
        for (int32_t i = 0; i < count; i += kLanes) {
            const U32 stored = test.read(line + i * Bytes);
            const I32 passed = test.passes(depth, stored) & load<I32>(inside.passes + i);
            test.update(line + i * Bytes, passed, depth, stored);
            store(current.passes + i, passed);
            differences |= passed ^ load<I32>(pending->passes + i);
        }
        if (!any(differences)) continue;
        if (!rows.empty()) paintRuns(fixed, paint, canvas, rows, *pending, passesThroughout(*pending));
        rows.top = rows.bottom;
        pending = &current;
    }
    paintRuns(fixed, paint, canvas, rows, *pending, passesThroughout(*pending));
}

}  // namespace

void paintLevel(const Primitive& primitive, const Paint& paint, const Canvas& canvas, const Surface& depth,
                const Rect& piece) {
    (depth.texelBytes == 2 ? paintPassing<2> : paintPassing<4>)(primitive, paint, canvas, depth, piece);
}

}  // namespace vitrine::raster::VITRINE_ISA
