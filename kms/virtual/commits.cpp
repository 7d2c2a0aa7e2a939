// The virtual card's ioctls that change what is shown. As in the kernel, legacy calls become atomic commits.
#include <algorithm>
#include <cstring>

#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {
namespace {

uint32_t headsOf(uint64_t crtc) { return crtc - kFirstCrtc < kMaxVirtualDisplays ? bit(crtc - kFirstCrtc) : 0; }

void disableCrtc(VirtualState& state, uint32_t crtc) {
    VirtualHeadState& head = state.heads[crtc];
    head[Key::Active] = head[Key::ModeId] = 0;
    head.mode = {};
    for (VirtualHeadState& connector : state.heads) {
        if (connector[Key::CrtcId] == kFirstCrtc + crtc) connector[Key::CrtcId] = 0;
    }
    for (VirtualPlaneState& plane : state.planes) {
        if (plane[Key::CrtcId] == kFirstCrtc + crtc) plane[Key::CrtcId] = plane[Key::FbId] = 0;
    }
}

int readGamma(std::span<const uint8_t> blob, VirtualHeadState& head) {
    if (!blob.empty() && blob.size() != kVirtualGammaSize * sizeof(drm_color_lut)) return -EINVAL;
    for (uint32_t i = 0; i < kVirtualGammaSize && !blob.empty(); ++i) {
        drm_color_lut entry;
        std::memcpy(&entry, &blob[i * sizeof entry], sizeof entry);
        head.gamma[i] = uint8_t((entry.green + 128) / 257);
    }
    return 0;
}

VirtualDamage readDamage(std::span<const uint8_t> clips) {
    drm_mode_rect bounds{INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    const auto count = uint32_t(clips.size() / sizeof(drm_mode_rect));
    for (uint32_t i = 0; i < count; ++i) {
        drm_mode_rect clip;
        std::memcpy(&clip, &clips[i * sizeof clip], sizeof clip);
        bounds = {std::min(bounds.x1, clip.x1), std::min(bounds.y1, clip.y1), std::max(bounds.x2, clip.x2),
                  std::max(bounds.y2, clip.y2)};
    }
    return {count, {bounds.x1, bounds.y1, uint32_t(bounds.x2) - bounds.x1, uint32_t(bounds.y2) - bounds.y1}};
}

// An empty blob clears the value.
template <class T>
int copyBlob(std::span<const uint8_t> blob, T& value) {
    if (!blob.empty() && blob.size() != sizeof value) return -EINVAL;
    value = {};
    if (!blob.empty()) std::memcpy(&value, blob.data(), sizeof value);
    return 0;
}

}  // namespace

int VirtualCard::commitAtomic(const drm_mode_atomic& request) {
    const bool async = request.flags & DRM_MODE_PAGE_FLIP_ASYNC;
    if (!atomicClient_ || request.flags & ~DRM_MODE_ATOMIC_FLAGS || (async && !hardware_.asyncFlips)) return -EINVAL;
    Commit commit{state_, 0, request.flags, request.user_data};
    const uint32_t* property = pointerTo<uint32_t>(request.props_ptr);
    const uint64_t* value = pointerTo<uint64_t>(request.prop_values_ptr);
    for (uint32_t i = 0; i < request.count_objs; ++i) {
        const uint32_t object = pointerTo<uint32_t>(request.objs_ptr)[i];
        for (uint32_t left = pointerTo<uint32_t>(request.count_props_ptr)[i]; left > 0; --left) {
            if (const int result = setProperty(commit, object, *property++, *value++)) return result;
        }
    }
    return apply(commit);
}

int VirtualCard::setProperty(Commit& commit, uint32_t object, uint32_t property, uint64_t value) {
    const Key key = keyOf(property);
    uint64_t* slot = ownerOf(property) == object ? commit.state.find(hardware_, object, key) : nullptr;
    if (!slot) return -ENOENT;
    const PropertyRule rule = hardware_.rule(object, key);
    if (!rule.accepts(key, value) || key == Key::Dpms) return -EINVAL;

    const bool isPlane = object >= kFirstPlane;
    if (commit.flags & DRM_MODE_PAGE_FLIP_ASYNC) {
        const bool onPrimary = isPlane && hardware_.plane[object - kFirstPlane].kind == PlaneKind::Primary;
        if (isPlane ? !onPrimary : *slot != value) return -EINVAL;
        if (*slot != value && key != Key::FbId && key != Key::DamageClips) return -EINVAL;
    }
    if (isPlane) commit.heads |= headsOf(commit.state.planes[object - kFirstPlane][Key::CrtcId]);
    if (key == Key::CrtcId) commit.heads |= headsOf(*slot) | headsOf(value);
    commit.heads |= headsOf(object);
    if (rule.flags & DRM_MODE_PROP_BLOB) {
        if (const int result = setBlobProperty(commit, object, key, value)) return result;
    }
    // Clips last for one commit, and only the driver can declare a link bad.
    if (key != Key::DamageClips && (key != Key::LinkStatus || value == DRM_MODE_LINK_STATUS_GOOD)) *slot = value;
    return 0;
}

int VirtualCard::setBlobProperty(Commit& commit, uint32_t object, Key key, uint64_t value) {
    const std::span<const uint8_t> blob = memory_.blob(value);
    if (value && blob.empty()) return -EINVAL;
    if (key == Key::ModeId) return copyBlob(blob, commit.state.heads[object - kFirstCrtc].mode);
    if (key == Key::GammaLut) return readGamma(blob, commit.state.heads[object - kFirstCrtc]);
    if (key == Key::HdrMetadata) return copyBlob(blob, commit.state.heads[object - kFirstConnector].hdr);
    if (blob.size() % sizeof(drm_mode_rect) != 0) return -EINVAL;
    if (value) commit.damage = readDamage(blob);
    return 0;
}

int VirtualCard::setCrtc(const drm_mode_crtc& request) {
    if (!hardware_.isCrtc(request.crtc_id)) return -ENOENT;
    const uint32_t crtc = request.crtc_id - kFirstCrtc;
    Commit commit{state_, bit(crtc), DRM_MODE_ATOMIC_ALLOW_MODESET};
    if (!request.mode_valid) {
        disableCrtc(commit.state, crtc);
        return apply(commit);
    }
    if (!memory_.framebuffer(request.fb_id)) return -ENOENT;
    const uint32_t id = request.count_connectors == 1 ? *pointerTo<uint32_t>(request.set_connectors_ptr) : 0;
    if (!hardware_.isConnector(id)) return -EINVAL;
    VirtualHeadState& connector = commit.state.heads[id - kFirstConnector];
    // The call takes the connector away from another CRTC, and this CRTC away from other connectors.
    if (connector[Key::CrtcId] != request.crtc_id) {
        if (connector[Key::CrtcId]) disableCrtc(commit.state, connector[Key::CrtcId] - kFirstCrtc);
        disableCrtc(commit.state, crtc);
    }
    connector[Key::CrtcId] = request.crtc_id;
    connector[Key::LinkStatus] = DRM_MODE_LINK_STATUS_GOOD;
    VirtualHeadState& head = commit.state.heads[crtc];
    head.mode = request.mode;
    head[Key::Active] = head[Key::ModeId] = 1;
    const uint64_t width = request.mode.hdisplay;
    const uint64_t height = request.mode.vdisplay;
    // In the order of Key.
    const uint64_t values[] = {request.fb_id,
                               request.crtc_id,
                               uint64_t(request.x) << 16,
                               uint64_t(request.y) << 16,
                               width << 16,
                               height << 16,
                               0,
                               0,
                               width,
                               height};
    std::memcpy(commit.state.planes[hardware_.primaries[crtc]].values, values, sizeof values);
    return apply(commit);
}

int VirtualCard::pageFlip(const drm_mode_crtc_page_flip& request) {
    const uint32_t crtc = request.crtc_id - kFirstCrtc;
    const VirtualFramebuffer* next = memory_.framebuffer(request.fb_id);
    if (!hardware_.isCrtc(request.crtc_id) || !next) return -ENOENT;
    Commit commit{state_, bit(crtc), request.flags | DRM_MODE_ATOMIC_NONBLOCK, request.user_data};
    uint64_t& shown = commit.state.planes[hardware_.primaries[crtc]][Key::FbId];
    if (!shown) return -EBUSY;
    if (!state_.heads[crtc][Key::Active] || memory_.framebuffer(shown)->format != next->format ||
        (request.flags & DRM_MODE_PAGE_FLIP_ASYNC && !hardware_.asyncFlips)) {
        return -EINVAL;
    }
    shown = request.fb_id;
    return apply(commit);
}

int VirtualCard::setOneProperty(const drm_mode_obj_set_property& request) {
    if (hardware_.isConnector(request.obj_id) && request.prop_id == propertyId(request.obj_id, Key::Dpms)) {
        return setDpms(request.obj_id - kFirstConnector, request.value);
    }
    Commit commit{state_, 0, DRM_MODE_ATOMIC_ALLOW_MODESET};
    const int result = setProperty(commit, request.obj_id, request.prop_id, request.value);
    return result ? result : apply(commit);
}

int VirtualCard::setDpms(uint32_t display, uint64_t level) {
    if (level > DRM_MODE_DPMS_OFF) return -EINVAL;
    const uint64_t crtc = state_.heads[display][Key::CrtcId] - kFirstCrtc;
    const bool active = level == DRM_MODE_DPMS_ON;
    if (crtc >= hardware_.displayCount || active == (state_.heads[crtc][Key::Active] != 0)) return 0;
    Commit commit{state_, bit(crtc), DRM_MODE_ATOMIC_ALLOW_MODESET};
    commit.state.heads[crtc][Key::Active] = active;
    return apply(commit);
}

void VirtualCard::switchOff(uint32_t crtc) {
    Commit commit{state_, bit(crtc), DRM_MODE_ATOMIC_ALLOW_MODESET};
    disableCrtc(commit.state, crtc);
    apply(commit);
}

int VirtualCard::addFramebuffer(drm_mode_fb_cmd2& request) {
    drm_mode_card_res limits{};
    getResources(limits);
    const bool fits = request.width >= limits.min_width && request.width <= limits.max_width &&
                      request.height >= limits.min_height && request.height <= limits.max_height;
    return fits ? memory_.addFramebuffer(request, hardware_.anyFormats) : -EINVAL;
}

int VirtualCard::removeFramebuffer(uint32_t id) {
    for (uint32_t plane = 0; id && plane < hardware_.planeCount; ++plane) {
        if (state_.planes[plane][Key::FbId] != id) continue;
        const auto crtc = uint32_t(state_.planes[plane][Key::CrtcId] - kFirstCrtc);
        Commit commit{state_, bit(crtc)};
        commit.state.planes[plane][Key::FbId] = commit.state.planes[plane][Key::CrtcId] = 0;
        if (apply(commit) != 0) switchOff(crtc);
    }
    return memory_.removeFramebuffer(id);
}

void VirtualCard::dropClosedFramebuffers() {
    if (memory_.closedCount == 0) return;
    for (const VirtualFramebuffer& framebuffer : memory_.framebufferSlots()) {
        if (!framebuffer.closed) continue;
        bool used = false;
        for (uint32_t plane = 0; plane < hardware_.planeCount; ++plane) {
            used |= state_.planes[plane][Key::FbId] == framebuffer.id;
            for (const Head& head : heads_) used |= head.pending && head.latched[plane][Key::FbId] == framebuffer.id;
        }
        if (!used) memory_.removeFramebuffer(framebuffer.id);
    }
}

int VirtualCard::apply(const Commit& commit) {
    const bool testOnly = commit.flags & DRM_MODE_ATOMIC_TEST_ONLY;
    const bool event = commit.flags & DRM_MODE_PAGE_FLIP_EVENT;
    if (event && (testOnly || !commit.heads)) return -EINVAL;
    if (const int result = commit.state.check(hardware_, memory_, state_)) return result;

    uint32_t modesets = 0;
    bool busy = false;
    for (uint32_t crtc = 0; crtc < hardware_.displayCount; ++crtc) {
        if (commit.state.needsModeset(hardware_, memory_, state_, crtc)) modesets |= bit(crtc);
        if (!((commit.heads | modesets) & bit(crtc))) continue;
        if (event && !commit.state.heads[crtc][Key::Active] && !state_.heads[crtc][Key::Active]) return -EINVAL;
        busy |= heads_[crtc].pending;
    }
    if (modesets && !(commit.flags & DRM_MODE_ATOMIC_ALLOW_MODESET)) return -EINVAL;
    if (testOnly) return 0;
    const bool blocking = !(commit.flags & DRM_MODE_ATOMIC_NONBLOCK);
    if (busy && !blocking) return -EBUSY;
    if (event && !hasEventRoom()) return -ENOMEM;

    // A manual clock would never let a blocking commit return, so these take no time.
    const uint32_t touched = commit.heads | modesets;
    for (uint32_t crtc = 0; crtc < hardware_.displayCount; ++crtc) {
        if (!(touched & bit(crtc))) continue;
        if (heads_[crtc].pending) latch(crtc);
        startFlip(crtc, commit, modesets & bit(crtc));
    }
    state_ = commit.state;
    catchUp();
    return 0;
}

}  // namespace vitrine::kms
