#include "kms/base/clock.h"

#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

#include "kms/base/descriptor.h"
#include "kms/base/guard.h"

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
    for (const Bell* bell = bells_; bell; bell = bell->next) {
        if (!bell->ringing) next = std::min(next, bell->time);
    }
    manualTime_ = std::min(next, limit);
    for (Bell* bell = bells_; bell; bell = bell->next) ringIfDue(*bell);
    return next <= limit;
}

void Clock::ringIfDue(Bell& bell) const {
    if (!bell.ringing && bell.time <= now()) bell.ringing = eventfd_write(bell.fd, 1) == 0;
}

void Clock::add(Bell& bell) {
    const Guard guard(mutex_);
    bell.next = bells_;
    bells_ = &bell;
}

void Clock::remove(Bell& bell) {
    const Guard guard(mutex_);
    Bell** link = &bells_;
    while (*link != &bell) link = &(*link)->next;
    *link = bell.next;
}

void Clock::set(Bell& bell, uint64_t time) {
    const Guard guard(mutex_);
    bell.time = time;
    eventfd_t count = 0;
    if (bell.ringing && time > now()) bell.ringing = eventfd_read(bell.fd, &count) != 0;
    ringIfDue(bell);
}

Alarm::~Alarm() {
    if (fd() < 0) return;
    if (clock_.manual()) clock_.remove(bell_);
    close(fd());
}

bool Alarm::open() {
    bell_.fd = aboveStdio(clock_.manual() ? eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)
                                          : timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
    if (fd() >= 0 && clock_.manual()) clock_.add(bell_);
    return fd() >= 0;
}

void Alarm::set(uint64_t time) {
    if (clock_.manual()) return clock_.set(bell_, time);
    if (time == bell_.time) return;
    bell_.time = time;
    itimerspec setting{};
    if (time != kNever) {
        // Zero would disarm the timer, and a 32-bit time_t ends 68 years after boot.
        setting.it_value.tv_sec = time_t(std::min<uint64_t>(time / kSecond, INT32_MAX));
        setting.it_value.tv_nsec = time == 0 ? 1 : long(time % kSecond);
    }
    timerfd_settime(fd(), TFD_TIMER_ABSTIME, &setting, nullptr);
}

}  // namespace vitrine::kms
