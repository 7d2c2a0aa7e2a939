// Handles, and the one way in which objects are created and destroyed.
#pragma once

#include <span>

#include "raster/base/allocator.h"
#include "runtime/api/entry.h"

namespace vitrine {

// A new object may lie where an old one did, and must not inherit what vkSetPrivateData gave that one.
void forgetPrivateData(uint64_t handle);

// Non-dispatchable handles are pointers on 64-bit targets and uint64_t on the others.
template <class Self, class HandleType>
class Object {
public:
    using Handle = HandleType;

    Object() { forgetPrivateData(reinterpret_cast<uintptr_t>(static_cast<Self*>(this))); }
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;

    static Self* from(Handle handle) {
        if constexpr (std::is_pointer_v<Handle>) {
            return reinterpret_cast<Self*>(handle);
        } else {
            return reinterpret_cast<Self*>(uintptr_t(handle));
        }
    }

    Handle handle() const { return Handle(reinterpret_cast<uintptr_t>(static_cast<const Self*>(this))); }
};

constexpr uintptr_t kLoaderMagic = 0x01CDC0DE;

// The loader keeps its dispatch table in the first word, so this is the first base of a class without virtuals.
template <class Self, class Handle>
class DispatchableObject : public Object<Self, Handle> {
public:
    // The loader expects to find this value in every object that it is handed.
    void resetLoaderData() { loaderData_ = kLoaderMagic; }

private:
    uintptr_t loaderData_ = kLoaderMagic;
};

// Allocates and constructs a T. What T declares decides the details:
//   static size_t trailingBytes(args...)   that many more bytes follow the object, see `trailing`
//   T(const Allocator&, args...)           it is given the allocator it came from; otherwise T(args...)
//   VkResult initialise(args...)           the part that can fail; on failure T is destroyed again
template <class T, class... Args>
[[nodiscard]] VkResult createObject(const Allocator& allocator, typename T::Handle* handle, Args&&... args) {
    *handle = VK_NULL_HANDLE;
    size_t size = sizeof(T);
    if constexpr (requires { T::trailingBytes(args...); }) size += T::trailingBytes(args...);
    void* memory = allocator.allocate(size, alignof(T));
    if (!memory) return VK_ERROR_OUT_OF_HOST_MEMORY;
    T* object;
    if constexpr (std::is_constructible_v<T, const Allocator&, Args&...>) {
        object = new (memory) T(allocator, args...);
    } else {
        object = new (memory) T(args...);
    }
    if constexpr (requires { object->initialise(args...); }) {
        if (const VkResult result = object->initialise(args...); result != VK_SUCCESS) {
            allocator.destroy(object);
            return result;
        }
    }
    *handle = object->handle();
    return VK_SUCCESS;
}

// The array that `trailingBytes` made room for.
template <class Element, class T>
auto* trailing(T* object) {
    static_assert(alignof(Element) <= alignof(T));
    return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const Element, Element>*>(object + 1);
}

}  // namespace vitrine
