// Fetches, shades and projects the vertices of a corner list.
#pragma once

#include "raster/base/arena.h"
#include "raster/geometry/assembler.h"
#include "raster/geometry/projection.h"
#include "raster/sample/sample.h"

namespace vitrine::raster {

// A vertex as primitive building needs it, beyond the record that the tiles keep.
template <uint32_t Capacity>
struct VertexTable {
    Vertex* record(uint32_t index) const { return reinterpret_cast<Vertex*>(records + size_t(index) * stride); }
    uint64_t digest(uint32_t index) const { return uint64_t(digests[1][index]) << 32 | digests[0][index]; }
    ProjectedVertices from(uint32_t index) {
        return {records + size_t(index) * stride, flags + index, {digests[0] + index, digests[1] + index}};
    }
    [[nodiscard]] bool allocate(Arena& arena, const Projection& projection, uint32_t count) {
        stride = projection.stride;
        records = static_cast<uint8_t*>(arena.allocate(size_t(alignUp(count, 4)) * stride, 16));
        return records != nullptr;
    }

    uint8_t* records;
    uint32_t stride;
    uint32_t flags[Capacity];
    uint32_t digests[2][Capacity];
};

struct ShadedVertices : VertexTable<CornerList::kCapacity> {
    // Subtract it from a corner to get its place in the table.
    uint32_t firstIndex;
    float clipPosition[4][CornerList::kCapacity];
    float pointSize[CornerList::kCapacity];
    uint32_t clipDistanceCount;
    float clipDistances[kMaxDistances][CornerList::kCapacity];
};

class VertexStage {
public:
    VertexStage(const Allocator& allocator, Isa isa, uint64_t timeLimit);

    // `state` must last until the next call. The recipes are as in Projection.
    [[nodiscard]] VkResult begin(const DrawState& state, const TintRecipe* tint, const TexelRecipe* texels);
    // How many records `shade` writes.
    uint32_t vertexCount(const CornerList& corners) const {
        return shadesRange(corners) ? corners.highest - corners.lowest + 1 : corners.count;
    }
    // May rewrite the corners, so that they lie close together. False when the shader ran out of time.
    [[nodiscard]] bool shade(CornerList& corners, uint32_t instance, ShadedVertices& vertices);

    const Projection& projection() const { return projection_; }

private:
    // Shading all of a range shares vertices between primitives for free. It would run the shader for vertices that no
    // corner names, which a side effect could show.
    bool shadesRange(const CornerList& corners) const {
        return corners.highest - corners.lowest < corners.count && !state_->vertexShader->interface().hasSideEffects;
    }
    void fetch(const uint32_t* indices, uint32_t highest, uint32_t lanes, uint32_t instance);
    void fetchAttribute(const VertexAttribute& attribute, const uint32_t* indices, uint32_t highest, uint32_t lanes,
                        uint32_t instance, const Results& results) const;
    void linkVaryings();
    void keepDistances(ShadedVertices& vertices, uint32_t first, uint32_t lanes) const;

    Arena scratch_;
    const SampleKernels& sampleKernels_;
    ProjectKernel* project_;
    uint64_t timeLimit_;

    const DrawState* state_ = nullptr;
    void* bound_ = nullptr;
    Register* workspace_ = nullptr;
    Projection projection_{};
    VertexColumns columns_{};
    // What `columns_` were linked for.
    uint64_t linkedShaders_[2]{};
    const Register* linkedWorkspace_ = nullptr;
};

}  // namespace vitrine::raster
