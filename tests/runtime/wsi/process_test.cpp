// Presenting from a process that is not tidy.
#include <fcntl.h>
#include <unistd.h>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

TEST_GROUP(UntidyProcess){};

TEST(UntidyProcess, ClosedStandardDescriptorsStayFree) {
    const ScopedSetting trace("VITRINE_TRACE", "/dev/null");
    for (const bool manualClock : {false, true}) {
        int saved[3], taken = 0;
        for (int fd = 0; fd < 3; ++fd) saved[fd] = fcntl(fd, F_DUPFD, 3);
        for (int fd = 0; fd < 3; ++fd) close(fd);
        Rig rig(capableHardware(), manualClock);
        Window window(rig, {});
        Chain chain(window);
        chain.show(kRed);
        for (int fd = 0; fd < 3; ++fd) {
            taken += fcntl(fd, F_GETFD) >= 0;
            dup2(saved[fd], fd);
            close(saved[fd]);
        }
        CHECK_EQUAL(0, taken);
        chain.show(kGreen);
        if (manualClock) rig.advance(kSecond);
        MUST(chain.wait(chain.lastId));
        CHECK_COLOUR(kGreen, rig.pixel());
    }
}

}  // namespace wsi_test
