// What a display is asked to show, and what it answers.
#pragma once

#include <cstdint>
#include <span>

#include "kms/base/clock.h"
#include "kms/formats/colour.h"
#include "kms/objects/mode.h"
#include "kms/objects/plane.h"

namespace vitrine::kms {

class Framebuffer;

constexpr uint16_t kOpaqueAlpha = 0xffff;
constexpr uint32_t kDefaultStackIndex = UINT32_MAX;

// One plane's part of an update.
struct PlaneUpdate {
    const Plane* plane = nullptr;
    Framebuffer* framebuffer = nullptr;
    Rect source;       // in the framebuffer's pixels
    Rect destination;  // in the mode's pixels, after the transform
    Transform transform = Transform::Identity;
    Blend blend = Blend::Opaque;
    uint16_t alpha = kOpaqueAlpha;
    uint32_t stackIndex = kDefaultStackIndex;  // heeded where DisplayInfo::reordersPlanes
    // What differs from the plane's previous update, in the framebuffer's pixels. Empty means everything.
    std::span<const Rect> damage;
    // For YUV formats.
    YuvEncoding encoding = YuvEncoding::Bt601;
    YuvRange range = YuvRange::Limited;
};

// Planes that the update does not name keep their picture, unless the mode changes.
// Without a picture on the primary plane, the display puts black under the others.
struct Update {
    const Mode* mode = nullptr;
    std::span<const PlaneUpdate> planes;
    bool tear = false;             // flip at once where the driver allows it, else at vblank
    bool variableRefresh = false;  // heeded where DisplayInfo::variableRefresh
};

enum class Outcome : uint8_t {
    Queued,  // exactly one Flipped event follows, whatever happens to the display meanwhile
    Busy,    // nothing was taken: try again after the display's next Flipped or Changed event
    // Off, unplugged or lent to another master. The update replaces the earlier picture at once, with no event,
    // and appears by itself when the display returns.
    Unavailable,
    Refused,   // the driver cannot show this; the earlier picture stays, and Host::warn has said why
    ModeGone,  // the monitor no longer has the mode
    CardGone,
};

enum class DisplayState : uint8_t { Ready, Busy, Unavailable, ModeGone, CardGone };

enum class Power : uint8_t { On, Suspend, Off };

enum class EventKind : uint8_t {
    Flipped,  // the queued update is on screen, and the framebuffers that it replaced are free
    Changed,  // the display is no longer busy, or its state() is another
    Vblank,   // answers Display::requestVblank()
    Hotplug,  // a display or a card came or went; `display` is null
};

struct Event {
    EventKind kind = EventKind::Changed;
    Display* display = nullptr;
    Vblank vblank;          // Flipped and Vblank
    bool measured = false;  // `vblank` is the hardware's; otherwise its time is just when the flip was seen
    bool torn = false;      // the flip did not wait for vblank
};

}  // namespace vitrine::kms
