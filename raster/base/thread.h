// Threads and locks over pthreads: the standard ones need the C++ runtime and report failure by throwing.
#pragma once

#include <pthread.h>

#include <cstdint>

namespace vitrine {

constexpr uint64_t kForever = UINT64_MAX;

// CLOCK_MONOTONIC in nanoseconds.
uint64_t monotonicNow();

// The monotonic time `timeout` nanoseconds from now, or kForever when that overflows. No timeout at all gives zero,
// which spares a poll the clock.
uint64_t deadlineAfter(uint64_t timeout);

// A limit on the processor time that the calling thread spends. Time in which the process is stopped, throttled or
// waiting for a core does not count.
class CpuTimeLimit {
public:
    // Counts from the first call, to within a millisecond. Cheap: few calls go into the kernel.
    bool exceeded(uint64_t limit);

private:
    uint64_t nextReading_ = 0;  // monotonic: the limit cannot be reached before this
    uint64_t firstReading_ = 0;
};

class Mutex {
public:
    constexpr Mutex() = default;
    Mutex(const Mutex&) = delete;
    Mutex& operator=(const Mutex&) = delete;

    void lock() { pthread_mutex_lock(&handle_); }
    void unlock() { pthread_mutex_unlock(&handle_); }

private:
    friend class Condition;
    pthread_mutex_t handle_ = PTHREAD_MUTEX_INITIALIZER;
};

class Lock {
public:
    explicit Lock(Mutex& mutex) : mutex_(mutex) { mutex_.lock(); }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() { mutex_.unlock(); }

private:
    Mutex& mutex_;
};

class Condition {
public:
    Condition();
    Condition(const Condition&) = delete;
    Condition& operator=(const Condition&) = delete;
    ~Condition() { pthread_cond_destroy(&handle_); }

    void wait(Mutex& held) { pthread_cond_wait(&handle_, &held.handle_); }
    // False once the monotonic deadline has passed. May wake early. The deadline moves on by the time for which the
    // process is found to have been stopped, since the threads that are waited for were stopped too.
    bool waitUntil(Mutex& held, uint64_t& deadline);
    void notifyOne() { pthread_cond_signal(&handle_); }
    void notifyAll() { pthread_cond_broadcast(&handle_); }

private:
    pthread_cond_t handle_;
};

// A thread that blocks every asynchronous signal, so that it takes none of the application's.
class Thread {
public:
    // Beside the program's thread-local data.
    static constexpr size_t kStackSize = 512 * 1024;

    Thread() = default;
    Thread(const Thread&) = delete;
    Thread& operator=(const Thread&) = delete;
    ~Thread() { join(); }

    // `name` has at most 15 characters.
    [[nodiscard]] bool start(const char* name, void (*body)(void*), void* argument);
    void join();
    bool running() const { return body_ != nullptr; }

private:
    static void* enter(void* thread);

    pthread_t handle_{};
    const char* name_ = nullptr;
    void (*body_)(void*) = nullptr;
    void* argument_ = nullptr;
};

}  // namespace vitrine
