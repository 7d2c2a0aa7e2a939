#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include <CppUTest/TestHarness.h>

#include "raster/base/thread.h"

namespace vitrine {
namespace {

constexpr uint64_t kMillisecond = 1'000'000;

thread_local volatile char largeThreadLocal[4 * Thread::kStackSize];

// Waits for up to two seconds, for something that never happens. True if the deadline was moved on.
bool waitIsExtended(int startedPipe) {
    Mutex mutex;
    Condition condition;
    const Lock lock(mutex);
    const uint64_t original = deadlineAfter(2000 * kMillisecond);
    uint64_t deadline = original;
    if (write(startedPipe, "", 1) != 1) return false;
    while (deadline == original && condition.waitUntil(mutex, deadline)) continue;
    return deadline > original;
}

}  // namespace

TEST_GROUP(Threads){};

TEST(Threads, HaveTheirWholeStackBesideLargeThreadLocals) {
    const auto useStack = [](void* result) {
        volatile char stack[Thread::kStackSize * 3 / 4];
        for (size_t i = sizeof stack; i > 0; i -= 1024) stack[i - 1] = 1;
        largeThreadLocal[0] = stack[1023];
        *static_cast<char*>(result) = largeThreadLocal[0];
    };
    char result = 0;
    Thread thread;
    CHECK(thread.start("test", useStack, &result));
    thread.join();
    LONGS_EQUAL(1, result);
}

TEST(Threads, ProcessorTimeLimitCountsWorkAndNotSleep) {
    constexpr uint64_t kLimit = 100 * kMillisecond;
    CpuTimeLimit limit;
    for (int i = 0; i < 4; ++i) {
        CHECK_FALSE(limit.exceeded(kLimit));
        usleep(kLimit / 1000);
    }
    while (!limit.exceeded(kLimit)) continue;
}

TEST(Threads, AStopMovesADeadlineOn) {
    int ends[2];
    LONGS_EQUAL(0, pipe(ends));
    const pid_t child = fork();
    if (child == 0) _exit(waitIsExtended(ends[1]) ? 0 : 1);
    char started;
    LONGS_EQUAL(1, read(ends[0], &started, 1));
    usleep(100'000);
    kill(child, SIGSTOP);
    usleep(2'200'000);
    kill(child, SIGCONT);
    int status = -1;
    waitpid(child, &status, 0);
    for (const int end : ends) close(end);
    LONGS_EQUAL(0, status);
}

}  // namespace vitrine
