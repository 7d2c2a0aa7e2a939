// The structure of a SPIR-V module: its instructions, which of them defines each id, and its decorations.
#pragma once

#include "raster/shader/compilation.h"
#include "raster/shader/spirv/instruction.h"

namespace vitrine::raster::shader {

struct Decorations {
    static constexpr uint32_t kNone = UINT32_MAX;

    uint32_t location = kNone, component = 0, index = 0, builtIn = kNone;
    uint32_t set = 0, binding = 0, specId = kNone;
    uint32_t offset = 0, arrayStride = 0, matrixStride = 0;
    bool rowMajor = false, bufferBlock = false, noContraction = false;
    bool flat = false, noPerspective = false, centroid = false, sample = false;
};

// The header, the size limit, and instructions that end where the module does. It allocates nothing.
bool checkFraming(Compilation& compilation);

class Module {
public:
    explicit Module(Compilation& compilation)
        : compilation_(compilation), ids_(compilation.allocator()), links_(compilation.allocator()) {}

    [[nodiscard]] bool read();

    Instruction begin() const;
    Instruction end() const { return Instruction(compilation_.code().data() + compilation_.code().size()); }
    // Tables are indexed by slot, since ids may lie far apart. Slot zero stands for every id that is not in use.
    uint32_t slotCount() const { return uint32_t(ids_.size()); }
    uint32_t slotOf(uint32_t id) const { return id < slots_.size() ? slots_[id] : 0; }
    // OpNop when nothing defines it.
    Instruction definition(uint32_t id) const;
    // Those of a structure's members go to `members`.
    Decorations decorations(uint32_t id, std::span<Decorations> members = {}) const;

private:
    struct Id {
        uint32_t definition = 0;
        // One more than an index into links_.
        uint32_t lastLink = 0;
    };

    // One decoration of an id, or one group of them.
    struct Link {
        uint32_t previous;
        uint32_t member;
        uint32_t group;
        uint32_t decoration, literal;
    };

    void index(Instruction instruction);
    // Null on failure.
    Id* enter(uint32_t id);
    void link(uint32_t id, Link link);

    Compilation& compilation_;
    std::span<uint32_t> slots_;
    Vector<Id> ids_;
    Vector<Link> links_;
};

}  // namespace vitrine::raster::shader
