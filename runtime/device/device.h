#pragma once

#include "runtime/device/address_space.h"
#include "runtime/device/instance.h"
#include "runtime/device/memory_report.h"
#include "runtime/device/spare_memory.h"
#include "runtime/device/subsystem.h"

namespace vitrine {

// A device's queues, as far as the device itself needs them. runtime/queue creates them, and has vkCreateDevice.
class QueueSet {
public:
    virtual void waitIdle() const = 0;
    // Stops their threads and frees them.
    virtual void destroy() = 0;

protected:
    ~QueueSet() = default;
};

class Device : public DispatchableObject<Device, VkDevice> {
public:
    Device(const Allocator& allocator, PhysicalDevice& physicalDevice, const VkDeviceCreateInfo& info);
    VkResult initialise(PhysicalDevice& physicalDevice, const VkDeviceCreateInfo& info);
    ~Device();

    const Allocator& allocator() const { return allocator_; }
    PhysicalDevice& physicalDevice() const { return physicalDevice_; }
    Instance& instance() const { return physicalDevice_.instance(); }
    const ExtensionSet& extensions() const { return extensions_; }
    QueueSet& queues() const { return *queues_; }
    void adoptQueues(QueueSet& queues) { queues_ = &queues; }
    SubsystemSlot& presentation() { return presentation_; }

    bool lost() const { return lost_.load(std::memory_order_acquire); }
    VkResult status() const { return lost() ? VK_ERROR_DEVICE_LOST : VK_SUCCESS; }
    // Logs the reason and ends every wait. From any thread that does not hold the signal lock.
    void lose(const char* reason);

    // Fences, semaphores, events and queries all change under one lock, so that one wait can cover many of them.
    template <class Change>
    void signal(Change change) {
        const Lock lock(signalMutex_);
        change();
        signalled_.notifyAll();
    }

    // VK_SUCCESS once `ready`, which runs under that lock; else VK_TIMEOUT or VK_ERROR_DEVICE_LOST.
    template <class Predicate>
    VkResult waitUntil(uint64_t deadline, Predicate ready) {
        const Lock lock(signalMutex_);
        for (bool inTime = deadline != 0; !lost(); inTime = signalled_.waitUntil(signalMutex_, deadline)) {
            if (ready()) return VK_SUCCESS;
            if (!inTime) return VK_TIMEOUT;
        }
        return VK_ERROR_DEVICE_LOST;
    }

    // A wait on the application's behalf. Once told of a lost device it may destroy anything, so the queues let go
    // first.
    template <class Predicate>
    VkResult waitForHost(uint64_t timeout, Predicate ready) {
        const VkResult result = waitUntil(deadlineAfter(timeout), ready);
        return result == VK_ERROR_DEVICE_LOST ? waitIdle() : result;
    }
    VkResult waitIdle() const;

    // Guards the lists of what is bound to each VkDeviceMemory.
    Mutex& bindingMutex() { return bindingMutex_; }
    AddressSpace& addresses() { return addresses_; }
    SpareMemory& spareMemory() { return spareMemory_; }
    const MemoryListeners& memoryListeners() const { return memoryListeners_; }

private:
    Allocator allocator_;
    PhysicalDevice& physicalDevice_;
    ExtensionSet extensions_;
    QueueSet* queues_ = nullptr;
    SubsystemSlot presentation_;
    std::atomic<bool> lost_ = false;
    Mutex signalMutex_;
    Condition signalled_;
    Mutex bindingMutex_;
    AddressSpace addresses_;
    SpareMemory spareMemory_;
    MemoryListeners memoryListeners_{allocator_};
};

// The allocator for an object that belongs to a device.
inline Allocator childAllocator(VkDevice device, const VkAllocationCallbacks* callbacks) {
    return Device::from(device)->allocator().forChild(callbacks);
}

}  // namespace vitrine
