#include "raster/base/workers.h"

#include <algorithm>

#include "raster/base/cores.h"

namespace vitrine::raster {

Workers::Workers(uint32_t threads) : threads_(std::clamp(threads ? threads : usableCores(), 1U, kMaxThreads)) {}

Workers::~Workers() {
    const Lock lock(mutex_);
    stopping_ = true;
    wake_.notifyAll();
}

void Workers::share(uint32_t threads, Function* function, void* context) {
    threads = std::min(threads, threads_);
    if (threads <= 1) return function(context, 0);

    // A thread that cannot start only leaves more for the others.
    const auto body = [](void* workers) { static_cast<Workers*>(workers)->serve(); };
    while (started_ + 1 < threads && helpers_[started_].start("vitrine-raster", body, this)) ++started_;
    {
        const Lock lock(mutex_);
        function_ = function;
        context_ = context;
        nextIndex_ = 1;
        wanted_ = threads;
    }
    for (uint32_t i = 1; i < threads; ++i) wake_.notifyOne();
    function(context, 0);

    const Lock lock(mutex_);
    wanted_ = 0;
    while (busy_) finished_.wait(mutex_);
}

void Workers::serve() {
    const Lock lock(mutex_);
    while (!stopping_) {
        if (nextIndex_ >= wanted_) {
            wake_.wait(mutex_);
            continue;
        }
        const uint32_t index = nextIndex_++;
        ++busy_;
        mutex_.unlock();
        function_(context_, index);
        mutex_.lock();
        if (--busy_ == 0) finished_.notifyOne();
    }
}

}  // namespace vitrine::raster
