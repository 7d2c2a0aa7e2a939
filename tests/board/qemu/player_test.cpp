// The video player on a real V4L2 driver.
#include <csignal>

#include "tests/board/qemu/camera.h"

#include <CppUTest/TestHarness.h>

TEST_GROUP(Player){};

TEST(Player, ShowsACamera) {
    const char* player = getenv("PLAYER");
    CHECK_TEXT(player, "PLAYER must name the player");
    const pid_t child = fork();
    if (child == 0) _exit(execl(player, player, "/dev/video0", nullptr));
    CHECK(child > 0);
    const bool shown = board::awaitCameraBars();
    kill(child, SIGTERM);
    int status = 0;
    CHECK_EQUAL(child, waitpid(child, &status, 0));
    CHECK(shown && WIFSIGNALED(status));
}
