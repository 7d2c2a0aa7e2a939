#pragma once

#include "raster/base/limits.h"
#include "raster/base/thread.h"

namespace vitrine::raster {

// Threads that sleep until a caller has work to share. They start on first need.
class Workers {
public:
    // The caller counts as one of `threads`; zero means one for each core that the process may use.
    explicit Workers(uint32_t threads);
    ~Workers();

    uint32_t threads() const { return threads_; }

    // Calls task(index) on the caller, with index 0, and on up to `threads - 1` others. The calls share the work
    // among themselves, since a thread that wakes after the caller has finished is neither called nor waited for.
    template <class Task>
    void share(uint32_t threads, Task task) {
        share(
            threads, [](void* context, uint32_t index) { (*static_cast<Task*>(context))(index); }, &task);
    }

private:
    using Function = void(void* context, uint32_t index);

    void share(uint32_t threads, Function* function, void* context);
    void serve();

    uint32_t threads_;
    uint32_t started_ = 0;
    Mutex mutex_;
    Condition wake_, finished_;
    Function* function_ = nullptr;
    void* context_ = nullptr;
    // The indices from `nextIndex_` up to `wanted_` are still to be taken.
    uint32_t nextIndex_ = 0, wanted_ = 0;
    uint32_t busy_ = 0;
    bool stopping_ = false;
    // Last, so that they are joined before the rest is destroyed.
    Thread helpers_[kMaxThreads - 1];
};

}  // namespace vitrine::raster
