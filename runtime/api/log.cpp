#include "runtime/api/log.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>

#include "runtime/api/structures.h"

namespace vitrine {
namespace {

struct Channel {
    char label[12];
    LogSetting setting;
    VkDebugUtilsMessageSeverityFlagBitsEXT severity;
    VkDebugUtilsMessageTypeFlagsEXT type;
};

// By Severity.
constexpr Channel kChannels[] = {
    {"error", LogSetting::Error, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
     VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT},
    {"warning", LogSetting::Warning, VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
     VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT},
    {"performance", LogSetting::Performance, VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT},
    {"info", LogSetting::Info, VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT,
     VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT},
};

[[gnu::format(printf, 3, 0)]] void emit(const Logger& logger, Severity severity, const char* format,
                                        va_list arguments) {
    const int callersErrno = errno;
    char text[768];
    vsnprintf(text, sizeof text, format, arguments);
    for (char* letter = text; *letter; ++letter) {
        if (uint8_t(*letter) < ' ' || *letter == 0x7F) *letter = '?';
    }
    const Channel& channel = kChannels[size_t(severity)];
    if (logger.prints(channel.setting)) fprintf(stderr, "vitrine: %s: %s\n", channel.label, text);
    logger.send(channel.severity, channel.type,
                {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
                 .pMessageIdName = "vitrine",
                 .pMessage = text});
    errno = callersErrno;
}

}  // namespace

bool Logger::keepChainedMessengers(const void* next) {
    return collectInputs(next, VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, chained_);
}

void Logger::addMessenger(Messenger& messenger) {
    const Lock lock(mutex_);
    messengers_.prepend(messenger);
}

void Logger::removeMessenger(Messenger& messenger) {
    const Lock lock(mutex_);
    messengers_.remove(messenger);
}

void Logger::send(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                  const VkDebugUtilsMessengerCallbackDataEXT& data) const {
    const auto offer = [&](const VkDebugUtilsMessengerCreateInfoEXT& info) {
        if ((info.messageSeverity & severity) && (info.messageType & types)) {
            info.pfnUserCallback(severity, types, &data, info.pUserData);
        }
    };
    // A callback must not call Vulkan (VUID-PFN_vkDebugUtilsMessengerCallbackEXT-None-04769),
    // so it cannot come back for this lock.
    const Lock lock(mutex_);
    for (const Messenger& messenger : messengers_) offer(messenger.info);
    if (!chainedListening_) return;
    for (const auto& info : chained_) offer(info);
}

void log(const Logger& logger, Severity severity, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(logger, severity, format, arguments);
    va_end(arguments);
}

VkResult fail(const Logger& logger, VkResult result, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(logger, Severity::Error, format, arguments);
    va_end(arguments);
    return result;
}

}  // namespace vitrine
