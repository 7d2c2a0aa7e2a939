#pragma once

#include "raster/base/thread.h"
#include "raster/shader/resources.h"

namespace vitrine {

// The memory that shaders can reach through buffer device addresses. An address is the number of an allocation in its
// high word and an offset in its low one, so that every access is checked like one through a descriptor.
class AddressSpace {
public:
    AddressSpace() = default;
    AddressSpace(const AddressSpace&) = delete;
    AddressSpace& operator=(const AddressSpace&) = delete;
    ~AddressSpace();

    // For a device with the feature. False when memory runs out.
    [[nodiscard]] bool open();
    // It never moves. Empty unless open.
    std::span<const raster::Allocation> allocations() const { return allocations_; }

    // The address of the first byte, or zero when there is no room.
    VkDeviceAddress add(uint8_t* bytes, uint32_t size);
    void remove(VkDeviceAddress address);

private:
    Mutex mutex_;
    std::span<raster::Allocation> allocations_;
};

}  // namespace vitrine
