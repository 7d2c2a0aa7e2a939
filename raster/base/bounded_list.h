#pragma once

#include <cstdint>
#include <span>

namespace vitrine::raster {

// A list of plain values that never allocates. Once it is full, each new element takes the place of the last, so
// that its user may carry on and ask `overflowed` once at the end.
template <class T, uint32_t Capacity>
class BoundedList {
public:
    BoundedList() {}  // NOLINT(modernize-use-equals-default): the elements stay untouched, and so do their pages

    // Returns its index.
    uint32_t add(const T& element) {
        if (size_ == Capacity) [[unlikely]] {
            overflowed_ = true;
            --size_;
        }
        elements_[size_] = element;
        return size_++;
    }
    T takeLast() { return elements_[--size_]; }
    void clear() {
        size_ = 0;
        overflowed_ = false;
    }

    bool overflowed() const { return overflowed_; }
    uint32_t size() const { return size_; }
    T& operator[](uint32_t index) { return elements_[index]; }
    const T& operator[](uint32_t index) const { return elements_[index]; }
    std::span<T> all() { return {elements_, size_}; }
    std::span<const T> all() const { return {elements_, size_}; }

private:
    uint32_t size_ = 0;
    bool overflowed_ = false;
    union {
        T elements_[Capacity];
    };
};

}  // namespace vitrine::raster
