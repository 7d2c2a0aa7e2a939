#include "raster/shader/specialize/row_program.h"

#include "raster/base/assert.h"

namespace vitrine::raster::shader {

bool RowProgram::aim(Affine* values, uint32_t inputCount, const Rect& pixels) {
    Affine* next = values + inputCount;
    for (const AffineStep& step : affineSteps) {
        *next++ = values[step.operands[0]].scaled(step.weights[0], step.constant) +
                  values[step.operands[1]].scaled(step.weights[1]);
    }
    for (const AffineUse& use : affineUses) {
        const Affine& value = values[use.value];
        auto& terms = *reinterpret_cast<LinearTerms*>(words + use.terms);
        terms.constant = value.value;
        terms.weights[0] = use.startsWithY ? value.perY : value.perX;
        terms.weights[1] = value.perY;
    }
    for (const SamplerUse& use : samplerUses) {
        const auto texels = [&](int axis) {
            return values[use.values[axis]].scaled(use.scales[axis], use.shifts[axis]);
        };
        if (!reinterpret_cast<RowSampleAccess*>(words + use.access)->sampler.aim(texels(0), texels(1), pixels))
            return false;
    }
    return true;
}

void RowProgram::run(uint8_t* workspace, uint32_t lanes, const RowBlock* block) const {
    VITRINE_ASSERT(lanes > 0 && lanes <= maxLanes && (block || !needsBlocks));
    Batch batch{.workspace = workspace, .bound = words, .lanes = lanes, .tables = &tables, .block = block};
    for (const Stage *stage = stages.data(), *end = stage + stages.size(); stage != end;)
        stage = stage->run(stage, batch);
}

}  // namespace vitrine::raster::shader
