#pragma once

#include <pthread.h>

namespace vitrine::kms {

// Holds a mutex for a scope. std::mutex would need the C++ runtime.
class Guard {
public:
    explicit Guard(pthread_mutex_t& mutex) : mutex_(mutex) { pthread_mutex_lock(&mutex_); }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard() { pthread_mutex_unlock(&mutex_); }

private:
    pthread_mutex_t& mutex_;
};

}  // namespace vitrine::kms
