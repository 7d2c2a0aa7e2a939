#pragma once

#include <cstdint>
#include <type_traits>

#include "raster/base/allocator.h"

namespace vitrine {

// Bump allocation. `reset` keeps the blocks, so repeated work stops allocating. The allocator must outlive it.
class Arena {
public:
    static constexpr size_t kMaxAlignment = 64;

    explicit Arena(const Allocator& allocator, size_t blockSize = 16384)
        : allocator_(&allocator), blockSize_(blockSize) {}
    explicit Arena(Allocator&&, size_t = 0) = delete;
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena() { release(); }

    [[nodiscard]] void* allocate(size_t size, size_t alignment = 8) {
        const uintptr_t start = alignUp(next_, alignment);
        if (start >= end_ || size > end_ - start) return allocateFromNextBlock(size);
        next_ = start + size;
        return reinterpret_cast<void*>(start);
    }

    // Uninitialised room for `count` values.
    template <class T>
    [[nodiscard]] T* array(size_t count) {
        static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kMaxAlignment);
        return count > SIZE_MAX / sizeof(T) ? nullptr : static_cast<T*>(allocate(count * sizeof(T), alignof(T)));
    }

    template <class T>
    [[nodiscard]] T* copy(const T& value) {
        T* memory = array<T>(1);
        return memory ? new (memory) T(value) : nullptr;
    }

    // Bytes in the blocks opened since the last reset.
    size_t used() const { return used_; }
    void reset();
    void release();

private:
    struct alignas(kMaxAlignment) Block {
        Block* next;
        size_t size;
    };

    void* allocateFromNextBlock(size_t size);

    const Allocator* allocator_;
    size_t blockSize_;
    Block* first_ = nullptr;
    Block* current_ = nullptr;
    uintptr_t next_ = 0;
    uintptr_t end_ = 0;
    size_t used_ = 0;
};

}  // namespace vitrine
