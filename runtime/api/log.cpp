#include "runtime/api/log.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>

#include "runtime/device/instance.h"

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

[[gnu::format(printf, 3, 0)]] void emit(const Instance& instance, Severity severity, const char* format,
                                        va_list arguments) {
    const int callersErrno = errno;
    char text[768];
    vsnprintf(text, sizeof text, format, arguments);
    for (char* letter = text; *letter; ++letter) {
        if (uint8_t(*letter) < ' ' || *letter == 0x7F) *letter = '?';
    }
    const Channel& channel = kChannels[size_t(severity)];
    if (channel.setting <= instance.settings().log) fprintf(stderr, "vitrine: %s: %s\n", channel.label, text);
    instance.messengers().send(channel.severity, channel.type,
                               {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
                                .pMessageIdName = "vitrine",
                                .pMessage = text});
    errno = callersErrno;
}

}  // namespace

void log(const Instance& instance, Severity severity, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(instance, severity, format, arguments);
    va_end(arguments);
}

VkResult fail(const Instance& instance, VkResult result, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit(instance, Severity::Error, format, arguments);
    va_end(arguments);
    return result;
}

}  // namespace vitrine
