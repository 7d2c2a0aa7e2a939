// Messages go to the application's debug messengers, and as one line to stderr.
#pragma once

#include "raster/base/thread.h"
#include "raster/base/vector.h"
#include "runtime/api/list.h"
#include "runtime/api/object.h"
#include "runtime/settings/settings.h"

namespace vitrine {

enum class Severity : uint8_t { Error, Warning, Performance, Info };

class Messenger : public Object<Messenger, VkDebugUtilsMessengerEXT> {
public:
    explicit Messenger(const VkDebugUtilsMessengerCreateInfoEXT& createInfo) : info(createInfo) {}

    const VkDebugUtilsMessengerCreateInfoEXT info;
    Messenger* next = nullptr;
};

// The part of an instance that knows who listens.
class Logger {
public:
    explicit Logger(const Allocator& allocator) : chainedAllocator_(allocator) {}

    void addMessenger(Messenger& messenger);
    void removeMessenger(Messenger& messenger);
    void send(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
              const VkDebugUtilsMessengerCallbackDataEXT& data) const;
    bool prints(LogSetting level) const { return level <= mildestPrinted_; }

protected:
    void printUpTo(LogSetting level) { mildestPrinted_ = level; }
    // Messengers that are chained to VkInstanceCreateInfo listen only while the instance is created and destroyed.
    [[nodiscard]] bool keepChainedMessengers(const void* next);
    void setChainedListening(bool listening) { chainedListening_ = listening; }

private:
    mutable Mutex mutex_;
    List<Messenger> messengers_;
    Allocator chainedAllocator_;
    Vector<VkDebugUtilsMessengerCreateInfoEXT> chained_{chainedAllocator_};
    bool chainedListening_ = true;
    LogSetting mildestPrinted_ = LogSetting::Warning;
};

// Name the cause and the remedy. Control characters are replaced, so outside text cannot forge a line.
[[gnu::format(printf, 3, 4)]] void log(const Logger& logger, Severity severity, const char* format, ...);

// Logs an error and returns `result`.
[[gnu::format(printf, 3, 4), gnu::cold]] VkResult fail(const Logger& logger, VkResult result, const char* format, ...);

}  // namespace vitrine
