#pragma once

#include "tests/runtime/present/simulation.h"

namespace vitrine::present {

constexpr uint64_t kPeriod = 16 * kMillisecond;

struct TestRequest : Request {
    uint64_t shownAt = 0;
    bool seen = false;
    bool inEngine = false;
};

// A display with one plane, which has shown its first frame.
class OnePlane final : public Simulation {
public:
    explicit OnePlane(Pacing pacing) {
        display.pacing = pacing;
        display.planes.append(queue);
        scheduler.add(display);
        present(PresentMode::Fifo);
        runFor(2 * kPeriod);
    }

    TestRequest& present(PresentMode mode, uint64_t target = 0) {
        TestRequest& frame =
            *std::find_if(std::begin(frames_), std::end(frames_), [](const TestRequest& one) { return !one.inEngine; });
        frame = {};
        frame.inEngine = true;
        frame.mode = mode;
        frame.target = target;
        scheduler.enqueue(queue, frame, now);
        step();
        return frame;
    }

    // An application that finishes a mailbox frame every millisecond.
    void raceFor(uint32_t cycles) {
        framesShown = totalAge = 0;
        for (const uint64_t end = now + cycles * kPeriod; now < end; runFor(kMillisecond))
            present(PresentMode::Mailbox);
    }

    SimulatedDisplay display;
    PlaneQueue queue;
    uint64_t framesShown = 0, totalAge = 0;

private:
    void shown(Request& request, uint64_t time, uint64_t, bool seen) override {
        static_cast<TestRequest&>(request).shownAt = time;
        static_cast<TestRequest&>(request).seen = seen;
        ++framesShown;
        totalAge += time - request.readyTime;
    }
    void dropped(Request& request, Request*) override { released(request); }
    void released(Request& request) override { static_cast<TestRequest&>(request).inEngine = false; }

    TestRequest frames_[8];
};

}  // namespace vitrine::present
