// Shades a primitive along rows of pixels, with a program that was specialised for it (shader/specialize/). This is
// how nearly all of an interface's own shaders run. It needs a primitive without perspective and one colour attachment,
// and leaves depth, stencil and samples to its caller; anything else goes through batch.h, in quads.
//
// A pixel's colour depends on the primitive and the pixel alone, however the area is cut up.
#pragma once

#include "raster/blend/mode.h"
#include "raster/draw/coverage.h"
#include "raster/draw/draw.h"
#include "raster/shader/specialize/specializer.h"

namespace vitrine::raster {

struct RowShaderOptions {
    bool samplesRows = true, boundsCells = true;
};

// How a draw's colours reach its target.
struct RowOutput {
    Pixmap target;
    const VkPipelineColorBlendAttachmentState* state;
    const float* constants;
    const Format* format;
    // The state's, without what the shader does not write.
    uint32_t writeMask;
    // Whether it is blended a byte a channel. `blend` is for any format of four bytes.
    bool takesBytes;
    ByteBlend blend;
};

// What the kernels need of the primitive at hand, and their memory.
struct RowJob {
    RowJob() {}  // NOLINT(modernize-use-equals-default): the buffers stay untouched, and so do their pages

    const shader::RowProgram* program;
    RowOutput output;
    // The pixel that the program counts from.
    int32_t originX, originY;
    bool boundsCells;
    uint64_t shadedLanes = 0;

    alignas(64) uint8_t workspace[shader::RowProgram::kWorkspaceBytes];
    alignas(64) uint8_t scratch[RowBlock::kScratchBytes];
    alignas(64) uint32_t pixels[RowBlock::kMaxLanes + RowBlock::kOvershoot / 4];
};

VITRINE_DECLARE_FOR_EACH_ISA(void shadeRows(RowJob& job, const Rect& area, const Spans* spans))

// It belongs to one thread, and lasts no longer than the draws that it sees.
class RowShader {
public:
    // False with -Drow_shading=false.
    static bool isBuilt();
    // Whether the draw's shader and colour state allow it.
    static bool suits(const Pass& pass, const Draw& draw);
    static bool mayDiscard(const Draw& draw) { return draw.shader->interface().keptSamples != kUnused; }

    RowShader(Isa isa, RowShaderOptions options) : isa_(isa), options_(options) {}

    // The draw must suit. False when the primitive is better left to quads. `target` has one sample.
    [[nodiscard]] bool prepare(const Primitive& primitive, const Pixmap& target);
    // All of `area`, or the part of it that `spans` cover. It lies within the primitive's bounds and one tile.
    void shade(const Rect& area, const Spans* spans);

    // To another sample's plane.
    void moveTarget(uint8_t* data) { job_.output.target.data = data; }

    uint64_t shadedLanes() const { return job_.shadedLanes; }

private:
    void prepareOutput(const Draw& draw, const Pixmap& target);
    // False when they differ from those of the primitive before.
    bool takeConstants(const Primitive& primitive, uint32_t varyingCount);
    // `isLikeLast` stays true only while the same program would be made.
    bool findInputs(const Primitive& primitive, const shader::Tape& tape, bool& isLikeLast);

    Isa isa_;
    RowShaderOptions options_;
    const Draw* draw_ = nullptr;
    // The words of a vertex from its depth on, where all corners agree, and otherwise all ones.
    uint32_t constants_[kMaxVaryings + 4]{};
    // The varyings that are all ones there.
    uint8_t changing_[kMaxVaryings];
    uint32_t changingCount_ = 0;
    Affine values_[shader::RowProgram::kMaxAffineValues];
    RowJob job_;
    shader::Specializer specializer_;
};

}  // namespace vitrine::raster
