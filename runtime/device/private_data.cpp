// Private data. Each slot keeps its own values, sorted by handle, so that an object needs no room for them.
#include <algorithm>
#include <atomic>

#include "runtime/device/device.h"

namespace vitrine {
namespace {

class PrivateDataSlot : public Object<PrivateDataSlot, VkPrivateDataSlot> {
public:
    PrivateDataSlot(const Allocator& allocator, const VkPrivateDataSlotCreateInfo&) : allocator_(allocator) {}

    // Null for an object that was never given a value.
    uint64_t* find(uint64_t handle) {
        Entry* entry = placeOf(handle);
        return entry != entries_.end() && entry->handle == handle ? &entry->value : nullptr;
    }

    [[nodiscard]] bool set(uint64_t handle, uint64_t value) {
        if (uint64_t* known = find(handle)) return *known = value, true;
        const ptrdiff_t index = placeOf(handle) - entries_.begin();
        if (!entries_.push({})) return false;
        std::copy_backward(entries_.begin() + index, entries_.end() - 1, entries_.end());
        entries_[index] = {handle, value};
        return true;
    }

    PrivateDataSlot* next = nullptr;

private:
    struct Entry {
        uint64_t handle, value;
    };

    Entry* placeOf(uint64_t handle) {
        return std::partition_point(entries_.begin(), entries_.end(),
                                    [handle](const Entry& entry) { return entry.handle < handle; });
    }

    Allocator allocator_;
    Vector<Entry> entries_{allocator_};
};

// The slots of all devices, since an object that is being constructed does not know its own. The lock is a leaf.
constinit Mutex slotsMutex;
constinit List<PrivateDataSlot> slots;
constinit std::atomic<bool> anyValueSet = false;

}  // namespace

void forgetPrivateData(uint64_t handle) {
    if (!anyValueSet.load(std::memory_order_relaxed)) return;
    const Lock lock(slotsMutex);
    for (PrivateDataSlot& slot : slots) {
        if (uint64_t* value = slot.find(handle)) *value = 0;
    }
}

VITRINE_ENTRY VkResult vkCreatePrivateDataSlot(VkDevice device, const VkPrivateDataSlotCreateInfo* info,
                                               const VkAllocationCallbacks* callbacks, VkPrivateDataSlot* slot) {
    if (const VkResult result = createObject<PrivateDataSlot>(childAllocator(device, callbacks), slot, *info))
        return result;
    const Lock lock(slotsMutex);
    slots.prepend(*PrivateDataSlot::from(*slot));
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkDestroyPrivateDataSlot(VkDevice device, VkPrivateDataSlot slot,
                                            const VkAllocationCallbacks* callbacks) {
    if (!slot) return;
    const Lock lock(slotsMutex);
    slots.remove(*PrivateDataSlot::from(slot));
    childAllocator(device, callbacks).destroy(PrivateDataSlot::from(slot));
}

VITRINE_ENTRY VkResult vkSetPrivateData(VkDevice, VkObjectType, uint64_t handle, VkPrivateDataSlot slot,
                                        uint64_t value) {
    const Lock lock(slotsMutex);
    anyValueSet = true;
    return PrivateDataSlot::from(slot)->set(handle, value) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VITRINE_ENTRY void vkGetPrivateData(VkDevice, VkObjectType, uint64_t handle, VkPrivateDataSlot slot, uint64_t* value) {
    const Lock lock(slotsMutex);
    const uint64_t* known = PrivateDataSlot::from(slot)->find(handle);
    *value = known ? *known : 0;
}

}  // namespace vitrine
