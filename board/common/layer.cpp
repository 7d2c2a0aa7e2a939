#include "board/common/layer.h"

#include <unistd.h>

#include <algorithm>

namespace vitrine::board {
namespace {

// One on screen, one queued and one being drawn.
constexpr uint32_t kImageCount = 3;
constexpr double kFinishSeconds = 5;

// Interface colours are written in sRGB and blended as they are, so the format must not convert them.
VkSurfaceFormatKHR chooseFormat(VkPhysicalDevice gpu, VkSurfaceKHR surface, std::initializer_list<VkFormat> wanted) {
    const auto offered = VK_LIST(VkSurfaceFormatKHR, vkGetPhysicalDeviceSurfaceFormatsKHR, gpu, surface);
    for (const VkSurfaceFormatKHR& format : offered) {
        const bool isWanted = std::find(wanted.begin(), wanted.end(), format.format) != wanted.end();
        if (isWanted && format.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) return format;
    }
    throw std::runtime_error("the plane offers no format to draw in");
}

}  // namespace

Layer::Layer(const Device& device, const Display& display, bool rgb565)
    : device_(device),
      orientation_(display.modeSize(), mounting(device.instance(), display)),
      size_(orientation_.uprightSize()),
      surface_(createSurface(device.instance(), display, display.planes.front(), size_, cleanup_)),
      format_(rgb565
                  ? chooseFormat(device.instance().gpu(), surface_, {VK_FORMAT_R5G6B5_UNORM_PACK16})
                  : chooseFormat(device.instance().gpu(), surface_,
                                 {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16})),
      clock_(display.refreshPeriod()) {
    createFrames();
}

Layer::Layer(const Layer& below, const Display& display, const Plane& plane, const VkRect2D& area)
    : device_(below.device_),
      orientation_(below.orientation_),
      size_(area.extent),
      surface_(createSurface(device_.instance(), display, plane, size_, cleanup_)),
      format_(chooseFormat(device_.instance().gpu(), surface_, {below.format_.format})),
      placement_(orientation_.toPanel(area)),
      clock_(display.refreshPeriod()) {
    createFrames();
}

void Layer::createFrames() {
    createRenderPass();
    createSwapchain();
    for (VkImage image : VK_LIST(VkImage, vkGetSwapchainImagesKHR, device_.handle(), swapchain_)) {
        images_.push_back(wrap(image));
    }
    spareSemaphore_ = createSemaphore();
    commands_ = device_.allocateCommands(cleanup_);
    const VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT};
    VK_CHECK(vkCreateFence, device_.handle(), &fence, nullptr, &commandsDone_);
    cleanup_.add(vkDestroyFence, device_.handle(), commandsDone_);
    cleanup_.add([device = device_.handle()] { vkDeviceWaitIdle(device); });
}

void Layer::createRenderPass() {
    const VkAttachmentDescription attachment = {.format = format_.format,
                                                .samples = VK_SAMPLE_COUNT_1_BIT,
                                                .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                                .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    const VkAttachmentReference colour = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &colour};
    const VkSubpassDependency afterAcquire = {.srcSubpass = VK_SUBPASS_EXTERNAL,
                                              .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                              .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                              .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};
    const VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 1,
                                         .pAttachments = &attachment,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 1,
                                         .pDependencies = &afterAcquire};
    VK_CHECK(vkCreateRenderPass, device_.handle(), &info, nullptr, &renderPass_);
    cleanup_.add(vkDestroyRenderPass, device_.handle(), renderPass_);
}

void Layer::createSwapchain() {
    const VkSurfaceCapabilitiesKHR limits = capabilitiesOf(device_.instance(), surface_);
    const uint32_t mostImages = limits.maxImageCount ? limits.maxImageCount : UINT32_MAX;
    const VkSwapchainCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                           .surface = surface_,
                                           .minImageCount = std::clamp(kImageCount, limits.minImageCount, mostImages),
                                           .imageFormat = format_.format,
                                           .imageColorSpace = format_.colorSpace,
                                           .imageExtent = size_,
                                           .imageArrayLayers = 1,
                                           .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                           .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                           .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                           .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                                           .clipped = VK_TRUE};
    VK_CHECK(vkCreateSwapchainKHR, device_.handle(), &info, nullptr, &swapchain_);
    cleanup_.add(vkDestroySwapchainKHR, device_.handle(), swapchain_);
}

Layer::Image Layer::wrap(VkImage image) {
    const VkImageViewCreateInfo viewInfo = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                            .image = image,
                                            .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                            .format = format_.format,
                                            .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VkImageView view = VK_NULL_HANDLE;
    VK_CHECK(vkCreateImageView, device_.handle(), &viewInfo, nullptr, &view);
    cleanup_.add(vkDestroyImageView, device_.handle(), view);

    const VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .renderPass = renderPass_,
                                          .attachmentCount = 1,
                                          .pAttachments = &view,
                                          .width = size_.width,
                                          .height = size_.height,
                                          .layers = 1};
    VkFramebuffer framebuffer = VK_NULL_HANDLE;
    VK_CHECK(vkCreateFramebuffer, device_.handle(), &info, nullptr, &framebuffer);
    cleanup_.add(vkDestroyFramebuffer, device_.handle(), framebuffer);
    return {framebuffer, createSemaphore(), createSemaphore()};
}

VkSemaphore Layer::createSemaphore() {
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    VK_CHECK(vkCreateSemaphore, device_.handle(), &info, nullptr, &semaphore);
    cleanup_.add(vkDestroySemaphore, device_.handle(), semaphore);
    return semaphore;
}

void Layer::collectTimes() {
    if (!device_.getPastPresentationTiming) return;
    VkPastPresentationTimingGOOGLE reports[8];
    uint32_t count = std::size(reports);
    VK_CHECK(device_.getPastPresentationTiming, device_.handle(), swapchain_, &count, reports);
    for (uint32_t i = 0; i < count; ++i) clock_.frameShown(reports[i].presentID, reports[i].actualPresentTime * 1e-9);
}

double Layer::acquire() {
    VK_CHECK(vkWaitForFences, device_.handle(), 1, &commandsDone_, VK_TRUE, UINT64_MAX);
    VK_CHECK(vkAcquireNextImageKHR, device_.handle(), swapchain_, UINT64_MAX, spareSemaphore_, VK_NULL_HANDLE,
             &imageIndex_);
    std::swap(spareSemaphore_, images_[imageIndex_].acquired);
    collectTimes();
    frame_ = clock_.beginFrame(monotonicTime());
    return frame_.showTime;
}

VkCommandBuffer Layer::begin(const VkClearColorValue& background) {
    const VkCommandBufferBeginInfo commands = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                               .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    VK_CHECK(vkBeginCommandBuffer, commands_, &commands);
    const VkClearValue clear = {.color = background};
    const VkRenderPassBeginInfo pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                        .renderPass = renderPass_,
                                        .framebuffer = images_[imageIndex_].framebuffer,
                                        .renderArea = {{0, 0}, size_},
                                        .clearValueCount = 1,
                                        .pClearValues = &clear};
    vkCmdBeginRenderPass(commands_, &pass, VK_SUBPASS_CONTENTS_INLINE);
    return commands_;
}

void Layer::present() {
    vkCmdEndRenderPass(commands_);
    VK_CHECK(vkEndCommandBuffer, commands_);
    const Image& image = images_[imageIndex_];
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .waitSemaphoreCount = 1,
                                 .pWaitSemaphores = &image.acquired,
                                 .pWaitDstStageMask = &stage,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &commands_,
                                 .signalSemaphoreCount = 1,
                                 .pSignalSemaphores = &image.drawn};
    VK_CHECK(vkResetFences, device_.handle(), 1, &commandsDone_);
    VK_CHECK(vkQueueSubmit, device_.queue(), 1, &submit, commandsDone_);

    VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                             .waitSemaphoreCount = 1,
                             .pWaitSemaphores = &image.drawn,
                             .swapchainCount = 1,
                             .pSwapchains = &swapchain_,
                             .pImageIndices = &imageIndex_};
    // The time means "not before", so it lies half a period early: a vblank that comes a little soon still counts.
    const VkPresentTimeGOOGLE time = {frame_.id, uint64_t((frame_.showTime - clock_.refreshPeriod() / 2) * 1e9)};
    const VkPresentTimesInfoGOOGLE times = {VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, nullptr, 1, &time};
    if (device_.getPastPresentationTiming) info.pNext = &times;
    const VkDisplayPresentInfoKHR place = {
        VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR, info.pNext, {{0, 0}, size_}, placement_.value_or(VkRect2D{})};
    if (placement_) info.pNext = &place;
    VK_CHECK(vkQueuePresentKHR, device_.queue(), &info);
}

const PacingStatistics& Layer::finish() {
    VK_CHECK(vkDeviceWaitIdle, device_.handle());
    const double deadline = monotonicTime() + kFinishSeconds;
    while (device_.getPastPresentationTiming && clock_.awaitsReports() && monotonicTime() < deadline) {
        usleep(clock_.refreshPeriod() * 1e6);
        collectTimes();
    }
    clock_.rest();
    return clock_.statistics();
}

}  // namespace vitrine::board
