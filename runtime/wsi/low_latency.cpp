#include "runtime/wsi/low_latency.h"

#include <algorithm>
#include <utility>

#include "runtime/api/entry.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {
namespace {

constexpr uint64_t kMicrosecond = 1000;

// Calls `use(lowLatency, engine)` under the engine's mutex, unless the device lacks the extension.
template <class Use>
VkResult withLowLatency(VkSwapchainKHR handle, Use use) {
    const Swapchain& swapchain = *Swapchain::from(handle);
    if (!swapchain.lowLatency()) return VK_ERROR_INITIALIZATION_FAILED;
    const Lock lock(swapchain.engine().mutex());
    use(*swapchain.lowLatency(), swapchain.engine());
    return VK_SUCCESS;
}

}  // namespace

// There is no clock to raise, so the hint `lowLatencyBoost` changes nothing.
void LowLatency::setMode(const VkLatencySleepModeInfoNV* mode) {
    enabled_ = mode && mode->lowLatencyMode;
    minimumInterval_ = mode ? mode->minimumIntervalUs * kMicrosecond : 0;
    wakeTime_ = present::kNever;
}

void LowLatency::sleep(const VkLatencySleepInfoNV& info, uint64_t now) {
    wake(now);
    sleeper_ = Semaphore::from(info.signalSemaphore);
    wakeValue_ = info.value;
    sleepStart_ = now;
    wakeTime_ = present::kNever;
}

void LowLatency::wake(uint64_t now) {
    if (!sleeper_) return;
    antiLag_.inputSampled(now);
    std::exchange(sleeper_, nullptr)->signal(wakeValue_);
}

uint64_t LowLatency::stepped(uint64_t now) {
    if (!sleeper_) return present::kNever;
    if (wakeTime_ == present::kNever) {
        const uint64_t limit = sleepStart_ + present::AntiLag::kLongestWait;
        if (enabled_ && swapchain_.framesWaiting() && now < limit) return limit;
        const present::Schedule& schedule = swapchain_.window->output->schedule;
        wakeTime_ = antiLag_.inputTime(enabled_ && !immediate_ ? &schedule : nullptr, minimumInterval_, now);
    }
    if (now < wakeTime_) return wakeTime_;
    wake(now);
    return present::kNever;
}

void LowLatency::Interval::add(const Interval& other) {
    if (other.first && (!first || other.first < first)) first = other.first;
    last = std::max(last, other.last);
}

LowLatency::Report& LowLatency::reportFor(uint64_t presentId) {
    if (presentId == 0) return unnamed_;
    for (Report& report : reports_) {
        if (report.presentId == presentId) return report;
    }
    return reports_[std::exchange(oldest_, (oldest_ + 1) % kReports)] = {presentId};
}

// A report has no place for the flash, or for the markers of work that is out of band.
void LowLatency::mark(const VkSetLatencyMarkerInfoNV& info, uint64_t now) {
    if (uint32_t(info.marker) > VK_LATENCY_MARKER_INPUT_SAMPLE_NV) return;
    reportFor(info.presentID).markers[info.marker] = now / kMicrosecond;
}

void LowLatency::workReached(WorkStage stage, uint64_t presentId, uint64_t now) {
    Report& report = reportFor(presentId);
    (stage == WorkStage::Submitted ? report.submitted : report.executed).add({now / kMicrosecond, now / kMicrosecond});
}

void LowLatency::presented(uint64_t presentId) {
    const Interval submitted = std::exchange(unnamed_.submitted, {});
    if (presentId) reportFor(presentId).submitted.add(submitted);
}

void LowLatency::frameReady(const present::Request& request) {
    antiLag_.frameReady(request.readyTime);
    immediate_ = request.mode == present::PresentMode::Immediate;
    const Interval executed = std::exchange(unnamed_.executed, {});
    if (!request.frame.presentId) return;
    Report& report = reportFor(request.frame.presentId);
    report.executed.add(executed);
    report.complete = true;
}

// The newest that fit, oldest first.
void LowLatency::collect(VkGetLatencyMarkerInfoNV& info) const {
    const auto isComplete = [](const Report& report) { return report.complete; };
    auto remaining = uint32_t(std::count_if(std::begin(reports_), std::end(reports_), isComplete));
    info.timingCount = info.pTimings ? std::min(info.timingCount, remaining) : remaining;
    VkLatencyTimingsFrameReportNV* out = info.pTimings;
    for (uint32_t i = 0; out && i < kReports; ++i) {
        const Report& report = reports_[(oldest_ + i) % kReports];
        if (!report.complete || remaining-- > info.timingCount) continue;
        const uint64_t* markers = report.markers;
        *out = {.sType = out->sType,
                .pNext = out->pNext,
                .presentID = report.presentId,
                .inputSampleTimeUs = markers[VK_LATENCY_MARKER_INPUT_SAMPLE_NV],
                .simStartTimeUs = markers[VK_LATENCY_MARKER_SIMULATION_START_NV],
                .simEndTimeUs = markers[VK_LATENCY_MARKER_SIMULATION_END_NV],
                .renderSubmitStartTimeUs = markers[VK_LATENCY_MARKER_RENDERSUBMIT_START_NV],
                .renderSubmitEndTimeUs = markers[VK_LATENCY_MARKER_RENDERSUBMIT_END_NV],
                .presentStartTimeUs = markers[VK_LATENCY_MARKER_PRESENT_START_NV],
                .presentEndTimeUs = markers[VK_LATENCY_MARKER_PRESENT_END_NV],
                .driverStartTimeUs = report.submitted.first,
                .driverEndTimeUs = report.submitted.last,
                .osRenderQueueStartTimeUs = report.submitted.last,
                .osRenderQueueEndTimeUs = report.executed.first,
                .gpuRenderStartTimeUs = report.executed.first,
                .gpuRenderEndTimeUs = report.executed.last};
        ++out;
    }
}

VITRINE_ENTRY VkResult vkSetLatencySleepModeNV(VkDevice, VkSwapchainKHR swapchain,
                                               const VkLatencySleepModeInfoNV* mode) {
    return withLowLatency(swapchain, [mode](LowLatency& lowLatency, present::Engine& engine) {
        lowLatency.setMode(mode);
        engine.step();
    });
}

VITRINE_ENTRY VkResult vkLatencySleepNV(VkDevice, VkSwapchainKHR swapchain, const VkLatencySleepInfoNV* info) {
    return withLowLatency(swapchain, [info](LowLatency& lowLatency, present::Engine& engine) {
        lowLatency.sleep(*info, engine.now());
        engine.step();
    });
}

VITRINE_ENTRY void vkSetLatencyMarkerNV(VkDevice, VkSwapchainKHR swapchain, const VkSetLatencyMarkerInfoNV* info) {
    withLowLatency(swapchain,
                   [info](LowLatency& lowLatency, present::Engine& engine) { lowLatency.mark(*info, engine.now()); });
}

VITRINE_ENTRY void vkGetLatencyTimingsNV(VkDevice, VkSwapchainKHR swapchain, VkGetLatencyMarkerInfoNV* info) {
    if (withLowLatency(swapchain, [info](LowLatency& lowLatency, present::Engine&) { lowLatency.collect(*info); })) {
        info->timingCount = 0;
    }
}

VITRINE_ENTRY void vkQueueNotifyOutOfBandNV(VkQueue queue, const VkOutOfBandQueueTypeInfoNV*) {
    Queue::from(queue)->ignoreForLatency();
}

}  // namespace vitrine
