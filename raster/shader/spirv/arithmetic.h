// SPIR-V's arithmetic as formulas over the graph's operations.
#pragma once

#include <spirv/unified1/spirv.hpp>

#include "raster/shader/graph/builder.h"

namespace vitrine::raster::shader {

// The fields of a 32-bit float.
constexpr uint32_t kSignMask = 0x80000000, kInfinityBits = 0x7f800000;
constexpr uint32_t kMantissaBits = 23, kMantissaMask = (1U << kMantissaBits) - 1, kExponentBias = 127;

// One of SPIR-V's operations that work on scalars or component by component. False for any other.
bool lowerArithmetic(Builder& builder, spv::Op op, const Scalars (&operands)[4], bool mayFuse, Results results);
// OpSDot and its five relatives. A lone scalar is four packed bytes.
Value integerDot(Builder& builder, spv::Op op, Scalars a, Scalars b, Value addend);
// One instruction of GLSL.std.450. Modf and Frexp give their structure forms. False when it is not supported.
bool lowerGlsl(Builder& builder, uint32_t instruction, const Scalars (&operands)[3], Results results);

}  // namespace vitrine::raster::shader
