#pragma once

#include "runtime/present/schedule.h"

namespace vitrine::present {

enum class CommitResult : uint8_t {
    Flipping,     // `Scheduler::flipped` follows
    Shown,        // there is no flip to wait for
    Busy,         // try again soon
    Unavailable,  // taken, but nobody can see the display for now
    Refused,      // these requests can never be shown
};

struct FlipReport {
    uint64_t time = 0;
    uint64_t sequence = 0;
    bool measured = false;  // time and sequence are those of a real vblank
    bool seen = true;       // false when the display went dark first
};

// Where the scheduler's decisions go. A request is either dropped, or dequeued, shown and (once another has taken
// its place) released. After `dropped` or `released` the scheduler has forgotten it.
class Backend {
public:
    // Puts every plane's incoming request on the display.
    virtual CommitResult commit(Schedule& schedule, bool tear) = 0;
    virtual void dequeued(Request& request, uint64_t time) = 0;
    // `earliest` is when it could have been shown, but for its target. `seen` is false on a dark display.
    virtual void shown(Request& request, uint64_t time, uint64_t earliest, bool seen) = 0;
    virtual void dropped(Request& request, Request* successor) = 0;
    virtual void released(Request& request) = 0;

protected:
    ~Backend() = default;
};

// Decides what is committed when. It reads no clock, takes no lock and makes no system call: requests, flips and the
// time go in, and calls to the backend and a deadline come out.
class Scheduler {
public:
    // A flip that has not come, or a display that has been busy, for this long is given up on.
    static constexpr uint64_t kPatience = 5'000'000'000;

    explicit Scheduler(Backend& backend) : backend_(backend) {}

    void add(Schedule& schedule) { schedules_.append(schedule); }
    void remove(Schedule& schedule) { schedules_.remove(schedule); }
    const List<Schedule>& schedules() const { return schedules_; }

    // The request's image is complete. Enqueue every member of a ring before the next `step`.
    void enqueue(PlaneQueue& plane, Request& request, uint64_t now);
    void flipped(Schedule& schedule, const FlipReport& flip);
    // The display may have stopped being busy.
    static void retry(Schedule& schedule) { schedule.retryTime = 0; }
    // A dark display is back, in a phase of its own.
    static void relight(Schedule& schedule);
    // The plane no longer holds up the barrier, nor is held up by it.
    static void leaveBarrier(PlaneQueue& plane);
    // Lets go of the request at once, wherever it is. The display must keep its picture alive by itself.
    void withdraw(Request& request);

    // Does what is due. Returns when to call it again if nothing else happens, or kNever.
    uint64_t step(uint64_t now);

    // The earliest time at which a frame that is ready at `time` could be shown, and by when it must be ready for that.
    struct Slot {
        uint64_t deadline;
        uint64_t shown;
    };
    static Slot nextSlot(const Schedule& schedule, uint64_t time);

private:
    uint64_t stepSchedule(Schedule& schedule, uint64_t now);
    void openBarrier();
    void drop(Request& request);
    template <class Predicate>
    bool dropRing(Request& request, Predicate superseded);
    void dropReplaced(PlaneQueue& plane);
    void dropAllButLatest(const Schedule& schedule, uint64_t now);
    void commit(Schedule& schedule, uint64_t now);
    void dequeue(Schedule& schedule, uint64_t time);
    void complete(Schedule& schedule, uint64_t time, bool seen);

    Backend& backend_;
    List<Schedule> schedules_;
};

}  // namespace vitrine::present
