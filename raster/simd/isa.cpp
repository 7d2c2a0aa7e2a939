#include "raster/simd/isa.h"

#include <initializer_list>

#if __FINITE_MATH_ONLY__
#error "Shaders need NaN and infinity. Put no -ffast-math after the library's own flags."
#endif

namespace vitrine::raster {

bool isAvailable(Isa isa) {
#if defined(__ARM_NEON)
    return isa == Isa::Neon;
#elif defined(__x86_64__)
    if (isa != Isa::Avx2) return isa != Isa::Neon;
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return isa == Isa::Plain;
#endif
}

Isa bestIsa() {
    for (const Isa isa : {Isa::Neon, Isa::Avx2, Isa::Sse2}) {
        if (isAvailable(isa)) return isa;
    }
    return Isa::Plain;
}

const char* nameOf(Isa isa) {
    switch (isa) {
        case Isa::Sse2: return "sse2";
        case Isa::Avx2: return "avx2";
        case Isa::Neon: return "neon";
        default: return "plain";
    }
}

}  // namespace vitrine::raster
