// Interval arithmetic over cells of pixels (Keeter, "Massively Parallel Rendering of Complex Closed-Form Implicit
// Surfaces", 2020). A row program is run on ranges in place of numbers, one cell a lane. Beside its range, each value
// carries the directions in which it can change within the cell. A minimum, a clamp or a select that the ranges decide
// takes the directions of the chosen side alone, and a range of one number has none. So the inside of a rounded box
// comes out constant, its upper edge changes along y alone, and only its corners change both ways.
//
// The answer is exact, not a guess. Each bound is computed by the very operations that the stages use, and rounding is
// monotonic, so it needs no margin; functions that are only approximated get one. A range that is not finite, or that
// could hide a NaN, is marked as unknown, and so is all that follows from it.
#pragma once

#include "raster/shader/specialize/row_program.h"

namespace vitrine::raster {

// What a register holds while `count` cells are bounded. Of a mask, `low` is whether it is certainly set, and `high`
// whether it may be.
struct IntervalRegister {
    static constexpr uint32_t kMaxCells = 32;
    // Beside kAlongX and kAlongY, which always come with it.
    static constexpr uint32_t kUnknown = 4;

    static IntervalRegister& at(uint8_t* workspace, uint32_t offset) {
        return *reinterpret_cast<IntervalRegister*>(workspace + offset);
    }

    // `count` lows, and straight after them `count` highs.
    float bounds[2 * kMaxCells];
    uint32_t axes[kMaxCells];
};

// `count` is whole vectors. The program must not sample or need blocks, and its x and y registers must be filled.
VITRINE_DECLARE_FOR_EACH_ISA(void boundCells(const shader::RowProgram& program, uint8_t* workspace, uint32_t count))

}  // namespace vitrine::raster
