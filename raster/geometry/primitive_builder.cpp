#include "raster/geometry/primitive_builder.h"

#include <bit>
#include <cmath>

#include "raster/base/four.h"
#include "raster/draw/coverage.h"
#include "raster/geometry/clipper.h"

namespace vitrine::raster {
namespace {

// The digests are well mixed already; the rotations only tell the corners apart.
[[gnu::always_inline]] inline uint64_t combine(uint64_t a, uint64_t b, uint64_t c) {
    const auto half = [&](int shift) {
        return uint32_t(a >> shift) + std::rotl(uint32_t(b >> shift), 11) + std::rotl(uint32_t(c >> shift), 22);
    };
    return uint64_t(half(32)) << 32 | half(0);
}

uint32_t bitsOf(float value) { return __builtin_bit_cast(uint32_t, value); }

int32_t halfInSubpixels(float size, float largest) {
    return size > 1 ? int32_t(std::lrint(std::min(size, largest) * kPixelCentre)) : kPixelCentre;
}

}  // namespace

PrimitiveBuilder::PrimitiveBuilder(Isa isa, const RasterState& state, const Projection& projection, const Draw& draw,
                                   const ShadedVertices& vertices, Bins& bins, PrimitiveList* list)
    : project_(VITRINE_FOR_ISA(isa, project)),
      state_(state),
      projection_(projection),
      draw_(draw),
      vertices_(vertices),
      bins_(bins),
      list_(list),
      counterClockwiseIsFront_(state.frontFace == VK_FRONT_FACE_COUNTER_CLOCKWISE),
      hasDepthBias_(state.depthBiasConstant != 0 || state.depthBiasSlope != 0),
      sampleReach_(state.samples > 1 ? kPixelCentre - kFourSamples[0].y : 0) {}

[[gnu::always_inline]] inline void PrimitiveBuilder::add(Shape shape, const Vertex* const (&corners)[3],
                                                         const Extent& extent, bool frontFacing, uint32_t flags,
                                                         uint64_t digest) {
    // As firstPixelFrom, for the outermost samples.
    const Pair first = (extent.low + (kPixelCentre - 1 - sampleReach_)) >> kSubpixelBits;
    const Pair end = (extent.high + (kPixelCentre - 1 + sampleReach_)) >> kSubpixelBits;
    Pair bounds[2];
    std::memcpy(bounds, &draw_.scissor, sizeof bounds);
    bounds[0] = first > bounds[0] ? first : bounds[0];
    bounds[1] = end < bounds[1] ? end : bounds[1];
    if (__builtin_bit_cast(uint64_t, bounds[0] >= bounds[1])) return;
    Primitive* primitive = list_ ? list_->primitives + list_->count : bins_.newPrimitive();
    if (!primitive) return;
    // Field by field, since GCC builds a whole one on the stack first.
    primitive->draw = &draw_;
    primitive->corners[0] = corners[0];
    primitive->corners[1] = corners[1];
    primitive->corners[2] = corners[2];
    primitive->bounds = __builtin_bit_cast(Rect, __builtin_shufflevector(bounds[0], bounds[1], 0, 1, 2, 3));
    primitive->depthBias = 0;
    primitive->shape = shape;
    primitive->frontFacing = frontFacing;
    primitive->tintsFit = !(flags & kTintDoesNotFit);
    if (shape == Shape::Triangle && hasDepthBias_) primitive->depthBias = depthBiasOf(primitive->corners);
    digest += uint64_t(shape);
    if (!list_) return bins_.add(*primitive, digest);
    list_->digests[list_->count++] = digest;
}

// A rectangle whose edge runs between a pixel's samples does not fill its bounds.
[[gnu::always_inline]] inline Shape PrimitiveBuilder::shapeOfUpright(const Extent& extent) const {
    if (sampleReach_ == 0) return Shape::Rectangle;
    const auto isBetweenPixels = [&](int32_t edge) {
        return firstPixelFrom(edge, kPixelCentre - sampleReach_) == firstPixelFrom(edge, kPixelCentre + sampleReach_);
    };
    return isBetweenPixels(extent.low[0]) && isBetweenPixels(extent.low[1]) && isBetweenPixels(extent.high[0]) &&
                   isBetweenPixels(extent.high[1])
               ? Shape::Rectangle
               : Shape::Parallelogram;
}

bool PrimitiveBuilder::build(const CornerList& corners) {
    switch (cornersPerPrimitive(state_.topology)) {
        case 1:
            for (uint32_t i = 0; i < corners.count; ++i) addPoint(corners.indices[i] - vertices_.firstIndex);
            break;
        case 2:
            for (uint32_t i = 0; i < corners.count; i += 2) {
                const uint32_t ends[2]{corners.indices[i] - vertices_.firstIndex,
                                       corners.indices[i + 1] - vertices_.firstIndex};
                const uint32_t first = vertices_.flags[ends[0]], second = vertices_.flags[ends[1]];
                if (first & second & kOutsideView) continue;
                if ((first | second) & kNeedsClipping) {
                    addClipped(ends);
                } else {
                    addLine(cornerOf(vertices_, ends[0]), cornerOf(vertices_, ends[1]), first | second);
                }
            }
            break;
        default: state_.polygonMode == VK_POLYGON_MODE_FILL ? buildTriangles(corners) : buildOutlines(corners);
    }
    return list_ || (!outOfMemory_ && !bins_.outOfMemory());
}

void PrimitiveBuilder::buildTriangles(const CornerList& corners) {
    const uint32_t firstIndex = vertices_.firstIndex;
    const bool joins = draw_.joinsRectangles && !hasDepthBias_;
    for (const uint32_t *next = corners.indices, *end = next + corners.count; next != end;) {
        const uint32_t triangle[3]{next[0] - firstIndex, next[1] - firstIndex, next[2] - firstIndex};
        next += 3;
        const uint32_t a = vertices_.flags[triangle[0]], b = vertices_.flags[triangle[1]];
        const uint32_t c = vertices_.flags[triangle[2]];
        if (a & b & c & kOutsideView) continue;
        if ((a | b | c) & kNeedsClipping) {
            addClipped(triangle);
        } else if (joins && next != end &&
                   vertices_.record(triangle[0])->depth == vertices_.record(triangle[1])->depth &&
                   joinIntoRectangle(triangle, next, a | b | c)) {
            next += 3;
        } else {
            addTriangle(cornerOf(vertices_, triangle[0]), cornerOf(vertices_, triangle[1]),
                        cornerOf(vertices_, triangle[2]), a | b | c);
        }
    }
}

bool PrimitiveBuilder::joinIntoRectangle(const uint32_t (&first)[3], const uint32_t* next, uint32_t flags) {
    // Turning a triangle's corners keeps its facing. Turn the first until its right angle leads.
    uint32_t corner = first[0], side = first[1], otherSide = first[2];
    const auto at = [records = vertices_.records, stride = vertices_.stride](uint32_t index) -> const Vertex& {
        return *reinterpret_cast<const Vertex*>(records + size_t(index) * stride);
    };
    for (int turns = 0; !isUprightCorner(at(corner), at(side), at(otherSide)); ++turns) {
        if (turns == 2) return false;
        corner = std::exchange(side, std::exchange(otherSide, corner));
    }

    // The second must run back along the same diagonal. Equal digests are equal vertices under other indices.
    uint32_t opposite = next[0] - vertices_.firstIndex, from = next[1] - vertices_.firstIndex;
    uint32_t to = next[2] - vertices_.firstIndex;
    const uint32_t provoking = opposite;
    flags |= vertices_.flags[opposite] | vertices_.flags[from] | vertices_.flags[to];
    const auto turnUntil = [&](auto same) {
        for (int turns = 0; turns < 3; ++turns) {
            if (same(from, otherSide) && same(to, side)) return true;
            opposite = std::exchange(from, std::exchange(to, opposite));
        }
        return false;
    };
    if (!turnUntil([](uint32_t a, uint32_t b) { return a == b; }) &&
        !turnUntil([&](uint32_t a, uint32_t b) { return vertices_.digest(a) == vertices_.digest(b); })) {
        return false;
    }

    const Vertex* const corners[3]{&at(corner), &at(side), &at(otherSide)};
    const int64_t area = doubledArea(*corners[0], *corners[1], *corners[2]);
    if ((flags & kNeedsClipping) || area == 0 || !isPlanar(*corners[0], *corners[1], *corners[2], at(opposite))) {
        return false;
    }
    for (size_t i = 0; draw_.hasFlatVaryings && i < draw_.varyings.size(); ++i) {
        if (draw_.varyings[i].interpolation != Interpolation::Flat) continue;
        const uint32_t value = bitsOf(corners[0]->varyings()[i]);
        if (value != bitsOf(at(first[0]).varyings()[i]) || value != bitsOf(at(provoking).varyings()[i])) return false;
    }
    ++rectangles_;
    if (isCulled(facesFront(area))) return true;
    const Extent extent = Extent(*corners[1]).add(*corners[2]);
    add(shapeOfUpright(extent), corners, extent, facesFront(area), flags,
        combine(vertices_.digest(corner), vertices_.digest(side), vertices_.digest(otherSide)));
    return true;
}

// Whether the first three corners' planes pass through the fourth, because nothing varies along both sides.
[[gnu::always_inline]] inline bool PrimitiveBuilder::isPlanar(const Vertex& corner, const Vertex& side,
                                                              const Vertex& otherSide, const Vertex& opposite) const {
    // The position is tested like any other word of the records. The two words before it follow from the rest.
    Four planar = ~Four{}, excused{~0U, ~0U, 0, 0};
    for (size_t offset = 0, end = vertices_.stride; offset < end; offset += sizeof(Four)) {
        const auto wordsOf = [&](const Vertex& vertex) {
            return loadFour(reinterpret_cast<const uint8_t*>(&vertex) + offset);
        };
        const Four a = wordsOf(corner), b = wordsOf(side), c = wordsOf(otherSide), d = wordsOf(opposite);
        planar &= Four(((a == b) & (c == d)) | ((a == c) & (b == d))) | std::exchange(excused, Four{});
    }
    // Depth that varied would round differently from the two triangles', in another draw of the same corners.
    return commonBits(planar) && corner.depth == opposite.depth && corner.inverseW == opposite.inverseW;
}

void PrimitiveBuilder::addClipped(std::span<const uint32_t> corners) {
    if (list_) {
        list_->needsClipping = true;
        return;
    }
    ClippedPolygon polygon;
    std::memset(&polygon, 0,
                offsetof(ClippedPolygon, varyings) + projection_.varyingCount * sizeof polygon.varyings[0]);
    clip(projection_, draw_.varyings, vertices_, corners, polygon);
    if (polygon.count < corners.size()) return;

    VertexColumns columns;
    for (int i = 0; i < 4; ++i) columns.position[i] = polygon.position[i];
    for (uint32_t i = 0; i < projection_.varyingCount; ++i) columns.varyings[i] = polygon.varyings[i];
    VertexTable<kLaneStep> table;
    if (!table.allocate(bins_.arena(), projection_, polygon.count)) {
        outOfMemory_ = true;
        return;
    }
    project_(projection_, columns, polygon.count, table.from(0));

    uint32_t flags = 0;
    for (uint32_t i = 0; i < polygon.count; ++i) flags |= table.flags[i];
    if (flags & kUnprojectable) return;  // it passes through the eye, or is not a number
    if (corners.size() == 2) return addLine(cornerOf(table, 0), cornerOf(table, 1), flags);
    if (state_.polygonMode != VK_POLYGON_MODE_FILL) {
        Corner outline[kMaxClippedCorners];
        for (uint32_t i = 0; i < polygon.count; ++i) outline[i] = cornerOf(table, i);
        return addOutline({outline, polygon.count}, flags);
    }
    for (uint32_t i = 2; i < polygon.count; ++i) {
        addTriangle(cornerOf(table, 0), cornerOf(table, i - 1), cornerOf(table, i), flags);
    }
}

[[gnu::always_inline]] inline void PrimitiveBuilder::addTriangle(Corner a, Corner b, Corner c, uint32_t flags) {
    const int64_t area = doubledArea(*a.vertex, *b.vertex, *c.vertex);
    const bool frontFacing = facesFront(area);
    if (area == 0 || isCulled(frontFacing)) return;
    add(Shape::Triangle, {a.vertex, b.vertex, c.vertex}, Extent(*a.vertex).add(*b.vertex).add(*c.vertex), frontFacing,
        flags, combine(a.digest, b.digest, c.digest));
}

// Lines are not strict (Vulkan, "Basic Line Segment Rasterization"): a parallelogram, as thick as the line is wide
// along the minor axis.
void PrimitiveBuilder::addLine(Corner from, Corner to, uint32_t flags) {
    const int32_t run = std::abs(to.vertex->x - from.vertex->x), rise = std::abs(to.vertex->y - from.vertex->y);
    if (run == 0 && rise == 0) return;
    const int32_t half = halfInSubpixels(state_.lineWidth, kMaxLineWidth), dx = run < rise ? half : 0, dy = half - dx;
    addParallelogram({moved(*from.vertex, -dx, -dy), moved(*to.vertex, -dx, -dy), moved(*from.vertex, dx, dy)}, flags,
                     combine(from.digest, to.digest, 0));
}

void PrimitiveBuilder::addPoint(uint32_t index) {
    const uint32_t flags = vertices_.flags[index];
    if (flags & (kOutsideView | kUnprojectable)) return;
    addSquare(cornerOf(vertices_, index), halfInSubpixels(vertices_.pointSize[index], kMaxPointSize), flags);
}

void PrimitiveBuilder::addSquare(Corner centre, int32_t half, uint32_t flags) {
    const Vertex& vertex = *centre.vertex;
    // In this order, the weights of the last two corners are the point's coordinates.
    addParallelogram({moved(vertex, -half, -half), moved(vertex, half, -half), moved(vertex, -half, half)}, flags,
                     combine(centre.digest, half, 0));
}

[[gnu::cold]] void PrimitiveBuilder::buildOutlines(const CornerList& corners) {
    for (uint32_t first = 0; first < corners.count; first += 3) {
        uint32_t triangle[3], inAll = UINT32_MAX, inAny = 0;
        Corner outline[3];
        for (int i = 0; i < 3; ++i) {
            triangle[i] = corners.indices[first + i] - vertices_.firstIndex;
            outline[i] = cornerOf(vertices_, triangle[i]);
            inAll &= vertices_.flags[triangle[i]];
            inAny |= vertices_.flags[triangle[i]];
        }
        if (inAll & kOutsideView) continue;
        if (inAny & kNeedsClipping) {
            addClipped(triangle);
        } else {
            addOutline(outline, inAny);
        }
    }
}

[[gnu::cold]] void PrimitiveBuilder::addOutline(std::span<const Corner> corners, uint32_t flags) {
    int64_t area = 0;
    outlined_ = {corners[0].vertex};
    for (size_t i = 2; i < corners.size(); ++i) {
        const Vertex* const triangle[3]{corners[0].vertex, corners[i - 1].vertex, corners[i].vertex};
        const int64_t part = doubledArea(*triangle[0], *triangle[1], *triangle[2]);
        if (hasDepthBias_ && area == 0 && part != 0) outlined_.depthBias = depthBiasOf(triangle);
        area += part;
    }
    outlined_.frontFacing = facesFront(area);
    if (isCulled(outlined_.frontFacing)) return;
    for (const Corner& corner : corners) outlined_.digest = std::rotl(outlined_.digest, 5) + corner.digest;
    for (size_t i = 0; i < corners.size(); ++i) {
        if (state_.polygonMode == VK_POLYGON_MODE_POINT) {
            addSquare(corners[i], kPixelCentre, flags);
        } else {
            addLine(corners[i], corners[(i + 1) % corners.size()], flags);
        }
    }
}

void PrimitiveBuilder::addParallelogram(const Vertex* const (&corners)[3], uint32_t flags, uint64_t digest) {
    if (outOfMemory_) return;
    const Vertex &a = *corners[0], &b = *corners[1], &c = *corners[2];
    const Extent extent = Extent(a).add(b).add(c).add(positionOf(b) + positionOf(c) - positionOf(a));
    const bool upright = isUprightCorner(a, b, c);
    add(upright ? shapeOfUpright(extent) : Shape::Parallelogram, corners, extent, outlined_.frontFacing, flags,
        digest + outlined_.digest);
}

const Vertex* PrimitiveBuilder::moved(const Vertex& vertex, int32_t dx, int32_t dy) {
    auto* copy = static_cast<Vertex*>(bins_.arena().allocate(projection_.stride));
    if (!copy) {
        outOfMemory_ = true;
        return nullptr;
    }
    std::memcpy(copy, &vertex, projection_.stride);
    copy->x += dx;
    copy->y += dy;
    copy->spriteOffset = kNotASprite;  // the texture coordinates stay behind
    if (!outlined_.provoking) return copy;
    copy->depth += outlined_.depthBias;
    for (size_t i = 0; draw_.hasFlatVaryings && i < draw_.varyings.size(); ++i) {
        if (draw_.varyings[i].interpolation == Interpolation::Flat)
            std::memcpy(copy->varyings() + i, outlined_.provoking->varyings() + i, sizeof(float));
    }
    return copy;
}

// Vulkan, "Depth Bias Computation".
float PrimitiveBuilder::depthBiasOf(const Vertex* const (&corners)[3]) const {
    const WeightSlopes<float> slopes(corners);
    const float first = corners[1]->depth - corners[0]->depth, second = corners[2]->depth - corners[0]->depth;
    const float steepest = std::max(std::abs(first * slopes.alongX[0] + second * slopes.alongX[1]),
                                    std::abs(first * slopes.alongY[0] + second * slopes.alongY[1]));
    float resolution = draw_.depthResolution;
    if (resolution == 0) {
        // A float's step, at the exponent of the farthest corner.
        const float farthest = std::max(corners[0]->depth, std::max(corners[1]->depth, corners[2]->depth));
        resolution = __builtin_bit_cast(float, bitsOf(farthest) & 0x7f800000U) * 0x1p-23F;
    }
    const float bias = steepest * state_.depthBiasSlope + resolution * state_.depthBiasConstant;
    const float limit = state_.depthBiasClamp;
    return limit > 0 ? std::min(bias, limit) : limit < 0 ? std::max(bias, limit) : bias;
}

}  // namespace vitrine::raster
