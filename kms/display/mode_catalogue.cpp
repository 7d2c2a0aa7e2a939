#include "kms/display/mode_catalogue.h"

#include <algorithm>

namespace vitrine::kms {
namespace {

constexpr ModeRequest kLastResort = {1024, 768, 60'000};
constexpr uint32_t kSettingTolerance = 500;  // millihertz: "60" also means 59.94

bool withinMonitorLimits(const Mode& mode, const Edid& edid) {
    if (edid.maxClockKilohertz && mode.timings.clock > edid.maxClockKilohertz) return false;
    const uint32_t hertz = (mode.millihertz + 500) / 1000;
    return !edid.maxHertz || (hertz >= edid.minHertz && hertz <= edid.maxHertz);
}

}  // namespace

void ModeCatalogue::monitorChanged() {
    firstChosen_ = false;
    if (pipe_.connector.connected) list().forgive();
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
        const Error error = findOrMake(card.options.mode, kSettingTolerance, first);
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
    if (!request.millihertz) request.millihertz = 60'000;
    const SizeLimits& limits = pipe_.card.hardware.limits;
    const uint32_t maxWidth = std::min(limits.maxWidth, kMaxModeSize);
    const uint32_t maxHeight = std::min(limits.maxHeight, kMaxModeSize);
    if (!request.width || !request.height || request.width > maxWidth || request.height > maxHeight ||
        request.millihertz < kMinMillihertz || request.millihertz > kMaxMillihertz) {
        return fail(Fault::Refused, "%s: a mode must be from 1x1 to %ux%u pixels, at %u to %u Hz", pipe_.name(),
                    maxWidth, maxHeight, kMinMillihertz / 1000, kMaxMillihertz / 1000);
    }
    const Mode candidate = describeMode(reducedBlankingTimings(request));
    const bool rateKept =
        candidate.millihertz + 1000 > request.millihertz && candidate.millihertz <= request.millihertz;
    const bool plausible = rateKept && pipe_.crtc && withinMonitorLimits(candidate, pipe_.connector.edid);
    const Error error = plausible ? prober_.testMode(candidate) : Error{Fault::Refused};
    if (error.fault == Fault::Refused) {
        return fail(Fault::Refused, "%s: the %s cannot do %ux%u at %u.%03u Hz; vitrine-info lists the modes that work",
                    pipe_.name(), plausible ? "driver" : "monitor", request.width, request.height,
                    request.millihertz / 1000, request.millihertz % 1000);
    }
    if (error) return error;
    const Mode* made = list().addCustom(candidate.timings);
    if (!made) return outOfMemory();
    mode = made;
    return {};
}

}  // namespace vitrine::kms
