#include "runtime/present/timing_log.h"

#include <algorithm>
#include <iterator>

#include "runtime/api/structures.h"

namespace vitrine::present {
namespace {

void describe(const TimingRecord& record, VkPastPresentationTimingEXT& timing) {
    const uint64_t times[] = {record.ready, record.dequeued, record.firstPixelOut, 0};
    // The array has room for every stage that was queried. Its count is not read: applications, the
    // conformance suite among them, leave it at zero or at the last call's answer.
    timing.presentStageCount = 0;
    for (uint32_t stage = 0; stage < std::size(times); ++stage) {
        if (record.queried & record.reached & (1u << stage)) {
            timing.pPresentStages[timing.presentStageCount++] = {1u << stage, times[stage]};
        }
    }
    timing.presentId = record.presentId;
    timing.targetTime = record.target;
    timing.timeDomainId = record.timeDomainId < std::size(kTimeDomains) ? record.timeDomainId : 0;
    timing.timeDomain = kTimeDomains[timing.timeDomainId];
    timing.reportComplete = record.complete();
}

}  // namespace

VkResult TimingLog::setCapacity(uint32_t capacity) {
    if (capacity < records_.size()) return VK_NOT_READY;
    if (!records_.reserve(capacity)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    capacity_ = capacity;
    return VK_SUCCESS;
}

void TimingLog::add(const TimingRecord& record) {
    if (capacity_ == 0) return;
    if (full()) records_.erase(0);
    (void)records_.push(record);  // the room is reserved
}

TimingRecord* TimingLog::find(uint64_t frame) {
    for (size_t i = records_.size(); i-- > 0 && records_[i].frame >= frame;) {
        if (records_[i].frame == frame) return &records_[i];
    }
    return nullptr;
}

VkResult TimingLog::collect(VkPastPresentationTimingFlagsEXT flags, uint32_t* count,
                            VkPastPresentationTimingEXT* timings) {
    const bool partial = flags & VK_PAST_PRESENTATION_TIMING_ALLOW_PARTIAL_RESULTS_BIT_EXT;
    const bool anyOrder = flags & VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT;
    const auto available = [&](const TimingRecord& record) {
        return record.complete() || (partial && (record.queried & record.reached));
    };
    // In order, the nth result is that of the nth outstanding present
    // (VUID-vkGetPastPresentationTimingEXT-flags-12231). Complete results therefore end at the first that is not.
    // Partial ones must cover every present with a known stage, so one that the other queue has overtaken is reported
    // without stages.
    const TimingRecord* end = std::find_if_not(records_.begin(), records_.end(), available);
    for (const TimingRecord* record = end; partial && record != records_.end(); ++record) {
        if (available(*record)) end = record + 1;
    }
    OutputArray out(count, timings);
    size_t kept = 0;
    for (const TimingRecord& record : records_) {
        VkPastPresentationTimingEXT* timing = (anyOrder ? available(record) : &record < end) ? out.next() : nullptr;
        if (timing) describe(record, *timing);
        if (!timing || !record.complete()) records_[kept++] = record;
    }
    (void)records_.resize(kept);
    return out.result();
}

VkResult TimingLog::collect(uint32_t* count, VkPastPresentationTimingGOOGLE* timings) {
    OutputArray out(count, timings);
    size_t kept = 0;
    for (const TimingRecord& record : records_) {
        if (record.complete() && record.firstPixelOut == 0) continue;  // this extension reports only what was shown
        VkPastPresentationTimingGOOGLE* timing = record.complete() ? out.next() : nullptr;
        if (timing) {
            *timing = {uint32_t(record.presentId), record.target, record.firstPixelOut, record.earliest,
                       record.earliest - record.ready};
        } else {
            records_[kept++] = record;
        }
    }
    (void)records_.resize(kept);
    return out.result();
}

}  // namespace vitrine::present
