// A stage is one precompiled operation over a whole batch. A program is a list of them.
#pragma once

#include "raster/base/thread.h"
#include "raster/sample/sample.h"
#include "raster/shader/graph/ops.h"
#include "raster/shader/resources.h"

namespace vitrine::raster {
struct RowBlock;
}

namespace vitrine::raster::shader {

struct Batch;
struct Stage;

// Returns the stage to run next, or null to stop.
using StageFunction = const Stage* (*)(const Stage* stage, Batch& batch);

// Registers are byte offsets into the workspace; uniform words and descriptors, into the bound block.
constexpr uint32_t kAbsent = UINT32_MAX;

struct Stage {
    StageFunction run = nullptr;
    // A jump has its distance here, in stages.
    uint32_t result = 0;
    // A memory or image stage has the index of its access first.
    uint32_t operands[3]{};
};

struct MemoryAccess {
    enum class Space : uint8_t { Buffer, Texels, Bound, Scratch, Allocations };

    Space space = Space::Buffer;
    AtomicKind atomic = AtomicKind::Exchange;
    // The descriptor, or the first of `size` bytes.
    uint32_t start = 0, size = 0;
    // The address is the sum of a constant and a register.
    uint32_t displacement = 0, offsets = kAbsent;
    uint32_t mask = kAbsent, value = kAbsent, comparator = kAbsent;
    // The register of the addresses' high words.
    uint32_t allocation = kAbsent;
};

struct ImageAccess {
    SampleMode mode;
    // By ImageOperand: two descriptors, registers, and the offsets themselves.
    uint32_t operands[ImageOperandCount]{};
    uint32_t results[4]{kAbsent, kAbsent, kAbsent, kAbsent};
};

// What the stages of a program share besides their operands.
struct StageTables {
    const MemoryAccess* memory = nullptr;
    const ImageAccess* images = nullptr;
    const SampleKernels* sampling = nullptr;
    // Where scratch memory begins in the workspace.
    uint32_t scratch = 0;
    std::span<const Allocation> allocations;
};

struct Batch {
    uint8_t* workspace;
    const uint8_t* bound;
    uint32_t lanes;
    const StageTables* tables;
    uint64_t timeLimit;
    // Of a batch that is not the first of its workgroup: its first invocation, and how far in its registers lie.
    uint32_t firstLane = 0, workspaceOffset = 0;
    // For the stages of row_stages.h.
    const RowBlock* block = nullptr;
    // The clock is read only once loops have gone round a while, so that short ones never pay for it.
    CpuTimeLimit cpuTime{};
    uint32_t iterations = 0;
    bool timedOut = false;

    Register& at(uint32_t offset) const { return *reinterpret_cast<Register*>(workspace + offset); }
    Register* optional(uint32_t offset) const { return offset == kAbsent ? nullptr : &at(offset); }
    const Descriptor& descriptor(uint32_t offset) const { return *reinterpret_cast<const Descriptor*>(bound + offset); }
};

struct ArithmeticKernels {
    // Null unless hasForm(op, form).
    StageFunction (*stage)(Op op, uint32_t form);
    // The same operation on one value.
    ScalarLookup scalar;
    // Jumps when the mask, its first operand, has no lane set.
    StageFunction jumpIfNone;
};

// For the operations that are neither arithmetic nor image accesses, and that have a stage.
StageFunction memoryStage(Op op);
StageFunction imageStage(Op op);

// Jumps when the uniform word, its first operand, is zero.
const Stage* jumpIfZero(const Stage* stage, Batch& batch);
// Jumps back to the start of a loop, unless time is up.
const Stage* repeat(const Stage* stage, Batch& batch);
const Stage* finish(const Stage* stage, Batch& batch);

}  // namespace vitrine::raster::shader

namespace vitrine::raster {
VITRINE_DECLARE_FOR_EACH_ISA(const shader::ArithmeticKernels& arithmeticKernels())
}
