// What a shader may ask of the compiler. Past any of these, it is refused with a message that names the limit.
#pragma once

#include <cstdint>

namespace vitrine::raster::shader {

constexpr uint32_t kMaxModuleBytes = 4 << 20;
// Ids may be scattered up to SPIR-V's own bound.
constexpr uint32_t kMaxIds = 1 << 18, kMaxIdBound = (1 << 22) - 1;
constexpr uint32_t kMaxTypeDepth = 32;
// In one value: what is loaded, stored or passed whole.
constexpr uint32_t kMaxValueScalars = 1 << 14;
// Selections and loops, through all calls.
constexpr uint32_t kMaxNesting = 1024;
constexpr uint32_t kMaxLoopDepth = 64;
constexpr uint32_t kMaxCallDepth = 32;
// Scalar operations after inlining.
constexpr uint32_t kMaxNodes = 1 << 18;
// Words and scalars that the compiler visits: this bounds its time and memory on any input.
constexpr uint32_t kMaxWork = 1 << 23;
// Values alive at once.
constexpr uint32_t kMaxRegisters = 4096;
// Shared variables, and the large arrays of all invocations of a batch.
constexpr uint32_t kMaxScratchBytes = 8 << 20;

}  // namespace vitrine::raster::shader
