#include "kms/device/drm_device.h"

#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <string_view>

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
    struct stat status {};
    if (fstat(eventFd_, &status) != 0 || !S_ISCHR(status.st_mode) || major(status.st_rdev) != kDrmMajor) {
        close();
        return fail(Fault::NoCard, "%s is not a DRM device; use a card from /dev/dri", name_);
    }
    number_ = status.st_rdev;
    return {};
}

void DrmDevice::listenForUevents() {
    constexpr uint32_t kKernelGroup = 1;
    const int fd = aboveStdio(socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT));
    if (fd < 0) return;
    const sockaddr_nl local{AF_NETLINK, 0, 0, kKernelGroup};
    if (bind(fd, reinterpret_cast<const sockaddr*>(&local), sizeof local) == 0) {
        hotplugFd_ = fd;
    } else {
        ::close(fd);
    }
}

void DrmDevice::close() {
    if (eventFd_ >= 0) ::close(eventFd_);
    if (hotplugFd_ >= 0) ::close(hotplugFd_);
    eventFd_ = hotplugFd_ = -1;
}

// libdrm's drmMode* wrappers allocate on every commit and outside the application's callbacks, so only this is used.
int DrmDevice::call(unsigned long request, void* argument) {
    return drmIoctl(eventFd_, request, argument) < 0 ? -errno : 0;
}

int DrmDevice::map(uint64_t offset, size_t size, void*& memory) {
    void* mapped = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, eventFd_, off_t(offset));
    if (mapped == MAP_FAILED) return -errno;
    memory = mapped;
    return 0;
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

Hotplug DrmDevice::takeHotplug() {
    Hotplug news = Hotplug::None;
    while (hotplugFd_ >= 0) {
        char message[2048];
        sockaddr_nl sender{};
        socklen_t senderSize = sizeof sender;
        const ssize_t size =
            recvfrom(hotplugFd_, message, sizeof message, 0, reinterpret_cast<sockaddr*>(&sender), &senderSize);
        if (size < 0 && errno != ENOBUFS) break;
        if (size < 0) {
            news = std::max(news, Hotplug::Change);  // the queue overflowed, and may have lost one of ours
        } else if (sender.nl_pid == 0) {
            news = std::max(news, readUevent(message, size, number_));
        }
    }
    return news;
}

Hotplug readUevent(const char* message, size_t size, uint64_t number) {
    const auto has = [&](std::string_view wanted, bool prefix = false) {
        for (size_t at = 0; at < size;) {
            const std::string_view field(message + at, strnlen(message + at, size - at));
            if (field == wanted) return true;
            if (prefix && field.size() > wanted.size() && std::string_view(field.data(), wanted.size()) == wanted) {
                return true;
            }
            at += field.size() + 1;
        }
        return false;
    };
    char minorField[24];
    std::snprintf(minorField, sizeof minorField, "MINOR=%u", minor(number));
    if (!has("SUBSYSTEM=drm") || !has(minorField) || has("LEASE=1")) return Hotplug::None;
    return has("HOTPLUG=1") && !has("PROPERTY=", true) ? Hotplug::Pulse : Hotplug::Change;
}

}  // namespace vitrine::kms
