// A Vulkan device with one command buffer, and the making of buffers and images. Objects live until the process ends.
#pragma once
#include <vulkan/vulkan.h>

#include <span>

#include "harness.h"

#define CHECK(call) \
    if (const VkResult result = (call); result != VK_SUCCESS) fail(#call " gave " + std::to_string(result))

struct Buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void* bytes;
};
struct Image {
    VkImage handle;
    VkImageView view;
};
struct ImageShape {
    VkExtent2D extent;
    VkFormat format;
    VkImageUsageFlags usage;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    uint32_t levels = 1;
    bool mapped = false;  // as allocators do where all memory is the host's
};

class VulkanDevice {
public:
    VulkanDevice(bool anisotropy, bool presents) {
        const char* const extensions[]{VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME,
                                       VK_KHR_SWAPCHAIN_EXTENSION_NAME};
        const VkInstanceCreateInfo instanceInfo{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                                .enabledExtensionCount = presents ? 2U : 0U,
                                                .ppEnabledExtensionNames = extensions};
        CHECK(vkCreateInstance(&instanceInfo, nullptr, &instance_));
        uint32_t count = 1;
        if (vkEnumeratePhysicalDevices(instance_, &count, &physical_) < 0 || !count) fail("no Vulkan device");
        vkGetPhysicalDeviceMemoryProperties(physical_, &memory_);
        VkQueueFamilyProperties family;
        vkGetPhysicalDeviceQueueFamilyProperties(physical_, &count, &family);
        if (!(family.queueFlags & VK_QUEUE_GRAPHICS_BIT)) fail("queue family 0 cannot draw");
        const float priority = 1;
        const VkDeviceQueueCreateInfo queue{
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
        const VkPhysicalDeviceFeatures features{.samplerAnisotropy = anisotropy};
        const VkDeviceCreateInfo device{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                        .queueCreateInfoCount = 1,
                                        .pQueueCreateInfos = &queue,
                                        .enabledExtensionCount = presents,
                                        .ppEnabledExtensionNames = extensions + 2,
                                        .pEnabledFeatures = &features};
        CHECK(vkCreateDevice(physical_, &device, nullptr, &device_));
        vkGetDeviceQueue(device_, 0, 0, &queue_);
        const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
        CHECK(vkCreateCommandPool(device_, &pool, nullptr, &pool_));
        const VkCommandBufferAllocateInfo commands{
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool_, .commandBufferCount = 1};
        CHECK(vkAllocateCommandBuffers(device_, &commands, &commands_));
        const VkFenceCreateInfo fence{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
        CHECK(vkCreateFence(device_, &fence, nullptr, &fence_));
    }

    VkInstance instance() const { return instance_; }
    VkPhysicalDevice physical() const { return physical_; }
    VkQueue queue() const { return queue_; }
    VkDevice handle() const { return device_; }
    VkCommandBuffer commands() const { return commands_; }
    size_t ownBytes() const { return ownBytes_; }

    Buffer buffer(VkDeviceSize size, VkBufferUsageFlags usage, const void* contents = nullptr) {
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
        Buffer made;
        CHECK(vkCreateBuffer(device_, &info, nullptr, &made.handle));
        VkMemoryRequirements needs;
        vkGetBufferMemoryRequirements(device_, made.handle, &needs);
        made.memory = allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        CHECK(vkBindBufferMemory(device_, made.handle, made.memory, 0));
        CHECK(vkMapMemory(device_, made.memory, 0, VK_WHOLE_SIZE, 0, &made.bytes));
        // Either way it becomes resident, as `ownBytes` assumes.
        contents ? std::memcpy(made.bytes, contents, size) : std::memset(made.bytes, 0, size);
        return made;
    }

    Image image(const ImageShape& shape) {
        const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     .imageType = VK_IMAGE_TYPE_2D,
                                     .format = shape.format,
                                     .extent = {shape.extent.width, shape.extent.height, 1},
                                     .mipLevels = shape.levels,
                                     .arrayLayers = 1,
                                     .samples = shape.samples,
                                     .usage = shape.usage};
        Image made;
        CHECK(vkCreateImage(device_, &info, nullptr, &made.handle));
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(device_, made.handle, &needs);
        VkDeviceMemory memory =
            allocate(needs, shape.mapped ? VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
        CHECK(vkBindImageMemory(device_, made.handle, memory, 0));
        if (void* bytes = nullptr; shape.mapped) {
            CHECK(vkMapMemory(device_, memory, 0, VK_WHOLE_SIZE, 0, &bytes));
        }
        return withView(made.handle, shape);
    }

    Image withView(VkImage image, const ImageShape& shape) const {
        Image made{image};
        const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = made.handle,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = shape.format,
                                         .subresourceRange = {aspectsOf(shape.format), 0, shape.levels, 0, 1}};
        CHECK(vkCreateImageView(device_, &view, nullptr, &made.view));
        return made;
    }

    // Further levels are blitted from the first.
    Image upload(ImageShape shape, std::span<const std::byte> texels) {
        const Buffer staging = buffer(texels.size(), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, texels.data());
        shape.usage |= VK_IMAGE_USAGE_TRANSFER_DST_BIT | (shape.levels > 1 ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : 0);
        const Image made = image(shape);
        begin();
        copyToImage(staging, 0, made.handle, {{}, shape.extent}, VK_IMAGE_LAYOUT_UNDEFINED);
        for (uint32_t level = 1; level < shape.levels; ++level) blitLevel(made.handle, shape.extent, level);
        submit();
        vkDestroyBuffer(device_, staging.handle, nullptr);
        vkFreeMemory(device_, staging.memory, nullptr);
        ownBytes_ -= texels.size();
        return made;
    }

    void copyToImage(const Buffer& from, VkDeviceSize offset, VkImage to, VkRect2D area, VkImageLayout before) {
        transition(to, before, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        const VkBufferImageCopy copy = region(offset, area);
        vkCmdCopyBufferToImage(commands_, from.handle, to, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        transition(to, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    }

    const uint8_t* download(VkImage target, VkExtent2D extent) {
        const Buffer out = buffer(VkDeviceSize(extent.width) * extent.height * 4, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
        begin();
        transition(target, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
        const VkBufferImageCopy all = region(0, {{}, extent});
        vkCmdCopyImageToBuffer(commands_, target, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, out.handle, 1, &all);
        const VkMemoryBarrier toHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &toHost, 0,
                             nullptr, 0, nullptr);
        submit();
        return static_cast<uint8_t*>(out.bytes);
    }

    void transition(VkImage image, VkImageLayout from, VkImageLayout to) {
        const VkImageMemoryBarrier barrier{
            .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
            .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
            .oldLayout = from,
            .newLayout = to,
            .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .image = image,
            .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, 1}};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                             nullptr, 0, nullptr, 1, &barrier);
    }

    void begin() {
        CHECK(vkResetCommandPool(device_, pool_, 0));
        const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
        CHECK(vkBeginCommandBuffer(commands_, &info));
    }

    void submit() {
        CHECK(vkEndCommandBuffer(commands_));
        const VkSubmitInfo info{
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
        CHECK(vkQueueSubmit(queue_, 1, &info, fence_));
        CHECK(vkWaitForFences(device_, 1, &fence_, VK_TRUE, UINT64_MAX));
        CHECK(vkResetFences(device_, 1, &fence_));
    }

private:
    static VkImageAspectFlags aspectsOf(VkFormat format) {
        if (format == VK_FORMAT_D32_SFLOAT_S8_UINT) return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
        return format == VK_FORMAT_D16_UNORM ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    }

    static VkBufferImageCopy region(VkDeviceSize offset, VkRect2D area) {
        return {.bufferOffset = offset,
                .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                .imageOffset = {area.offset.x, area.offset.y, 0},
                .imageExtent = {area.extent.width, area.extent.height, 1}};
    }

    void blitLevel(VkImage image, VkExtent2D extent, uint32_t level) {
        auto corner = [&](uint32_t of) { return VkOffset3D{int(extent.width >> of), int(extent.height >> of), 1}; };
        const VkImageBlit half{{VK_IMAGE_ASPECT_COLOR_BIT, level - 1, 0, 1},
                               {{}, corner(level - 1)},
                               {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
                               {{}, corner(level)}};
        transition(image, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL);
        vkCmdBlitImage(commands_, image, VK_IMAGE_LAYOUT_GENERAL, image, VK_IMAGE_LAYOUT_GENERAL, 1, &half,
                       VK_FILTER_LINEAR);
        transition(image, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    }

    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags) {
        uint32_t type = 0;
        while (!(needs.memoryTypeBits >> type & 1) || (memory_.memoryTypes[type].propertyFlags & flags) != flags)
            if (++type == memory_.memoryTypeCount) fail("no suitable memory type");
        const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, type};
        VkDeviceMemory memory;
        CHECK(vkAllocateMemory(device_, &info, nullptr, &memory));
        ownBytes_ += needs.size;
        return memory;
    }

    VkPhysicalDeviceMemoryProperties memory_;
    VkInstance instance_;
    VkPhysicalDevice physical_;
    VkDevice device_;
    VkQueue queue_;
    VkCommandPool pool_;
    VkCommandBuffer commands_;
    VkFence fence_;
    size_t ownBytes_ = 0;
};
