#include "board/kiosk/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <initializer_list>

namespace vitrine::kiosk {
namespace {

// `witness` exists once the file system is there.
void mountIfMissing(const char* type, const char* folder, const char* witness) {
    if (access(witness, F_OK) == 0) return;
    mkdir(folder, 0755);
    if (mount(type, folder, type, MS_NOSUID | MS_NOEXEC, nullptr) != 0 && errno != EBUSY) {
        std::fprintf(stderr, "kiosk: cannot mount %s on %s: %s\n", type, folder, std::strerror(errno));
    }
}

}  // namespace

bool isProcessOne() { return getpid() == 1; }

void prepareBoard() {
    mountIfMissing("devtmpfs", "/dev", "/dev/zero");
    // Otherwise the card would become descriptor 1, and messages would be written to it.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/console", O_RDWR | O_NOCTTY) < 0) open("/dev/null", O_RDWR);
    }
    mountIfMissing("proc", "/proc", "/proc/self");
    mountIfMissing("sysfs", "/sys", "/sys/class");
}

void powerOff(int status) {
    std::printf("kiosk: exit status %d\n", status);
    std::fflush(stdout);
    tcdrain(STDOUT_FILENO);
    sync();
    reboot(RB_POWER_OFF);
    _exit(status);  // in a container, which may not power off
}

StopSignals::StopSignals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    descriptor_ = signalfd(-1, &signals, SFD_CLOEXEC);
    if (descriptor_ >= 0) sigprocmask(SIG_BLOCK, &signals, nullptr);
}

StopSignals::~StopSignals() {
    if (descriptor_ >= 0) close(descriptor_);
}

bool StopSignals::received(int waitMilliseconds) const {
    pollfd watched = {descriptor_, POLLIN};
    return poll(&watched, 1, waitMilliseconds) > 0;
}

}  // namespace vitrine::kiosk
