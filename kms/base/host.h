// What kms/ needs from the program around it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>

#include "kms/base/error.h"

namespace vitrine::kms {

// The defaults use the C heap and say nothing.
struct Host {
    void* context = nullptr;
    void* (*allocate)(void* context, size_t size) = [](void*, size_t size) { return std::malloc(size); };
    void (*free)(void* context, void* memory) = [](void*, void* memory) { std::free(memory); };
    // For trouble that no call can return, such as a fallback or a failed recovery. Must not call into kms/.
    void (*warn)(void* context, const char* message) = [](void*, const char*) {};

    template <class T, class... Args>
    [[nodiscard]] T* create(Args&&... args) const {
        void* memory = allocate(context, sizeof(T));
        return memory ? new (memory) T(std::forward<Args>(args)...) : nullptr;
    }

    template <class T>
    void destroy(T* object) const {
        if (!object) return;
        const Host self = *this;  // this host may be a member of the object
        object->~T();
        self.free(self.context, object);
    }
};

[[gnu::format(printf, 2, 3)]] void warn(const Host& host, const char* format, ...);

// A temporary array of plain values; null when memory has run out.
template <class T>
class Scratch {
public:
    Scratch(const Host& host, size_t count)
        : host_(host), data_(static_cast<T*>(host.allocate(host.context, (count ? count : 1) * sizeof(T)))) {}
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        if (data_) host_.free(host_.context, data_);
    }

    T* data() const { return data_; }

private:
    const Host& host_;
    T* data_;
};

}  // namespace vitrine::kms
