#include "runtime/device/dma_buf_source.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>

namespace vitrine {
namespace {

constexpr char kHeap[] = "/dev/dma_heap/system", kUdmabuf[] = "/dev/udmabuf";

// The arguments of DMA_HEAP_IOCTL_ALLOC and UDMABUF_CREATE, which the oldest supported kernel's headers lack.
struct HeapRequest {
    uint64_t size;
    uint32_t fd, openFlags;
    uint64_t heapFlags;
};
struct UdmabufRequest {
    uint32_t file, closesOnExec;
    uint64_t offset, size;
};

void closeKeepingErrno(int fd) {
    const int cause = errno;
    if (fd >= 0) close(fd);
    errno = cause;
}

int callDevice(const char* path, unsigned long request, void* argument) {
    const int device = open(path, O_RDWR | O_CLOEXEC);
    const int result = device < 0 ? -1 : ioctl(device, request, argument);
    closeKeepingErrno(device);
    return result;
}

}  // namespace

int createSealedFile(size_t size) {
    const int fd = memfd_create("vitrine", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fd >= 0 && ftruncate(fd, off_t(size)) == 0 && fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK) == 0) return fd;
    closeKeepingErrno(fd);
    return -1;
}

int createDmaBuf(size_t size) {
    HeapRequest fromHeap{size, 0, O_RDWR | O_CLOEXEC};
    if (callDevice(kHeap, _IOWR('H', 0, HeapRequest), &fromHeap) == 0) return int(fromHeap.fd);
    const int file = createSealedFile(size);
    UdmabufRequest fromFile{uint32_t(file), 1, 0, size};
    const int fd = file < 0 ? -1 : callDevice(kUdmabuf, _IOW('u', 0x42, UdmabufRequest), &fromFile);
    closeKeepingErrno(file);
    return fd;
}

bool canCreateDmaBuf() { return access(kHeap, R_OK | W_OK) == 0 || access(kUdmabuf, R_OK | W_OK) == 0; }

VkExternalMemoryProperties externalMemoryProperties(VkExternalMemoryHandleTypeFlagBits type) {
    const bool opaque = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
    const VkExternalMemoryHandleTypeFlags itself = type;
    if (!opaque && type != VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT) return {0, 0, itself};
    if (!opaque && !canCreateDmaBuf()) return {VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT, 0, itself};
    return {VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT, itself, itself};
}

}  // namespace vitrine
