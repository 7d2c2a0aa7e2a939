// The kernel's announcements about DRM cards, which reach any process without udev.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kms/device/device.h"

namespace vitrine::kms {

struct Uevent {
    enum class Kind : uint8_t {
        Other,
        Added,
        Removed,
        Changed,
        Lost,  // the queue overflowed, so anything may have happened
    };

    Kind kind = Kind::Other;
    uint32_t minor = 0;
    Hotplug hotplug;  // for Changed
};

// The message is a run of zero-ended strings, the last of which is ended too.
Uevent parseUevent(const char* message, size_t size);

class UeventSocket {
public:
    UeventSocket() = default;
    UeventSocket(const UeventSocket&) = delete;
    UeventSocket& operator=(const UeventSocket&) = delete;
    ~UeventSocket();

    // False where the kernel forbids it.
    bool open();
    int fd() const { return fd_; }
    // Never waits.
    bool next(Uevent& event) const;

private:
    int fd_ = -1;
};

}  // namespace vitrine::kms
