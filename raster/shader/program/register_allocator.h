#pragma once

#include "raster/shader/graph/dataflow.h"
#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {

// Linear scan: each varying value has a register from its node to its last use. The register freed last is taken first,
// so that a program keeps to the few that are already in the cache. Registers are byte offsets into the workspace.
class RegisterAllocator {
public:
    RegisterAllocator(Compilation& compilation, const Dataflow& dataflow, std::span<const bool> live);

    uint32_t assign(Value value);
    uint32_t of(Value value);
    // Free until the next `release`.
    uint32_t temporary();
    // Frees the temporaries, and the values that nothing after node `index` uses.
    void release(uint32_t index);

    uint32_t bytes() const { return count_ * uint32_t(sizeof(Register)); }

private:
    struct Life {
        uint32_t offset = kAbsent;
        uint32_t lastUse = 0;
        // The values whose last use is this node, as a list.
        uint32_t firstExpiring = 0, nextExpiring = 0;
        // Of a LoopBegin.
        uint32_t loopEnd = 0;
    };

    void findLastUses(std::span<const bool> live);
    uint32_t take();

    Compilation& compilation_;
    const Graph& graph_;
    std::span<Life> lives_;
    Vector<uint32_t> free_, temporaries_;
    uint32_t count_ = 0;
};

}  // namespace vitrine::raster::shader
