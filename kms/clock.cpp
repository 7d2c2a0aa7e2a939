#include "kms/clock.h"

#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

#include "kms/descriptor.h"
#include "kms/guard.h"

namespace vitrine::kms {

uint64_t Clock::now() const {
    if (manual_) return manualTime_.load();
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return uint64_t(time.tv_sec) * kSecond + uint64_t(time.tv_nsec);
}

void Clock::stopAt(uint64_t time) {
    manual_ = true;
    manualTime_ = time;
}

void Clock::advance(uint64_t duration, Settle settle, void* context) {
    const uint64_t limit = manualTime_ + duration;
    do {
        if (settle) settle(context);
    } while (ringNextAlarms(limit));
}

bool Clock::ringNextAlarms(uint64_t limit) {
    const Guard guard(mutex_);
    uint64_t next = kNever;
    for (Alarm* alarm = manualAlarms_; alarm; alarm = alarm->next_) {
        if (!alarm->ringing_) next = std::min(next, alarm->time_);
    }
    manualTime_ = std::min(next, limit);
    for (Alarm* alarm = manualAlarms_; alarm; alarm = alarm->next_) alarm->ringIfDue();
    return next <= limit;
}

Alarm::~Alarm() {
    if (fd_ < 0) return;
    if (clock_.manual_) {
        const Guard guard(clock_.mutex_);
        Alarm** link = &clock_.manualAlarms_;
        while (*link != this) link = &(*link)->next_;
        *link = next_;
    }
    close(fd_);
}

bool Alarm::open() {
    fd_ = aboveStdio(clock_.manual_ ? eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)
                                    : timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
    if (fd_ >= 0 && clock_.manual_) {
        const Guard guard(clock_.mutex_);
        next_ = clock_.manualAlarms_;
        clock_.manualAlarms_ = this;
    }
    return fd_ >= 0;
}

void Alarm::set(uint64_t time) {
    if (clock_.manual_) {
        const Guard guard(clock_.mutex_);
        time_ = time;
        eventfd_t count = 0;
        if (ringing_ && time > clock_.now()) ringing_ = eventfd_read(fd_, &count) != 0;
        ringIfDue();
        return;
    }
    if (time == time_) return;
    time_ = time;
    itimerspec setting{};
    if (time != kNever) {
        // Zero would disarm the timer, and a 32-bit time_t ends 68 years after boot.
        setting.it_value.tv_sec = time_t(std::min<uint64_t>(time / kSecond, INT32_MAX));
        setting.it_value.tv_nsec = time == 0 ? 1 : long(time % kSecond);
    }
    timerfd_settime(fd_, TFD_TIMER_ABSTIME, &setting, nullptr);
}

void Alarm::ringIfDue() {
    if (!ringing_ && time_ <= clock_.now()) ringing_ = eventfd_write(fd_, 1) == 0;
}

}  // namespace vitrine::kms
