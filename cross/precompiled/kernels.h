// What library.h holds, and the vector intrinsics.
#include "cross/precompiled/library.h"

#if defined(VITRINE_ISA_NEON)
#include <arm_neon.h>
#elif defined(VITRINE_ISA_AVX2)
#include <immintrin.h>
#endif
