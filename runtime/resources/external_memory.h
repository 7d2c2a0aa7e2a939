#pragma once

#include "runtime/device/instance.h"

namespace vitrine {

// Memory behind a file descriptor: a dma-buf or, for VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT, a sealed memfd.
class ExternalMemory {
public:
    ExternalMemory() = default;
    ExternalMemory(const ExternalMemory&) = delete;
    ExternalMemory& operator=(const ExternalMemory&) = delete;
    ~ExternalMemory();

    // Keeps a duplicate of the descriptor. Failures are logged.
    VkResult import(const Instance& instance, const VkImportMemoryFdInfoKHR& info, VkDeviceSize size);
    // Returns false, with errno set, on failure.
    bool allocate(bool dmaBuf, size_t size);

    // Null until one of those has succeeded. As for all device memory, kReadSlack more bytes can be read.
    uint8_t* bytes() const { return bytes_; }
    int fd() const { return fd_; }
    bool isDmaBuf() const { return dmaBuf_; }
    // The same wherever this memory is imported.
    uint64_t identity() const;

    // Around the processor's use of a dma-buf. The kernel waits for devices, and keeps the caches coherent.
    void beginAccess() const;
    void endAccess() const;

private:
    bool map(size_t size);
    void sync(uint64_t edge) const;

    int fd_ = -1;
    bool dmaBuf_ = false;
    bool writable_ = true;
    uint8_t* bytes_ = nullptr;
    size_t mappedSize_ = 0;
};

}  // namespace vitrine
