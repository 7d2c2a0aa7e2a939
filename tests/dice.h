// Seeded random choices that are the same on every machine, which those of <random>'s distributions are not.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

namespace vitrine::test {

class Dice {
public:
    explicit Dice(uint64_t seed) : state_(seed * 0x9e3779b97f4a7c15U + 1) {}

    uint32_t bits() {
        state_ = state_ * 6364136223846793005U + 1442695040888963407U;
        return uint32_t(state_ >> 32);
    }
    uint32_t below(uint64_t limit) { return uint32_t(bits() * limit >> 32); }
    // Both ends are possible.
    int32_t between(int32_t low, int32_t high) { return low + int32_t(below(high - low + 1)); }
    float real(float low, float high) { return low + (high - low) * float(bits() >> 8) * 0x1p-24F; }
    bool oneIn(uint32_t chances) { return below(chances) == 0; }
    template <class Enum>
    Enum upTo(Enum last) {
        return Enum(between(0, last));
    }
    template <class Item>
    Item pick(std::initializer_list<Item> items) {
        return items.begin()[below(items.size())];
    }
    template <class Item>
    Item pick(const std::vector<Item>& items) {
        return items[below(items.size())];
    }

private:
    uint64_t state_;
};

}  // namespace vitrine::test
