#pragma once

#include "raster/base/thread.h"
#include "raster/base/vector.h"
#include "runtime/api/list.h"
#include "runtime/api/object.h"

namespace vitrine {

class Messenger : public Object<Messenger, VkDebugUtilsMessengerEXT> {
public:
    explicit Messenger(const VkDebugUtilsMessengerCreateInfoEXT& createInfo) : info(createInfo) {}

    const VkDebugUtilsMessengerCreateInfoEXT info;
    Messenger* next = nullptr;
};

// An instance's debug messengers.
class Messengers {
public:
    explicit Messengers(const Allocator& allocator) : chained_(allocator) {}

    // Those chained to VkInstanceCreateInfo listen only while the instance is created and destroyed.
    [[nodiscard]] bool keepChained(const void* next);
    void setChainedListening(bool listening) { chainedListening_ = listening; }

    void add(Messenger& messenger);
    void remove(Messenger& messenger);
    void send(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
              const VkDebugUtilsMessengerCallbackDataEXT& data);

private:
    Mutex mutex_;
    List<Messenger> listeners_;
    Vector<VkDebugUtilsMessengerCreateInfoEXT> chained_;
    bool chainedListening_ = true;
};

}  // namespace vitrine
