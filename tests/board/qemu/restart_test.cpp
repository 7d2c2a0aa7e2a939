// Firmware that is killed mid-frame gets no chance to tidy up; the next start must show a picture all the same.
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <string>

#include "tests/board/qemu/host.h"
#include "tests/runner.h"

#include <CppUTest/TestHarness.h>

namespace {

constexpr useconds_t kPollMicroseconds = 20'000;

pid_t startExample(const char* frames) {
    const char* example = getenv("EXAMPLE");
    CHECK_TEXT(example, "EXAMPLE must name the example program");
    const pid_t child = fork();
    if (child == 0) _exit(execl(example, example, frames, nullptr));
    CHECK(child > 0);
    return child;
}

// The kernel's own account of its planes, since QEMU cannot see vkms.
bool planeShowsProgramsBuffer() {
    std::ifstream state("/sys/kernel/debug/dri/0/state");
    for (std::string line; std::getline(state, line);) {
        if (line.find("allocated by") != std::string::npos && line.find("fbcon") == std::string::npos) return true;
    }
    return false;
}

// In the middle of the triangle, all three colours are present.
bool triangleIsShown() {
    if (!planeShowsProgramsBuffer()) return false;
    if (board::name() == "vkms") {
        vitrine::test::skip("QEMU cannot see vkms, so only the plane's state is checked");
        return true;
    }
    const board::Screenshot shot = board::screenshot();
    const uint32_t middle = shot.at(shot.width / 2, shot.height * 6 / 10);
    return (middle & 0xc00000) && (middle & 0xc000) && (middle & 0xc0);
}

}  // namespace

TEST_GROUP(Restart){};

TEST(Restart, PictureReturnsAfterKill) {
    // The delays fall on different parts of a frame.
    for (const useconds_t delay : {0, 5'000, 11'000}) {
        const pid_t example = startExample("1000000");
        int status = 0;
        while (!triangleIsShown()) {
            CHECK_EQUAL_TEXT(0, waitpid(example, &status, WNOHANG), "the example ended without a picture");
            usleep(kPollMicroseconds);
        }
        usleep(delay);
        kill(example, SIGKILL);
        CHECK_EQUAL(example, waitpid(example, &status, 0));
        CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        // Or the next round would take the dead program's picture for its own.
        while (planeShowsProgramsBuffer()) usleep(kPollMicroseconds);
    }
    const pid_t example = startExample("5");
    int status = -1;
    CHECK_EQUAL(example, waitpid(example, &status, 0));
    CHECK_EQUAL(0, status);
}
