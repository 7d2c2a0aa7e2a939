#include "raster/base/assert.h"
#include "runtime/commands/command_buffer.h"
#include "runtime/device/device.h"

namespace vitrine {

// Keeps freed command buffers with their memory, for the applications that allocate and free one every frame.
class CommandPool : public Object<CommandPool, VkCommandPool> {
public:
    CommandPool(const Allocator& allocator, const VkCommandPoolCreateInfo&) : allocator_(allocator) {}
    ~CommandPool() {
        destroyAll(inUse_);
        trim();
    }

    VkResult allocate(VkCommandBuffer& handle) {
        CommandBuffer* commands = spare_ ? &unlink(*spare_) : allocator_.create<CommandBuffer>(&allocator_);
        if (!commands) return VK_ERROR_OUT_OF_HOST_MEMORY;
        commands->resetLoaderData();
        forgetPrivateData(reinterpret_cast<uintptr_t>(commands));
        link(*commands, inUse_);
        handle = commands->handle();
        return VK_SUCCESS;
    }

    void free(std::span<const VkCommandBuffer> handles) {
        for (VkCommandBuffer handle : handles) {
            if (!handle) continue;
            CommandBuffer::from(handle)->reset(false);
            link(unlink(*CommandBuffer::from(handle)), spare_);
        }
    }

    void reset(bool releaseMemory) {
        for (CommandBuffer* commands = inUse_; commands; commands = commands->nextInPool_)
            commands->reset(releaseMemory);
        if (releaseMemory) trim();
    }

    void trim() { destroyAll(spare_); }

private:
    static void link(CommandBuffer& commands, CommandBuffer*& list) {
        commands.linkInPool_ = &list;
        commands.nextInPool_ = std::exchange(list, &commands);
        if (commands.nextInPool_) commands.nextInPool_->linkInPool_ = &commands.nextInPool_;
    }

    static CommandBuffer& unlink(CommandBuffer& commands) {
        VITRINE_ASSERT(*commands.linkInPool_ == &commands);
        *commands.linkInPool_ = commands.nextInPool_;
        if (commands.nextInPool_) commands.nextInPool_->linkInPool_ = commands.linkInPool_;
        return commands;
    }

    void destroyAll(CommandBuffer*& list) {
        while (list) allocator_.destroy(&unlink(*list));
    }

    Allocator allocator_;
    CommandBuffer* inUse_ = nullptr;
    CommandBuffer* spare_ = nullptr;
};

VITRINE_ENTRY VkResult vkCreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo* info,
                                           const VkAllocationCallbacks* callbacks, VkCommandPool* pool) {
    return createObject<CommandPool>(childAllocator(device, callbacks), pool, *info);
}

VITRINE_ENTRY void vkDestroyCommandPool(VkDevice device, VkCommandPool pool, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(CommandPool::from(pool));
}

VITRINE_ENTRY VkResult vkResetCommandPool(VkDevice, VkCommandPool pool, VkCommandPoolResetFlags flags) {
    CommandPool::from(pool)->reset(flags & VK_COMMAND_POOL_RESET_RELEASE_RESOURCES_BIT);
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkTrimCommandPool(VkDevice, VkCommandPool pool, VkCommandPoolTrimFlags) {
    CommandPool::from(pool)->trim();
}

VITRINE_ENTRY VkResult vkAllocateCommandBuffers(VkDevice, const VkCommandBufferAllocateInfo* info,
                                                VkCommandBuffer* buffers) {
    CommandPool& pool = *CommandPool::from(info->commandPool);
    for (uint32_t i = 0; i < info->commandBufferCount; ++i) {
        if (const VkResult result = pool.allocate(buffers[i]); result != VK_SUCCESS) {
            pool.free({buffers, i});
            pool.trim();
            std::fill_n(buffers, info->commandBufferCount, nullptr);
            return result;
        }
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkFreeCommandBuffers(VkDevice, VkCommandPool pool, uint32_t count, const VkCommandBuffer* buffers) {
    CommandPool::from(pool)->free({buffers, count});
}

}  // namespace vitrine
