#pragma once

#include <drm_mode.h>

#include <cstdint>
#include <span>

#include "kms/formats/format.h"
#include "kms/formats/keys.h"
#include "kms/formats/timings.h"

namespace vitrine::kms {

constexpr uint32_t kMaxVirtualDisplays = 4;

struct VirtualMonitor {
    ModeRequest mode = {1280, 720, 60'000};  // the preferred one; 640x480 at 60 Hz follows it where that is smaller
    bool connected = true;
    Transform orientation = Transform::Identity;
    bool variableRefresh = false;  // down to half the mode's rate
    bool hdr = false;
    std::span<const uint8_t> edid;  // instead of the generated one; borrowed
};

// A panel's type gives its monitor one mode and no EDID. SPI also gives it a dummy clock, and HDMI CTA's timings.
// Composite cannot tell whether it is connected.
struct VirtualConnector {
    uint8_t type = DRM_MODE_CONNECTOR_VIRTUAL;
    uint8_t possibleCrtcs = 0;  // there is a CRTC for each connector; 0 stands for its own
};

// Planes that are alike, and are created one after another: this many for each CRTC, or in all if they are shared.
struct PlaneRun {
    enum Trait : uint16_t {
        Shared = 1 << 0,
        Scales = 1 << 1,
        CoversMode = 1 << 2,
        // Optional properties.
        Alpha = 1 << 3,
        BlendMode = 1 << 4,
        Damage = 1 << 5,
        Zpos = 1 << 6,
        FixedZpos = 1 << 7,
        YuvProperties = 1 << 8,
        // What narrows them.
        ZposAboveZero = 1 << 9,
        NoBt2020 = 1 << 10,
        NoFullRange = 1 << 11,
    };

    PlaneKind kind = PlaneKind::Primary;
    uint8_t count = 0;
    uint16_t formats = 0;  // a set of bit(Format)
    uint16_t traits = 0;
    uint8_t zpos = 0;                // of the first
    uint8_t rotations = 0;           // the bits of the rotation property, if there is one
    uint16_t compressedFormats = 0;  // those of `formats` that it takes only with a modifier other than linear
};

// What drivers do that no property tells.
enum class Habit : uint8_t {
    LayoutAtEnable,   // the primary plane's format and pitch reach the hardware only with a modeset
    ResizeIsModeset,  // so is any change of a visible plane's size, pitch or format
    StraightAlpha,    // planes without a blend mode treat colours as not premultiplied
    OneSize,          // every framebuffer and mode must have the monitor's size
    ZeroTimes,        // vblanks have no time stamp
    StuckSequence,    // and no number
};

// The hardware that a virtual card stands for. The defaults describe a capable display controller.
struct VirtualConfig {
    uint32_t displayCount = 1;
    VirtualMonitor monitors[kMaxVirtualDisplays];

    // Unless `planes` lists them, each display has a primary plane and these.
    uint32_t overlays = 2;
    bool sharedOverlays = false;  // every overlay can go on every display
    bool cursor = true;
    uint32_t formats = kRgbFormats | kYuvFormats;  // a set of bit(Format)

    bool atomic = true;
    bool vblank = true;
    bool asyncFlips = true;
    bool scaling = true;
    bool primaryCoversMode = false;

    // Optional plane properties.
    bool rotation = true;
    bool alpha = true;
    bool blendMode = true;
    bool zpos = true;
    bool zposImmutable = false;
    bool damageClips = true;

    uint32_t pitchAlignment = 64;
    uint32_t maxClockKilohertz = 2'400'000;  // faster modes are listed but refused
    uint64_t memoryLimit = uint64_t(1) << 30;
    uint64_t modesetDuration = 0;
    uint64_t firstSequence = 0;
    uint32_t splashColour = 0;          // 0xRRGGBB; when set, the first display starts lit with it
    uint32_t splashMode = 0;            // which of the monitor's modes the splash uses
    const char* captureDirectory = "";  // every picture shown is saved here

    const char* driver = "virtual";
    std::span<const PlaneRun> planes;  // borrowed
    VirtualConnector connectors[kMaxVirtualDisplays];
    uint32_t habits = 0;        // a set of bit(Habit)
    uint64_t flipLeadTime = 0;  // a flip that is made later than this before a vblank waits for the next
    // Of a framebuffer's width and height.
    uint32_t minSize = 1;
    uint32_t maxSize = kMaxModeSize;
    bool television = true;  // connectors have an RGB range and margins
    bool gamma = true;

    uint32_t kernel = 612;  // 100 times the major version plus the minor
    bool root = true;

    bool has(Habit habit) const { return (habits & bit(habit)) != 0; }
};

}  // namespace vitrine::kms
