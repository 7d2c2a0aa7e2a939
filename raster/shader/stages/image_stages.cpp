// Hands image accesses to the sampling kernels.
#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {
namespace {

// An access's operands, in the form that the kernels take.
struct Operands {
    Operands(const Stage* stage, const Batch& running)
        : batch(running),
          access(batch.tables->images[stage->operands[0]]),
          kernels(*batch.tables->sampling),
          texture(batch.descriptor(access.operands[Image]).texture),
          results{result(0), result(1), result(2), result(3)} {}

    Register* result(int channel) const { return batch.optional(access.results[channel]); }
    const Register* operator[](int operand) const { return batch.optional(access.operands[operand]); }
    const Sampler* sampler() const { return batch.descriptor(access.operands[ImageSampler]).sampler; }

    SampleRequest sampleRequest() const {
        SampleRequest request;
        for (int i = 0; i < 4; ++i) request.coordinates[i] = (*this)[Coordinate + i];
        for (int i = 0; i < 3; ++i) {
            request.gradientX[i] = (*this)[GradientX + i];
            request.gradientY[i] = (*this)[GradientY + i];
            request.offset[i] = int32_t(access.operands[Offset + i]);
        }
        request.levelSource = LevelSource(access.mode.levelSource);
        request.level = (*this)[Level];
        request.reference = (*this)[Reference];
        request.gatherComponent = int32_t{access.mode.gatherComponent};
        return request;
    }

    TexelRequest texelRequest() const {
        TexelRequest request;
        for (int i = 0; i < 3; ++i) {
            request.coordinates[i] = (*this)[Coordinate + i];
            request.offset[i] = int32_t(access.operands[Offset + i]);
        }
        request.level = (*this)[Level];
        request.sample = (*this)[SampleIndex];
        return request;
    }

    const Batch& batch;
    const ImageAccess& access;
    const SampleKernels& kernels;
    const Texture* texture;
    Results results;
};

const Stage* sample(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    operands.kernels.sample(operands.texture, operands.sampler(), operands.sampleRequest(), batch.lanes,
                            operands.results);
    return stage + 1;
}

const Stage* queryLevel(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    operands.kernels.queryLevel(operands.texture, operands.sampler(), operands.sampleRequest(), batch.lanes,
                                operands.results);
    return stage + 1;
}

const Stage* querySize(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    operands.kernels.querySize(operands.texture, operands[Level], batch.lanes, operands.results);
    return stage + 1;
}

const Stage* fetch(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    operands.kernels.fetch(operands.texture, operands.texelRequest(), batch.lanes, operands.results);
    return stage + 1;
}

const Stage* locate(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    if (Register* offsets = operands.results[0]) {
        operands.kernels.locate(operands.texture, operands.texelRequest(), batch.lanes, *offsets);
    }
    return stage + 1;
}

const Stage* write(const Stage* stage, Batch& batch) {
    const Operands operands(stage, batch);
    const Register* const values[4]{operands[Texel], operands[Texel + 1], operands[Texel + 2], operands[Texel + 3]};
    if (const Register* mask = operands[WriteMask]) {
        operands.kernels.write(operands.texture, operands.texelRequest(), batch.lanes, *mask, values);
    }
    return stage + 1;
}

}  // namespace

StageFunction imageStage(Op op) {
    switch (op) {
        case Op::Sample: return sample;
        case Op::QueryLevel: return queryLevel;
        case Op::QuerySize: return querySize;
        case Op::Locate: return locate;
        case Op::WriteTexel: return write;
        default: return fetch;
    }
}

}  // namespace vitrine::raster::shader
