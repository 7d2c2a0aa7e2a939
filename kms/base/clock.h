// The time that displays run on: CLOCK_MONOTONIC, or a manual clock in tests. All times are nanoseconds.
#pragma once

#include <pthread.h>

#include <atomic>
#include <cstdint>

namespace vitrine::kms {

constexpr uint64_t kNever = UINT64_MAX;
constexpr uint64_t kMillisecond = 1'000'000;
constexpr uint64_t kSecond = 1'000'000'000;

// One refresh of a display.
struct Vblank {
    uint64_t sequence = 0;  // never goes back and never wraps, across power cycles too
    uint64_t time = 0;      // of the first pixel out; may lie slightly in the future
};

class Clock {
public:
    // Runs before each step of a manual clock, to let whoever polls an alarm react before time moves on.
    using Settle = void (*)(void* context);

    Clock() = default;
    Clock(const Clock&) = delete;
    Clock& operator=(const Clock&) = delete;

    uint64_t now() const;

    // Makes the clock manual. Call it before any alarm is opened.
    void stopAt(uint64_t time);
    bool manual() const { return manual_; }
    // Moves a manual clock on, stopping at each alarm on the way.
    void advance(uint64_t duration, Settle settle = nullptr, void* context = nullptr);

    // An eventfd that a manual clock makes readable at its time. Alarm uses these in place of a timerfd.
    struct Bell {
        int fd = -1;
        uint64_t time = kNever;
        bool ringing = false;
        Bell* next = nullptr;
    };
    void add(Bell& bell);
    void remove(Bell& bell);
    void set(Bell& bell, uint64_t time);

private:
    void ringIfDue(Bell& bell) const;
    bool ringNextAlarms(uint64_t limit);

    bool manual_ = false;
    std::atomic<uint64_t> manualTime_ = 0;
    pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
    Bell* bells_ = nullptr;
};

// A descriptor that is readable from a chosen time on, until the alarm is set again.
class Alarm {
public:
    explicit Alarm(Clock& clock) : clock_(clock) {}
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    ~Alarm();

    [[nodiscard]] bool open();
    int fd() const { return bell_.fd; }
    // A time in the past rings at once; kNever silences the alarm. Callers serialise their calls.
    void set(uint64_t time);

private:
    Clock& clock_;
    Clock::Bell bell_;
};

}  // namespace vitrine::kms
