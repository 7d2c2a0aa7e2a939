// Kernel sources are compiled once for each instruction set, into a namespace named after it.
#pragma once

#include <cstdint>

namespace vitrine::raster {

enum class Isa : uint8_t { Plain, Sse2, Avx2, Neon };

// Whether this build has kernels for `isa` and this processor can run them.
bool isAvailable(Isa isa);
Isa bestIsa();
const char* nameOf(Isa isa);

}  // namespace vitrine::raster

// VITRINE_DECLARE_FOR_EACH_ISA(const Table& table()) declares a function that a kernel source defines.
// VITRINE_FOR_ISA(isa, table)() calls the one for an available instruction set. A NEON build leaves the
// plain kernels out: they would be dead weight in firmware.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declarations and names
// clang-format off
#define VITRINE_DECLARE_FOR_EACH_ISA(...) \
    namespace plain { __VA_ARGS__; } \
    namespace sse2 { __VA_ARGS__; } \
    namespace avx2 { __VA_ARGS__; } \
    namespace neon { __VA_ARGS__; }
// clang-format on

#if defined(__ARM_NEON)
#define VITRINE_FOR_ISA(isa, name) (static_cast<void>(isa), neon::name)
#elif defined(__x86_64__)
#define VITRINE_FOR_ISA(isa, name) ((isa) == Isa::Avx2 ? avx2::name : (isa) == Isa::Sse2 ? sse2::name : plain::name)
#else
#define VITRINE_FOR_ISA(isa, name) (static_cast<void>(isa), plain::name)
#endif
// NOLINTEND(bugprone-macro-parentheses)
