#include "board/common/vulkan.h"

#include <algorithm>
#include <cstring>

namespace vitrine::board {
namespace {

#define LOOK_UP(lookUp, handle, function) reinterpret_cast<PFN_##function>(lookUp(handle, #function))

std::string resultName(VkResult result) {
#define NAME(value) \
    case value: return #value
    switch (result) {
        NAME(VK_ERROR_OUT_OF_HOST_MEMORY);
        NAME(VK_ERROR_OUT_OF_DEVICE_MEMORY);
        NAME(VK_ERROR_INITIALIZATION_FAILED);
        NAME(VK_ERROR_DEVICE_LOST);
        NAME(VK_ERROR_EXTENSION_NOT_PRESENT);
        NAME(VK_ERROR_INCOMPATIBLE_DRIVER);
        NAME(VK_ERROR_SURFACE_LOST_KHR);
        NAME(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
        NAME(VK_ERROR_OUT_OF_DATE_KHR);
        default: return "VkResult " + std::to_string(result);
    }
#undef NAME
}

// The extensions to enable: those that a program needs, then those that it can do without.
class ExtensionList {
public:
    ExtensionList(std::vector<VkExtensionProperties> offered, std::vector<const char*> required)
        : offered_(std::move(offered)), names_(std::move(required)) {}

    bool addIfOffered(const char* name) {
        const bool offered = std::any_of(offered_.begin(), offered_.end(), [&](const VkExtensionProperties& extension) {
            return std::strcmp(extension.extensionName, name) == 0;
        });
        if (offered) names_.push_back(name);
        return offered;
    }

    template <typename CreateInfo>
    void enableIn(CreateInfo& info) const {
        info.enabledExtensionCount = names_.size();
        info.ppEnabledExtensionNames = names_.data();
    }

private:
    std::vector<VkExtensionProperties> offered_;
    std::vector<const char*> names_;
};

VKAPI_ATTR VkBool32 VKAPI_CALL keepMessage(VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                                           const VkDebugUtilsMessengerCallbackDataEXT* data, void* context) {
    auto& messages = *static_cast<Messages*>(context);
    const std::lock_guard lock(messages.mutex);
    messages.lines.emplace_back(data->pMessage);
    return VK_FALSE;
}

VkDebugUtilsMessengerCreateInfoEXT listenerFor(Messages* messages) {
    return {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
            .messageSeverity =
                VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
            .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
            .pfnUserCallback = keepMessage,
            .pUserData = messages};
}

void listen(VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT& listener, Cleanup& owner) {
    const auto create = LOOK_UP(vkGetInstanceProcAddr, instance, vkCreateDebugUtilsMessengerEXT);
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    VK_CHECK(create, instance, &listener, nullptr, &messenger);
    owner.add(LOOK_UP(vkGetInstanceProcAddr, instance, vkDestroyDebugUtilsMessengerEXT), instance, messenger);
}

}  // namespace

VulkanError::VulkanError(VkResult result, const std::string& call)
    : std::runtime_error(call + " failed with " + resultName(result)), result_(result) {}

Instance::Instance(Messages* messages) {
    ExtensionList extensions(VK_LIST(VkExtensionProperties, vkEnumerateInstanceExtensionProperties, nullptr),
                             {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME});
    extensions.addIfOffered(VK_EXT_DISPLAY_SURFACE_COUNTER_EXTENSION_NAME);  // VK_EXT_display_control needs it
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    const bool listens = messages && extensions.addIfOffered(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    const VkDebugUtilsMessengerCreateInfoEXT listener = listenerFor(messages);
    if (listens) info.pNext = &listener;
    extensions.enableIn(info);
    VK_CHECK(vkCreateInstance, &info, nullptr, &handle_);
    cleanup_.add([this] { vkDestroyInstance(handle_, nullptr); });
    if (listens) listen(handle_, listener, cleanup_);

    const auto gpus = VK_LIST(VkPhysicalDevice, vkEnumeratePhysicalDevices, handle_);
    if (gpus.empty()) throw std::runtime_error("there is no Vulkan device");
    gpu_ = gpus.front();
}

Device::Device(const Instance& instance) : instance_(instance) {
    ExtensionList extensions(
        VK_LIST(VkExtensionProperties, vkEnumerateDeviceExtensionProperties, instance.gpu(), nullptr),
        {VK_KHR_SWAPCHAIN_EXTENSION_NAME});
    canPlaceImages_ = extensions.addIfOffered(VK_KHR_DISPLAY_SWAPCHAIN_EXTENSION_NAME);
    const bool hasPower = extensions.addIfOffered(VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME);
    const bool hasTiming = extensions.addIfOffered(VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME);

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
    extensions.enableIn(info);
    VK_CHECK(vkCreateDevice, instance.gpu(), &info, nullptr, &handle_);
    cleanup_.add([this] { vkDestroyDevice(handle_, nullptr); });
    vkGetDeviceQueue(handle_, 0, 0, &queue_);

    if (hasPower) displayPowerControl = LOOK_UP(vkGetDeviceProcAddr, handle_, vkDisplayPowerControlEXT);
    if (hasTiming) getPastPresentationTiming = LOOK_UP(vkGetDeviceProcAddr, handle_, vkGetPastPresentationTimingGOOGLE);
}

VkCommandBuffer Device::allocateCommands(Cleanup& owner) const {
    const VkCommandPoolCreateInfo poolInfo = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                              .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandBufferCount = 1};
    VK_CHECK(vkCreateCommandPool, handle_, &poolInfo, nullptr, &info.commandPool);
    owner.add(vkDestroyCommandPool, handle_, info.commandPool);
    VkCommandBuffer commands = VK_NULL_HANDLE;
    VK_CHECK(vkAllocateCommandBuffers, handle_, &info, &commands);
    return commands;
}

void Device::run(const std::function<void(VkCommandBuffer)>& record) const {
    Cleanup cleanup;
    VkCommandBuffer commands = allocateCommands(cleanup);
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VK_CHECK(vkBeginCommandBuffer, commands, &begin);
    record(commands);
    VK_CHECK(vkEndCommandBuffer, commands);
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    VK_CHECK(vkQueueSubmit, queue_, 1, &submit, VK_NULL_HANDLE);
    VK_CHECK(vkQueueWaitIdle, queue_);
}

}  // namespace vitrine::board
