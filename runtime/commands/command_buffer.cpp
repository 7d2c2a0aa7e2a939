#include "runtime/commands/command_buffer.h"

#include <cstring>

#include "runtime/commands/executor.h"

namespace vitrine {

void CommandBuffer::reset(bool releaseMemory) {
    releaseMemory ? arena_.release() : arena_.reset();
    first_ = nullptr;
    end_ = &first_;
    complete_ = true;
    lastPushed_[0] = lastPushed_[1] = nullptr;
}

void* CommandBuffer::allocate(size_t size) {
    void* room = complete_ ? arena_.allocate(size, kAlignment) : nullptr;
    complete_ = room != nullptr;
    return room;
}

void* CommandBuffer::append(size_t actionSize, decltype(Command::run) run, Reach reach) {
    void* room = allocate(sizeof(Command) + actionSize);
    if (!room) return nullptr;
    auto* command = new (room) Command{nullptr, run, reach};
    *std::exchange(end_, &command->next) = command;
    return command + 1;
}

void* CommandBuffer::keepBytes(const void* bytes, size_t size) {
    void* room = size ? allocate(size) : nullptr;
    return room ? std::memcpy(room, bytes, size) : nullptr;
}

VITRINE_ENTRY VkResult vkBeginCommandBuffer(VkCommandBuffer commands, const VkCommandBufferBeginInfo*) {
    // What a secondary inherits is simply still in the executor when it runs.
    CommandBuffer::from(commands)->reset(false);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkEndCommandBuffer(VkCommandBuffer commands) { return CommandBuffer::from(commands)->status(); }

VITRINE_ENTRY VkResult vkResetCommandBuffer(VkCommandBuffer commands, VkCommandBufferResetFlags flags) {
    CommandBuffer::from(commands)->reset(flags & VK_COMMAND_BUFFER_RESET_RELEASE_RESOURCES_BIT);
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkCmdExecuteCommands(VkCommandBuffer commands, uint32_t count, const VkCommandBuffer* secondaries) {
    for (VkCommandBuffer handle : std::span(secondaries, count)) {
        record(commands,
               [secondary = CommandBuffer::from(handle)](Executor& executor) { executor.execute(*secondary); });
    }
}

}  // namespace vitrine
