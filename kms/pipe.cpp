#include "kms/pipe.h"

namespace vitrine::kms {

bool Pipe::canUse(const Plane& plane) const {
    if (!crtc || !(permittedPlanes & bit(plane.index))) return false;
    if (plane.kind == PlaneKind::Primary) return &plane == crtc->primary;
    return (hardware_.planes()[plane.index]->possibleCrtcs & bit(crtc->index)) != 0;
}

uint32_t Pipe::defaultStackIndex(const Plane& plane) const {
    const int32_t depth = hardware_.planes()[plane.index]->depth;
    uint32_t below = 0;
    for (const HardwarePlane* other : hardware_.planes()) {
        // The kernel breaks ties by object id.
        below += canUse(*other) && (other->depth < depth || (other->depth == depth && other->id < plane.id));
    }
    return below;
}

bool Pipe::reordersPlanes() const {
    int32_t count = 0;
    int32_t highest = INT32_MAX;
    for (const HardwarePlane* plane : hardware_.planes()) {
        if (!canUse(*plane)) continue;
        const Property& zpos = plane->object[Key::Zpos];
        if (!zpos.writable() || zpos.minimum > 0) return false;
        highest = zpos.maximum < highest ? zpos.maximum : highest;
        ++count;
    }
    return count > 1 && highest >= count - 1;
}

bool Pipe::canFlip(const Scene& from, const Scene& to) const {
    if (from.mode != to.mode || from.colour != to.colour) return false;
    const uint32_t primary = crtc->primary->index;
    return hardware_.atomic || from.pictures[primary].buffer->format() == to.pictures[primary].buffer->format();
}

bool Pipe::canTear(const Scene& from, const Scene& to) const {
    if (!hardware_.tears || from.variableRefresh != to.variableRefresh) return false;
    for (uint32_t index = 0; index < kMaxPlanes; ++index) {
        const Picture& before = from.pictures[index];
        const Picture& after = to.pictures[index];
        if (index == crtc->primary->index ? before.placement != after.placement : before != after) return false;
    }
    return true;
}

int Pipe::test(const Scene& scene) {
    return hardware_.atomic ? setUpAtomic(scene, DRM_MODE_ATOMIC_TEST_ONLY, 0) : testLegacy(scene);
}

int Pipe::setUp(const Scene& scene, uint64_t tag) {
    return hardware_.atomic ? setUpAtomic(scene, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, tag)
                            : setUpLegacy(scene);
}

int Pipe::flip(const Scene& scene, const Flip& change, uint64_t tag) {
    return hardware_.atomic ? flipAtomic(scene, change, tag) : flipLegacy(scene, change.tear, tag);
}

int Pipe::switchOff(Power power) { return hardware_.atomic ? switchOffAtomic() : setDpms(power); }

int Pipe::findOccupants(Occupants& occupants) const {
    occupants = {};
    for (const HardwarePlane* plane : hardware_.planes()) {
        if (!canUse(*plane)) continue;
        drm_mode_get_plane state{plane->id};
        if (const int result = device->call(DRM_IOCTL_MODE_GETPLANE, &state)) return result;
        if (state.crtc_id == crtc->object.id()) occupants.planes |= bit(plane->index);
    }
    for (uint32_t index = 0; index < hardware_.connectorCount; ++index) {
        uint32_t driver = 0;
        if (const int result = hardware_.connectors[index]->currentCrtc(*device, driver)) return result;
        if (driver == crtc->object.id()) occupants.connectors |= bit(index);
    }
    return 0;
}

int Pipe::save() {
    if (saved_) return 0;
    earlier_ = {.crtc_id = crtc->object.id()};
    int result = device->call(DRM_IOCTL_MODE_GETCRTC, &earlier_);
    if (result == 0) result = crtc->object.read(*device, crtc->object.id());
    if (result == 0) result = findOccupants(earlierOccupants_);
    for (HardwarePlane* plane : hardware_.planes()) {
        if (result == 0 && earlierOccupants_.planes & bit(plane->index))
            result = plane->object.read(*device, plane->id);
    }
    saved_ = result == 0;
    return result;
}

int Pipe::restore() {
    if (!std::exchange(saved_, false)) return 0;
    const auto attempt = [&](bool withPicture) {
        return hardware_.atomic ? restoreAtomic(withPicture) : restoreLegacy(withPicture);
    };
    return earlier_.mode_valid && attempt(true) == 0 ? 0 : attempt(false);
}

}  // namespace vitrine::kms
