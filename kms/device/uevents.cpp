#include "kms/device/uevents.h"

#include <linux/netlink.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <utility>

#include "kms/base/descriptor.h"

namespace vitrine::kms {

Uevent parseUevent(const char* message, size_t size) {
    // What follows this start in the first string that has it.
    const auto after = [&](const char* start) -> const char* {
        const size_t length = std::strlen(start);
        for (const char* field = message; field < message + size; field += std::strlen(field) + 1) {
            if (std::strncmp(field, start, length) == 0) return field + length;
        }
        return nullptr;
    };
    // Connectors have uevents of their own, without a device number.
    const char* subsystem = after("SUBSYSTEM=");
    const char* minor = after("MINOR=");
    if (!subsystem || std::strcmp(subsystem, "drm") != 0 || !minor || after("LEASE=")) return {};
    const char* connector = after("CONNECTOR=");
    return {
        after("add@")      ? Uevent::Kind::Added
        : after("remove@") ? Uevent::Kind::Removed
                           : Uevent::Kind::Changed,
        uint32_t(std::strtoul(minor, nullptr, 10)),
        {connector ? uint32_t(std::strtoul(connector, nullptr, 10)) : 0, after("HOTPLUG=1") && !after("PROPERTY=")}};
}

UeventSocket::~UeventSocket() {
    if (fd_ >= 0) close(fd_);
}

bool UeventSocket::open() {
    constexpr uint32_t kKernelGroup = 1;
    const sockaddr_nl local{AF_NETLINK, 0, 0, kKernelGroup};
    fd_ = aboveStdio(socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT));
    if (fd_ >= 0 && bind(fd_, reinterpret_cast<const sockaddr*>(&local), sizeof local) != 0)
        close(std::exchange(fd_, -1));
    return fd_ >= 0;
}

bool UeventSocket::next(Uevent& event) const {
    if (fd_ < 0) return false;
    char message[2048];
    sockaddr_nl sender{};
    socklen_t senderSize = sizeof sender;
    const ssize_t size =
        recvfrom(fd_, message, sizeof message - 1, 0, reinterpret_cast<sockaddr*>(&sender), &senderSize);
    if (size < 0) {
        event = {Uevent::Kind::Lost};
        return errno == ENOBUFS;
    }
    message[size] = 0;
    event = sender.nl_pid == 0 ? parseUevent(message, size) : Uevent{};  // only the kernel is believed
    return true;
}

}  // namespace vitrine::kms
