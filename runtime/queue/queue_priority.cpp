#include "runtime/queue/queue_priority.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>

#include "runtime/api/structures.h"

namespace vitrine {
namespace {

constexpr int kNiceStep = 10;

class PriorityChange final : public QueueTask {
public:
    explicit PriorityChange(VkQueueGlobalPriorityKHR priority) : priority_(priority) {}
    bool permitted() const { return permitted_; }

    void run(bool) override {
        if (priority_ == VK_QUEUE_GLOBAL_PRIORITY_REALTIME_KHR) {
            sched_param lowestRealtime{};
            lowestRealtime.sched_priority = sched_get_priority_min(SCHED_RR);
            permitted_ = pthread_setschedparam(pthread_self(), SCHED_RR, &lowestRealtime) == 0;
            return;
        }
        // On Linux each thread has a nice value of its own.
        const auto thread = id_t(syscall(SYS_gettid));
        const int inherited = getpriority(PRIO_PROCESS, thread);
        const int nice = priority_ == VK_QUEUE_GLOBAL_PRIORITY_LOW_KHR ? std::max(inherited, kNiceStep)
                                                                       : std::min(inherited, -kNiceStep);
        permitted_ = setpriority(PRIO_PROCESS, thread, nice) == 0;
    }

private:
    VkQueueGlobalPriorityKHR priority_;
    bool permitted_ = false;
};

}  // namespace

VkResult applyGlobalPriority(Queue& queue, const VkDeviceQueueCreateInfo& info) {
    const auto* global = findInput<VkDeviceQueueGlobalPriorityCreateInfoKHR>(
        info.pNext, VK_STRUCTURE_TYPE_DEVICE_QUEUE_GLOBAL_PRIORITY_CREATE_INFO_KHR);
    if (!global || global->globalPriority == VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR) return VK_SUCCESS;
    PriorityChange change(global->globalPriority);
    if (const VkResult result = queue.enqueue({}, &change); result != VK_SUCCESS) return result;
    queue.waitIdle();
    if (change.permitted()) return VK_SUCCESS;
    return fail(
        queue.device().instance(), VK_ERROR_NOT_PERMITTED_KHR,
        "the kernel denied the queue's global priority; grant CAP_SYS_NICE, raise RLIMIT_NICE or RLIMIT_RTPRIO, "
        "or ask for medium priority");
}

}  // namespace vitrine
