// Takes the place of tape_recorder.cpp with -Drow_shading=false.
#include "raster/shader/program/tape_recorder.h"

namespace vitrine::raster::shader {

Tape TapeRecorder::record(std::span<const Port>, Isa) { return {}; }

}  // namespace vitrine::raster::shader
