#include "raster/shader/specialize/specializer.h"

#include <algorithm>
#include <utility>

#include "raster/base/signature.h"
#include "raster/shader/specialize/partial_evaluator.h"

namespace vitrine::raster::shader {
namespace {

uint32_t inputCountOf(const Tape& tape) { return tape.varyingCount + (tape.usesBuiltIns ? BuiltInInputCount : 0); }

uint64_t kindKeyOf(const Specialization& specialization) {
    // A draw has its own bound block.
    Signature key(reinterpret_cast<uintptr_t>(specialization.bound));
    key.add(uint32_t(reinterpret_cast<uintptr_t>(specialization.tape)),
            Algebra::isLarge(specialization.pixels) + 2 * specialization.targetTakesBytes);
    for (const Affine& input : std::span(specialization.inputs, inputCountOf(*specialization.tape))) {
        const uint32_t axes = input.axes();
        key.add(axes ? 0 : std::bit_cast<uint32_t>(input.value), axes);
    }
    return key.value();
}

uint64_t primitiveKeyOf(const Specialization& specialization, uint64_t kindKey) {
    return Signature(kindKey)
        .addBytes(&specialization.pixels, sizeof(Rect))
        .addBytes(specialization.inputs, inputCountOf(*specialization.tape) * sizeof(Affine))
        .value();
}

}  // namespace

RowProgram* Specializer::lookUp(const Specialization& specialization) {
    const uint32_t steps = stepsFor(specialization.pixels);
    last_ = {};
    lastIsLarge_ = Algebra::isLarge(specialization.pixels);
    const uint64_t kindKey = kindKeyOf(specialization);
    uint64_t key = kindKey;
    if (entryFor(key).key == key && entryFor(key).isForOnePrimitive) key = primitiveKeyOf(specialization, kindKey);
    if (const Entry& known = entryFor(key); known.key == key && (!known.ranOutOfSteps || known.steps >= steps)) {
        if (key == kindKey) last_ = known;
        return known.steps <= steps ? known.program : nullptr;
    }

    Entry made = make(specialization, steps);
    made.key = residual_.isForOnePrimitive ? primitiveKeyOf(specialization, kindKey) : kindKey;
    if (residual_.isForOnePrimitive) entryFor(kindKey) = {kindKey, nullptr, 0, false, true};
    entryFor(made.key) = made;
    return made.program;
}

Specializer::Entry Specializer::make(const Specialization& specialization, uint32_t steps) {
    const uint32_t most = steps;
    const Evaluation outcome = evaluatePartially(specialization, values_, residual_, steps);
    Entry entry{0, nullptr, uint16_t(std::min(steps, most)), outcome == Evaluation::OutOfSteps, false};
    if (outcome != Evaluation::Done || !emitter_.emit(specialization, residual_)) return entry;

    const size_t bytes = emitter_.bytes();
    if (bytes > sizeof programs_) return entry;
    // Starting again when the table is full keeps small programs from touching all the pages.
    if (bytes > sizeof programs_ - usedBytes_ || programCount_ == std::size(entries_)) {
        std::fill(std::begin(entries_), std::end(entries_), Entry{});
        usedBytes_ = programCount_ = 0;
    }
    ++programCount_;
    entry.program = emitter_.copyTo(programs_ + std::exchange(usedBytes_, usedBytes_ + bytes));
    return entry;
}

}  // namespace vitrine::raster::shader
