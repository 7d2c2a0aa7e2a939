#include "raster/base/thread.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <limits>

namespace vitrine {
namespace {

constexpr uint64_t kSecond = 1'000'000'000;

}  // namespace

uint64_t monotonicNow() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return uint64_t(now.tv_sec) * kSecond + uint64_t(now.tv_nsec);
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

bool Condition::waitUntil(Mutex& held, uint64_t deadline) {
    if (deadline == kForever) {
        wait(held);
        return true;
    }
    // time_t has 32 bits on ARMv7.
    const uint64_t seconds = std::min<uint64_t>(deadline / kSecond, std::numeric_limits<time_t>::max());
    const timespec until{time_t(seconds), long(deadline % kSecond)};
    return pthread_cond_timedwait(&handle_, &held.handle_, &until) != ETIMEDOUT;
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
    pthread_attr_setstacksize(&attributes, kStackSize);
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
