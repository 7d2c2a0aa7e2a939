#include "runtime/present/output.h"

#include "raster/base/assert.h"
#include "runtime/present/swapchain_state.h"

namespace vitrine::present {
namespace {

std::span<const kms::Rect> damageClips(const Frame& frame, kms::Rect (&clips)[Damage::kMaxRects]) {
    size_t count = 0;
    for (const raster::Rect& rect : frame.damage.rects()) {
        clips[count++] = {rect.left, rect.top, uint32_t(rect.width()), uint32_t(rect.height())};
    }
    // To the kernel, no clips at all mean that everything changed.
    if (count == 0) clips[count++] = {frame.update.source.x, frame.update.source.y, 1, 1};
    return {clips, count};
}

}  // namespace

kms::Outcome Output::commit(bool tear) {
    const kms::Mode* wantedMode = nullptr;
    for (const NativeWindow& window : windows) {
        const Request* request = window.queue.incoming;
        if (request && (!wantedMode || request->changesMode)) wantedMode = request->frame.swapchain->destination().mode;
    }
    // A frame for another mode than the commit's is retired unseen.
    const auto frameOf = [wantedMode](const NativeWindow& window) -> const Frame* {
        const Request* request = window.queue.incoming;
        return request && request->frame.swapchain->destination().mode == wantedMode ? &request->frame : nullptr;
    };

    kms::PlaneUpdate updates[kms::kMaxPlanes];
    kms::Rect clips[kms::kMaxPlanes][Damage::kMaxRects];
    size_t count = 0;
    for (const NativeWindow& window : windows) {
        const Frame* frame = frameOf(window);
        if (!frame) continue;
        VITRINE_ASSERT(count < kms::kMaxPlanes && frame->update.framebuffer);
        updates[count] = frame->update;
        // The kernel's damage clips are relative to the plane's previous update.
        if (frame->damageBase && frame->damageBase == window.lastCommitted) {
            updates[count].damage = damageClips(*frame, clips[count]);
        }
        ++count;
        // A monitor has one colour space. An ordinary overlay does not take it away from the picture below.
        const bool special = frame->colour.space != kms::ColourSpace::Default || frame->colour.metadataSerial;
        if (special || frame->update.plane->kind == kms::PlaneKind::Primary) setColour(frame->colour);
    }

    const kms::Outcome outcome = display->commit({wantedMode, {updates, count}, tear, variableRefresh});
    if (outcome != kms::Outcome::Queued && outcome != kms::Outcome::Unavailable) return outcome;
    for (NativeWindow& window : windows) {
        if (mode != wantedMode) window.lastCommitted = 0;
        const Frame* frame = frameOf(window);
        if (!frame) continue;
        window.lastCommitted = frame->id;
        window.persistent = frame->persistent;
    }
    if (mode != wantedMode) schedule.grid.restart(wantedMode->period);
    mode = wantedMode;
    return outcome;
}

FlipReport Output::interpret(const kms::Event& event) {
    const kms::DisplayInfo info = display->info();
    schedule.pacing = !info.hasVblank                           ? Pacing::Timer
                      : variableRefresh && info.variableRefresh ? Pacing::Variable
                                                                : Pacing::Vblank;
    schedule.canTear = info.tears || !info.hasVblank;
    const bool seen = event.measured || display->state() != kms::DisplayState::Unavailable;
    FlipReport flip = {event.vblank.time, event.vblank.sequence, event.measured && !event.torn, seen};
    if (flip.measured) {
        // Flip events are cut to microseconds, which would make a frame that met its target exactly look early.
        const kms::Vblank latest = display->lastVblank();
        const uint64_t exact = latest.time - (latest.sequence - flip.sequence) * schedule.grid.period();
        if (exact - flip.time < 1000) flip.time = exact;
    }
    return flip;
}

void Output::sampleVblank(uint64_t now) {
    if (schedule.dark && display->state() == kms::DisplayState::Ready) Scheduler::relight(schedule);
    if (schedule.effectivePacing() != Pacing::Vblank || schedule.flipping) return;
    if (schedule.grid.hasPhase() && now < schedule.grid.anchor() + schedule.grid.period()) return;
    for (const PlaneQueue& plane : schedule.planes) {
        if (plane.waiting.empty()) continue;
        const kms::Vblank vblank = display->lastVblank();
        return schedule.grid.observe(vblank.time, vblank.sequence);
    }
}

void Output::setColour(const ColourSignal& wanted) {
    if (wanted.space == colour.space && wanted.metadataSerial == colour.metadataSerial) return;
    colour = wanted;
    display->setColour(colour.space, colour.metadataSerial ? &colour.metadata : nullptr);
}

}  // namespace vitrine::present
