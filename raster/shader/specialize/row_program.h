// A fragment shader specialised for one kind of primitive, to run over rows of pixels.
#pragma once

#include "raster/shader/specialize/tape.h"

namespace vitrine::raster::shader {

// What a program is specialised for.
struct Specialization {
    const Tape* tape;
    const void* bound;
    // By tape input. One that does not change holds any 32 bits.
    const Affine* inputs;
    // The primitive's bounds, counted as the inputs count pixels.
    Rect pixels;
    // Whether the target holds nothing outside 0..1, and whether it is blended a byte a channel.
    bool targetClamps, targetTakesBytes;
    bool samplesRows;
};

// Where the colour is after a run. The last three are only for targets that take bytes.
enum class ColourForm : uint8_t {
    // In four registers.
    Channels,
    // In three registers, under a constant alpha.
    ConstantAlpha,
    // Constant, under an alpha in the first register.
    ConstantColour,
    // Between two constant colours, by a weight from 0 to 1 in the first register.
    Ramp,
    Constant,
};

// The affine values of a program are its inputs, and then one for each of these.
struct AffineStep {
    uint16_t operands[2];
    float weights[2], constant;
};

// A linear stage that spreads an affine value over a register.
struct AffineUse {
    uint32_t value;
    // The offset of its LinearTerms.
    uint32_t terms;
    // Its first term is x unless it changes along y alone.
    bool startsWithY;
};

// A row sampler whose coordinates, in texels, are affine values times a scale plus a shift.
struct SamplerUse {
    uint16_t values[2];
    float scales[2], shifts[2];
    // The offset of its RowSampleAccess.
    uint32_t access;
};

// What a stage computes, for bounding it. Undefined where nothing is known of the result.
struct StageMeaning {
    Op op;
    uint8_t form;
    bool isJump;
};

struct RowProgram {
    static constexpr uint32_t kMaxAffineSteps = 128;
    static constexpr uint32_t kMaxAffineValues = kMaxVaryings + BuiltInInputCount + kMaxAffineSteps;
    static constexpr uint32_t kWorkspaceBytes = 64 << 10;

    // Fits the program to one of the primitives that it was made for. `values` begins with the inputs, and has room
    // for the rest. False when a texture lies too steep for the row sampler.
    [[nodiscard]] bool aim(Affine* values, uint32_t inputCount, const Rect& pixels);
    // `block` may be null unless `needsBlocks`.
    void run(uint8_t* workspace, uint32_t lanes, const RowBlock* block) const;

    std::span<const Stage> stages;
    const StageMeaning* meanings;
    // Uniform operands, and what else the stages refer to.
    uint8_t* words;
    StageTables tables;
    std::span<const AffineStep> affineSteps;
    std::span<const AffineUse> affineUses;
    std::span<const SamplerUse> samplerUses;

    uint32_t maxLanes;
    // The registers in which the caller gives each lane's pixel, as floats; kAbsent when they are not read.
    uint32_t x, y;
    // Whether lanes must be the pixels of a RowBlock, and whether that must be whole 2x2 quads.
    bool needsBlocks, needsQuads;
    bool samples;

    ColourForm form;
    uint32_t colour[4];
    // The constant channels, or the two ends of a ramp.
    float constants[2][4];
    // The mask of the lanes that are not discarded, or kAbsent. It is known not to be empty if absent.
    uint32_t kept;
    bool discardsAll;
};

}  // namespace vitrine::raster::shader
