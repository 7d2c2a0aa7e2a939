#pragma once

#include <pthread.h>

#include <cstdint>
#include <optional>
#include <span>

#include "kms/base/clock.h"
#include "kms/base/host.h"
#include "kms/device/device.h"
#include "kms/virtual/config.h"
#include "kms/virtual/memory.h"
#include "kms/virtual/state.h"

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
    uint32_t damageCount = 0;  // of the latest flip
    Rect damageBounds;
    bool variableRefresh = false;
    const char* colourSpace = "Default";
    hdr_output_metadata hdr{};
    drm_mode_modeinfo timings{};
    RgbRange rgbRange = RgbRange::Automatic;
    uint32_t margins[4] = {};  // left, right, top and bottom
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
    // Its detect line moves, and the monitor stays as it is.
    void pulse(uint32_t display);
    void breakLink(uint32_t display);
    // Another master takes the card and switches every display off, or leaves again.
    void setRivalMaster(bool present);
    void remove();
    // After `skip` more calls, the next `count` fail. A request other than 0 counts and fails only that ioctl.
    // Calls that only give something up still do so, as close() does.
    void failCalls(uint64_t skip, uint64_t count, int error, unsigned long request = 0);
    // The next flip misses this many vblanks.
    void delayNextFlip(uint32_t display, uint32_t vblanks);
    void loseNextFlipEvent();

    int call(unsigned long request, void* argument) override;
    int map(uint64_t offset, size_t size, void*& memory) override;
    void unmap(void* memory, size_t size) override;
    int readEvents(void* records, size_t capacity) override;
    bool takeHotplug(Hotplug& news) override;

private:
    // Holds the lock, with the hardware brought up to the present.
    class Access;

    // A connector with its monitor.
    struct Socket {
        VirtualMonitor monitor;
        bool trained = true;  // has had a modeset since it was plugged in
        uint32_t crtc = 0;    // the last that drove it
        uint32_t captures = 0;
        std::optional<Hotplug> news;
    };

    // A CRTC.
    struct Head {
        bool running = false;
        VirtualScreen screen;
        VirtualPlaneState latched[kVirtualPlanes] = {};
        // The primary plane's at the last modeset.
        Format enabledFormat = Format::Xrgb8888;
        uint32_t enabledPitch = 0;

        Vblank origin;  // vblanks follow it at even intervals
        uint64_t period = kNominalPeriod;

        bool pending = false;
        bool pendingEvent = false;
        bool pendingTorn = false;
        uint64_t due = 0;
        Vblank stamp;
        VirtualDamage damage = {};
        uint64_t userData = 0;
        uint32_t delay = 0;
    };

    struct Commit {
        VirtualState state;
        uint32_t heads = 0;  // a set of bit(CRTC index)
        uint32_t flags = 0;
        uint64_t userData = 0;
        VirtualDamage damage = {};
    };

    struct VblankRequest {
        uint32_t crtc;
        uint64_t sequence;
        uint64_t userData;
    };

    union EventRecord {
        drm_event_vblank flip;
        drm_event_crtc_sequence vblank;
    };
    static constexpr uint32_t kMaxEvents = 4096 / sizeof(EventRecord);

    // virtual_card.cpp
    int showSplash();
    int injectedFailure(unsigned long request);
    int dispatch(unsigned long request, void* argument);
    int setMaster(bool master);
    void announce(uint32_t display, bool pulse);

    // queries.cpp
    int getVersion(drm_version& request) const;
    int getFramebuffer(drm_mode_fb_cmd& request) const;
    int getCapability(drm_get_cap& request) const;
    int setClientCapability(const drm_set_client_cap& request);
    int getResources(drm_mode_card_res& request) const;
    int getConnector(drm_mode_get_connector& request);
    int getEncoder(drm_mode_get_encoder& request) const;
    int getCrtc(drm_mode_crtc& request) const;
    int getPlaneResources(drm_mode_get_plane_res& request) const;
    int getPlane(drm_mode_get_plane& request) const;
    int getProperties(drm_mode_obj_get_properties& request);
    int getProperty(drm_mode_get_property& request) const;
    bool hasEdid(uint32_t display) const;
    int getBlob(drm_mode_get_blob& request) const;

    // commits.cpp
    int commitAtomic(const drm_mode_atomic& request);
    int setProperty(Commit& commit, uint32_t object, uint32_t property, uint64_t value);
    int setBlobProperty(Commit& commit, uint32_t object, Key key, uint64_t value);
    int setCrtc(const drm_mode_crtc& request);
    int pageFlip(const drm_mode_crtc_page_flip& request);
    int setOneProperty(const drm_mode_obj_set_property& request);
    int setDpms(uint32_t display, uint64_t level);
    int addFramebuffer(drm_mode_fb_cmd2& request);
    void dropClosedFramebuffers();
    int removeFramebuffer(uint32_t id);
    int apply(const Commit& commit);
    void switchOff(uint32_t crtc);

    // scanout.cpp
    bool lit(uint32_t display) const;
    Vblank lastVblank(uint32_t crtc) const;
    // As the driver reports it.
    Vblank reported(const Vblank& vblank) const;
    uint64_t vblankInterval(uint32_t crtc) const;
    void startFlip(uint32_t crtc, const Commit& commit, bool modeset);
    void latch(uint32_t crtc);
    void answerVblankRequests(uint32_t crtc, bool all);
    int getSequence(drm_crtc_get_sequence& request) const;
    int queueSequence(drm_crtc_queue_sequence& request);
    bool hasEventRoom() const;
    void catchUp();
    void schedule();
    void latchConnector(uint32_t display, VirtualScreen& screen);
    void composeRow(uint32_t crtc, uint32_t y, uint32_t* row);
    void capture(uint32_t display);

    Host host_;
    Clock& clock_;
    VirtualHardware hardware_;
    pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
    Alarm eventAlarm_;
    Alarm hotplugAlarm_;
    VirtualMemory memory_;
    VirtualState state_;
    Socket sockets_[kMaxVirtualDisplays];
    Head heads_[kMaxVirtualDisplays];

    EventRecord events_[kMaxEvents];
    VblankRequest vblankRequests_[kMaxEvents];
    uint32_t eventCount_ = 0;
    uint32_t vblankRequestCount_ = 0;

    bool atomicClient_ = false;
    bool universalPlanes_ = false;
    bool master_ = true;  // whoever opens a free card is its master
    bool rival_ = false;
    bool removed_ = false;
    bool loseFlipEvent_ = false;
    bool captureFailed_ = false;
    uint64_t calls_ = 0;
    uint64_t probes_ = 0;
    struct {
        uint64_t skip = 0;
        uint64_t count = 0;
        int error = 0;
        unsigned long request = 0;
    } failure_;
};

}  // namespace vitrine::kms
