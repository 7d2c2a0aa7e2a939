#include "kms/display/event_router.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {

void EventRouter::read(Device& device) {
    if (card_.gone()) return;
    union Record {
        drm_event header;
        drm_event_vblank flip;
        drm_event_crtc_sequence vblank;
    };
    uint8_t bytes[32 * sizeof(Record)];
    const int size = card_.check(device.readEvents(bytes, sizeof bytes));
    for (int at = 0; at + int(sizeof(drm_event)) <= size;) {
        Record record{};
        std::memcpy(&record, bytes + at, std::min<size_t>(sizeof record, size - at));
        at += int(std::clamp<uint32_t>(record.header.length, sizeof(drm_event), sizeof bytes));
        // Both kinds of record start with the tag.
        const uint32_t index = displayOfTag(record.flip.user_data);
        if (index >= count_) continue;
        if (record.header.type == DRM_EVENT_FLIP_COMPLETE) routes_[index].flips->onEvent(record.flip);
        if (record.header.type == DRM_EVENT_CRTC_SEQUENCE) routes_[index].vblanks->onEvent(record.vblank);
    }
}

}  // namespace vitrine::kms
