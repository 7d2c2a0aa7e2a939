#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace vitrine::kms {

// Moves a new descriptor out of 0 to 2. A program that was started without them may print to those numbers, or point
// them at its log later. Failure, of the call that made `fd` or of the move, gives -1 and errno.
inline int aboveStdio(int fd) {
    if (fd < 0 || fd > STDERR_FILENO) return fd;
    const int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    const int cause = errno;
    close(fd);
    errno = cause;
    return moved;
}

}  // namespace vitrine::kms
