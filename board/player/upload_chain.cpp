#include "board/player/upload_chain.h"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "board/common/frame_clock.h"

namespace vitrine::player {

UploadChain::UploadChain(const board::Device& device, const board::Display& display, const board::Plane& plane,
                         Description description)
    : device_(device), description_(std::move(description)) {
    VkDevice handle = device.handle();
    // One on screen, one waiting for its time and one being filled.
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .pNext = description_.next,
        .surface = createSurface(device.instance(), display, plane, description_.extent, cleanup_),
        .minImageCount = 3,
        .imageFormat = description_.format,
        .imageExtent = description_.extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .compositeAlpha = description_.alpha,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    VK_CHECK(vkCreateSwapchainKHR, handle, &info, nullptr, &swapchain_);
    cleanup_.add(vkDestroySwapchainKHR, handle, swapchain_);
    images_ = VK_LIST(VkImage, vkGetSwapchainImagesKHR, handle, swapchain_);
    copied_.resize(images_.size());
    for (VkSemaphore& semaphore : copied_) {
        const VkSemaphoreCreateInfo binary = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        VK_CHECK(vkCreateSemaphore, handle, &binary, nullptr, &semaphore);
        cleanup_.add(vkDestroySemaphore, handle, semaphore);
    }
    createBuffer();
    commands_ = device.allocateCommands(cleanup_);
    const VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT};
    VK_CHECK(vkCreateFence, handle, &fence, nullptr, &fence_);
    cleanup_.add(vkDestroyFence, handle, fence_);
    cleanup_.add([handle] { vkDeviceWaitIdle(handle); });
}

void UploadChain::createBuffer() {
    VkDevice handle = device_.handle();
    const VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, description_.bytes,
                                     VK_BUFFER_USAGE_TRANSFER_SRC_BIT};
    VK_CHECK(vkCreateBuffer, handle, &info, nullptr, &buffer_);
    cleanup_.add(vkDestroyBuffer, handle, buffer_);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(handle, buffer_, &needs);
    VkPhysicalDeviceMemoryProperties kinds;
    vkGetPhysicalDeviceMemoryProperties(device_.instance().gpu(), &kinds);
    // Vulkan promises every buffer a coherent type.
    VkMemoryAllocateInfo allocation = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size};
    uint32_t& type = allocation.memoryTypeIndex;
    while (!(needs.memoryTypeBits >> type & 1) ||
           !(kinds.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT))
        ++type;
    VkDeviceMemory memory = VK_NULL_HANDLE;
    VK_CHECK(vkAllocateMemory, handle, &allocation, nullptr, &memory);
    cleanup_.add(vkFreeMemory, handle, memory);
    VK_CHECK(vkBindBufferMemory, handle, buffer_, memory, 0);
    VK_CHECK(vkMapMemory, handle, memory, 0, VK_WHOLE_SIZE, 0, &mapped_);
}

uint8_t* UploadChain::buffer() {
    VK_CHECK(vkWaitForFences, device_.handle(), 1, &fence_, VK_TRUE, UINT64_MAX);
    return static_cast<uint8_t*>(mapped_);
}

void UploadChain::record(VkImage image) const {
    const auto changeLayout = [&](VkImageLayout from, VkImageLayout to) {
        const VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                              nullptr,
                                              VK_ACCESS_TRANSFER_WRITE_BIT,
                                              VK_ACCESS_TRANSFER_WRITE_BIT,
                                              from,
                                              to,
                                              VK_QUEUE_FAMILY_IGNORED,
                                              VK_QUEUE_FAMILY_IGNORED,
                                              image,
                                              {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr,
                             0, nullptr, 1, &barrier);
    };
    const VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VK_CHECK(vkBeginCommandBuffer, commands_, &begin);
    changeLayout(VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands_, buffer_, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, description_.planes.size(),
                           description_.planes.data());
    changeLayout(VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    VK_CHECK(vkEndCommandBuffer, commands_);
}

void UploadChain::present(double time) {
    VkDevice handle = device_.handle();
    uint32_t index = 0;
    VK_CHECK(vkResetFences, handle, 1, &fence_);
    VK_CHECK(vkAcquireNextImageKHR, handle, swapchain_, UINT64_MAX, VK_NULL_HANDLE, fence_, &index);
    VK_CHECK(vkWaitForFences, handle, 1, &fence_, VK_TRUE, UINT64_MAX);
    VK_CHECK(vkResetFences, handle, 1, &fence_);
    record(images_[index]);
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &commands_,
                                 .signalSemaphoreCount = 1,
                                 .pSignalSemaphores = &copied_[index]};
    VK_CHECK(vkQueueSubmit, device_.queue(), 1, &submit, fence_);

    const VkPresentTimeGOOGLE when = {++presents_, uint64_t(time * 1e9)};
    const VkPresentTimesInfoGOOGLE times = {VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, nullptr, 1, &when};
    const VkDisplayPresentInfoKHR where = {VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR, &times, description_.source,
                                           description_.destination};
    const VkPresentInfoKHR info = {
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &where, 1, &copied_[index], 1, &swapchain_, &index};
    VK_CHECK(vkQueuePresentKHR, device_.queue(), &info);
}

// A display that is dark reports nothing, so the wait has an end.
double UploadChain::awaitShown() {
    for (const double limit = board::monotonicTime() + 2; board::monotonicTime() < limit; usleep(2000)) {
        const auto past =
            VK_LIST(VkPastPresentationTimingGOOGLE, device_.getPastPresentationTiming, device_.handle(), swapchain_);
        if (!past.empty() && past.back().presentID == presents_) return double(past.back().actualPresentTime) * 1e-9;
    }
    return board::monotonicTime();
}

}  // namespace vitrine::player
