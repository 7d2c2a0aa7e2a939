// Makes row programs while tiles are drawn, and keeps them for the primitives and tiles that follow. It belongs to one
// thread and one set of draws, and never allocates.
//
// A program serves every primitive of a draw whose constant inputs are the same and whose other inputs change in the
// same directions, such as the glyphs of a text, unless making it looked at the others' numbers. Either way, what a
// primitive gets depends on that primitive alone, and not on what the cache holds.
#pragma once

#include "raster/shader/specialize/algebra.h"
#include "raster/shader/specialize/row_emitter.h"

namespace vitrine::raster::shader {

class Specializer {
public:
    Specializer() {}  // NOLINT(modernize-use-equals-default): the buffers stay untouched, and so do their pages

    // Null when the primitive is better left to quads. The program lasts until the next call. `isLikeLast` says
    // that the draw, the constant inputs and the directions of the others are those of the call before.
    RowProgram* find(const Specialization& specialization, bool isLikeLast) {
        const bool fitsLast = isLikeLast && last_.program && last_.steps <= stepsFor(specialization.pixels) &&
                              lastIsLarge_ == Algebra::isLarge(specialization.pixels);
        return fitsLast ? last_.program : lookUp(specialization);
    }

private:
    struct Entry {
        uint64_t key;
        // Null when none could be made.
        RowProgram* program;
        // How many it took, or how many were too few.
        uint16_t steps;
        bool ranOutOfSteps;
        // The entries for single primitives lie under other keys, so this one only says to look there.
        bool isForOnePrimitive;
    };

    static uint32_t stepsFor(const Rect& pixels) {
        // A step costs about as much as a stage does for a hundred pixels, so these bound what a primitive can lose by
        // it.
        constexpr uint32_t kStepsForEachPixel = 4, kMaxSteps = 1 << 14;
        return std::min(uint32_t(pixels.area()), kMaxSteps / kStepsForEachPixel) * kStepsForEachPixel;
    }
    RowProgram* lookUp(const Specialization& specialization);
    Entry& entryFor(uint64_t key) { return entries_[key % std::size(entries_)]; }
    Entry make(const Specialization& specialization, uint32_t steps);

    // What was last found, if it serves more than one primitive.
    Entry last_{};
    bool lastIsLarge_ = false;
    Entry entries_[256]{};
    size_t usedBytes_ = 0, programCount_ = 0;
    Residual residual_;
    RowEmitter emitter_;
    Term values_[Tape::kMaxEntries];
    // An unrolled blur takes tens of kilobytes, and a row of tiles may come back to a dozen of them.
    alignas(16) uint8_t programs_[512 << 10];
};

}  // namespace vitrine::raster::shader
