#include "tests/runtime/wsi/client.h"

#include <algorithm>
#include <ctime>
#include <stdexcept>
#include <string>

namespace wsi_test {
namespace {

std::vector<const char*> namesOf(const std::vector<VkExtensionProperties>& extensions) {
    std::vector<const char*> names(extensions.size());
    for (size_t i = 0; i < names.size(); ++i) names[i] = extensions[i].extensionName;
    return names;
}

VkClearValue clearValueOf(uint32_t colour) {
    const auto channel = [&](int shift) { return float((colour >> shift) & 0xff) / 255; };
    return {.color = {.float32 = {channel(16), channel(8), channel(0), channel(24)}}};
}

}  // namespace

void must(VkResult result, const char* what) {
    if (result != VK_SUCCESS) throw std::runtime_error(std::string(what) + " gave " + std::to_string(result));
}

uint64_t monotonicTime() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return uint64_t(time.tv_sec) * kSecond + uint64_t(time.tv_nsec);
}

Client::Client(void (*prepare)(VkInstance, void*), void* context, uint32_t version) {
    const auto instanceExtensions = listOf<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr);
    std::vector<const char*> names = namesOf(instanceExtensions);
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = version};
    const VkInstanceCreateInfo instanceInfo{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                            .pApplicationInfo = &application,
                                            .enabledExtensionCount = uint32_t(names.size()),
                                            .ppEnabledExtensionNames = names.data()};
    MUST(vkCreateInstance(&instanceInfo, heap.callbacks(), &instance));
    if (prepare) prepare(instance, context);
    gpu = listOf<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance).at(0);

    const auto deviceExtensions = listOf<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, gpu, nullptr);
    names = namesOf(deviceExtensions);
    const float priorities[] = {1, 1};
    const VkDeviceQueueCreateInfo queueInfo{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 2, .pQueuePriorities = priorities};
    const VkDeviceCreateInfo deviceInfo{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                        .queueCreateInfoCount = 1,
                                        .pQueueCreateInfos = &queueInfo,
                                        .enabledExtensionCount = uint32_t(names.size()),
                                        .ppEnabledExtensionNames = names.data()};
    MUST(vkCreateDevice(gpu, &deviceInfo, nullptr, &device));
    for (uint32_t i = 0; i < 2; ++i) vkGetDeviceQueue(device, 0, i, &queues[i]);
}

Client::~Client() {
    vkDestroyDevice(device, nullptr);
    vkDestroyInstance(instance, heap.callbacks());
}

VkDisplayKHR Client::display(uint32_t index) const {
    return listOf<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, gpu).at(index).display;
}

VkDisplayModePropertiesKHR Client::mode(uint32_t displayIndex, uint32_t index) const {
    return listOf<VkDisplayModePropertiesKHR>(vkGetDisplayModePropertiesKHR, gpu, display(displayIndex)).at(index);
}

std::vector<uint32_t> Client::planes(uint32_t displayIndex) const {
    const auto all = listOf<VkDisplayPlanePropertiesKHR>(vkGetPhysicalDeviceDisplayPlanePropertiesKHR, gpu);
    std::vector<uint32_t> usable;
    for (uint32_t plane = 0; plane < all.size(); ++plane) {
        const auto displays = listOf<VkDisplayKHR>(vkGetDisplayPlaneSupportedDisplaysKHR, gpu, plane);
        if (std::count(displays.begin(), displays.end(), display(displayIndex))) usable.push_back(plane);
    }
    std::stable_sort(usable.begin(), usable.end(), [&](uint32_t first, uint32_t second) {
        return all[first].currentStackIndex < all[second].currentStackIndex;
    });
    return usable;
}

VkFence Client::createFence() const {
    const VkFenceCreateInfo info{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence = VK_NULL_HANDLE;
    MUST(vkCreateFence(device, &info, nullptr, &fence));
    return fence;
}

void Client::setPower(VkDisplayPowerStateEXT state, uint32_t displayIndex) const {
    const VkDisplayPowerInfoEXT info{VK_STRUCTURE_TYPE_DISPLAY_POWER_INFO_EXT, nullptr, state};
    MUST(vkDisplayPowerControlEXT(device, display(displayIndex), &info));
}

Window::Window(Client& owner, const WindowOptions& wanted) : client(owner), options(wanted) {
    if (options.headless) {
        if (options.extent.width == 0) options.extent = {64, 48};
        const VkHeadlessSurfaceCreateInfoEXT info{VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
        MUST(vkCreateHeadlessSurfaceEXT(client.instance, &info, nullptr, &surface));
        return;
    }
    const VkDisplayModePropertiesKHR mode = client.mode(options.display, options.modeIndex);
    if (options.extent.width == 0) options.extent = mode.parameters.visibleRegion;
    const uint32_t plane = client.planes(options.display).at(options.plane);
    const auto planes = listOf<VkDisplayPlanePropertiesKHR>(vkGetPhysicalDeviceDisplayPlanePropertiesKHR, client.gpu);
    const VkDisplaySurfaceCreateInfoKHR info{VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
                                             nullptr,
                                             0,
                                             mode.displayMode,
                                             plane,
                                             planes[plane].currentStackIndex,
                                             options.transform,
                                             options.globalAlpha,
                                             options.alphaMode,
                                             options.extent};
    MUST(vkCreateDisplayPlaneSurfaceKHR(client.instance, &info, nullptr, &surface));
}

Window::~Window() { vkDestroySurfaceKHR(client.instance, surface, nullptr); }

VkSwapchainCreateInfoKHR swapchainInfoFor(VkSurfaceKHR surface, const WindowOptions& options, VkSwapchainKHR old) {
    return {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .pNext = options.next,
        .flags = options.flags | VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR | VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR |
                 VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT,
        .surface = surface,
        .minImageCount = options.images,
        .imageFormat = options.format,
        .imageColorSpace = options.colourSpace,
        .imageExtent = options.extent,
        .imageArrayLayers = 1,
        .imageUsage = options.usage,
        .preTransform = options.preTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = options.mode,
        .oldSwapchain = old,
    };
}

bool Window::offers(VkPresentModeKHR mode) const {
    const auto modes = listOf<VkPresentModeKHR>(vkGetPhysicalDeviceSurfacePresentModesKHR, client.gpu, surface);
    return std::count(modes.begin(), modes.end(), mode) == 1;
}

Chain::Chain(Window& window, VkSwapchainKHR old) : options_(window.options), client_(window.client) {
    const VkSwapchainCreateInfoKHR info = window.swapchainInfo(old);
    MUST(vkCreateSwapchainKHR(device_, &info, nullptr, &swapchain));
    equip();
}

Chain::Chain(Window& window, const VkSwapchainKHR* existing, std::vector<VkImage> aliases)
    : swapchain(*existing), images(std::move(aliases)), options_(window.options), client_(window.client) {
    equip();
}

VkRenderPass Chain::createPass(VkAttachmentLoadOp load) const {
    const VkAttachmentDescription attachment{.format = options_.format,
                                             .samples = VK_SAMPLE_COUNT_1_BIT,
                                             .loadOp = load,
                                             .initialLayout = load == VK_ATTACHMENT_LOAD_OP_LOAD
                                                                  ? VK_IMAGE_LAYOUT_PRESENT_SRC_KHR
                                                                  : VK_IMAGE_LAYOUT_UNDEFINED,
                                             .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    const VkAttachmentReference reference{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &reference};
    const VkRenderPassCreateInfo info{
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &attachment, 1, &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    MUST(vkCreateRenderPass(device_, &info, nullptr, &pass));
    return pass;
}

void Chain::equip() {
    MUST(vkSetSwapchainPresentTimingQueueSizeEXT(device_, swapchain, kTimingQueueSize));
    if (images.empty()) images = listOf<VkImage>(vkGetSwapchainImagesKHR, device_, swapchain);
    acquired_ = client_.createFence();
    if (!(options_.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) return;
    clearing_ = createPass(VK_ATTACHMENT_LOAD_OP_CLEAR);
    loading_ = createPass(VK_ATTACHMENT_LOAD_OP_LOAD);
    const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                           VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    MUST(vkCreateCommandPool(device_, &poolInfo, nullptr, &pool_));
    for (VkImage image : images) {
        Slot& slot = slots_.emplace_back();
        const VkImageViewCreateInfo viewInfo{
            VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image, VK_IMAGE_VIEW_TYPE_2D, options_.format, {},
            {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        MUST(vkCreateImageView(device_, &viewInfo, nullptr, &slot.view));
        const VkFramebufferCreateInfo framebufferInfo{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                      nullptr,
                                                      0,
                                                      clearing_,
                                                      1,
                                                      &slot.view,
                                                      options_.extent.width,
                                                      options_.extent.height,
                                                      1};
        MUST(vkCreateFramebuffer(device_, &framebufferInfo, nullptr, &slot.framebuffer));
        const VkCommandBufferAllocateInfo commandsInfo{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                                       VK_COMMAND_BUFFER_LEVEL_PRIMARY, 2};
        MUST(vkAllocateCommandBuffers(device_, &commandsInfo, slot.commands));
        const VkFenceCreateInfo fenceInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT};
        for (VkFence& fence : slot.drawn) MUST(vkCreateFence(device_, &fenceInfo, nullptr, &fence));
    }
}

Chain::~Chain() {
    queueLock_.lock();
    vkQueueWaitIdle(queue_);
    queueLock_.unlock();
    for (const Slot& slot : slots_) {
        for (VkFence fence : slot.drawn) vkDestroyFence(device_, fence, nullptr);
        vkDestroyFramebuffer(device_, slot.framebuffer, nullptr);
        vkDestroyImageView(device_, slot.view, nullptr);
    }
    vkDestroyCommandPool(device_, pool_, nullptr);
    vkDestroyRenderPass(device_, clearing_, nullptr);
    vkDestroyRenderPass(device_, loading_, nullptr);
    vkDestroyFence(device_, acquired_, nullptr);
    vkDestroySwapchainKHR(device_, swapchain, nullptr);
}

VkResult Chain::tryAcquire(uint32_t& image, uint64_t timeout) {
    const VkResult result = vkAcquireNextImageKHR(device_, swapchain, timeout, VK_NULL_HANDLE, acquired_, &image);
    if (result != VK_SUCCESS) return result;
    MUST(vkWaitForFences(device_, 1, &acquired_, VK_TRUE, kPatience));
    return vkResetFences(device_, 1, &acquired_);
}

uint32_t Chain::acquire() {
    uint32_t image = 0;
    MUST(tryAcquire(image, client_.onManualClock ? 0 : kPatience));
    return image;
}

void Chain::draw(uint32_t image, std::optional<uint32_t> background, const std::vector<Patch>& patches) {
    drawPart(image, options_.queue, {{}, options_.extent}, background, patches);
}

void Chain::drawPart(uint32_t image, uint32_t queue, VkRect2D area, std::optional<uint32_t> background,
                     const std::vector<Patch>& patches) {
    const Slot& slot = slots_.at(image);
    VkCommandBuffer commands = slot.commands[queue];
    MUST(vkWaitForFences(device_, 1, &slot.drawn[queue], VK_TRUE, kPatience));
    MUST(vkResetFences(device_, 1, &slot.drawn[queue]));
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    MUST(vkBeginCommandBuffer(commands, &begin));
    const VkClearValue clear = clearValueOf(background.value_or(0));
    const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                     nullptr,
                                     background ? clearing_ : loading_,
                                     slot.framebuffer,
                                     area,
                                     1,
                                     &clear};
    vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
    for (const Patch& patch : patches) {
        const VkClearAttachment attachment{VK_IMAGE_ASPECT_COLOR_BIT, 0, clearValueOf(patch.colour)};
        const VkClearRect rect{patch.area, 0, 1};
        vkCmdClearAttachments(commands, 1, &attachment, 1, &rect);
    }
    vkCmdEndRenderPass(commands);
    MUST(vkEndCommandBuffer(commands));
    const VkSubmitInfo submit{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    const std::lock_guard lock(client_.queueLocks[queue]);
    MUST(vkQueueSubmit(client_.queues[queue], 1, &submit, slot.drawn[queue]));
    if (client_.onManualClock) MUST(vkQueueWaitIdle(client_.queues[queue]));
}

// A queue works in order, so no semaphore is needed between drawing and presenting.
VkResult Chain::present(uint32_t image, const PresentOptions& options) {
    const uint64_t id = ++lastId;
    const VkPresentId2KHR ids{VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR, options.next, 1, &id};
    const VkPresentTimingInfoEXT timing{
        VK_STRUCTURE_TYPE_PRESENT_TIMING_INFO_EXT,     nullptr, options.flags, options.target, 0, options.stages,
        VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT};
    const VkPresentTimingsInfoEXT timings{VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, &ids, 1, &timing};
    const void* chain = &timings;
    const VkPresentModeKHR mode = options.mode.value_or(options_.mode);
    const VkSwapchainPresentModeInfoEXT modes{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
                                              const_cast<void*>(chain), 1, &mode};
    if (options.mode) chain = &modes;
    const VkDisplayPresentInfoKHR where{VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR, chain,
                                        options.source.value_or(VkRect2D{{}, options_.extent}),
                                        options.destination.value_or(VkRect2D{}), options.persistent};
    if (options.destination) chain = &where;
    const VkPresentInfoKHR info{
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, chain, options.wait ? 1u : 0u, &options.wait, 1, &swapchain, &image};
    const uint32_t queue = options.queue.value_or(options_.queue);
    const std::lock_guard lock(client_.queueLocks[queue]);
    const VkResult result = vkQueuePresentKHR(client_.queues[queue], &info);
    if (client_.onManualClock && !options.wait) vkQueueWaitIdle(client_.queues[queue]);
    return result;
}

uint64_t Chain::show(uint32_t colour, const PresentOptions& options, const std::vector<Patch>& patches) {
    const uint32_t image = acquire();
    draw(image, colour, patches);
    MUST(present(image, options));
    return lastId;
}

VkResult Chain::wait(uint64_t id, uint64_t timeout) const {
    const VkPresentWait2InfoKHR info{VK_STRUCTURE_TYPE_PRESENT_WAIT_2_INFO_KHR, nullptr, id, timeout};
    return vkWaitForPresent2KHR(device_, swapchain, &info);
}

std::vector<Timing> Chain::timings(VkPastPresentationTimingFlagsEXT flags) const {
    VkPresentStageTimeEXT stages[kTimingQueueSize][4];
    VkPastPresentationTimingEXT past[kTimingQueueSize];
    for (uint32_t i = 0; i < kTimingQueueSize; ++i) {
        past[i] = {.sType = VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_EXT,
                   .presentStageCount = 4,
                   .pPresentStages = stages[i]};
    }
    const VkPastPresentationTimingInfoEXT info{VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_INFO_EXT, nullptr, flags,
                                               swapchain};
    VkPastPresentationTimingPropertiesEXT properties{
        VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_PROPERTIES_EXT, nullptr, 0, 0, kTimingQueueSize, past};
    MUST(vkGetPastPresentationTimingEXT(device_, &info, &properties));
    std::vector<Timing> results;
    for (uint32_t i = 0; i < properties.presentationTimingCount; ++i) {
        uint64_t times[9]{};  // by the stage's bit
        for (uint32_t stage = 0; stage < past[i].presentStageCount; ++stage)
            times[stages[i][stage].stage] = stages[i][stage].time;
        results.push_back({past[i].presentId, past[i].targetTime, times[1], times[2], times[4], times[8],
                           past[i].presentStageCount, past[i].reportComplete == VK_TRUE});
    }
    return results;
}

VkSwapchainTimingPropertiesEXT Chain::refresh(uint64_t* counter) const {
    VkSwapchainTimingPropertiesEXT properties{VK_STRUCTURE_TYPE_SWAPCHAIN_TIMING_PROPERTIES_EXT};
    MUST(vkGetSwapchainTimingPropertiesEXT(device_, swapchain, &properties, counter));
    return properties;
}

VkResult presentTogether(VkQueue queue, const std::vector<Chain*>& chains, const std::vector<uint32_t>& images,
                         VkResult* results, const void* next) {
    std::vector<VkSwapchainKHR> swapchains;
    std::vector<uint64_t> ids;
    for (Chain* chain : chains) {
        swapchains.push_back(chain->swapchain);
        ids.push_back(++chain->lastId);
    }
    const auto count = uint32_t(chains.size());
    const VkPresentIdKHR idInfo{VK_STRUCTURE_TYPE_PRESENT_ID_KHR, next, count, ids.data()};
    const VkPresentInfoKHR info{
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &idInfo, 0, nullptr, count, swapchains.data(), images.data(), results};
    const VkResult result = vkQueuePresentKHR(queue, &info);
    vkQueueWaitIdle(queue);
    return result;
}

}  // namespace wsi_test
