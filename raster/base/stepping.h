// Loads and stores of a vector that step their pointer past it. ARM does that for free, but left to itself GCC
// works out each address anew, which costs as much as the access.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace vitrine::raster {

template <class Element>
[[gnu::always_inline]] inline void stepOn(Element*& pointer, size_t count) {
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

}  // namespace vitrine::raster
