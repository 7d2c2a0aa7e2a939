// A Vulkan device with one command buffer. Objects live until the process ends.
#pragma once
#include <vulkan/vulkan.h>

#include "harness.h"

#define CHECK(call) \
    if (const VkResult result = (call); result != VK_SUCCESS) fail(#call " gave " + std::to_string(result))
// NOLINTBEGIN(bugprone-macro-parentheses): it declares a variable
#define INFO(Type, name, TAG) \
    Type name{};              \
    name.sType = VK_STRUCTURE_TYPE_##TAG
// NOLINTEND(bugprone-macro-parentheses)

class VulkanDevice {
public:
    size_t ownBytes() const { return ownBytes_; }

protected:
    static constexpr VkFormat kDepth = VK_FORMAT_D16_UNORM;
    struct Buffer {
        VkBuffer handle;
        VkDeviceMemory memory;
        void* bytes;
    };
    struct Image {
        VkImage handle;
        VkImageView view;
    };

    VulkanDevice() {
        INFO(VkInstanceCreateInfo, instanceInfo, INSTANCE_CREATE_INFO);
        VkInstance instance;
        CHECK(vkCreateInstance(&instanceInfo, nullptr, &instance));
        uint32_t count = 1;
        VkPhysicalDevice physical;
        if (vkEnumeratePhysicalDevices(instance, &count, &physical) < 0 || !count) fail("no Vulkan device");
        vkGetPhysicalDeviceMemoryProperties(physical, &memory_);
        VkQueueFamilyProperties family;
        vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, &family);
        if (!(family.queueFlags & VK_QUEUE_GRAPHICS_BIT)) fail("queue family 0 cannot draw");
        const float priority = 1;
        const VkDeviceQueueCreateInfo queue{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
        INFO(VkDeviceCreateInfo, device, DEVICE_CREATE_INFO);
        device.queueCreateInfoCount = 1;
        device.pQueueCreateInfos = &queue;
        CHECK(vkCreateDevice(physical, &device, nullptr, &device_));
        vkGetDeviceQueue(device_, 0, 0, &queue_);
        INFO(VkCommandPoolCreateInfo, pool, COMMAND_POOL_CREATE_INFO);
        CHECK(vkCreateCommandPool(device_, &pool, nullptr, &pool_));
        const VkCommandBufferAllocateInfo commands{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                                   VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
        CHECK(vkAllocateCommandBuffers(device_, &commands, &commands_));
        INFO(VkFenceCreateInfo, fence, FENCE_CREATE_INFO);
        CHECK(vkCreateFence(device_, &fence, nullptr, &fence_));
    }

    static VkBufferImageCopy whole(VkExtent2D e) {
        return {0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {e.width, e.height, 1}};
    }

    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) {
        uint32_t type = 0;
        while (!(needs.memoryTypeBits >> type & 1) || (memory_.memoryTypes[type].propertyFlags & flags) != flags)
            if (++type == memory_.memoryTypeCount) fail("no suitable memory type");
        const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, type};
        VkDeviceMemory memory;
        ownBytes_ += needs.size;
        CHECK(vkAllocateMemory(device_, &info, nullptr, &memory));
        return memory;
    }

    Buffer buffer(VkDeviceSize size, VkBufferUsageFlags usage, const void* contents = nullptr) {
        INFO(VkBufferCreateInfo, info, BUFFER_CREATE_INFO);
        info.size = size;
        info.usage = usage;
        Buffer b;
        CHECK(vkCreateBuffer(device_, &info, nullptr, &b.handle));
        VkMemoryRequirements needs;
        vkGetBufferMemoryRequirements(device_, b.handle, &needs);
        b.memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        CHECK(vkBindBufferMemory(device_, b.handle, b.memory, 0));
        CHECK(vkMapMemory(device_, b.memory, 0, VK_WHOLE_SIZE, 0, &b.bytes));
        // Either way it becomes resident, as `ownBytes` assumes.
        contents ? std::memcpy(b.bytes, contents, size) : std::memset(b.bytes, 0, size);
        return b;
    }

    Image image(VkExtent2D extent, VkFormat format, VkImageUsageFlags usage) {
        const VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     nullptr,
                                     0,
                                     VK_IMAGE_TYPE_2D,
                                     format,
                                     {extent.width, extent.height, 1},
                                     1,
                                     1,
                                     VK_SAMPLE_COUNT_1_BIT,
                                     VK_IMAGE_TILING_OPTIMAL,
                                     usage,
                                     VK_SHARING_MODE_EXCLUSIVE,
                                     0,
                                     nullptr,
                                     VK_IMAGE_LAYOUT_UNDEFINED};
        Image made;
        CHECK(vkCreateImage(device_, &info, nullptr, &made.handle));
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(device_, made.handle, &needs);
        const VkDeviceMemory memory = allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
        CHECK(vkBindImageMemory(device_, made.handle, memory, 0));
        const VkImageAspectFlags aspect = format == kDepth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
        const VkImageViewCreateInfo view{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         nullptr,
                                         0,
                                         made.handle,
                                         VK_IMAGE_VIEW_TYPE_2D,
                                         format,
                                         {},
                                         {aspect, 0, 1, 0, 1}};
        CHECK(vkCreateImageView(device_, &view, nullptr, &made.view));
        return made;
    }

    void transition(VkImage image, VkImageLayout from, VkImageLayout to) {
        const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                           nullptr,
                                           VK_ACCESS_MEMORY_WRITE_BIT,
                                           VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                           from,
                                           to,
                                           VK_QUEUE_FAMILY_IGNORED,
                                           VK_QUEUE_FAMILY_IGNORED,
                                           image,
                                           {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                             nullptr, 0, nullptr, 1, &barrier);
    }

    void begin() {
        CHECK(vkResetCommandPool(device_, pool_, 0));
        INFO(VkCommandBufferBeginInfo, info, COMMAND_BUFFER_BEGIN_INFO);
        info.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
        CHECK(vkBeginCommandBuffer(commands_, &info));
    }

    void submit() {
        CHECK(vkEndCommandBuffer(commands_));
        INFO(VkSubmitInfo, info, SUBMIT_INFO);
        info.commandBufferCount = 1;
        info.pCommandBuffers = &commands_;
        CHECK(vkQueueSubmit(queue_, 1, &info, fence_));
        CHECK(vkWaitForFences(device_, 1, &fence_, VK_TRUE, UINT64_MAX));
        CHECK(vkResetFences(device_, 1, &fence_));
    }

    VkPhysicalDeviceMemoryProperties memory_;
    VkDevice device_;
    VkQueue queue_;
    VkCommandPool pool_;
    VkCommandBuffer commands_;
    VkFence fence_;
    size_t ownBytes_ = 0;
};
