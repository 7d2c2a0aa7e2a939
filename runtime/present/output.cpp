#include "runtime/present/output.h"

#include "runtime/present/stream.h"

namespace vitrine::present {
namespace {

std::span<const kms::Rect> damageClips(const Frame& frame, kms::Rect (&clips)[Damage::kMaxRects]) {
    size_t count = 0;
    for (const raster::Rect& rect : frame.damage.rects()) {
        clips[count++] = {rect.left, rect.top, uint32_t(rect.width()), uint32_t(rect.height())};
    }
    // To the kernel, no clips at all mean that everything changed.
    if (count == 0) clips[count++] = {frame.picture.source.x, frame.picture.source.y, 1, 1};
    return {clips, count};
}

}  // namespace

kms::Outcome Output::commit(bool tear) {
    const kms::Mode* wantedMode = nullptr;
    for (const Layer& layer : layers) {
        const Frame* frame = incomingFrame(layer);
        if (frame && (!wantedMode || frame->changesMode)) wantedMode = frame->stream->destination().mode;
    }

    kms::PlaneUpdate pictures[kms::kMaxPlanes];
    kms::Rect clips[kms::kMaxPlanes][Damage::kMaxRects];
    size_t count = 0;
    for (const Layer& layer : layers) {
        const Frame* frame = incomingFrame(layer);
        if (!frame || frame->stream->destination().mode != wantedMode) continue;
        pictures[count] = frame->picture;
        if (frame->damageBase && frame->damageBase == static_cast<const Lane&>(layer).lastCommitted) {
            pictures[count].damage = damageClips(*frame, clips[count]);
        }
        ++count;
        // A monitor has one colour space. An ordinary overlay does not take it away from the picture below.
        const bool special = frame->colour.space != kms::ColourSpace::Default || frame->colour.metadataSerial;
        if (special || frame->picture.plane->kind == kms::PlaneKind::Primary) setColour(frame->colour);
    }

    const kms::Outcome outcome = display->commit({wantedMode, {pictures, count}, tear, variableRefresh});
    if (outcome != kms::Outcome::Queued && outcome != kms::Outcome::Unavailable) return outcome;
    for (Layer& layer : layers) {
        Lane& lane = static_cast<Lane&>(layer);
        if (mode != wantedMode) lane.lastCommitted = 0;
        const Frame* frame = incomingFrame(layer);
        if (!frame || frame->stream->destination().mode != wantedMode) continue;
        lane.lastCommitted = frame->id;
        lane.persistent = frame->persistent;
    }
    if (mode != wantedMode) rhythm.restart(wantedMode->period);
    mode = wantedMode;
    return outcome;
}

Flip Output::interpret(const kms::Event& event) {
    const kms::DisplayInfo info = display->info();
    pacing = !info.hasVblank                           ? Pacing::Timer
             : variableRefresh && info.variableRefresh ? Pacing::Variable
                                                       : Pacing::Vblank;
    canTear = info.tears || !info.hasVblank;
    const bool seen = event.measured || display->state() != kms::DisplayState::Unavailable;
    Flip flip = {event.vblank.time, event.vblank.sequence, event.measured && !event.torn, seen};
    if (flip.measured) {
        // Flip events are cut to microseconds, which would make a frame that met its target exactly look early.
        const kms::Vblank latest = display->lastVblank();
        const uint64_t exact = latest.time - (latest.sequence - flip.sequence) * rhythm.period();
        if (exact - flip.time < 1000) flip.time = exact;
    }
    return flip;
}

void Output::sampleVblank(uint64_t now) {
    if (dark && display->state() == kms::DisplayState::Ready) Scheduler::relight(*this);
    if (effectivePacing() != Pacing::Vblank || flipping) return;
    if (rhythm.hasPhase() && now < rhythm.anchor() + rhythm.period()) return;
    for (const Layer& layer : layers) {
        if (layer.queue.empty()) continue;
        const kms::Vblank vblank = display->lastVblank();
        return rhythm.observe(vblank.time, vblank.sequence);
    }
}

void Output::setColour(const Colour& wanted) {
    if (wanted.space == colour.space && wanted.metadataSerial == colour.metadataSerial) return;
    colour = wanted;
    display->setColour(colour.space, colour.metadataSerial ? &colour.metadata : nullptr);
}

}  // namespace vitrine::present
