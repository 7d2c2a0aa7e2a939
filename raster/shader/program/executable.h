// What a Program really is: the work of `bind`, and the stages of `run`.
//
// A bound block holds the descriptors, then the words loaded from buffers, those computed from them, and constants.
#pragma once

#include "raster/shader/program.h"
#include "raster/shader/specialize/tape.h"

namespace vitrine::raster::shader {

struct DescriptorSource {
    uint32_t set, index;
    uint32_t dynamicOffset;
};

// Where uniform data comes from: a descriptor's offset in the bound block, or one of these.
constexpr uint32_t kFromPushConstants = UINT32_MAX, kFromDrawValues = UINT32_MAX - 1;

struct UniformCopy {
    uint32_t source, from;
    uint32_t to, bytes;
};

// Offsets into the bound block. Without a function, it loads from operands[0] at operands[1] plus the word
// at operands[2].
struct UniformStep {
    ScalarFunction function;
    uint32_t result;
    uint32_t operands[3];
};

// It lies in one allocation with all that its spans refer to.
struct Executable : Program {
    using Program::interface_;

    std::span<const DescriptorSource> descriptors;
    std::span<const UniformCopy> copies;
    std::span<const UniformStep> steps;
    std::span<const uint32_t> constants;
    uint32_t loadedBegin = 0, loadedEnd = 0, constantsBegin = 0;

    std::span<const Stage> stages;
    StageTables tables;
    uint32_t workspaceBytes = 0;
    // Without entries unless it is a fragment shader that can run along rows.
    Tape recorded;

    // Of the module, the entry point and the specialisation.
    uint64_t identity = 0;
    // Whether the outputs follow from the inputs, the bound block and the textures' versions.
    bool isSignable = true;

    RegisterIndex workgroupInputs[6]{};
    // Each batch of a workgroup has registers of its own. The scratch memory after them is shared.
    uint32_t batchCount() const { return (interface_.invocations + kBatchLanes - 1) / kBatchLanes; }

    bool isFixed = false;
    FixedFunction fixed;
    // As in Match.
    uint32_t fixedConstants[5]{};
    uint32_t fixedImage = kAbsent, fixedSampler = kAbsent;
};

}  // namespace vitrine::raster::shader
