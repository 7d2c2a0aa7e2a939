#include "kms/device/drm_device.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "kms/base/descriptor.h"

namespace vitrine::kms {

Error DrmDevice::open(const char* path) {
    close();
    std::snprintf(name_, sizeof name_, "%s", path);
    eventFd_ = aboveStdio(::open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
    if (eventFd_ >= 0) return identify();
    if (errno == EACCES || errno == EPERM) {
        return fail(Fault::NoPermission, "no permission to open %s; add this user to its group, usually video", name_);
    }
    if (errno == EMFILE || errno == ENFILE || errno == ENOMEM) return failCall(-errno, name_, "open the card");
    return fail(Fault::NoCard, "cannot open %s (%s); set VITRINE_DISPLAY to a card in /dev/dri, or unset it", name_,
                std::strerror(errno));
}

Error DrmDevice::share(int fd) {
    close();
    std::snprintf(name_, sizeof name_, "descriptor %d", fd);
    eventFd_ = fcntl(fd, F_DUPFD_CLOEXEC, 3);
    if (eventFd_ >= 0) return identify();
    if (errno != EBADF) return failCall(-errno, name_, "duplicate it");
    return fail(Fault::NoCard, "%s is not open; pass an open DRM card or lease", name_);
}

Error DrmDevice::identify() {
    constexpr unsigned kDrmMajor = 226;
    fd_ = eventFd_;
    users_ = 1;
    struct stat status {};
    if (fstat(eventFd_, &status) != 0 || !S_ISCHR(status.st_mode) || major(status.st_rdev) != kDrmMajor) {
        close();
        return fail(Fault::NoCard, "%s is not a DRM device; use a card from /dev/dri", name_);
    }
    number_ = status.st_rdev;
    return {};
}

void DrmDevice::sever() {
    if (std::exchange(eventFd_, -1) >= 0) leave(0);
}

bool DrmDevice::enter() {
    uint32_t users = users_;
    while (users > 0 && !users_.compare_exchange_weak(users, users + 1)) {
    }
    return users > 0;
}

int DrmDevice::leave(int result) {
    if (--users_ == 0) ::close(fd_);
    return result;
}

// libdrm's drmMode* wrappers allocate on every commit and outside the application's callbacks, so only this is used.
int DrmDevice::call(unsigned long request, void* argument) {
    if (!enter()) return -ENODEV;
    // Not libdrm's drmIoctl: a static program would get 130 KB of libdrm and of the C library with it.
    while (ioctl(fd_, request, argument) < 0) {
        if (errno != EINTR && errno != EAGAIN) return leave(-errno);
    }
    return leave(0);
}

int DrmDevice::map(uint64_t offset, size_t size, void*& memory) {
    if (!enter()) return -ENODEV;
    void* mapped = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd_, off_t(offset));
    if (mapped != MAP_FAILED) memory = mapped;
    return leave(mapped == MAP_FAILED ? -errno : 0);
}

void DrmDevice::unmap(void* memory, size_t size) { munmap(memory, size); }

int DrmDevice::readEvents(void* records, size_t capacity) {
    // A shared descriptor may be a blocking one, and its flags are not ours to change.
    pollfd ready{eventFd_, POLLIN, 0};
    if (poll(&ready, 1, 0) <= 0) return 0;
    const ssize_t size = read(eventFd_, records, capacity);
    if (size >= 0) return int(size);
    return errno == EAGAIN || errno == EINTR ? 0 : -errno;
}

}  // namespace vitrine::kms
