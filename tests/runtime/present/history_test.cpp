// Seeded random histories of presents and faults, with the scheduler's promises checked at every turn.
#include <CppUTest/TestHarness.h>

#include "tests/dice.h"
#include "tests/runtime/present/simulation.h"

namespace vitrine::present {
namespace {

constexpr uint32_t kHistories = 100'000;
constexpr uint32_t kEventsInHistory = 40;
constexpr uint32_t kDisplays = 2, kPlanesOfDisplay = 2, kPlanes = kDisplays * kPlanesOfDisplay, kImages = 4;

struct Image : Request {
    bool inEngine = false;
    bool wasShown = false;
    uint32_t number = 0;  // of its present on its plane
    uint32_t call = 0;    // equal for presents that must share a commit
    uint32_t barrierSet = 0;
    uint64_t wantedTarget = 0;
    bool wantedRelative = false;
};

struct Plane : PlaneQueue {
    SimulatedDisplay* display = nullptr;
    Image images[kImages];
    PresentMode mode = PresentMode::Fifo;
    const Image* scannedOut = nullptr;  // as the hardware has it
    const Image* pending = nullptr;
    uint32_t presents = 0, lastNumberShown = 0, barrierPresents = 0;
    uint64_t lastTimeShown = 0;
    bool lastWasPaced = false;
};

// How often the histories reached the cases that matter, so that a test which checks nothing fails.
struct Coverage {
    uint64_t shown = 0, dropped = 0, timed = 0, unseen = 0, torn = 0, joint = 0, barriers = 0, busy = 0, retired = 0;
};

class History final : public Simulation {
public:
    History(uint32_t seed, Coverage& coverage) : dice_(seed), coverage_(coverage) {
        now += uint64_t{dice_.below(4)} << 31;
        for (SimulatedDisplay& display : displays_) {
            display.pacing = Pacing(dice_.below(3));
            display.canTear = dice_.below(2);
            display.tellsOfPower = dice_.below(2);
            display.truePeriod = 7 * kMillisecond + dice_.below(26 * kMillisecond);
            display.truePhase = dice_.below(30 * kMillisecond);
            scheduler.add(display);
        }
        const bool wall = dice_.below(4) == 0;
        for (uint32_t i = 0; i < kPlanes; ++i) {
            planes_[i].display = &displays_[i / kPlanesOfDisplay];
            planes_[i].display->planes.append(planes_[i]);
            planes_[i].mode = PresentMode(dice_.below(6));
            planes_[i].usesBarrier = wall && dice_.below(4) != 0;
        }
    }

    // Null when every promise held.
    const char* run() {
        for (uint32_t event = 0; event < kEventsInHistory && !broken_; ++event) happen();
        finish();
        return broken_;
    }

private:
    void require(bool held, const char* promise) {
        if (!held && !broken_) broken_ = promise;
    }

    void happen() {
        Plane& plane = planes_[dice_.below(kPlanes)];
        SimulatedDisplay& display = *plane.display;
        switch (dice_.below(24)) {
            case 0: plane.mode = PresentMode(dice_.below(6)); break;
            case 1: display.lateCycles = 1 + dice_.below(3); break;
            case 2: display.busyCommits = 1 + dice_.below(6); break;
            case 3: power(display); break;
            case 4: wakeUpDelay = dice_.below(2) ? 0 : dice_.below(20 * kMillisecond); break;
            case 5: retire(plane); break;
            case 6: (dice_.below(2) ? display.refusesNext : display.losesNextEvent) = dice_.below(4) == 0; break;
            case 7:
            case 8:
            case 9: presentToAllPlanes(display); break;
            case 10:
            case 11:
            case 12:
            case 13:
            case 14:
            case 15: return runFor(dice_.below(30 * kMillisecond));
            default: present(plane, 0);
        }
        step();
    }

    // Off or unplugged, and on again with a new phase. The kernel finishes a flip before either.
    void power(SimulatedDisplay& display) {
        if (display.flipTime != kNever) return;
        if (!display.powered && display.dark) display.truePhase = dice_.below(30 * kMillisecond);
        display.powered = !display.powered;
    }

    // Its swapchain is replaced, and the old one perhaps destroyed at once.
    void retire(Plane& plane) {
        ++coverage_.retired;
        Scheduler::leaveBarrier(plane);
        for (Image& image : plane.images) image.barrierSet = 0;
        if (dice_.below(2)) return;
        plane.scannedOut = plane.pending = nullptr;  // the display keeps those buffers for itself
        mayDropAnything_ = true;
        for (Image& image : plane.images) {
            if (image.inEngine) scheduler.withdraw(image);
        }
        mayDropAnything_ = false;
    }

    Image* present(Plane& plane, uint32_t call) {
        Image* image =
            std::find_if(plane.images, plane.images + kImages, [](const Image& one) { return !one.inEngine; });
        if (image == plane.images + kImages) return nullptr;
        require(image != plane.scannedOut && image != plane.pending, "no image is written while on screen");
        *image = {};
        image->inEngine = true;
        image->mode = plane.mode;
        image->number = ++plane.presents;
        image->call = call;
        image->barrier = true;
        image->barrierSet = plane.usesBarrier ? ++plane.barrierPresents : 0;
        if (dice_.below(3) == 0) {
            image->wantedRelative = image->relative = plane.lastTimeShown && dice_.below(3) == 0;
            image->wantedTarget = image->target =
                (image->relative ? 0 : now - 10 * kMillisecond) + dice_.below(90 * kMillisecond);
            image->nearest = dice_.below(3) == 0;
        }
        scheduler.enqueue(plane, *image, now);
        return image;
    }

    void presentToAllPlanes(SimulatedDisplay& display) {
        Plane* planes = planes_ + (&display - displays_) * kPlanesOfDisplay;
        const uint32_t call = planes[0].usesBarrier && planes[1].usesBarrier ? 0 : ++calls_;
        Image* first = present(planes[0], call);
        Image* second = present(planes[1], call);
        if (first && second && call) joinCommit(*first, *second);
    }

    // With no more presents and no more faults, everything must come to rest by deadlines and flips alone.
    void finish() {
        const auto settle = [&] {
            for (uint32_t turn = 0; turn < 2000 && nextWakeUp() != kNever; ++turn)
                runUntil(std::max(now, nextWakeUp()));
            require(nextWakeUp() == kNever, "the engine comes to rest");
        };
        // A wall goes on until each of its swapchains has presented equally often.
        for (bool presented = true; presented;) {
            presented = false;
            settle();
            uint32_t most = 0;
            for (const Plane& plane : planes_) most = std::max(most, plane.usesBarrier ? plane.barrierPresents : 0);
            for (Plane& plane : planes_)
                presented |= plane.usesBarrier && plane.barrierPresents < most && present(plane, 0);
            step();
        }
        for (const Plane& plane : planes_) {
            require(plane.waiting.empty() && !plane.incoming, "every wait ends");
            for (const Image& image : plane.images)
                require(image.inEngine == (&image == plane.current), "every image returns");
        }
    }

    CommitResult commit(Schedule& schedule, bool tear) override {
        const CommitResult result = Simulation::commit(schedule, tear);
        coverage_.busy += result == CommitResult::Busy;
        coverage_.torn += tear;
        for (PlaneQueue& queue : schedule.planes) {
            auto& plane = static_cast<Plane&>(queue);
            const auto* image = static_cast<const Image*>(queue.incoming);
            if (!image) continue;
            require(!tear || image->mode == PresentMode::Immediate || image->mode == PresentMode::Relaxed,
                    "only two modes tear");
            checkCompany(plane, *image);
            if (result == CommitResult::Flipping) plane.pending = image;
            if (result == CommitResult::Unavailable) plane.scannedOut = image;
            if (result == CommitResult::Refused) refused_[&plane - planes_] = image;
        }
        return result;
    }

    void checkCompany(const Plane& plane, const Image& image) {
        for (const Plane& other : planes_) {
            if (image.barrierSet && other.usesBarrier) {
                ++coverage_.barriers;
                require(other.barrierPresents >= image.barrierSet, "a barrier set is full before it is shown");
            }
            for (const Image& partner : other.images) {
                if (&other == &plane || !image.call || !partner.inEngine || partner.call != image.call) continue;
                ++coverage_.joint;
                require(other.incoming == &partner, "the planes of one call share a commit");
            }
        }
    }

    void checkNotEarly(const Plane& plane, const Image& image, uint64_t time) {
        if (!image.wantedTarget) return;
        ++coverage_.timed;
        const uint64_t target = image.wantedTarget + (image.wantedRelative ? plane.lastTimeShown : 0);
        require(time + (image.nearest ? plane.display->truePeriod / 2 : 0) >= target, "nothing is early");
    }

    void scannedOut(SimulatedDisplay& display, uint64_t time) override {
        for (Plane& plane : planes_) {
            if (plane.display != &display || !plane.pending) continue;
            plane.scannedOut = plane.pending;
            plane.pending = nullptr;
            checkNotEarly(plane, *plane.scannedOut, time);
        }
    }

    void shown(Request& request, uint64_t time, uint64_t earliest, bool seen) override {
        auto& image = static_cast<Image&>(request);
        auto& plane = static_cast<Plane&>(*image.plane);
        ++(seen ? coverage_.shown : coverage_.unseen);
        require(image.number > plane.lastNumberShown, "nothing is reordered");
        require(image.readyTime <= earliest && earliest <= time && time <= now, "reported times are in order");
        if (seen) checkNotEarly(plane, image, time);
        const bool fifo =
            seen && image.mode == PresentMode::Fifo && image.waitingSince == image.readyTime && time != image.readyTime;
        require(!fifo || !plane.lastWasPaced || time - plane.lastTimeShown >= plane.display->truePeriod ||
                    plane.display->pacing == Pacing::Vblank,
                "FIFO is no faster than the mode");
        plane.lastWasPaced = fifo;
        plane.lastNumberShown = image.number;
        plane.lastTimeShown = time;
        image.wasShown = true;
    }

    void dropped(Request& request, Request* successor) override {
        auto& image = static_cast<Image&>(request);
        const Image*& refused = refused_[static_cast<Plane*>(image.plane) - planes_];
        const bool excused = mayDropAnything_ || refused == &image;
        if (refused == &image) refused = nullptr;
        ++coverage_.dropped;
        require(excused || (image.mode != PresentMode::Fifo && image.mode != PresentMode::Relaxed),
                "FIFO drops nothing");
        require(excused || (successor && !image.barrierSet), "only a newer frame replaces one");
        if (excused) image.call = 0;
        giveBack(image);
    }

    void released(Request& request) override {
        require(mayDropAnything_ || static_cast<Image&>(request).wasShown, "only what was shown is released");
        giveBack(static_cast<Image&>(request));
    }

    void giveBack(Image& image) {
        const auto& plane = static_cast<Plane&>(*image.plane);
        require(image.inEngine, "an image returns once");
        require(&image != plane.scannedOut && &image != plane.pending, "no image is written while on screen");
        image.inEngine = false;
    }

    test::Dice dice_;
    Coverage& coverage_;
    SimulatedDisplay displays_[kDisplays];
    Plane planes_[kPlanes];
    const Image* refused_[kPlanes]{};
    uint32_t calls_ = 0;
    bool mayDropAnything_ = false;
    const char* broken_ = nullptr;
};

}  // namespace

TEST_GROUP(SchedulerHistories){};

TEST(SchedulerHistories, KeepEveryPromise) {
    Coverage coverage;
    for (uint32_t seed = 0; seed < kHistories; ++seed) {
        if (const char* promise = History(seed, coverage).run()) {
            FAIL(StringFromFormat("seed %u breaks: %s", seed, promise).asCharString());
        }
    }
    for (const uint64_t count : {coverage.shown, coverage.dropped, coverage.timed, coverage.unseen, coverage.torn,
                                 coverage.joint, coverage.barriers, coverage.busy, coverage.retired}) {
        CHECK(count > kHistories / 10);
    }
}

}  // namespace vitrine::present
