#pragma once

#include "raster/image/contents.h"
#include "runtime/device/device.h"
#include "runtime/resources/external_memory.h"

namespace vitrine {

class DeviceMemory;

// The part of a VkDeviceMemory that one buffer or image lies in.
class MemoryBinding {
public:
    // An image gives its contents, which are trusted only while nothing else can write its bytes.
    MemoryBinding(Device& device, raster::ImageContents* contents) : device_(device), contents_(contents) {}
    MemoryBinding(const MemoryBinding&) = delete;
    MemoryBinding& operator=(const MemoryBinding&) = delete;
    ~MemoryBinding();

    // Returns the address of the first byte.
    uint8_t* bind(DeviceMemory& memory, VkDeviceSize offset, VkDeviceSize size);
    // From now on something else may write these bytes.
    void markAliased();
    // Mapping the memory does not let the host write these bytes.
    void ignoreMapping() { followsMapping_ = false; }
    // Null unless it lies in memory that others can reach.
    const ExternalMemory* external() const { return external_; }

private:
    friend class DeviceMemory;
    void noteMapping(bool mapped);

    Device& device_;
    raster::ImageContents* contents_;
    const ExternalMemory* external_ = nullptr;
    MemoryBinding* next_ = nullptr;
    MemoryBinding** link_ = nullptr;  // what points to this binding, while it is in a memory's list
    size_t begin_ = 0, end_ = 0;
    bool aliased_ = false, followsMapping_ = true;
};

class DeviceMemory : public Object<DeviceMemory, VkDeviceMemory> {
public:
    // Of every allocation, and enough for any buffer or image.
    static constexpr size_t kAlignment = 64;

    DeviceMemory(Device& device, const VkMemoryAllocateInfo& info);
    VkResult initialise(Device& device, const VkMemoryAllocateInfo& info);
    ~DeviceMemory();

    VkDeviceSize size() const { return size_; }
    // Zero unless it was allocated with VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT.
    VkDeviceAddress address() const { return address_; }
    const ExternalMemory& external() const { return external_; }
    uint8_t* map();
    void unmap();

private:
    friend class MemoryBinding;
    VkResult allocate(const VkMemoryAllocateInfo& info);
    VkResult import(const VkMemoryAllocateInfo& info, const VkImportMemoryFdInfoKHR& source);
    VkResult takeAddress(const VkMemoryAllocateInfo& info);
    void setMapped(bool mapped);

    Device& device_;
    VkDeviceSize size_;
    VkDeviceAddress address_ = 0;
    ExternalMemory external_;
    ReportedMemory reported_;
    uint8_t* bytes_ = nullptr;
    MemoryBinding* buffers_ = nullptr;
    MemoryBinding* images_ = nullptr;
    bool mapped_ = false;
    bool imported_ = false;  // and so not counted against the heap
};

void describeRequirements(const VkMemoryRequirements& needs, VkMemoryRequirements2& answer);

}  // namespace vitrine
