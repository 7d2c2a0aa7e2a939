#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

#include "raster/base/allocator.h"
#include "raster/base/assert.h"

namespace vitrine {

// A growable array of plain values whose growth can fail. The allocator must outlive it.
template <class T>
class Vector {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    explicit Vector(const Allocator& allocator) : allocator_(&allocator) {}
    explicit Vector(Allocator&&) = delete;
    Vector(const Vector&) = delete;
    Vector& operator=(const Vector&) = delete;
    ~Vector() { allocator_->free(data_); }

    [[nodiscard]] bool reserve(size_t count) { return count <= capacity_ || grow(count); }

    // New elements are value-initialised.
    [[nodiscard]] bool resize(size_t count) {
        if (!reserve(count)) return false;
        for (size_t i = size_; i < count; ++i) new (data_ + i) T();
        size_ = count;
        return true;
    }

    [[nodiscard]] bool push(T value) {
        if (!reserve(size_ + 1)) return false;
        new (data_ + size_++) T(value);
        return true;
    }

    void pop() { --size_; }
    void clear() { size_ = 0; }
    void erase(size_t index) {
        std::memmove(static_cast<void*>(data_ + index), data_ + index + 1, (--size_ - index) * sizeof(T));
    }

    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T* data() { return data_; }
    const T* data() const { return data_; }
    T* begin() { return data_; }
    T* end() { return data_ + size_; }
    const T* begin() const { return data_; }
    const T* end() const { return data_ + size_; }
    T& back() { return (*this)[size_ - 1]; }
    T& operator[](size_t index) {
        VITRINE_ASSERT(index < size_);
        return data_[index];
    }
    const T& operator[](size_t index) const {
        VITRINE_ASSERT(index < size_);
        return data_[index];
    }

private:
    [[gnu::noinline]] bool grow(size_t count) {
        if (count < capacity_ * 2) count = capacity_ * 2;
        if (count > SIZE_MAX / 2 / sizeof(T)) return false;
        T* larger = static_cast<T*>(allocator_->allocate(count * sizeof(T), alignof(T)));
        if (!larger) return false;
        if (size_) std::memcpy(static_cast<void*>(larger), data_, size_ * sizeof(T));
        allocator_->free(data_);
        data_ = larger;
        capacity_ = count;
        return true;
    }

    const Allocator* allocator_;
    T* data_ = nullptr;
    size_t size_ = 0;
    size_t capacity_ = 0;
};

}  // namespace vitrine
