#pragma once

#include <sys/epoll.h>
#include <unistd.h>

#include "kms/base/descriptor.h"

namespace vitrine::kms {

// One descriptor that is readable whenever any of those that it watches is. Negative descriptors are passed over.
class Poller {
public:
    Poller() = default;
    Poller(const Poller&) = delete;
    Poller& operator=(const Poller&) = delete;
    ~Poller() {
        if (fd_ >= 0) close(fd_);
    }

    // These leave the cause of a failure in errno.
    [[nodiscard]] bool open() {
        fd_ = aboveStdio(epoll_create1(EPOLL_CLOEXEC));
        return fd_ >= 0;
    }
    [[nodiscard]] bool watch(int fd) const {
        epoll_event interest{EPOLLIN, {}};
        return fd < 0 || epoll_ctl(fd_, EPOLL_CTL_ADD, fd, &interest) == 0;
    }
    void unwatch(int fd) const {
        if (fd >= 0) epoll_ctl(fd_, EPOLL_CTL_DEL, fd, nullptr);
    }

    int fd() const { return fd_; }

private:
    int fd_ = -1;
};

}  // namespace vitrine::kms
