#pragma once

#include "raster/simd/isa.h"

namespace vitrine::raster {

// The name of an operation that gives a wrong result, or "".
VITRINE_DECLARE_FOR_EACH_ISA(const char* firstWrongByteOperation(); const char* firstWrongFloatOperation())
// When it is decoded for filtering and encoded again; or -1.
VITRINE_DECLARE_FOR_EACH_ISA(int firstSrgbCodeThatChanges())
VITRINE_DECLARE_FOR_EACH_ISA(int smallTrianglesWithWrongSpans())

}  // namespace vitrine::raster
