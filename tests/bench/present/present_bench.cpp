// Measures the present engine on the first display: present_bench [SECONDS]
// Each figure takes that long, and the timed presents five times as long. Nothing is rendered meanwhile.
#include <sys/resource.h>
#include <unistd.h>

#include <cinttypes>
#include <cstdio>
#include <ctime>
#include <string>

#include "tests/runtime/wsi/client.h"

namespace wsi_test {
namespace {

constexpr uint32_t kImages = 4;

// Draws every image once, and returns when the last is on screen.
uint64_t warmUp(Chain& chain) {
    for (uint32_t i = 0; i < 2 * kImages; ++i) MUST(chain.wait(chain.show(0xff204060)));
    return chain.timings().back().shown;
}

// Asks for vblanks one, two and three cycles apart in turn, with up to three frames queued.
void measureTimedPresents(Client& client, uint64_t duration) {
    Window window(client, {.images = kImages});
    Chain chain(window);
    const uint64_t period = chain.period();
    uint64_t vblank = warmUp(chain) + 4 * period;
    uint32_t inTime = 0, hits = 0, early = 0, unready = 0;
    const auto tally = [&] {
        for (const Timing& timing : chain.timings()) {
            const uint64_t wanted = timing.target + period / 2;
            early += timing.shown != 0 && timing.shown < timing.target;
            unready += timing.ready + period / 2 > wanted;
            if (timing.ready + period / 2 > wanted) continue;
            ++inTime;
            hits += timing.shown >= timing.target && timing.shown < timing.target + period;
        }
    };
    for (const uint64_t end = vblank + duration; vblank < end; vblank += (1 + chain.lastId % 3) * period) {
        const uint32_t image = chain.acquire();
        // After a stall, go on from a vblank that can still be reached.
        while (vblank < monotonicTime() + period) vblank += period;
        MUST(chain.present(image, {.target = vblank - period / 2}));
        tally();
    }
    MUST(chain.wait(chain.lastId));
    tally();
    printf("timed presents: %u of %u that were ready in time landed on their vblank (%.2f%%), %u early, %u not ready\n",
           hits, inTime, 100.0 * hits / inTime, early, unready);
}

// The application finishes a frame about every two milliseconds.
void measureMailbox(Client& client, uint64_t duration) {
    Window window(client, {.mode = VK_PRESENT_MODE_MAILBOX_KHR, .images = kImages});
    Chain chain(window);
    const uint64_t period = chain.period(), begin = warmUp(chain);
    uint64_t shown = 0, age = 0;
    const uint64_t firstId = chain.lastId;
    while (monotonicTime() < begin + duration) {
        MUST(chain.present(chain.acquire()));
        usleep(2000);
        for (const Timing& timing : chain.timings()) {
            shown += timing.shown != 0;
            age += timing.shown ? timing.shown - timing.ready : 0;
        }
    }
    printf("mailbox: %" PRIu64 " frames presented, %" PRIu64 " shown in %" PRIu64
           " cycles, %.2f of a refresh old on average\n",
           chain.lastId - firstId, shown, duration / period, double(age) / double(shown * period));
}

struct Usage {
    uint64_t time = monotonicTime();
    uint64_t otherThreadsTime = cpuTime(CLOCK_PROCESS_CPUTIME_ID) - cpuTime(CLOCK_THREAD_CPUTIME_ID);
    uint64_t processTime = cpuTime(CLOCK_PROCESS_CPUTIME_ID);
    long otherThreadsSwitches = switches(RUSAGE_SELF) - switches(RUSAGE_THREAD);

    static uint64_t cpuTime(clockid_t clock) {
        timespec value{};
        clock_gettime(clock, &value);
        return uint64_t(value.tv_sec) * kSecond + uint64_t(value.tv_nsec);
    }
    static long switches(int who) {
        rusage usage{};
        getrusage(who, &usage);
        return usage.ru_nvcsw;
    }
};

// FIFO without rendering. The library's threads are the queue's and the engine's.
void measureCost(Client& client, uint64_t duration) {
    Window window(client, {.images = kImages});
    Chain chain(window);
    warmUp(chain);
    const long allocations = client.heap.requests();
    const Usage before;
    while (monotonicTime() < before.time + duration) MUST(chain.present(chain.acquire(), {.stages = 0}));
    MUST(chain.wait(chain.lastId));
    const Usage after;
    const double percent = 100 / double(after.time - before.time);
    printf("cost at %.0f Hz: %.2f%% of a core in the library's threads, %.2f%% with the caller's, %ld allocations\n",
           1e9 / double(chain.period()), double(after.otherThreadsTime - before.otherThreadsTime) * percent,
           double(after.processTime - before.processTime) * percent, client.heap.requests() - allocations);

    usleep(200'000);
    const Usage idle;
    sleep(10);
    printf("idle: %ld wake-ups in 10 s\n", Usage().otherThreadsSwitches - idle.otherThreadsSwitches);
}

}  // namespace
}  // namespace wsi_test

int main(int argc, char** argv) try {
    const uint64_t duration = (argc > 1 ? std::stoul(argv[1]) : 20) * wsi_test::kSecond;
    wsi_test::Client client;
    wsi_test::measureTimedPresents(client, 5 * duration);
    wsi_test::measureMailbox(client, duration);
    wsi_test::measureCost(client, duration);
} catch (const std::exception& error) {
    fprintf(stderr, "present_bench: %s\n", error.what());
    return 1;
}
