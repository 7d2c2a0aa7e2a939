#include "raster/base/thread.h"

#include <link.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <limits>

namespace vitrine {
namespace {

constexpr uint64_t kMillisecond = 1'000'000;
constexpr uint64_t kSecond = 1'000'000'000;
// A thread that wakes this much too late was stopped rather than busy.
constexpr uint64_t kShortestStop = 200 * kMillisecond;

uint64_t readClock(clockid_t clock) {
    timespec now{};
    clock_gettime(clock, &now);
    return uint64_t(now.tv_sec) * kSecond + uint64_t(now.tv_nsec);
}

// glibc takes the thread-local data of the program and its libraries out of each thread's stack.
size_t threadLocalSize() {
    size_t total = 0;
    const auto add = [](dl_phdr_info* module, size_t, void* sum) {
        for (int i = 0; i < module->dlpi_phnum; ++i) {
            const auto& segment = module->dlpi_phdr[i];
            if (segment.p_type == PT_TLS) *static_cast<size_t*>(sum) += segment.p_memsz + 2 * segment.p_align;
        }
        return 0;
    };
    dl_iterate_phdr(add, &total);
    return total;
}

}  // namespace

uint64_t monotonicNow() { return readClock(CLOCK_MONOTONIC); }

bool CpuTimeLimit::exceeded(uint64_t limit) {
    const uint64_t now = monotonicNow();
    if (nextReading_ == 0) nextReading_ = now + std::min(limit, kMillisecond);
    if (now < nextReading_) return false;
    const uint64_t reading = readClock(CLOCK_THREAD_CPUTIME_ID);
    if (firstReading_ == 0) firstReading_ = reading;
    const uint64_t spent = reading - firstReading_;
    if (spent >= limit) return true;
    nextReading_ = now + std::min(limit - spent, kSecond);
    return false;
}

uint64_t deadlineAfter(uint64_t timeout) {
    if (timeout == 0) return 0;
    const uint64_t now = monotonicNow();
    return timeout > kForever - now ? kForever : now + timeout;
}

Condition::Condition() {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&handle_, &attributes);
    pthread_condattr_destroy(&attributes);
}

bool Condition::waitUntil(Mutex& held, uint64_t& deadline) {
    if (deadline == kForever) {
        wait(held);
        return true;
    }
    // A stop shows only as a late wake-up. Waking after a quarter of what is left keeps the other three quarters.
    const uint64_t now = std::min(monotonicNow(), deadline);
    const uint64_t wakeUp = now + std::min(deadline - now, std::max((deadline - now) / 4, kShortestStop / 4));
    // time_t has 32 bits on ARMv7.
    const uint64_t seconds = std::min<uint64_t>(wakeUp / kSecond, std::numeric_limits<time_t>::max());
    const timespec until{time_t(seconds), long(wakeUp % kSecond)};
    const bool timedOut = pthread_cond_timedwait(&handle_, &held.handle_, &until) == ETIMEDOUT;
    if (wakeUp == deadline) return !timedOut;
    const uint64_t late = std::max(monotonicNow(), wakeUp) - wakeUp;
    if (late > kShortestStop) deadline += std::min(late, kForever - deadline);
    return true;
}

bool Thread::start(const char* name, void (*body)(void*), void* argument) {
    name_ = name;
    body_ = body;
    argument_ = argument;

    // The mask is inherited, which leaves no moment in which the new thread could take a signal.
    sigset_t blocked, previous;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS}) sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &previous);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackSize + threadLocalSize());
    if (pthread_create(&handle_, &attributes, enter, this) != 0) body_ = nullptr;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &previous, nullptr);
    return running();
}

void Thread::join() {
    if (!running()) return;
    pthread_join(handle_, nullptr);
    body_ = nullptr;
}

void* Thread::enter(void* thread) {
    const auto* self = static_cast<Thread*>(thread);
    pthread_setname_np(pthread_self(), self->name_);
    self->body_(self->argument_);
    return nullptr;
}

}  // namespace vitrine
