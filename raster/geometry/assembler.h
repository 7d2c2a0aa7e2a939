#pragma once

#include "raster/draw/state.h"

namespace vitrine::raster {

// The corners of whole primitives as a plain list of vertex indices, the provoking vertex of each first.
struct CornerList {
    // A multiple of six keeps the two triangles of a rectangle together.
    static constexpr uint32_t kCapacity = 3072;

    uint32_t count;
    uint32_t lowest, highest;
    uint32_t indices[kCapacity + kLaneStep];
};

uint32_t cornersPerPrimitive(VkPrimitiveTopology topology);

// Turns lists, strips and fans, indexed or not, into corner lists.
class Assembler {
public:
    Assembler() = default;
    Assembler(const DrawState& state, const DrawRange& range) : state_(&state), range_(&range) {}

    // False when no primitive is left.
    bool next(CornerList& corners);
    bool isAtStart() const { return taken_ == 0; }
    bool isAtEnd() const { return taken_ == range_->count; }
    void restart() { taken_ = length_ = 0; }

private:
    uint32_t indexAt(uint32_t position) const;
    void takeList(CornerList& corners);
    void takeConnected(CornerList& corners);

    const DrawState* state_ = nullptr;
    const DrawRange* range_ = nullptr;
    uint32_t taken_ = 0;
    // Of the strip or fan under way.
    uint32_t length_ = 0, first_ = 0, beforeLast_ = 0, last_ = 0;
};

}  // namespace vitrine::raster
