// A command buffer is a list of closures in an arena. Each vkCmd function records what its command does:
//     record(commandBuffer, [=](Executor& executor) { ... });
#pragma once

#include <algorithm>

#include "raster/base/arena.h"
#include "runtime/api/object.h"

namespace vitrine {

class CommandPool;
class Executor;
class DescriptorSet;
struct Subpass;

// A rendering that has ended is drawn only before the next command that could tell, in case another continues it.
enum class Reach : uint8_t { Memory, OnlyState };

struct alignas(8) Command {
    const Command* next;
    void (*run)(const Command& self, Executor& executor);
    Reach reach;
};

class CommandBuffer : public DispatchableObject<CommandBuffer, VkCommandBuffer> {
public:
    // The render pass instance that is being recorded.
    struct PassProgress {
        const Subpass* subpass = nullptr;
        std::span<const VkImageView> views;
        uint32_t layerCount = 1;
        VkRect2D area{};
        std::span<const VkClearValue> clears;
    };

    explicit CommandBuffer(const Allocator* poolAllocator) : arena_(*poolAllocator, kBlockSize) {}

    void reset(bool releaseMemory);
    // Running out of memory while recording is reported here, at the end.
    VkResult status() const { return complete_ ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY; }
    const Command* first() const { return complete_ ? first_ : nullptr; }
    PassProgress& pass() { return pass_; }
    // Null until descriptors are pushed at that bind point.
    const DescriptorSet*& lastPushed(VkPipelineBindPoint point) {
        return lastPushed_[point == VK_PIPELINE_BIND_POINT_COMPUTE];
    }

    template <class Action>
    void record(const Action& action, Reach reach) {
        static_assert(std::is_trivially_destructible_v<Action> && alignof(Action) <= kAlignment);
        static_assert(sizeof(Command) % kAlignment == 0);
        const auto run = [](const Command& self, Executor& executor) {
            (*reinterpret_cast<const Action*>(&self + 1))(executor);
        };
        if (void* room = append(sizeof(Action), run, reach)) new (room) Action(action);
    }

    // A copy that lasts as long as the commands; empty when memory runs out.
    template <class T>
    std::span<T> keep(const T* values, size_t count) {
        static_assert(alignof(T) <= kAlignment);
        auto* copy = static_cast<T*>(keepBytes(values, count * sizeof(T)));
        return {copy, copy ? count : 0};
    }

private:
    friend class CommandPool;
    static constexpr size_t kBlockSize = 4096;
    static constexpr size_t kAlignment = 8;

    void* allocate(size_t size);
    void* append(size_t actionSize, decltype(Command::run) run, Reach reach);
    void* keepBytes(const void* bytes, size_t size);

    Arena arena_;
    const Command* first_ = nullptr;
    const Command** end_ = &first_;
    bool complete_ = true;
    PassProgress pass_;
    const DescriptorSet* lastPushed_[2]{};
    CommandBuffer* nextInPool_ = nullptr;
    CommandBuffer** linkInPool_ = nullptr;
};

template <class Action>
void record(VkCommandBuffer commands, const Action& action) {
    CommandBuffer::from(commands)->record(action, Reach::Memory);
}

// For a command that only changes the executor.
template <class Action>
void recordState(VkCommandBuffer commands, const Action& action) {
    CommandBuffer::from(commands)->record(action, Reach::OnlyState);
}

template <class T>
std::span<const T> keep(VkCommandBuffer commands, const T* values, size_t count) {
    return CommandBuffer::from(commands)->keep(values, count);
}

}  // namespace vitrine
