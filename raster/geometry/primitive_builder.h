// Culls, clips and bins the primitives of a corner list, and finds the rectangles among them.
#pragma once

#include "raster/draw/draw.h"
#include "raster/geometry/vertex_stage.h"
#include "raster/tiles/bins.h"

namespace vitrine::raster {

// Primitives that one thread has built, and that wait for their turn to be binned.
struct PrimitiveList {
    // Room for every triangle of the corner list.
    Primitive* primitives;
    uint64_t* digests;
    uint32_t count;
    // Clipping takes memory, so it is left to the thread that bins.
    bool needsClipping;
};

class PrimitiveBuilder {
public:
    // With `list`, which takes only triangles, the bins are not touched.
    PrimitiveBuilder(Isa isa, const RasterState& state, const Projection& projection, const Draw& draw,
                     const ShadedVertices& vertices, Bins& bins, PrimitiveList* list = nullptr);

    // False when memory ran out.
    [[nodiscard]] bool build(const CornerList& corners);
    uint64_t rectangles() const { return rectangles_; }

private:
    // A vertex of either table: the shaded ones, or those that clipping made.
    struct Corner {
        const Vertex* vertex;
        uint64_t digest;
    };

    // An x and a y.
    using Pair = int32_t __attribute__((vector_size(8)));
    // The least and the greatest coordinates of some corners, in subpixels.
    struct Extent {
        explicit Extent(const Vertex& first) : low(positionOf(first)), high(low) {}
        Extent& add(const Vertex& corner) { return add(positionOf(corner)); }
        Extent& add(Pair position) {
            low = position < low ? position : low;
            high = position > high ? position : high;
            return *this;
        }

        Pair low, high;
    };

    static Pair positionOf(const Vertex& vertex) {
        Pair position;
        std::memcpy(&position, &vertex.x, sizeof position);
        return position;
    }
    template <class Table>
    static Corner cornerOf(const Table& table, uint32_t index) {
        return {table.record(index), table.digest(index)};
    }

    void buildTriangles(const CornerList& corners);
    bool joinIntoRectangle(const uint32_t (&first)[3], const uint32_t* next, uint32_t flags);
    bool isPlanar(const Vertex& corner, const Vertex& side, const Vertex& otherSide, const Vertex& opposite) const;
    void addClipped(std::span<const uint32_t> corners);
    void addTriangle(Corner a, Corner b, Corner c, uint32_t flags);
    void addLine(Corner from, Corner to, uint32_t flags);
    void addPoint(uint32_t index);
    void addSquare(Corner centre, int32_t half, uint32_t flags);
    void buildOutlines(const CornerList& corners);
    void addOutline(std::span<const Corner> corners, uint32_t flags);
    void addParallelogram(const Vertex* const (&corners)[3], uint32_t flags, uint64_t digest);
    void add(Shape shape, const Vertex* const (&corners)[3], const Extent& extent, bool frontFacing, uint32_t flags,
             uint64_t digest);
    Shape shapeOfUpright(const Extent& extent) const;
    const Vertex* moved(const Vertex& vertex, int32_t dx, int32_t dy);

    bool facesFront(int64_t doubledArea) const { return (doubledArea < 0) == counterClockwiseIsFront_; }
    bool isCulled(bool frontFacing) const {
        return state_.cullMode & (frontFacing ? VK_CULL_MODE_FRONT_BIT : VK_CULL_MODE_BACK_BIT);
    }
    float depthBiasOf(const Vertex* const (&corners)[3]) const;

    ProjectKernel* project_;
    const RasterState& state_;
    const Projection& projection_;
    const Draw& draw_;
    const ShadedVertices& vertices_;
    Bins& bins_;
    PrimitiveList* list_;
    bool counterClockwiseIsFront_;
    bool hasDepthBias_;
    // How far the outermost samples lie from a pixel's centre.
    int32_t sampleReach_;
    // What the lines or points of an outline take from their polygon ("Polygon Mode").
    struct Polygon {
        const Vertex* provoking = nullptr;
        bool frontFacing = true;
        float depthBias = 0;
        uint64_t digest = 0;
    } outlined_;
    bool outOfMemory_ = false;
    uint64_t rectangles_ = 0;
};

}  // namespace vitrine::raster
