#include "runtime/device/address_space.h"

#include <cstdlib>

#include "runtime/device/physical_device.h"

namespace vitrine {

AddressSpace::~AddressSpace() { std::free(allocations_.data()); }

// Number zero stays empty, for the null address. The pages that are never used cost nothing.
bool AddressSpace::open() {
    constexpr size_t kCount = PhysicalDevice::kMaxAllocationCount + 1;
    auto* table = static_cast<raster::Allocation*>(std::calloc(kCount, sizeof(raster::Allocation)));
    allocations_ = {table, table ? kCount : 0};
    return table != nullptr;
}

VkDeviceAddress AddressSpace::add(uint8_t* bytes, uint32_t size) {
    const Lock lock(mutex_);
    for (size_t number = 1; number < allocations_.size(); ++number) {
        if (allocations_[number].bytes) continue;
        allocations_[number] = {bytes, size};
        return VkDeviceAddress(number) << 32;
    }
    return 0;
}

void AddressSpace::remove(VkDeviceAddress address) {
    const Lock lock(mutex_);
    allocations_[address >> 32] = {};
}

}  // namespace vitrine
