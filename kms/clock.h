// The time that displays run on: CLOCK_MONOTONIC, or a manual clock in tests. All times are nanoseconds.
#pragma once

#include <pthread.h>

#include <atomic>
#include <cstdint>

namespace vitrine::kms {

constexpr uint64_t kNever = UINT64_MAX;
constexpr uint64_t kMillisecond = 1'000'000;
constexpr uint64_t kSecond = 1'000'000'000;

class Alarm;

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

private:
    friend class Alarm;
    bool ringNextAlarms(uint64_t limit);

    bool manual_ = false;
    std::atomic<uint64_t> manualTime_ = 0;
    pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
    Alarm* manualAlarms_ = nullptr;
};

// A descriptor that is readable from a chosen time on, until the alarm is set again.
class Alarm {
public:
    explicit Alarm(Clock& clock) : clock_(clock) {}
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    ~Alarm();

    [[nodiscard]] bool open();
    int fd() const { return fd_; }
    // A time in the past rings at once; kNever silences the alarm. Callers serialise their calls.
    void set(uint64_t time);

private:
    friend class Clock;
    void ringIfDue();

    Clock& clock_;
    int fd_ = -1;
    uint64_t time_ = kNever;
    bool ringing_ = false;
    Alarm* next_ = nullptr;
};

}  // namespace vitrine::kms
