// What kms/ needs from the program around it, and how it reports failure.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>

namespace vitrine::kms {

enum class Fault : uint8_t {
    None,
    OutOfMemory,         // host memory or descriptors
    OutOfScanoutMemory,  // the driver's pool
    NoCard,
    NoPermission,
    InUse,    // another DRM master, or a plane that another display holds
    Refused,  // the hardware cannot do what was asked
    Failed,   // a kernel call failed for another reason, which may pass
    CardGone,
};

struct Error {
    Fault fault = Fault::None;
    char message[255] = {};  // one line: the cause, then the remedy

    explicit operator bool() const { return fault != Fault::None; }
};

[[gnu::format(printf, 2, 3)]] Error fail(Fault fault, const char* format, ...);
Error outOfMemory();
// Whether a kernel call's negative errno blames the request, rather than the moment.
bool isRefusal(int result);
// For a kernel call that returned this negative errno: "subject: cannot action (cause); remedy".
Error failCall(int result, const char* subject, const char* action);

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
