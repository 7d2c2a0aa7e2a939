#include <algorithm>

#include "kms/display/calls.h"
#include "kms/objects/atomic_request.h"

namespace vitrine::kms::atomic_calls {
namespace {

constexpr uint32_t kQueued = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;

void disablePlane(AtomicRequest& request, const Object& plane) {
    request.set(plane, Key::FbId, 0);
    request.set(plane, Key::CrtcId, 0);
    // The next program may not know these, and would inherit them.
    for (auto key = unsigned(Key::Rotation); key <= unsigned(Key::Zpos); ++key) request.reset(plane, Key(key));
}

void addRect(AtomicRequest& request, const Object& plane, Key first, const Rect& rect, uint32_t fractionBits) {
    const int64_t values[] = {rect.x, rect.y, rect.width, rect.height};
    for (uint32_t i = 0; i < 4; ++i) request.set(plane, Key(unsigned(first) + i), uint64_t(values[i]) << fractionBits);
}

void addDamage(AtomicRequest& request, const PlaneUpdate& update) {
    const auto clamp = [](int64_t value, uint32_t limit) { return int32_t(std::clamp<int64_t>(value, 0, limit)); };
    const uint32_t width = update.framebuffer->width();
    const uint32_t height = update.framebuffer->height();
    const bool merge = update.damage.size() > kMaxDamageClips;
    drm_mode_rect clips[kMaxDamageClips];
    uint32_t count = 0;
    for (const Rect& rect : update.damage) {
        const drm_mode_rect clip{clamp(rect.x, width), clamp(rect.y, height),
                                 clamp(int64_t(rect.x) + rect.width, width),
                                 clamp(int64_t(rect.y) + rect.height, height)};
        if (clip.x1 == clip.x2 || clip.y1 == clip.y2) continue;
        if (!merge || count == 0) {
            clips[count++] = clip;
        } else {
            clips[0] = {std::min(clips[0].x1, clip.x1), std::min(clips[0].y1, clip.y1), std::max(clips[0].x2, clip.x2),
                        std::max(clips[0].y2, clip.y2)};
        }
    }
    if (count > 0) request.setBlob(update.plane->object, Key::DamageClips, clips, count * sizeof clips[0]);
}

void addPlane(AtomicRequest& request, FramebufferIds& ids, const Pipe& pipe, const Plane& plane,
              const PlaneState& state) {
    const Object& object = plane.object;
    if (!state.framebuffer) return disablePlane(request, object);
    const PlaneSettings& settings = state.settings;
    request.set(object, Key::FbId, ids.of(state));
    request.set(object, Key::CrtcId, pipe.crtc->id());
    addRect(request, object, Key::SrcX, settings.source, 16);
    addRect(request, object, Key::CrtcX, settings.destination, 0);
    request.set(object, Key::Rotation, rotationBits(settings.transform, object[Key::Rotation].choices));
    request.set(object, Key::Alpha, settings.alpha);
    // Some drivers take "None" to switch plane alpha off too, so it is kept for framebuffers that need it.
    const bool needsMode = hasAlpha(state.framebuffer->format()) && settings.blend != Blend::Cutout;
    request.choose(object, Key::BlendMode, needsMode ? settings.blend : Blend::Premultiplied);
    if (isYuv(state.framebuffer->format())) {
        request.choose(object, Key::ColorEncoding, settings.encoding);
        request.choose(object, Key::ColorRange, settings.range);
    }
    request.set(object, Key::Zpos,
                settings.stackIndex == kDefaultStackIndex ? uint64_t(plane.depth) : settings.stackIndex);
}

void addColour(AtomicRequest& request, const Object& connector, const ColourSignal& colour) {
    request.choose(connector, Key::Colorspace,
                   colour.isHdr()                           ? Colorimetry::Bt2020
                   : colour.space == ColourSpace::DisplayP3 ? Colorimetry::DisplayP3
                                                            : Colorimetry::Default);
    if (!colour.isHdr()) return request.set(connector, Key::HdrMetadata, 0);
    hdr_output_metadata metadata;
    colour.describe(metadata);
    request.setBlob(connector, Key::HdrMetadata, &metadata, sizeof metadata);
}

// The sets hold display indices.
void routeConnectors(AtomicRequest& request, const Pipe& pipe, uint32_t from, uint32_t to) {
    const std::span<Connector* const> connectors = pipe.card.hardware.connectors();
    for (uint32_t index = 0; index < connectors.size(); ++index) {
        if (!((from | to) & bit(index))) continue;
        request.set(connectors[index]->object, Key::CrtcId, to & bit(index) ? pipe.crtc->id() : 0);
    }
}

void disablePlanes(AtomicRequest& request, const Pipe& pipe, uint32_t planes) {
    for (const Plane* plane : pipe.card.hardware.planes()) {
        if (planes & bit(plane->index)) disablePlane(request, plane->object);
    }
}

// The kernel refuses to leave a CRTC running without a connector. Returns whether another had to be given up for that.
bool leaveFormerCrtc(AtomicRequest& request, Pipe& pipe) {
    uint32_t former = 0;
    request.failWith(pipe.connector.currentCrtc(pipe.device(), former));
    for (const Crtc* crtc : pipe.card.hardware.crtcs()) {
        if (crtc->id() != former || crtc == pipe.crtc) continue;
        Occupants occupants;
        request.failWith(pipe.findOccupants(*crtc, occupants));
        if (occupants.connectors != bit(pipe.index)) break;
        request.set(pipe.connector.object, Key::CrtcId, 0);
        request.set(crtc->object, Key::Active, 0);
        request.set(crtc->object, Key::ModeId, 0);
        disablePlanes(request, pipe, occupants.planes);
        return true;
    }
    return false;
}

int commitWhole(Pipe& pipe, const Scene& scene, uint32_t flags, uint64_t tag) {
    const Object& connector = pipe.connector.object;
    const Object& crtc = pipe.crtc->object;
    const bool testOnly = flags & DRM_MODE_ATOMIC_TEST_ONLY;
    const drm_mode_modeinfo& timings = pipe.connector.modes.timingsFor(*scene.mode);
    AtomicRequest request(pipe.device());
    FramebufferIds ids(pipe, testOnly);
    // Of two values for a property, the later one holds.
    if (testOnly) leaveFormerCrtc(request, pipe);
    Occupants occupants;
    request.failWith(pipe.findOccupants(*pipe.crtc, occupants));
    // The console may have cloned this CRTC to other connectors.
    routeConnectors(request, pipe, occupants.connectors, bit(pipe.index));
    request.set(connector, Key::LinkStatus, DRM_MODE_LINK_STATUS_GOOD);
    addColour(request, connector, scene.colour);
    addAdjustments(request, pipe, !testOnly);
    request.setBlob(crtc, Key::ModeId, &timings, sizeof timings);
    request.set(crtc, Key::Active, 1);
    request.set(crtc, Key::VrrEnabled, scene.variableRefresh);
    for (const Plane* plane : pipe.card.hardware.planes()) {
        const PlaneState& state = scene[*plane];
        if (state.framebuffer || occupants.planes & bit(plane->index)) addPlane(request, ids, pipe, *plane, state);
    }
    return request.commit(flags | DRM_MODE_ATOMIC_ALLOW_MODESET, tag);
}

}  // namespace

int test(Pipe& pipe, const Scene& scene) { return commitWhole(pipe, scene, DRM_MODE_ATOMIC_TEST_ONLY, 0); }

int setUp(Pipe& pipe, const Scene& scene, uint64_t tag) {
    // A commit of its own, since one that asks for an event may not touch a CRTC that is already asleep.
    AtomicRequest leaving(pipe.device());
    const int result = leaveFormerCrtc(leaving, pipe) ? leaving.commit(DRM_MODE_ATOMIC_ALLOW_MODESET) : 0;
    return result ? result : commitWhole(pipe, scene, kQueued, tag);
}

// Only what differs is sent: an async flip may change nothing but the primary plane's framebuffer and damage.
int flip(Pipe& pipe, const FlipRequest& change) {
    AtomicRequest request(pipe.device());
    FramebufferIds ids(pipe, false);
    for (const Plane* plane : pipe.card.hardware.planes()) {
        const PlaneState& before = change.from[*plane];
        const PlaneState& after = change.to[*plane];
        const PlaneUpdate* update = nullptr;
        for (const PlaneUpdate& each : change.planes) update = each.plane == plane ? &each : update;
        if (!update && before == after) continue;

        const bool inPlace = before.framebuffer && after.framebuffer && before.settings == after.settings &&
                             before.framebuffer->format() == after.framebuffer->format();
        if (!inPlace) {
            addPlane(request, ids, pipe, *plane, after);
            continue;
        }
        request.set(plane->object, Key::FbId, ids.of(after));
        if (update && change.useDamage && !before.backdrop) addDamage(request, *update);
    }
    // This also puts the CRTC in the commit when no plane changes, which the event needs.
    if (!change.tear) request.set(pipe.crtc->object, Key::Active, 1);
    if (change.to.variableRefresh != change.from.variableRefresh) {
        request.set(pipe.crtc->object, Key::VrrEnabled, change.to.variableRefresh);
    }
    return request.commit(kQueued | (change.tear ? DRM_MODE_PAGE_FLIP_ASYNC : 0), change.tag);
}

int hidePlanes(Pipe& pipe, uint32_t planes) {
    AtomicRequest request(pipe.device());
    disablePlanes(request, pipe, planes);
    return request.commit(0);
}

int switchOff(Pipe& pipe) {
    AtomicRequest request(pipe.device());
    request.set(pipe.crtc->object, Key::Active, 0);
    return request.commit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

int restore(Pipe& pipe, const Snapshot& earlier, bool withPicture) {
    const Object& crtc = pipe.crtc->object;
    AtomicRequest request(pipe.device());
    Occupants now;
    request.failWith(pipe.findOccupants(*pipe.crtc, now));
    const Occupants then = withPicture ? earlier.occupants : Occupants{};
    routeConnectors(request, pipe, now.connectors, then.connectors);
    addColour(request, pipe.connector.object, {});
    undoAdjustments(request, pipe, earlier.adjustments);
    if (withPicture) {
        request.setBlob(crtc, Key::ModeId, &earlier.crtc.mode, sizeof earlier.crtc.mode);
    } else {
        request.set(crtc, Key::ModeId, 0);
    }
    request.set(crtc, Key::Active, withPicture ? crtc[Key::Active].value : 0);
    request.reset(crtc, Key::VrrEnabled);
    for (const Plane* plane : pipe.card.hardware.planes()) {
        if (then.planes & bit(plane->index)) {
            for (uint32_t key = 0; key <= unsigned(Key::Zpos); ++key) request.reset(plane->object, Key(key));
        } else if (now.planes & bit(plane->index)) {
            disablePlane(request, plane->object);
        }
    }
    return request.commit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

}  // namespace vitrine::kms::atomic_calls
