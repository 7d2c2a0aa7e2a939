#include "runtime/device/memory_report.h"

#include <atomic>

#include "runtime/api/entry.h"

namespace vitrine {

ReportedMemory::~ReportedMemory() {
    if (listeners_ && data_.type != VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_ALLOCATION_FAILED_EXT)
        send(imported_ ? VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_UNIMPORT_EXT : VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_FREE_EXT);
}

void ReportedMemory::report(const MemoryListeners& listeners, bool allocated, VkDeviceSize size, VkObjectType ownerType,
                            const void* owner) {
    static constinit std::atomic<uint64_t> lastId = 0;
    listeners_ = &listeners;
    if (!data_.memoryObjectId) data_.memoryObjectId = ++lastId;
    data_.size = size;
    data_.objectType = ownerType;
    data_.objectHandle = reinterpret_cast<uintptr_t>(owner);
    if (imported_) return send(VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_IMPORT_EXT);
    send(allocated ? VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_ALLOCATE_EXT
                   : VK_DEVICE_MEMORY_REPORT_EVENT_TYPE_ALLOCATION_FAILED_EXT);
}

void ReportedMemory::send(VkDeviceMemoryReportEventTypeEXT event) {
    data_.type = event;
    for (const auto& listener : *listeners_) listener.pfnUserCallback(&data_, listener.pUserData);
}

}  // namespace vitrine
