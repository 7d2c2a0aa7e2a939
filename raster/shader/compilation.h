#pragma once

#include <memory>

#include "raster/base/arena.h"
#include "raster/base/vector.h"
#include "raster/shader/limits.h"
#include "raster/shader/program.h"

namespace vitrine::raster::shader {

// The memory, the budget and the outcome of one compilation. The first failure sticks. After it every pass goes on
// safely with harmless values, so only loops need to ask.
class Compilation {
public:
    Compilation(const Allocator& allocator, std::span<const uint32_t> code, Diagnostic& diagnostic)
        : allocator_(allocator), arena_(allocator_), code_(code), diagnostic_(diagnostic) {}

    const Allocator& allocator() const { return allocator_; }
    std::span<const uint32_t> code() const { return code_; }
    VkResult result() const { return result_; }
    bool ok() const { return result_ == VK_SUCCESS; }

    // The instruction that messages name, as a word offset; zero for none.
    uint32_t position() const { return position_; }
    void setPosition(uint32_t position) { position_ = position; }
    void pointAt(const uint32_t* instruction) { position_ = uint32_t(instruction - code_.data()); }

    // These return false, for the caller to pass on.
    [[gnu::format(printf, 2, 3)]] bool fail(const char* format, ...);
    bool failLimit(const char* what, uint32_t limit);
    bool failInvalid(const char* what);
    bool failMemory();
    // Leaves a message without failing.
    void remark(const char* text);

    // Counts towards kMaxWork. False once anything has failed.
    bool charge(size_t work);
    size_t work() const { return work_; }

    // Value-initialised; empty on failure.
    template <class T>
    std::span<T> array(size_t count) {
        if (!charge(count) || count == 0) return {};
        T* memory = arena_.array<T>(count);
        if (!memory) return failMemory(), std::span<T>{};
        std::uninitialized_value_construct_n(memory, count);
        return {memory, count};
    }

    // Null on failure.
    template <class T>
    T* copy(const T& value) {
        T* memory = charge(sizeof(T) / 4) ? arena_.copy(value) : nullptr;
        if (!memory) failMemory();
        return memory;
    }

    template <class T>
    bool push(Vector<T>& vector, const T& value) {
        return vector.push(value) || failMemory();
    }

private:
    Allocator allocator_;
    Arena arena_;
    std::span<const uint32_t> code_;
    Diagnostic& diagnostic_;
    VkResult result_ = VK_SUCCESS;
    uint32_t position_ = 0;
    size_t work_ = 0;
};

}  // namespace vitrine::raster::shader
