#include "raster/draw/coverage.h"

#include "raster/base/assert.h"

namespace vitrine::raster {
namespace {

struct Point {
    int32_t x, y;
};

// The corners in clockwise order, and the first again after the last.
struct Outline {
    explicit Outline(const Primitive& primitive) {
        const Vertex *a = primitive.corners[0], *b = primitive.corners[1], *c = primitive.corners[2];
        if (doubledArea(*a, *b, *c) < 0) std::swap(b, c);
        points[0] = {a->x, a->y};
        points[1] = {b->x, b->y};
        if (primitive.shape != Shape::Triangle) points[edges++ - 1] = {b->x + c->x - a->x, b->y + c->y - a->y};
        points[edges - 1] = {c->x, c->y};
        points[edges] = points[0];
    }

    Point points[5];
    int edges = 3;
};

// Notes in each row that the edge crosses the first pixel whose sample is on it or to its right.
//
// That pixel is the ceiling of a fraction whose denominator is below 2^31, so a value that is not whole is at
// least 2^-31 from one that is. The doubles here err by less than 2^-35, and the result is exact.
inline void traceEdge(Point upper, Point lower, SamplePosition sample, const Rect& piece, const Spans& spans,
                      int32_t* columns) {
    const int32_t top = std::max(firstPixelFrom(upper.y, sample.y), spans.top);
    const int32_t bottom = std::min(firstPixelFrom(lower.y, sample.y), spans.bottom);
    if (top >= bottom) return;

    constexpr int32_t kBias = 1 << 15;  // keeps values positive, where truncation rounds down
    const double slope = double(lower.x - upper.x) / (lower.y - upper.y);
    const double crossing = (upper.x - sample.x) + slope * (top * kSubpixels + sample.y - upper.y);
    const double start = crossing * (1.0 / kSubpixels) + (kBias + 1 - 0x1p-33);
    const int32_t left = piece.left, right = piece.right;
    double rows = 0;
    for (int32_t *next = columns + (top - spans.top), *end = next + (bottom - top); next != end; ++next) {
        *next = std::min(std::max(int32_t(start + slope * rows) - kBias, left), right);
        rows += 1;
    }
}

}  // namespace

void findSpans(const Primitive& primitive, const Rect& piece, SamplePosition sample, Spans& spans) {
    VITRINE_ASSERT(piece.height() <= kTileHeight);
    spans.top = piece.top;
    spans.bottom = piece.bottom;
    const auto& [a, b, c] = primitive.corners;
    if (primitive.shape == Shape::Rectangle ||
        (primitive.shape == Shape::Parallelogram && isUprightCorner(*a, *b, *c))) {
        Rect covered = piece;
        if (primitive.shape != Shape::Rectangle) {
            covered = covered.clippedTo(
                {firstPixelFrom(std::min(b->x, c->x), sample.x), firstPixelFrom(std::min(b->y, c->y), sample.y),
                 firstPixelFrom(std::max(b->x, c->x), sample.x), firstPixelFrom(std::max(b->y, c->y), sample.y)});
        }
        spans.top = covered.top;
        spans.bottom = covered.empty() ? covered.top : covered.bottom;
        std::fill_n(spans.left, spans.bottom - spans.top, covered.left);
        std::fill_n(spans.right, spans.bottom - spans.top, covered.right);
        return;
    }

    const Outline outline(primitive);
    int32_t highest = INT32_MAX, lowest = INT32_MIN;
    for (int i = 0; i < outline.edges; ++i) {
        highest = std::min(highest, outline.points[i].y);
        lowest = std::max(lowest, outline.points[i].y);
    }
    spans.top = std::max(spans.top, firstPixelFrom(highest, sample.y));
    spans.bottom = std::min(spans.bottom, firstPixelFrom(lowest, sample.y));
    for (int i = 0; i < outline.edges; ++i) {
        const Point from = outline.points[i], to = outline.points[i + 1];
        // Going clockwise, the edges that descend are on the right.
        const bool descends = to.y > from.y;
        traceEdge(descends ? from : to, descends ? to : from, sample, piece, spans,
                  descends ? spans.right : spans.left);
    }
}

Overlap overlapOf(const Primitive& primitive, const Rect& block) {
    const Outline outline(primitive);
    const int32_t left = block.left * kSubpixels + 1, right = block.right * kSubpixels - 1;
    const int32_t top = block.top * kSubpixels + 1, bottom = block.bottom * kSubpixels - 1;
    Overlap overlap = Overlap::All;
    for (int i = 0; i < outline.edges; ++i) {
        const Point from = outline.points[i];
        const int32_t dx = outline.points[i + 1].x - from.x, dy = outline.points[i + 1].y - from.y;
        const auto inside = [&](int32_t x, int32_t y) {
            return int64_t(dx) * (y - from.y) > int64_t(dy) * (x - from.x);
        };
        if (!inside(dy > 0 ? left : right, dx > 0 ? bottom : top)) return Overlap::None;
        if (!inside(dy > 0 ? right : left, dx > 0 ? top : bottom)) overlap = Overlap::Some;
    }
    return overlap;
}

}  // namespace vitrine::raster
