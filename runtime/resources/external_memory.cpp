#include "runtime/resources/external_memory.h"

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "kms/base/descriptor.h"
#include "raster/base/limits.h"
#include "runtime/device/dma_buf_source.h"
#include "runtime/resources/memory.h"

namespace vitrine {
namespace {

// Only a dma-buf knows this call, and finds the lack of a direction invalid.
bool namesDmaBuf(int fd) {
    dma_buf_sync nothing{};
    return ioctl(fd, DMA_BUF_IOCTL_SYNC, &nothing) != 0 && errno == EINVAL;
}

// A file that could shrink would end the process with SIGBUS.
bool isSealed(int fd) {
    const int seals = fcntl(fd, F_GET_SEALS);
    return seals > 0 && (seals & F_SEAL_SHRINK);
}

size_t inWholePages(size_t size) { return alignUp(size, size_t(sysconf(_SC_PAGESIZE))); }

}  // namespace

ExternalMemory::~ExternalMemory() {
    if (bytes_) munmap(bytes_, mappedSize_);
    if (fd_ >= 0) close(fd_);
}

bool ExternalMemory::map(size_t size) {
    mappedSize_ = inWholePages(size + raster::kReadSlack);
    void* place = mmap(nullptr, mappedSize_, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (place == MAP_FAILED) return false;
    if (mmap(place, size, PROT_READ | (writable_ ? PROT_WRITE : 0), MAP_SHARED | MAP_FIXED, fd_, 0) == MAP_FAILED) {
        const int cause = errno;
        munmap(place, mappedSize_);
        errno = cause;
        return false;
    }
    bytes_ = static_cast<uint8_t*>(place);
    return true;
}

VkResult ExternalMemory::import(const Instance& instance, const VkImportMemoryFdInfoKHR& info, VkDeviceSize size) {
    dmaBuf_ = info.handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    if (!(dmaBuf_ ? namesDmaBuf(info.fd) : isSealed(info.fd))) {
        return fail(instance, VK_ERROR_INVALID_EXTERNAL_HANDLE, "descriptor %d is not %s", info.fd,
                    dmaBuf_ ? "a dma-buf; pass one that a driver has exported"
                            : "opaque memory; pass one from vkGetMemoryFdKHR");
    }
    const off_t length = lseek(info.fd, 0, SEEK_END);
    if (length < 0 || VkDeviceSize(length) < size || size > PhysicalDevice::kMaxAllocationSize) {
        return fail(instance, VK_ERROR_INVALID_EXTERNAL_HANDLE,
                    "descriptor %d holds %lld bytes, too few for %llu; check the picture's size and pitches", info.fd,
                    static_cast<long long>(length), static_cast<unsigned long long>(size));
    }
    // V4L2 exports read-only buffers unless it is asked otherwise.
    writable_ = (fcntl(info.fd, F_GETFL) & O_ACCMODE) == O_RDWR;
    fd_ = fcntl(info.fd, F_DUPFD_CLOEXEC, 3);
    if (fd_ >= 0 && map(size_t(size))) return VK_SUCCESS;
    const bool exhausted = errno == ENOMEM || errno == EMFILE;
    return fail(instance, exhausted ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_ERROR_INVALID_EXTERNAL_HANDLE,
                "cannot map descriptor %d (%s); its driver must let the processor read it", info.fd,
                std::strerror(errno));
}

bool ExternalMemory::allocate(bool dmaBuf, size_t size) {
    dmaBuf_ = dmaBuf;
    fd_ = kms::aboveStdio(dmaBuf ? createDmaBuf(inWholePages(size)) : createSealedFile(size));
    return fd_ >= 0 && map(size);
}

uint64_t ExternalMemory::identity() const {
    struct stat status {};
    fstat(fd_, &status);
    return uint64_t(dmaBuf_ ? 3 : 2) << 62 | status.st_ino;
}

void ExternalMemory::sync(uint64_t edge) const {
    dma_buf_sync request{edge | (writable_ ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ)};
    while (dmaBuf_ && ioctl(fd_, DMA_BUF_IOCTL_SYNC, &request) != 0 && (errno == EINTR || errno == EAGAIN)) {
    }
}

void ExternalMemory::beginAccess() const { sync(DMA_BUF_SYNC_START); }
void ExternalMemory::endAccess() const { sync(DMA_BUF_SYNC_END); }

VITRINE_ENTRY VkResult vkGetMemoryFdKHR(VkDevice device, const VkMemoryGetFdInfoKHR* info, int* fd) {
    const ExternalMemory& memory = DeviceMemory::from(info->memory)->external();
    const char* remedy = "raise the limit on open files (ulimit)";
    *fd = -1;
    if (info->handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT && !memory.isDmaBuf()) {
        remedy = "a dma-buf needs VkExportMemoryAllocateInfo, and /dev/dma_heap/system or /dev/udmabuf";
    } else if (memory.fd() < 0) {
        remedy = "allocate it with VkExportMemoryAllocateInfo";
    } else {
        *fd = fcntl(memory.fd(), F_DUPFD_CLOEXEC, 3);
    }
    if (*fd >= 0) return VK_SUCCESS;
    return fail(Device::from(device)->instance(), VK_ERROR_TOO_MANY_OBJECTS, "cannot export the memory; %s", remedy);
}

VITRINE_ENTRY VkResult vkGetMemoryFdPropertiesKHR(VkDevice device, VkExternalMemoryHandleTypeFlagBits type, int fd,
                                                  VkMemoryFdPropertiesKHR* properties) {
    const bool valid = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT && namesDmaBuf(fd);
    properties->memoryTypeBits = valid ? PhysicalDevice::kAllMemoryTypes : 0;
    if (valid) return VK_SUCCESS;
    return fail(Device::from(device)->instance(), VK_ERROR_INVALID_EXTERNAL_HANDLE,
                "descriptor %d is not a dma-buf; pass one that a driver has exported", fd);
}

}  // namespace vitrine
