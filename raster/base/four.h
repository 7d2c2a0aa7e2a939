// Four words at a time, for the few loops outside the kernels. Every target has vectors of this size.
#pragma once

#include <cstdint>
#include <cstring>

namespace vitrine::raster {

using Four = uint32_t __attribute__((vector_size(16)));

inline Four loadFour(const void* from) {
    Four words;
    std::memcpy(&words, from, sizeof words);
    return words;
}

inline void storeFour(void* to, Four words) { std::memcpy(to, &words, sizeof words); }

inline uint32_t commonBits(Four words) { return words[0] & words[1] & words[2] & words[3]; }

}  // namespace vitrine::raster
