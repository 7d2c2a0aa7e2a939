#pragma once

#include <cstdint>
#include <span>

#include "kms/clock.h"
#include "kms/device.h"
#include "kms/host.h"
#include "kms/virtual/config.h"

namespace vitrine::kms {

// What one display of a virtual card is doing.
struct VirtualScreen {
    bool lit = false;
    uint32_t width = 0;
    uint32_t height = 0;
    uint64_t modesets = 0;
    uint64_t flips = 0;
    uint64_t tornFlips = 0;
    uint64_t lastFlipTime = 0;
    uint32_t damageCount = 0;  // of the latest commit that had clips for it
    Rect damageBounds;
    bool variableRefresh = false;
    const char* colorSpace = "Default";
    hdr_output_metadata hdr{};
};

struct VirtualUsage {
    uint32_t buffers = 0;
    uint32_t mappings = 0;
    uint32_t framebuffers = 0;
    uint32_t blobs = 0;
    uint64_t calls = 0;
    uint64_t probes = 0;  // forced connector probes
    bool master = false;
};

// A DRM driver in memory that keeps the kernel's rules. Every method is thread-safe.
class VirtualCard final : public Device {
public:
    VirtualCard(const Host& host, Clock& clock, const VirtualConfig& config);
    ~VirtualCard();
    Error open();

    // Composes what a display shows into rows of 0xRRGGBB, as wide as its mode. False while it is dark.
    bool compose(uint32_t display, std::span<uint32_t> pixels);
    VirtualScreen screen(uint32_t display);
    VirtualUsage usage();
    // Whether the address lies in a buffer that is on screen or queued for it.
    bool scansOut(const void* address);
    // The memory of the nth buffer that exists; empty past the last.
    std::span<uint8_t> bufferMemory(uint32_t nth);

    // A monitor that was unplugged stays dark until its display gets a modeset.
    void plug(uint32_t display, const VirtualMonitor& monitor);
    void unplug(uint32_t display);
    void breakLink(uint32_t display);
    // Another master takes the card and switches every display off, or leaves again.
    void setRivalMaster(bool present);
    void remove();
    // After `skip` more calls, the next `count` fail. A request other than 0 counts and fails only that ioctl.
    void failCalls(uint64_t skip, uint64_t count, int error, unsigned long request = 0);
    // The next flip misses this many vblanks.
    void delayNextFlip(uint32_t display, uint32_t vblanks);
    void loseNextFlipEvent();
};

}  // namespace vitrine::kms
