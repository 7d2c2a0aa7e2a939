#include "raster/sample/transform.h"

#include "raster/image/orientation.h"
#include "raster/sample/yuv.h"

namespace vitrine::raster {
namespace {

struct Span {
    int32_t begin, end;

    int64_t size() const { return int64_t(end) - begin; }
};

Span columnsOf(const Rect& rect) { return {rect.left, rect.right}; }
Span rowsOf(const Rect& rect) { return {rect.top, rect.bottom}; }

// The part of `target` that reads `part` of `source`. A scaled copy reaches a texel further, by filter or rounding.
Span mapped(Span part, Span source, Span target, bool reversed) {
    const int64_t reach = source.size() != target.size() ? 1 : 0;
    const int64_t before = reversed ? source.end - part.end : part.begin - source.begin;
    const int64_t begin = std::max<int64_t>(before - reach, 0);
    const int64_t end = std::min(before + part.size() + reach, source.size());
    return {int32_t(target.begin + begin * target.size() / source.size()),
            int32_t(target.begin + (end * target.size() + source.size() - 1) / source.size())};
}

}  // namespace

Rect TransformedCopy::affectedBy(const Rect& area) const {
    const Rect part = area.clippedTo(fromArea);
    if (part.empty() || toArea.empty()) return {};
    const Orientation orientation = Orientation::of(transform);
    const auto forX = orientation.transposed ? rowsOf : columnsOf;
    const auto forY = orientation.transposed ? columnsOf : rowsOf;
    const Span x = mapped(forX(part), forX(fromArea), columnsOf(toArea), orientation.reversedX);
    const Span y = mapped(forY(part), forY(fromArea), rowsOf(toArea), orientation.reversedY);
    return Rect{x.begin, y.begin, x.end, y.end}.clippedTo(to.bounds());
}

void copyTransformed(Isa isa, const TransformedCopy& copy, const Rect& clip) {
    const Rect area = copy.toArea.clippedTo(clip).clippedTo(copy.to.bounds());
    if (!area.empty() && !copy.fromArea.empty()) VITRINE_FOR_ISA(isa, transformArea)(copy, area);
}

void convertYuv(Isa isa, const YuvImage& image, const TransformedCopy& copy) {
    const Rect area = copy.toArea.clippedTo(copy.to.bounds());
    if (!area.empty() && !copy.fromArea.empty()) VITRINE_FOR_ISA(isa, convertYuvArea)(image, copy, area);
}

}  // namespace vitrine::raster
