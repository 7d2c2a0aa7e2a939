#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

#include "kms/base/assert.h"
#include "kms/base/host.h"

namespace vitrine::kms {

// The base of an object that its host destroys when the last reference goes. Whoever creates it has the first.
template <class Derived>
class Counted {
public:
    explicit Counted(const Host& host) : host_(host) {}

    void retain() { references_.fetch_add(1, std::memory_order_relaxed); }
    [[gnu::noinline]] void release() {
        const uint32_t before = references_.fetch_sub(1, std::memory_order_acq_rel);
        KMS_ASSERT(before > 0);
        if (before == 1) host_.destroy(static_cast<Derived*>(this));
    }

private:
    const Host& host_;
    std::atomic<uint32_t> references_ = 1;
};

// Keeps a Counted object alive, with a reference of its own.
template <class T>
class Reference {
public:
    Reference() = default;
    explicit Reference(T* object) : object_(object) {
        if (object_) object_->retain();
    }
    Reference(const Reference& other) : Reference(other.object_) {}
    Reference& operator=(Reference other) {
        std::swap(object_, other.object_);
        return *this;
    }
    ~Reference() {
        if (object_) object_->release();
    }

    explicit operator bool() const { return object_ != nullptr; }
    const T& operator*() const { return *object_; }
    const T* operator->() const { return object_; }
    bool operator==(const Reference&) const = default;

private:
    T* object_ = nullptr;
};

}  // namespace vitrine::kms
