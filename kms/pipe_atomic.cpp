#include <algorithm>
#include <cstring>

#include "kms/atomic_request.h"
#include "kms/pipe.h"

namespace vitrine::kms {
namespace {

void disablePlane(AtomicRequest& request, const Object& plane) {
    request.set(plane, Key::FbId, 0);
    request.set(plane, Key::CrtcId, 0);
    // The next program may not know these, and would inherit them.
    for (const Key key : {Key::Rotation, Key::Alpha, Key::BlendMode, Key::Zpos}) request.reset(plane, key);
}

void addRect(AtomicRequest& request, const Object& plane, Key first, const Rect& rect, uint32_t fractionBits) {
    const int64_t values[] = {rect.x, rect.y, rect.width, rect.height};
    for (uint32_t i = 0; i < 4; ++i) request.set(plane, Key(unsigned(first) + i), uint64_t(values[i]) << fractionBits);
}

void addDamage(AtomicRequest& request, const Object& plane, const Layer& layer) {
    const auto clamp = [](int64_t value, uint32_t limit) { return int32_t(std::clamp<int64_t>(value, 0, limit)); };
    const uint32_t width = layer.buffer->width();
    const uint32_t height = layer.buffer->height();
    const bool merge = layer.damage.size() > kMaxDamageClips;
    drm_mode_rect clips[kMaxDamageClips];
    uint32_t count = 0;
    for (const Rect& rect : layer.damage) {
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
    if (count > 0) request.setBlob(plane, Key::DamageClips, clips, count * sizeof clips[0]);
}

}  // namespace

void Pipe::addPicture(AtomicRequest& request, const HardwarePlane& plane, const Picture& picture) const {
    const Object& object = plane.object;
    if (!picture.buffer) return disablePlane(request, object);
    const Placement& place = picture.placement;
    request.set(object, Key::FbId, picture.buffer->framebuffer());
    request.set(object, Key::CrtcId, crtc->object.id());
    addRect(request, object, Key::SrcX, place.source, 16);
    addRect(request, object, Key::CrtcX, place.destination, 0);
    request.set(object, Key::Rotation, rotationBits(place.transform, object[Key::Rotation].choices));
    request.set(object, Key::Alpha, place.alpha);
    // Some drivers take "None" to switch plane alpha off too, so it is kept for buffers that need it.
    const Blend blend = hasAlpha(picture.buffer->format()) ? place.blend : Blend::Premultiplied;
    if (object[Key::BlendMode].offers(blend))
        request.set(object, Key::BlendMode, object[Key::BlendMode].valueOf(blend));
    if (!reordersPlanes()) return request.set(object, Key::Zpos, uint64_t(plane.depth));
    request.set(object, Key::Zpos,
                place.stackIndex == kDefaultStackIndex ? defaultStackIndex(plane) : place.stackIndex);
}

void Pipe::addColour(AtomicRequest& request, const Colour& colour) const {
    const Object& object = connector_.object;
    const bool hdr = colour.space == ColourSpace::Bt2020Pq || colour.space == ColourSpace::Bt2020Hlg;
    const Colorimetry colorimetry = hdr                                      ? Colorimetry::Bt2020
                                    : colour.space == ColourSpace::DisplayP3 ? Colorimetry::DisplayP3
                                                                             : Colorimetry::Default;
    request.set(object, Key::Colorspace, object[Key::Colorspace].valueOf(colorimetry));
    if (!hdr) return request.set(object, Key::HdrMetadata, 0);

    constexpr uint8_t kPerceptualQuantizer = 2;
    constexpr uint8_t kHybridLogGamma = 3;
    hdr_output_metadata metadata;
    std::memset(&metadata, 0, sizeof metadata);  // drivers compare whole blobs, padding included
    hdr_metadata_infoframe& frame = metadata.hdmi_metadata_type1;
    frame.eotf = colour.space == ColourSpace::Bt2020Pq ? kPerceptualQuantizer : kHybridLogGamma;
    for (uint32_t i = 0; i < 3; ++i)
        frame.display_primaries[i] = {colour.primaries[2 * i], colour.primaries[2 * i + 1]};
    frame.white_point = {colour.primaries[6], colour.primaries[7]};
    frame.max_display_mastering_luminance = colour.levels[0];
    frame.min_display_mastering_luminance = colour.levels[1];
    frame.max_cll = colour.levels[2];
    frame.max_fall = colour.levels[3];
    request.setBlob(object, Key::HdrMetadata, &metadata, sizeof metadata);
}

void Pipe::routeConnectors(AtomicRequest& request, uint32_t from, uint32_t to) const {
    for (uint32_t index = 0; index < hardware_.connectorCount; ++index) {
        if (!((from | to) & bit(index))) continue;
        request.set(hardware_.connectors[index]->object, Key::CrtcId, to & bit(index) ? crtc->object.id() : 0);
    }
}

int Pipe::setUpAtomic(const Scene& scene, uint32_t flags, uint64_t tag) {
    AtomicRequest request(*device);
    Occupants occupants;
    request.failWith(findOccupants(occupants));
    // The console may have cloned this CRTC to other connectors. Of two values for a property, the later one holds.
    routeConnectors(request, occupants.connectors, 0);
    request.set(connector_.object, Key::CrtcId, crtc->object.id());
    request.set(connector_.object, Key::LinkStatus, DRM_MODE_LINK_STATUS_GOOD);
    addColour(request, scene.colour);
    request.setBlob(crtc->object, Key::ModeId, &scene.mode->timings, sizeof scene.mode->timings);
    request.set(crtc->object, Key::Active, 1);
    request.set(crtc->object, Key::VrrEnabled, scene.variableRefresh);
    for (const HardwarePlane* plane : hardware_.planes()) {
        const Picture& picture = scene.pictures[plane->index];
        if (picture.buffer || occupants.planes & bit(plane->index)) addPicture(request, *plane, picture);
    }
    return request.commit(flags | DRM_MODE_ATOMIC_ALLOW_MODESET, tag);
}

int Pipe::flipAtomic(const Scene& scene, const Flip& change, uint64_t tag) {
    AtomicRequest request(*device);
    for (const HardwarePlane* plane : hardware_.planes()) {
        const Picture& before = change.from.pictures[plane->index];
        const Picture& after = scene.pictures[plane->index];
        const Layer* layer = nullptr;
        for (const Layer& each : change.layers) layer = each.plane == plane ? &each : layer;
        if (!layer && before == after) continue;

        const bool inPlace = before.buffer && after.buffer && before.placement == after.placement &&
                             before.buffer->format() == after.buffer->format();
        if (!inPlace) {
            addPicture(request, *plane, after);
            continue;
        }
        request.set(plane->object, Key::FbId, after.buffer->framebuffer());
        if (layer && change.useDamage && !before.backdrop) addDamage(request, plane->object, *layer);
    }
    // This also puts the CRTC in the commit when no plane changes, which the event needs.
    if (!change.tear) request.set(crtc->object, Key::Active, 1);
    if (scene.variableRefresh != change.from.variableRefresh) {
        request.set(crtc->object, Key::VrrEnabled, scene.variableRefresh);
    }
    const uint32_t flags = DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;
    return request.commit(flags | (change.tear ? DRM_MODE_PAGE_FLIP_ASYNC : 0), tag);
}

int Pipe::switchOffAtomic() {
    AtomicRequest request(*device);
    request.set(crtc->object, Key::Active, 0);
    return request.commit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

int Pipe::restoreAtomic(bool withPicture) {
    AtomicRequest request(*device);
    Occupants now;
    request.failWith(findOccupants(now));
    const Occupants earlier = withPicture ? earlierOccupants_ : Occupants{};
    routeConnectors(request, now.connectors, earlier.connectors);
    addColour(request, {});
    if (withPicture) {
        request.setBlob(crtc->object, Key::ModeId, &earlier_.mode, sizeof earlier_.mode);
    } else {
        request.set(crtc->object, Key::ModeId, 0);
    }
    request.set(crtc->object, Key::Active, withPicture ? crtc->object[Key::Active].value : 0);
    request.reset(crtc->object, Key::VrrEnabled);
    for (const HardwarePlane* plane : hardware_.planes()) {
        if (earlier.planes & bit(plane->index)) {
            for (uint32_t key = 0; key <= unsigned(Key::Zpos); ++key) request.reset(plane->object, Key(key));
        } else if (now.planes & bit(plane->index)) {
            disablePlane(request, plane->object);
        }
    }
    return request.commit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

}  // namespace vitrine::kms
