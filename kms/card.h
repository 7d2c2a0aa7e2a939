#pragma once

#include <pthread.h>

#include <atomic>
#include <cstdint>

#include "kms/buffer.h"
#include "kms/clock.h"
#include "kms/display.h"
#include "kms/gbm.h"
#include "kms/guard.h"
#include "kms/mastership.h"
#include "kms/options.h"
#include "kms/terminal.h"

namespace vitrine::kms {

// An open DRM card with its displays and planes. Every method is thread-safe.
class Card {
public:
    // Borrows the device, the clock and the options' strings.
    static Error open(const Host& host, Clock& clock, Device& device, const Options& options, Card*& card);
    // Puts the earlier pictures back. Every buffer must have been released.
    void close() { host_.destroy(this); }

    Card(const Host& host, Clock& clock, Device& device, const Options& options);
    Card(const Card&) = delete;
    Card& operator=(const Card&) = delete;
    ~Card();

    const Device& device() const { return device_; }
    bool atomic() const { return hardware_.atomic; }
    // Catches up with hotplug for a caller that is about to list displays. Events stay queued for nextEvent().
    Error refresh();

    // Displays keep their place and address while the card is open, plugged in or not.
    uint32_t displayCount() const { return displayCount_; }
    Display& display(uint32_t index) const { return *displays_[index]; }
    uint32_t planeCount() const { return hardware_.planes().size(); }
    const Plane& plane(uint32_t index) const { return *hardware_.planes()[index]; }
    // The display that shows a picture on the plane, if any.
    Display* planeUser(const Plane& plane) const;

    Error createBuffer(uint32_t width, uint32_t height, Format format, Buffer*& buffer);

    // Readable when nextEvent() has work to do. Recovery happens there, so poll it whenever a display is claimed.
    int fd() const { return epoll_; }
    // Never waits. Call it until it returns false.
    bool nextEvent(Event& event);
    bool gone() const { return gone_; }

private:
    friend class Display;

    // Holds the lock for a call that may change what is due, and sets the alarm afterwards.
    class Turn {
    public:
        explicit Turn(Card& card) : card_(card), guard_(card.mutex_) {}
        ~Turn() { card_.schedule(); }

    private:
        Card& card_;
        Guard guard_;
    };

    // card.cpp
    Error start();
    std::span<Display* const> displays() const { return {displays_, displayCount_}; }
    Display* findPlaneUser(const Plane& plane) const;
    bool watch(int fd) const;
    void unwatch(int fd) const;
    void warn(const Error& error) const { host_.warn(host_.context, error.message); }
    Error engage();
    void disengage();

    // card_hotplug.cpp
    Error followHotplug();
    int probe(bool& changed);
    int addDisplay(uint32_t connectorId, bool& changed);
    int assignCrtc(Display& display, bool onlyCurrent);
    Display* crtcHolder(const Crtc& crtc) const;
    void retrainAfterPulse();

    // card_events.cpp
    void readEvents(Device& device);
    void followTerminal();
    bool takeEvent(Event& event);
    void schedule();
    // Passes a call's result on, noting when it means that the card is gone.
    int check(int result);

    Host host_;
    Clock& clock_;
    Device& device_;
    Options options_;
    Gbm gbm_;
    Hardware hardware_;
    Mastership mastership_;
    Terminal terminal_;
    Alarm alarm_;
    int epoll_ = -1;

    mutable pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
    Display* displays_[kMaxDisplays] = {};
    std::atomic<uint32_t> displayCount_ = 0;
    uint32_t engagedDisplays_ = 0;
    std::atomic<bool> gone_ = false;
    bool started_ = false;
    bool hotplugEvent_ = false;
    bool probedAsMaster_ = false;
    uint64_t probeAt_ = kNever;
    uint64_t nextRetrainAt_ = 0;
};

}  // namespace vitrine::kms
