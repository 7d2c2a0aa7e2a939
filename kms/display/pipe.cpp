#include "kms/display/pipe.h"

namespace vitrine::kms {

Error Pipe::holdMaster() { return lease.active() ? Error{} : card.mastership.hold(); }

void Pipe::releaseMaster() {
    if (!lease.active()) card.mastership.release();
}

// Naming both connector and mode lets a program start before its monitor does.
bool Pipe::offered() const {
    const Options& options = card.options;
    if (!options.connector[0]) return connector.connected && !passedOver;
    return connector.name.matches(options.connector) && (connector.connected || options.mode.width);
}

bool Pipe::hasFixedTimings() const {
    return connector.isPanel() && connector.modes.monitorHasAny() && !card.hardware.has(Quirk::AnyTiming);
}

bool Pipe::reachable() const {
    return !card.gone() && connector.connected && (lease.active() || !card.mastership.away());
}

bool Pipe::fits(const Crtc& other) const {
    return other.primary && connector.possibleCrtcs & bit(other.index) && lease.permits(*other.primary);
}

bool Pipe::hasVariableRefresh() const {
    return card.hardware.atomic && connector.object[Key::VrrCapable].value && connector.edid.minHertz &&
           crtc->object[Key::VrrEnabled].writable();
}

bool Pipe::canUse(const Plane& plane) const {
    if (!crtc || !lease.permits(plane)) return false;
    if (plane.kind == PlaneKind::Primary) return &plane == crtc->primary;
    return (plane.possibleCrtcs & bit(crtc->index)) != 0;
}

uint32_t Pipe::defaultStackIndex(const Plane& plane) const {
    const Plane* lowest = reordersPlanes() ? crtc->primary : nullptr;
    uint32_t below = 0;
    for (const Plane* other : card.hardware.planes()) {
        // The kernel breaks ties by object id.
        const bool deeper = other->depth < plane.depth || (other->depth == plane.depth && other->id < plane.id);
        below += canUse(*other) && &plane != lowest && (other == lowest || deeper);
    }
    return below;
}

bool Pipe::reordersPlanes() const {
    int32_t count = 0;
    int32_t highest = INT32_MAX;
    for (const Plane* plane : card.hardware.planes()) {
        if (!canUse(*plane)) continue;
        const Property& zpos = plane->object[Key::Zpos];
        if (!zpos.writable() || zpos.minimum > 0) return false;
        highest = std::min(highest, zpos.maximum);
        ++count;
    }
    return count > 1 && highest >= count - 1;
}

int Pipe::findOccupants(const Crtc& of, Occupants& occupants) {
    occupants = {};
    for (const Plane* plane : card.hardware.planes()) {
        if (!lease.permits(*plane) || !(plane->possibleCrtcs & bit(of.index))) continue;
        drm_mode_get_plane state{plane->id};
        if (const int result = device().call(DRM_IOCTL_MODE_GETPLANE, &state)) return result;
        if (state.crtc_id == of.id()) occupants.planes |= bit(plane->index);
    }
    for (uint32_t other = 0; other < card.hardware.connectors().size(); ++other) {
        uint32_t driver = 0;
        if (const int result = card.hardware.connectors()[other]->currentCrtc(device(), driver)) return result;
        if (driver == of.id()) occupants.connectors |= bit(other);
    }
    return 0;
}

}  // namespace vitrine::kms
