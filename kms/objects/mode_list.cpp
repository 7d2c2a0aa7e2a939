#include "kms/objects/mode_list.h"

#include <algorithm>

namespace vitrine::kms {

ModeList::~ModeList() {
    while (entries_) host_.destroy(std::exchange(entries_, entries_->next));
}

ModeList::Entry* ModeList::lookUp(const drm_mode_modeinfo& timings) const {
    Entry* entry = entries_;
    while (entry && !sameTimings(entry->timings, timings)) entry = entry->next;
    return entry;
}

ModeList::Entry* ModeList::intern(const drm_mode_modeinfo& timings) {
    if (Entry* known = lookUp(timings)) return known;
    Entry** end = &entries_;
    while (*end) end = &(*end)->next;
    *end = host_.create<Entry>(Entry{describeMode(timings)});
    if (*end) (*end)->display = &display_;
    return *end;
}

bool ModeList::offer(std::span<const drm_mode_modeinfo> timings, bool& changed) {
    for (const drm_mode_modeinfo& each : timings) {
        if (!intern(each)) return false;
    }
    for (Entry* entry = entries_; entry; entry = entry->next) {
        const bool wasOffered = entry->offered;
        entry->offered = entry->preferred = false;
        for (const drm_mode_modeinfo& each : timings) {
            if (!sameTimings(entry->timings, each) || entry->width == 0 || entry->height == 0) continue;
            entry->offered = true;
            entry->preferred |= (each.type & DRM_MODE_TYPE_PREFERRED) != 0;
        }
        changed |= entry->offered != wasOffered;
    }
    return true;
}

const Mode* ModeList::addCustom(const drm_mode_modeinfo& timings, bool guess) {
    Entry* entry = intern(timings);
    if (entry) {
        entry->custom = true;
        entry->guess = guess;
        entry->refused = false;
    }
    return entry;
}

const drm_mode_modeinfo& ModeList::timingsFor(const Mode& mode) const {
    // A mode that is only being tested belongs to no list.
    const auto* entry = mode.display ? static_cast<const Entry*>(&mode) : nullptr;
    if (!entry || !entry->guess || entry->offered) return mode.timings;
    const Mode* own = nearest({mode.width, mode.height, mode.millihertz}, kSameRate);
    return (own ? *own : mode).timings;
}

void ModeList::unlistGuess() {
    if (first_ && static_cast<const Entry*>(first_)->guess) first_ = nullptr;
}

bool ModeList::monitorHasAny() const {
    const Entry* entry = entries_;
    while (entry && !entry->offered) entry = entry->next;
    return entry != nullptr;
}

void ModeList::refuse(const Mode& mode) { static_cast<const Entry&>(mode).refused = true; }

void ModeList::forgive() {
    for (Entry* entry = entries_; entry; entry = entry->next) entry->refused = false;
}

bool ModeList::usable(const Mode& mode) const {
    if (mode.display != &display_) return false;
    const auto& entry = static_cast<const Entry&>(mode);
    return (entry.offered || entry.custom) && !entry.refused;
}

uint64_t ModeList::merit(const Entry& entry) {
    const bool progressive = (entry.timings.flags & DRM_MODE_FLAG_INTERLACE) == 0;
    constexpr uint32_t kRateBits = 20;
    return uint64_t(entry.preferred) << 61 | uint64_t(progressive) << 60 |
           uint64_t(entry.width) * entry.height << kRateBits |
           ((1u << kRateBits) - 1 - distance(entry.millihertz, 60'000));
}

uint32_t ModeList::list(std::span<const Mode*> modes) const {
    const auto rank = [&](const Mode* mode) {
        return mode == first_ ? UINT64_MAX : merit(static_cast<const Entry&>(*mode));
    };
    uint32_t count = 0;
    for (const Entry* entry = entries_; entry; entry = entry->next) {
        if (!listed(*entry)) continue;
        const Mode* carried = entry;
        uint32_t at = 0;
        while (at < count && rank(modes[at]) >= rank(carried)) ++at;
        for (; at < count; ++at) std::swap(carried, modes[at]);
        if (count < modes.size()) modes[count++] = carried;
    }
    return count;
}

const Mode* ModeList::best() const {
    const Mode* mode = nullptr;
    list({&mode, 1});
    return mode;
}

const Mode* ModeList::native() const {
    const Entry* found = nullptr;
    for (const Entry* entry = entries_; entry; entry = entry->next) {
        if (entry->offered && (!found || merit(*entry) > merit(*found))) found = entry;
    }
    return found ? found : best();
}

const Mode* ModeList::nearest(const ModeRequest& request, uint32_t tolerance) const {
    const auto miss = [&](const Mode* mode) {
        return request.millihertz ? distance(mode->millihertz, request.millihertz) : 0;
    };
    const Mode* modes[kMaxModes];
    const Mode* found = nullptr;
    for (const Mode* mode : std::span(modes, list(modes))) {
        if (mode->width != request.width || mode->height != request.height || miss(mode) > tolerance) continue;
        if (!found || miss(mode) < miss(found)) found = mode;
    }
    return found;
}

}  // namespace vitrine::kms
