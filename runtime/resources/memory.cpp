#include "runtime/resources/memory.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "raster/base/assert.h"
#include "raster/base/limits.h"
#include "runtime/api/structures.h"
#include "runtime/device/dma_buf_source.h"

namespace vitrine {

MemoryBinding::~MemoryBinding() {
    const Lock lock(device_.bindingMutex());
    if (!link_) return;
    VITRINE_ASSERT(*link_ == this);
    *link_ = next_;
    if (next_) next_->link_ = link_;
}

uint8_t* MemoryBinding::bind(DeviceMemory& memory, VkDeviceSize offset, VkDeviceSize size) {
    const Lock lock(device_.bindingMutex());
    begin_ = size_t(offset);
    end_ = size_t(offset + size);
    // Buffers may overlap one another freely: nothing is remembered about their bytes.
    for (MemoryBinding* list : {memory.images_, contents_ ? memory.buffers_ : nullptr}) {
        for (MemoryBinding* other = list; other; other = other->next_) {
            if (other->begin_ >= end_ || other->end_ <= begin_) continue;
            markAliased();
            other->markAliased();
        }
    }
    if (memory.external_.bytes()) {
        external_ = &memory.external_;
        markAliased();
    }
    if (contents_ && memory.mapped_) noteMapping(true);

    link_ = contents_ ? &memory.images_ : &memory.buffers_;
    next_ = std::exchange(*link_, this);
    if (next_) next_->link_ = &next_;
    return memory.bytes_ + begin_;
}

void MemoryBinding::markAliased() {
    aliased_ = true;
    if (contents_) contents_->setTrusted(false);
}

void MemoryBinding::noteMapping(bool mapped) {
    if (followsMapping_) return contents_->setTrusted(!mapped && !aliased_);
    if (mapped) contents_->distrustUntilWritten();
}

DeviceMemory::DeviceMemory(Device& device, const VkMemoryAllocateInfo& info)
    : device_(device), size_(info.allocationSize) {}

VkResult DeviceMemory::initialise(Device&, const VkMemoryAllocateInfo& info) {
    const auto* source = findInput<VkImportMemoryFdInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR);
    return source && source->handleType ? import(info, *source) : allocate(info);
}

VkResult DeviceMemory::import(const VkMemoryAllocateInfo& info, const VkImportMemoryFdInfoKHR& source) {
    if (const VkResult result = external_.import(device_.instance(), source, size_)) return result;
    imported_ = true;
    bytes_ = external_.bytes();
    if (const VkResult result = takeAddress(info)) return result;
    reported_.share(external_.identity(), true);
    reported_.report(device_.memoryListeners(), true, size_, VK_OBJECT_TYPE_DEVICE_MEMORY, this);
    // VkImportMemoryFdInfoKHR: only a successful import takes the descriptor from the application.
    close(source.fd);
    return VK_SUCCESS;
}

VkResult DeviceMemory::allocate(const VkMemoryAllocateInfo& info) {
    const auto* exported =
        findInput<VkExportMemoryAllocateInfo>(info.pNext, VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO);
    constexpr VkExternalMemoryHandleTypeFlags kDmaBuf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    VkExternalMemoryHandleTypeFlags handles = exported ? exported->handleTypes : 0;
    // GTK asks for a dma-buf without checking that one can be exported, and recovers only from a failed export.
    if ((handles & kDmaBuf) && !canCreateDmaBuf()) handles &= ~kDmaBuf;
    int exportError = 0;
    // Linux would promise any amount and end the process on first touch, so the heap's size is enforced here.
    if (size_ <= PhysicalDevice::kMaxAllocationSize && device_.physicalDevice().claimHeap(size_)) {
        if (!handles) {
            static_assert(kAlignment <= SpareMemory::kAlignment);
            bytes_ = device_.spareMemory().allocate(size_t(size_) + raster::kReadSlack);
        } else if (external_.allocate(handles & kDmaBuf, size_t(size_))) {
            bytes_ = external_.bytes();
            reported_.share(external_.identity(), false);
        } else {
            exportError = errno;
        }
        if (!bytes_) device_.physicalDevice().releaseHeap(size_);
    }
    reported_.report(device_.memoryListeners(), bytes_, size_, VK_OBJECT_TYPE_DEVICE_MEMORY, this);
    if (bytes_) return takeAddress(info);
    if (exportError) {
        return fail(device_.instance(), VK_ERROR_OUT_OF_DEVICE_MEMORY,
                    "cannot make memory for export (%s); free some, or close descriptors", std::strerror(exportError));
    }
    return fail(device_.instance(), VK_ERROR_OUT_OF_DEVICE_MEMORY,
                "no room for %llu bytes of device memory (the heap has %llu MB, one allocation at most %llu MB); "
                "free some or ask for less",
                static_cast<unsigned long long>(size_),
                static_cast<unsigned long long>(PhysicalDevice::heapSize() >> 20),
                static_cast<unsigned long long>(PhysicalDevice::kMaxAllocationSize >> 20));
}

VkResult DeviceMemory::takeAddress(const VkMemoryAllocateInfo& info) {
    const auto* flags = findInput<VkMemoryAllocateFlagsInfo>(info.pNext, VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO);
    if (!flags || !(flags->flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT)) return VK_SUCCESS;
    address_ = device_.addresses().add(bytes_, uint32_t(size_));
    if (address_) return VK_SUCCESS;
    return fail(
        device_.instance(), VK_ERROR_OUT_OF_DEVICE_MEMORY,
        "no device address is left; enable the feature bufferDeviceAddress, and keep within maxMemoryAllocationCount");
}

DeviceMemory::~DeviceMemory() {
    if (!bytes_) return;
    if (address_) device_.addresses().remove(address_);
    if (mapped_) external_.endAccess();
    if (!external_.bytes()) device_.spareMemory().free(bytes_, size_t(size_) + raster::kReadSlack);
    if (!imported_) device_.physicalDevice().releaseHeap(size_);
    // Memory may be freed before what is bound to it is destroyed ("Freeing Device Memory").
    const Lock lock(device_.bindingMutex());
    for (MemoryBinding* list : {images_, buffers_}) {
        for (MemoryBinding* binding = list; binding; binding = binding->next_) binding->link_ = nullptr;
    }
}

uint8_t* DeviceMemory::map() {
    external_.beginAccess();
    setMapped(true);
    return bytes_;
}

void DeviceMemory::unmap() {
    setMapped(false);
    external_.endAccess();
}

void DeviceMemory::setMapped(bool mapped) {
    const Lock lock(device_.bindingMutex());
    mapped_ = mapped;
    for (MemoryBinding* image = images_; image; image = image->next_) image->noteMapping(mapped);
}

void describeRequirements(const VkMemoryRequirements& needs, VkMemoryRequirements2& answer) {
    answer.memoryRequirements = needs;
    if (auto* dedicated =
            findOutput<VkMemoryDedicatedRequirements>(answer.pNext, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS)) {
        dedicated->prefersDedicatedAllocation = dedicated->requiresDedicatedAllocation = VK_FALSE;
    }
}

VITRINE_ENTRY VkResult vkAllocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                                        const VkAllocationCallbacks* callbacks, VkDeviceMemory* memory) {
    return createObject<DeviceMemory>(childAllocator(device, callbacks), memory, *Device::from(device), *info);
}

VITRINE_ENTRY void vkFreeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(DeviceMemory::from(memory));
}

VITRINE_ENTRY VkResult vkMapMemory(VkDevice, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize, VkMemoryMapFlags,
                                   void** data) {
    *data = DeviceMemory::from(memory)->map() + offset;
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkUnmapMemory(VkDevice, VkDeviceMemory memory) { DeviceMemory::from(memory)->unmap(); }

// All memory is coherent, and none is lazily allocated.
VITRINE_ENTRY VkResult vkFlushMappedMemoryRanges(VkDevice, uint32_t, const VkMappedMemoryRange*) { return VK_SUCCESS; }
VITRINE_ENTRY VkResult vkInvalidateMappedMemoryRanges(VkDevice, uint32_t, const VkMappedMemoryRange*) {
    return VK_SUCCESS;
}
VITRINE_ENTRY void vkGetDeviceMemoryCommitment(VkDevice, VkDeviceMemory memory, VkDeviceSize* committed) {
    *committed = DeviceMemory::from(memory)->size();
}

}  // namespace vitrine
