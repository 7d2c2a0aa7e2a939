// Which modes a display has, and what its planes can do in them.
#include <algorithm>

#include "kms/card.h"

namespace vitrine::kms {
namespace {

constexpr ModeRequest kLastResort = {1024, 768, 60'000};
constexpr uint32_t kSettingTolerance = 500;  // millihertz: "60" also means 59.94

bool withinMonitorLimits(const Mode& mode, const Edid& edid) {
    if (edid.maxClockKilohertz && mode.timings.clock > edid.maxClockKilohertz) return false;
    const uint32_t hertz = (mode.millihertz + 500) / 1000;
    return !edid.maxHertz || (hertz >= edid.minHertz && hertz <= edid.maxHertz);
}

bool interrupts(const Error& error) { return error && error.fault != Fault::Refused; }

}  // namespace

uint32_t Display::listModes(std::span<const Mode*, kMaxModes> modes) const {
    const Guard guard(card_.mutex_);
    return connector_.modes.list(modes);
}

bool Display::hasMode(const Mode& mode) const {
    const Guard guard(card_.mutex_);
    return connector_.modes.usable(mode);
}

int Display::probe(uint32_t connectorId, bool& anyChanged) {
    bool changed = false;
    const int result = connector_.probe(*pipe_.device, connectorId, changed);
    const bool linkBroke = result == 0 && lit_ && connector_.object[Key::LinkStatus].value == DRM_MODE_LINK_STATUS_BAD;
    if (!changed && !linkBroke) return result;
    anyChanged = true;
    needsCycle_ = pipe_.saved();
    firstModeChosen_ = false;
    freedomMode_ = nullptr;
    if (connector_.connected) connector_.modes.forgive();
    loseScreen();
    return result;
}

// The mode that this process has set, or that a boot splash has left.
const Mode* Display::inheritedMode() {
    if (wanted_.mode) return wanted_.mode;
    uint32_t current = 0;
    drm_mode_crtc state{.crtc_id = pipe_.crtc->object.id()};
    if (connector_.currentCrtc(*pipe_.device, current) != 0 || current != state.crtc_id) return nullptr;
    if (pipe_.device->call(DRM_IOCTL_MODE_GETCRTC, &state) != 0 || !state.mode_valid) return nullptr;
    // Firmware may have chosen timings of its own, but after a hotplug they were meant for another monitor.
    const Mode* known = connector_.modes.find(state.mode);
    return known || card_.started_ ? known : connector_.modes.addCustom(state.mode);
}

int Display::chooseFirstMode() {
    if (firstModeChosen_ || !pipe_.crtc || !offered()) return 0;
    ModeList& modes = connector_.modes;
    const Mode* inherited = inheritedMode();
    const Mode* first = inherited;
    if (card_.options_.mode.width) {
        const Error error = findOrMakeMode(card_.options_.mode, kSettingTolerance, first);
        if (error.fault == Fault::OutOfMemory) return -ENOMEM;
        if (interrupts(error)) return error.fault == Fault::InUse ? 0 : -EIO;  // the next probe asks again
        if (error) card_.warn(fail(error.fault, "VITRINE_MODE is ignored: %s", error.message));
    }
    modes.putFirst(first);
    for (const Mode* mode; (mode = modes.best()) && mode != inherited;) {
        const Error error = testMode(*mode);
        if (error.fault == Fault::OutOfMemory) return -ENOMEM;
        if (error.fault != Fault::Refused) break;
        dropRefusedMode(*mode);
    }
    if (!modes.best() && connector_.connected) {
        modes.putFirst(modes.addCustom(reducedBlankingTimings(kLastResort)));
        if (!modes.best()) return -ENOMEM;
        card_.warn(fail(Fault::Refused,
                        "%s has no usable mode, so 1024x768 is offered; set VITRINE_MODE to the right one",
                        connector_.name.text));
    }
    firstModeChosen_ = true;
    return 0;
}

void Display::dropRefusedMode(const Mode& mode) {
    ModeList::refuse(mode);
    card_.warn(fail(Fault::Refused,
                    "%s: the driver refuses %ux%u at %u.%03u Hz, so the next mode takes its place; set VITRINE_MODE to "
                    "choose another",
                    connector_.name.text, mode.width, mode.height, mode.millihertz / 1000, mode.millihertz % 1000));
}

Error Display::createMode(const ModeRequest& request, const Mode*& mode) {
    const Card::Turn turn(card_);
    const bool complete = request.millihertz != 0;
    return findOrMakeMode(complete ? request : ModeRequest{}, 0, mode);
}

Error Display::findOrMakeMode(ModeRequest request, uint32_t tolerance, const Mode*& mode) {
    if (const Mode* listed = connector_.modes.nearest(request, tolerance)) {
        mode = listed;
        return {};
    }
    if (!request.millihertz) request.millihertz = 60'000;
    const uint32_t maxWidth = std::min(card_.hardware_.maxWidth, kMaxModeSize);
    const uint32_t maxHeight = std::min(card_.hardware_.maxHeight, kMaxModeSize);
    if (!request.width || !request.height || request.width > maxWidth || request.height > maxHeight ||
        request.millihertz < kMinMillihertz || request.millihertz > kMaxMillihertz) {
        return fail(Fault::Refused, "%s: a mode must be from 1x1 to %ux%u pixels, at %u to %u Hz", connector_.name.text,
                    maxWidth, maxHeight, kMinMillihertz / 1000, kMaxMillihertz / 1000);
    }
    const Mode candidate = describeMode(reducedBlankingTimings(request));
    const bool rateKept =
        candidate.millihertz + 1000 > request.millihertz && candidate.millihertz <= request.millihertz;
    const bool plausible = rateKept && pipe_.crtc && withinMonitorLimits(candidate, connector_.edid);
    const Error error = plausible ? testMode(candidate) : Error{Fault::Refused};
    if (error.fault == Fault::Refused) {
        return fail(Fault::Refused, "%s: the %s cannot do %ux%u at %u.%03u Hz; vitrine-info lists the modes that work",
                    connector_.name.text, plausible ? "driver" : "monitor", request.width, request.height,
                    request.millihertz / 1000, request.millihertz % 1000);
    }
    if (error) return error;
    const Mode* made = connector_.modes.addCustom(candidate.timings);
    if (!made) return outOfMemory();
    mode = made;
    return {};
}

Error Display::testMode(const Mode& mode) {
    if (!card_.hardware_.atomic) return {};
    if (Error error = holdMaster()) return error;
    Scene scene{&mode};
    // A bare CRTC spares a buffer of the mode's size, where the driver allows one.
    const Error error = pipe_.test(scene) == 0 ? Error{} : testScene(scene);
    releaseMaster();
    return error;
}

PlaneFreedom Display::freedom(const Plane& plane, const Mode& mode) {
    const Card::Turn turn(card_);
    if (!card_.hardware_.atomic || !pipe_.canUse(plane)) return {};
    if (std::exchange(freedomMode_, &mode) != &mode) freedomKnown_ = 0;
    PlaneFreedom& freedom = freedoms_[plane.index];
    if (freedomKnown_ & bit(plane.index)) return freedom;

    const Display* user = card_.findPlaneUser(plane);
    if ((!user || user == this) && !holdMaster()) {
        if (measureFreedom(plane, mode, freedom)) freedomKnown_ |= bit(plane.index);
        releaseMaster();
    }
    // When the driver cannot be asked, promise only what a plane of this kind is for.
    return freedomKnown_ & bit(plane.index) ? freedom : PlaneFreedom{plane.kind != PlaneKind::Primary};
}

bool Display::measureFreedom(const Plane& plane, const Mode& mode, PlaneFreedom& freedom) {
    Scene base{&mode};
    bool conclusive = plane.kind == PlaneKind::Primary || !addBackdrop(base);
    const auto accepts = [&](const Rect& size, const Rect& source, const Rect& destination) {
        Scene scene = base;
        Error error = makeBlankPicture(plane, size, source, destination, scene.pictures[plane.index]);
        if (!error) error = testScene(scene);
        conclusive &= !interrupts(error);
        return !error;
    };
    const uint32_t side = std::min({64u, std::max(mode.width / 4, 2u), std::max(mode.height / 4, 2u)});
    const Rect patch{0, 0, side, side};
    freedom.moves = accepts(patch, patch, {1, 1, side, side});

    const Rect shown = freedom.moves ? patch : Rect{0, 0, mode.width, mode.height};
    const Rect half{0, 0, (shown.width + 1) / 2, (shown.height + 1) / 2};
    const Rect larger{0, 0, shown.width + side / 2, shown.height + side / 2};
    // A plane that is fixed to the mode may accept a source position and then ignore it, as bochs does in Linux 6.12.
    freedom.crops = freedom.moves && accepts(larger, {1, 1, shown.width, shown.height}, shown);
    freedom.scales = accepts(half, half, shown) && accepts(larger, larger, shown);
    return conclusive;
}

}  // namespace vitrine::kms
