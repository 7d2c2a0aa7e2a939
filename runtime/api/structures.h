// Vulkan's two conventions for passing structures: pNext chains, and arrays that are counted and then filled.
#pragma once

#include <span>

#include "raster/base/vector.h"
#include "runtime/api/entry.h"

namespace vitrine {

inline const void* findStructure(const void* next, VkStructureType type) {
    const auto* link = static_cast<const VkBaseInStructure*>(next);
    while (link && link->sType != type) link = link->pNext;
    return link;
}

// The structure of that type in an input chain, or null.
template <class T>
const T* findInput(const void* next, VkStructureType type) {
    return static_cast<const T*>(findStructure(next, type));
}

// The structure of that type in an output chain, or null.
template <class T>
T* findOutput(const void* next, VkStructureType type) {
    return const_cast<T*>(findInput<T>(next, type));
}

// Copies every structure of that type in a chain. False when memory runs out.
template <class T>
[[nodiscard]] bool collectInputs(const void* next, VkStructureType type, Vector<T>& copies) {
    for (const T* found = findInput<T>(next, type); found; found = findInput<T>(found->pNext, type)) {
        if (!copies.push(*found)) return false;
    }
    return true;
}

// Two-call enumeration:
//     OutputArray out(count, values);
//     for (...) if (auto* slot = out.next()) *slot = ...;
//     return out.result();
template <class T>
class OutputArray {
public:
    OutputArray(uint32_t* count, T* values) : count_(count), values_(values), capacity_(values ? *count : 0) {
        *count = 0;
    }

    // Null when only counting, or when the array is full.
    T* next() {
        if (values_ && *count_ == capacity_) {
            result_ = VK_INCOMPLETE;
            return nullptr;
        }
        const uint32_t index = (*count_)++;
        return values_ ? values_ + index : nullptr;
    }

    void push(const T& value) {
        if (T* slot = next()) *slot = value;
    }

    VkResult result() const { return result_; }

private:
    uint32_t* count_;
    T* values_;
    uint32_t capacity_;
    VkResult result_ = VK_SUCCESS;
};

}  // namespace vitrine
