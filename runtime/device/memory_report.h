// VK_EXT_device_memory_report.
#pragma once

#include <vulkan/vulkan_core.h>

#include "raster/base/vector.h"

namespace vitrine {

using MemoryListeners = Vector<VkDeviceDeviceMemoryReportCreateInfoEXT>;

// One piece of device memory, as a device's listeners hear of it. Its destruction is reported as freeing.
class ReportedMemory {
public:
    ReportedMemory() = default;
    ReportedMemory(const ReportedMemory&) = delete;
    ReportedMemory& operator=(const ReportedMemory&) = delete;
    ~ReportedMemory();

    // Once, after the attempt to allocate it. The listeners must outlive this.
    void report(const MemoryListeners& listeners, bool allocated, VkDeviceSize size, VkObjectType ownerType,
                const void* owner);
    // Before that, for memory that others can have too. The identity is the same for all of them.
    void share(uint64_t identity, bool imported) {
        data_.memoryObjectId = identity;
        imported_ = imported;
    }

private:
    void send(VkDeviceMemoryReportEventTypeEXT event);

    const MemoryListeners* listeners_ = nullptr;
    bool imported_ = false;
    VkDeviceMemoryReportCallbackDataEXT data_{VK_STRUCTURE_TYPE_DEVICE_MEMORY_REPORT_CALLBACK_DATA_EXT};
};

}  // namespace vitrine
