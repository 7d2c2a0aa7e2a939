#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace vitrine::raster {

// A running 64-bit digest of everything that decides a tile's pixels. It guards against chance, not malice.
class Signature {
public:
    // 2^64 over the golden ratio, whose bits are evenly mixed.
    static constexpr uint64_t kOddConstant = 0x9e3779b97f4a7c15;

    // The default seed is the fraction of pi: any value would do.
    explicit Signature(uint64_t seed = 0x243f6a8885a308d3) : state_(seed) {}

    // Each step is a bijection, so two histories that differ in one word never collide. The second multiply
    // keeps a difference in the top bits from being cancelled by the next word.
    Signature& add(uint64_t word) {
        uint64_t mixed = (state_ ^ word) * kOddConstant;
        mixed = (mixed ^ mixed >> 32) * kOddConstant;
        state_ = mixed ^ mixed >> 29;
        return *this;
    }

    Signature& add(uint32_t low, uint32_t high) { return add(uint64_t(high) << 32 | low); }

    // The bytes must hold no padding.
    Signature& addBytes(const void* bytes, size_t size) {
        const auto* next = static_cast<const uint8_t*>(bytes);
        uint64_t word = 0;
        for (; size >= 8; size -= 8, next += 8) {
            std::memcpy(&word, next, 8);
            add(word);
        }
        if (size == 0) return *this;
        for (word = 0; size; --size) word = word << 8 | *next++;
        return add(word);
    }

    uint64_t value() const { return state_; }

private:
    uint64_t state_;
};

// A value that no earlier call returned: the signature of contents that nothing is known about.
uint64_t uniqueSignature();

}  // namespace vitrine::raster
