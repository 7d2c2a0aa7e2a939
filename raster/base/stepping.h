// Loads and stores of a vector that step their pointer past it. ARM does that for free, but left to itself GCC
// works out each address anew, which costs as much as the access.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace vitrine::raster {

template <class Element>
[[gnu::always_inline]] inline void stepOn(Element*& pointer, ptrdiff_t count) {
    pointer += count;
#if defined(__ARM_NEON)
    asm("" : "+r"(pointer));  // hides the pointer's history
#endif
}

template <class Vector>
[[gnu::always_inline]] inline Vector loadNext(const uint8_t*& from) {
    Vector value;
#if defined(__ARM_NEON) && defined(__arm__)
    static_assert(sizeof value == 16);
    asm("vld1.8 {%e0, %f0}, [%1]!" : "=w"(value), "+r"(from) : "m"(*reinterpret_cast<const uint8_t(*)[16]>(from)));
#else
    std::memcpy(&value, from, sizeof value);
    stepOn(from, sizeof value);
#endif
    return value;
}

template <class Vector>
[[gnu::always_inline]] inline void storeNext(uint8_t*& to, Vector value) {
#if defined(__ARM_NEON) && defined(__arm__)
    static_assert(sizeof value == 16);
    asm("vst1.8 {%e2, %f2}, [%1]!" : "=m"(*reinterpret_cast<uint8_t(*)[16]>(to)), "+r"(to) : "w"(value));
#else
    std::memcpy(to, &value, sizeof value);
    stepOn(to, sizeof value);
#endif
}

// Several in a row. On AArch64, GCC 12 does not pair such accesses either.
template <class Vector, size_t Count>
[[gnu::always_inline]] inline void loadEachNext(const uint8_t*& from, Vector (&vectors)[Count]) {
#if defined(__aarch64__)
    if constexpr (Count == 4) {
        asm("ldp %q2, %q3, [%4, #32]\n\tldp %q0, %q1, [%4], #64"
            : "=w"(vectors[0]), "=w"(vectors[1]), "=w"(vectors[2]), "=w"(vectors[3]), "+r"(from)
            :
            : "memory");
        return;
    }
#endif
#pragma GCC unroll 4
    for (Vector& vector : vectors) vector = loadNext<Vector>(from);
}

template <class Vector, size_t Count>
[[gnu::always_inline]] inline void storeEachNext(uint8_t*& to, const Vector (&vectors)[Count]) {
#if defined(__aarch64__)
    if constexpr (Count == 4) {
        asm volatile("stp %q3, %q4, [%0, #32]\n\tstp %q1, %q2, [%0], #64"
                     : "+r"(to)
                     : "w"(vectors[0]), "w"(vectors[1]), "w"(vectors[2]), "w"(vectors[3])
                     : "memory");
        return;
    }
#endif
#pragma GCC unroll 4
    for (const Vector vector : vectors) storeNext(to, vector);
}

template <class Vector>
[[gnu::always_inline]] inline void storePairNext(uint8_t*& to, Vector first, Vector second) {
#if defined(__aarch64__)
    asm("stp %q2, %q3, [%1], #32" : "=m"(*reinterpret_cast<uint8_t(*)[32]>(to)), "+r"(to) : "w"(first), "w"(second));
#else
    storeNext(to, first);
    storeNext(to, second);
#endif
}

}  // namespace vitrine::raster
