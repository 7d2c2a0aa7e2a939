// A fragment shader's graph as it is kept for specialising: its live, varying nodes in order, in compact form.
#pragma once

#include <span>

#include "raster/shader/stages/row_stages.h"

namespace vitrine::raster::shader {

// The index of a tape entry. Entry zero is the constant zero, and stands for an operand or a guard that is absent.
using TapeIndex = uint16_t;

// The inputs of a tape are the shader's varyings, in the order of Interface::inputs, and then these.
enum BuiltInInput : uint8_t { InputFragCoord, InputFrontFacing = InputFragCoord + 4, BuiltInInputCount };

struct TapeEntry {
    Op op = Op::Constant;
    // Whether a last-bit change could flip a comparison, a rounding or a domain further on. It is then computed as
    // it was written, and not rearranged.
    bool isDelicate = false;
    TapeIndex guard = 0;
    TapeIndex operands[3]{};
    // Constant: the offset of its word in the bound block. Input: its index. Channel: its index. LoopEnd: the first
    // phi. A load: its index in `loads`. An image access: its index in `images`. Other queries: their descriptor.
    uint32_t immediate = 0;
};

// Its address is `displacement` plus the entry's first operand.
struct TapeLoad {
    // The offset of a descriptor in the bound block, or of a copy of the push constants.
    uint32_t source;
    uint32_t displacement;
    bool isPushConstants;
};

struct TapeImage {
    SampleMode mode;
    // Offsets in the bound block.
    uint32_t image, sampler;
    TapeIndex operands[ImageOperandCount];
};

struct Tape {
    static constexpr uint32_t kMaxEntries = 4096;

    std::span<const TapeEntry> entries;
    std::span<const TapeLoad> loads;
    std::span<const TapeImage> images;
    uint32_t varyingCount = 0;
    bool usesBuiltIns = false;
    // Whether it differentiates anything but an input, and so needs true values just outside the primitive.
    bool needsNeighbours = false;
    // Of location 0. Bit n of `writtenChannels` says whether it has channel n.
    TapeIndex colour[4]{};
    uint32_t writtenChannels = 0;
    // The lanes that are not discarded.
    TapeIndex kept = 0;

    const ArithmeticKernels* arithmetic = nullptr;
    const SampleKernels* sampling = nullptr;
    const RowKernels* rows = nullptr;
};

}  // namespace vitrine::raster::shader
