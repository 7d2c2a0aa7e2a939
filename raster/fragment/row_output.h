// From a row program's registers to the target.
#pragma once

#include "raster/fragment/row_shader.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {

// A rectangle of the target, and the lanes that were shaded for it. Pixel (x, y) of it takes lane
// firstLane + x * (alongX ? 1 : 0) + y * pitch, so one lane may stand for a row, a column or all of it.
struct Patch {
    Rect area;
    int32_t firstLane, pitch;
    bool alongX;
};

// For a target that takes bytes: makes the job's pixels of the first lanes.
void packPixels(RowJob& job, int32_t lanes);
// Makes pixels straight in the target, for a patch that has a lane for each and whose width is whole planes.
void replacePixels(const RowJob& job, const Patch& patch);
// packPixels and blendPixels in one, for a patch that has a lane for each pixel, where one weight makes the colour, as
// in text. False, with nothing done, where there is no such kernel.
bool blendWeights(const RowJob& job, const Patch& patch);
// Whether a pixel of zero, which then stands for a discarded one, leaves the target as it is.
bool ignoresZero(const RowOutput& output);
// From the job's pixels.
void blendPixels(const RowJob& job, const Patch& patch);

// For any other target, from the registers.
void writeFloats(const RowJob& job, const Patch& patch);

}  // namespace vitrine::raster::VITRINE_ISA
