#include "raster/shader/stages/stage.h"

namespace vitrine::raster::shader {
namespace {

constexpr uint32_t kIterationsPerReading = 64;

}  // namespace

const Stage* jumpIfZero(const Stage* stage, Batch& batch) {
    const uint32_t word = *reinterpret_cast<const uint32_t*>(batch.bound + stage->operands[0]);
    return stage + (word ? 1 : stage->result);
}

const Stage* repeat(const Stage* stage, Batch& batch) {
    batch.timedOut = ++batch.iterations % kIterationsPerReading == 0 && batch.cpuTime.exceeded(batch.timeLimit);
    return batch.timedOut ? nullptr : stage - stage->result;
}

const Stage* finish(const Stage*, Batch&) { return nullptr; }

}  // namespace vitrine::raster::shader
