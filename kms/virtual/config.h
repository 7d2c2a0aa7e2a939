#pragma once

#include <cstdint>
#include <span>

#include "kms/formats/format.h"
#include "kms/formats/timings.h"

namespace vitrine::kms {

constexpr uint32_t kMaxVirtualDisplays = 4;
constexpr uint32_t kMaxVirtualOverlays = 3;

struct VirtualMonitor {
    ModeRequest mode = {1280, 720, 60'000};  // the preferred one; 640x480 at 60 Hz follows it where that is smaller
    bool connected = true;
    Transform orientation = Transform::Identity;
    bool variableRefresh = false;  // down to half the mode's rate
    bool hdr = false;
    bool spiPanel = false;          // one fixed mode with a dummy clock, and no EDID
    std::span<const uint8_t> edid;  // instead of the generated one; borrowed
};

// The hardware that a virtual card stands for. The defaults describe a capable display controller.
struct VirtualConfig {
    uint32_t displayCount = 1;
    VirtualMonitor monitors[kMaxVirtualDisplays];
    uint32_t overlays = 2;        // for each display
    bool sharedOverlays = false;  // every overlay can go on every display
    bool cursor = true;
    uint32_t formats = kRgbFormats;  // a set of bit(Format)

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
};

}  // namespace vitrine::kms
