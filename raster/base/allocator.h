#pragma once

#include <vulkan/vulkan_core.h>

#include <cstddef>
#include <cstdlib>
#include <new>
#include <utility>

namespace vitrine {

// Host memory, from the application's callbacks when it gave any. Running out returns null.
class Allocator {
public:
    constexpr Allocator() = default;
    Allocator(const VkAllocationCallbacks* callbacks, VkSystemAllocationScope scope) : scope_(scope) {
        if (callbacks) callbacks_ = *callbacks;
    }

    // An object's own callbacks take the place of its parent's.
    Allocator forChild(const VkAllocationCallbacks* callbacks,
                       VkSystemAllocationScope scope = VK_SYSTEM_ALLOCATION_SCOPE_OBJECT) const {
        return {callbacks ? callbacks : &callbacks_, scope};
    }

    [[nodiscard]] void* allocate(size_t size, size_t alignment = alignof(std::max_align_t)) const {
        if (alignment < sizeof(void*)) alignment = sizeof(void*);
        if (size == 0) size = 1;
        if (callbacks_.pfnAllocation) return callbacks_.pfnAllocation(callbacks_.pUserData, size, alignment, scope_);
        void* memory = nullptr;
        return posix_memalign(&memory, alignment, size) == 0 ? memory : nullptr;
    }

    void free(void* memory) const {
        if (!memory) return;
        if (callbacks_.pfnFree) return callbacks_.pfnFree(callbacks_.pUserData, memory);
        std::free(memory);
    }

    template <class T, class... Args>
    [[nodiscard]] T* create(Args&&... args) const {
        void* memory = allocate(sizeof(T), alignof(T));
        return memory ? new (memory) T(std::forward<Args>(args)...) : nullptr;
    }

    template <class T>
    void destroy(T* object) const {
        if (!object) return;
        const Allocator self = *this;  // this allocator may be a member of the object
        object->~T();
        self.free(object);
    }

private:
    VkAllocationCallbacks callbacks_{};
    VkSystemAllocationScope scope_ = VK_SYSTEM_ALLOCATION_SCOPE_OBJECT;
};

template <class T>
constexpr T alignUp(T value, size_t powerOfTwo) {
    return (value + T(powerOfTwo - 1)) & ~T(powerOfTwo - 1);
}

}  // namespace vitrine
