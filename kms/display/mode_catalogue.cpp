#include "kms/display/mode_catalogue.h"

#include <algorithm>

namespace vitrine::kms {
namespace {

constexpr ModeRequest kLastResort = {1024, 768, 60'000};

bool withinMonitorLimits(const Mode& mode, const Edid& edid) {
    if (edid.maxClockKilohertz && mode.timings.clock > edid.maxClockKilohertz) return false;
    const uint32_t hertz = (mode.millihertz + 500) / 1000;
    return !edid.maxHertz || (hertz >= edid.minHertz && hertz <= edid.maxHertz);
}

}  // namespace

void ModeCatalogue::monitorChanged() {
    firstChosen_ = false;
    if (!pipe_.connector.connected) return;
    list().forgive();
    list().unlistGuess();
}

// The mode that a boot splash or the console has left.
const Mode* ModeCatalogue::inherited(bool atStart) {
    uint32_t current = 0;
    drm_mode_crtc state{.crtc_id = pipe_.crtc->id()};
    if (pipe_.connector.currentCrtc(pipe_.device(), current) != 0 || current != state.crtc_id) return nullptr;
    if (pipe_.device().call(DRM_IOCTL_MODE_GETCRTC, &state) != 0 || !state.mode_valid) return nullptr;
    // Firmware may have chosen timings of its own, but after a hotplug they were meant for another monitor.
    const Mode* known = list().find(state.mode);
    return known || !atStart ? known : list().addCustom(state.mode);
}

// Programs take the first mode, so it must work. The setting comes before the running mode, which needs no modeset,
// and that before the monitor's choice. Whichever is first is tested, and dropped until the driver accepts one.
int ModeCatalogue::chooseFirst(const Mode* current, bool atStart) {
    if (firstChosen_ || !pipe_.crtc || !pipe_.offered()) return 0;
    ModeList& modes = list();
    const CardContext& card = pipe_.card;
    const Mode* running = current ? current : inherited(atStart);
    const Mode* first = running;
    if (card.options.mode.width) {
        // A panel of the right size is what the setting means, whatever its rate.
        const ModeRequest& wanted = card.options.mode;
        const Error error = findOrMake(wanted, pipe_.hasFixedTimings() ? UINT32_MAX : kSameRate, first);
        if (!error && wanted.millihertz && distance(first->millihertz, wanted.millihertz) > kSameRate &&
            pipe_.hasFixedTimings()) {
            warn(card.host, "the rate in VITRINE_MODE is ignored: %s is a panel, and keeps its own %u.%03u Hz",
                 pipe_.name(), first->millihertz / 1000, first->millihertz % 1000);
        }
        if (error.fault == Fault::OutOfMemory) return -ENOMEM;
        if (error.interrupts()) return error.fault == Fault::InUse ? 0 : -EIO;  // the next probe asks again
        if (error) warn(card.host, "VITRINE_MODE is ignored: %s", error.message);
    }
    modes.putFirst(first);
    for (const Mode* mode; (mode = modes.best()) && mode != running;) {
        const Fault fault = prober_.testMode(*mode).fault;
        if (fault == Fault::OutOfMemory) return -ENOMEM;
        if (fault != Fault::Refused) break;
        dropRefused(*mode);
    }
    if (!modes.best() && pipe_.connector.connected) {
        modes.putFirst(modes.addCustom(reducedBlankingTimings(kLastResort)));
        if (!modes.best()) return -ENOMEM;
        warn(card.host, "%s has no usable mode, so 1024x768 is offered; set VITRINE_MODE to the right one",
             pipe_.name());
    }
    firstChosen_ = true;
    return 0;
}

void ModeCatalogue::dropRefused(const Mode& mode) {
    ModeList::refuse(mode);
    warn(pipe_.card.host,
         "%s: the driver refuses %ux%u at %u.%03u Hz, so the next mode takes its place; set VITRINE_MODE to choose "
         "another",
         pipe_.name(), mode.width, mode.height, mode.millihertz / 1000, mode.millihertz % 1000);
}

Error ModeCatalogue::findOrMake(ModeRequest request, uint32_t tolerance, const Mode*& mode) {
    if (const Mode* listed = list().nearest(request, tolerance)) {
        mode = listed;
        return {};
    }
    if (pipe_.hasFixedTimings()) {
        return fail(Fault::Refused, "%s is a panel with timings of its own; use a mode that vitrine-info lists",
                    pipe_.name());
    }
    if (!request.millihertz) request.millihertz = 60'000;
    const SizeLimits& limits = pipe_.card.hardware.limits;
    const uint32_t maxWidth = std::min(limits.maxWidth, kMaxModeSize);
    const uint32_t maxHeight = std::min(limits.maxHeight, kMaxModeSize);
    if (!request.width || !request.height || request.width > maxWidth || request.height > maxHeight ||
        request.millihertz < kMinMillihertz || request.millihertz > kMaxMillihertz) {
        return fail(Fault::Refused, "%s: a mode must be from 1x1 to %ux%u pixels, at %u to %u Hz", pipe_.name(),
                    maxWidth, maxHeight, kMinMillihertz / 1000, kMaxMillihertz / 1000);
    }
    // Many televisions take CTA's timings and no others, which they cannot say while they are unplugged.
    const char* objector = "monitor";
    Error error(Fault::Refused);
    const std::optional<drm_mode_modeinfo> television = televisionTimings(request, tolerance);
    if (television && isHdmiType(pipe_.connector.type)) error = tryTimings(*television, objector, mode);
    const drm_mode_modeinfo computed = reducedBlankingTimings(request);
    const uint32_t rate = refreshOf(computed).millihertz;
    const bool rateKept = rate + 1000 > request.millihertz && rate <= request.millihertz;
    if (error.fault == Fault::Refused && rateKept) error = tryTimings(computed, objector, mode);
    if (error.fault != Fault::Refused) return error;
    return fail(Fault::Refused, "%s: the %s cannot do %ux%u at %u.%03u Hz; vitrine-info lists the modes that work",
                pipe_.name(), objector, request.width, request.height, request.millihertz / 1000,
                request.millihertz % 1000);
}

// `objector` becomes "driver" once the driver has been asked.
Error ModeCatalogue::tryTimings(const drm_mode_modeinfo& timings, const char*& objector, const Mode*& mode) {
    const Mode candidate = describeMode(timings);
    if (!pipe_.crtc || !withinMonitorLimits(candidate, pipe_.connector.edid)) return {Fault::Refused};
    objector = "driver";
    if (Error error = prober_.testMode(candidate)) return error;
    const Mode* made = list().addCustom(timings, !pipe_.connector.connected);
    if (!made) return outOfMemory();
    mode = made;
    return {};
}

}  // namespace vitrine::kms
