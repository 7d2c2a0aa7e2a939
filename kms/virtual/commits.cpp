// The virtual card's ioctls that change what is shown. As in the kernel, legacy calls become atomic commits.
#include <algorithm>
#include <cstring>

#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {
namespace {

uint32_t headsOf(uint64_t crtc) { return crtc - kFirstCrtc < kMaxVirtualDisplays ? bit(crtc - kFirstCrtc) : 0; }

void disableHead(VirtualState& state, uint32_t display) {
    VirtualHeadState& head = state.heads[display];
    head[Key::Active] = head[Key::ModeId] = head[Key::CrtcId] = 0;
    head.mode = {};
    for (VirtualPlaneState& plane : state.planes) {
        if (plane[Key::CrtcId] == kFirstCrtc + display) plane[Key::CrtcId] = plane[Key::FbId] = 0;
    }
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
    if (!atomicClient_ || request.flags & ~DRM_MODE_ATOMIC_FLAGS || (async && !config_.asyncFlips)) return -EINVAL;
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
    const auto key = Key(property - 1);
    uint64_t* slot = property - 1 < kKeyCount ? commit.state.find(config_, object, key) : nullptr;
    if (!slot) return -ENOENT;
    const PropertyRule rule = propertyRule(config_, key);
    if (!rule.accepts(key, value) || key == Key::Dpms) return -EINVAL;

    const bool isPlane = object >= kFirstPlane;
    if (commit.flags & DRM_MODE_PAGE_FLIP_ASYNC) {
        const bool onPrimary = isPlane && planeKind(object - kFirstPlane) == PlaneKind::Primary;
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
    if (key == Key::HdrMetadata) return copyBlob(blob, commit.state.heads[object - kFirstConnector].hdr);
    if (blob.size() % sizeof(drm_mode_rect) != 0) return -EINVAL;
    if (value) commit.damage = readDamage(blob);
    return 0;
}

int VirtualCard::setCrtc(const drm_mode_crtc& request) {
    const uint32_t display = request.crtc_id - kFirstCrtc;
    if (display >= config_.displayCount) return -ENOENT;
    Commit commit{state_, bit(display), DRM_MODE_ATOMIC_ALLOW_MODESET};
    if (!request.mode_valid) {
        disableHead(commit.state, display);
        return apply(commit);
    }
    if (!memory_.framebuffer(request.fb_id)) return -ENOENT;
    if (request.count_connectors != 1 ||
        *pointerTo<uint32_t>(request.set_connectors_ptr) != kFirstConnector + display) {
        return -EINVAL;
    }
    VirtualHeadState& head = commit.state.heads[display];
    head.mode = request.mode;
    head[Key::Active] = head[Key::ModeId] = 1;
    head[Key::CrtcId] = request.crtc_id;
    head[Key::LinkStatus] = DRM_MODE_LINK_STATUS_GOOD;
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
    std::memcpy(commit.state.planes[display * kVirtualSlots].values, values, sizeof values);
    return apply(commit);
}

int VirtualCard::pageFlip(const drm_mode_crtc_page_flip& request) {
    const uint32_t display = request.crtc_id - kFirstCrtc;
    const VirtualFramebuffer* next = memory_.framebuffer(request.fb_id);
    if (display >= config_.displayCount || !next) return -ENOENT;
    Commit commit{state_, bit(display), request.flags | DRM_MODE_ATOMIC_NONBLOCK, request.user_data};
    uint64_t& shown = commit.state.planes[display * kVirtualSlots][Key::FbId];
    if (!shown) return -EBUSY;
    if (!state_.heads[display][Key::Active] || memory_.framebuffer(shown)->format != next->format ||
        (request.flags & DRM_MODE_PAGE_FLIP_ASYNC && !config_.asyncFlips)) {
        return -EINVAL;
    }
    shown = request.fb_id;
    return apply(commit);
}

int VirtualCard::setDpms(const drm_mode_obj_set_property& request) {
    const uint32_t display = request.obj_id - kFirstConnector;
    if (display >= config_.displayCount) return -ENOENT;
    if (request.prop_id != unsigned(Key::Dpms) + 1 || request.value > DRM_MODE_DPMS_OFF) return -EINVAL;
    const bool active = request.value == DRM_MODE_DPMS_ON && state_.heads[display][Key::ModeId];
    if (active == (state_.heads[display][Key::Active] != 0)) return 0;
    Commit commit{state_, bit(display), DRM_MODE_ATOMIC_ALLOW_MODESET};
    commit.state.heads[display][Key::Active] = active;
    return apply(commit);
}

void VirtualCard::switchOff(uint32_t display) {
    Commit commit{state_, bit(display), DRM_MODE_ATOMIC_ALLOW_MODESET};
    disableHead(commit.state, display);
    apply(commit);
}

int VirtualCard::removeFramebuffer(uint32_t id) {
    for (uint32_t plane = 0; id && plane < kVirtualPlanes; ++plane) {
        if (state_.planes[plane][Key::FbId] != id) continue;
        const auto display = uint32_t(state_.planes[plane][Key::CrtcId] - kFirstCrtc);
        Commit commit{state_, bit(display)};
        commit.state.planes[plane][Key::FbId] = commit.state.planes[plane][Key::CrtcId] = 0;
        if (apply(commit) != 0) switchOff(display);
    }
    return memory_.removeFramebuffer(id);
}

int VirtualCard::apply(const Commit& commit) {
    const bool testOnly = commit.flags & DRM_MODE_ATOMIC_TEST_ONLY;
    const bool event = commit.flags & DRM_MODE_PAGE_FLIP_EVENT;
    if (event && (testOnly || !commit.heads)) return -EINVAL;
    if (const int result = commit.state.check(config_, memory_, state_)) return result;

    uint32_t modesets = 0;
    bool busy = false;
    for (uint32_t display = 0; display < config_.displayCount; ++display) {
        if (commit.state.needsModeset(state_, display)) modesets |= bit(display);
        if (!((commit.heads | modesets) & bit(display))) continue;
        if (event && !commit.state.heads[display][Key::Active] && !state_.heads[display][Key::Active]) return -EINVAL;
        busy |= heads_[display].pending;
    }
    if (modesets && !(commit.flags & DRM_MODE_ATOMIC_ALLOW_MODESET)) return -EINVAL;
    if (testOnly) return 0;
    const bool blocking = !(commit.flags & DRM_MODE_ATOMIC_NONBLOCK);
    if (busy && !blocking) return -EBUSY;
    if (event && !hasEventRoom()) return -ENOMEM;

    // A manual clock would never let a blocking commit return, so these take no time.
    const uint32_t touched = commit.heads | modesets;
    for (uint32_t display = 0; display < config_.displayCount; ++display) {
        if (!(touched & bit(display))) continue;
        if (heads_[display].pending) latch(display);
        startFlip(display, commit, modesets & bit(display));
    }
    state_ = commit.state;
    catchUp();
    return 0;
}

}  // namespace vitrine::kms
