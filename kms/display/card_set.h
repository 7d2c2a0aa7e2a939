#pragma once

#include <atomic>
#include <cstdint>

#include "kms/device/uevents.h"
#include "kms/display/card.h"

namespace vitrine::kms {

// The cards that a program drives, which may come and go. Every method is thread-safe.
// A card that is gone stays in the set, so that its displays and modes remain valid; when the hardware returns, it is
// another card.
class CardSet {
    struct Entry {
        DrmDevice real;  // unless the device is borrowed
        Card* card = nullptr;
        std::atomic<Entry*> next = nullptr;
    };

public:
    // Borrows the clock and the options' strings.
    CardSet(const Host& host, Clock& clock, const Options& options) : seat_(host, clock, options) {}
    CardSet(const CardSet&) = delete;
    CardSet& operator=(const CardSet&) = delete;
    // Puts the earlier pictures back. Every framebuffer must have been released.
    ~CardSet();

    // Before all else. A failure is final.
    Error open() { return seat_.open(); }

    // Borrows the device.
    Error add(Device& device);
    // From the next refresh() on, takes the kernel's cards by itself: the one with this path or, if the path ends in a
    // slash, all in that folder. Borrows the path. False when the kernel will not tell of hotplug.
    bool follow(const char* path);
    // The card that the application's descriptor is of, which is added if need be.
    Error adopt(int fd, Card*& card);

    // Catches up with hotplug, for a caller that is about to list displays. Events stay queued for nextEvent().
    // While no card will do, it looks for one again and says why there is none.
    Error refresh();

    // In the order in which they came; of those that came together, first the ones with a display.
    struct Iterator {
        Card& operator*() const { return *entry->card; }
        void operator++() { entry = entry->next; }
        bool operator==(const Iterator&) const = default;
        const Entry* entry;
    };
    Iterator begin() const { return {first_}; }
    Iterator end() const { return {nullptr}; }
    // The first that is not gone.
    Card* firstCard() const;

    // Plane numbers lie below this. Those that a card has left behind belong to none, until a new card takes them.
    uint32_t planeCount() const;
    Card* cardOfPlane(uint32_t number) const;

    // Readable when nextEvent() has work to do. Recovery happens there, so poll it whenever a display is claimed.
    int fd() const { return seat_.poller.fd(); }
    // Never waits. Call it until it returns false.
    bool nextEvent(Event& event);

    pthread_mutex_t& mutex() { return seat_.mutex; }

private:
    Error start(Entry& entry, Device& device, bool borrowedMaster);
    void destroy(Entry* entry);
    void admit(Entry* entry);
    Card* findCard(uint64_t number) const;
    Error search();
    Error checkConnectorSetting() const;
    void followUevents();
    void followTerminal();
    bool takeEvent(Event& event);
    void schedule();

    Seat seat_;
    UeventSocket uevents_;
    const char* path_ = nullptr;
    std::atomic<Entry*> first_ = nullptr;
    uint64_t searchAt_ = kNever;
    uint32_t searchesLeft_ = 0;
    bool sawController_ = false;  // a card that makes firmware's framebuffer dead
    bool started_ = false;        // the first cards, which are no news, have been found
    bool arrived_ = false;
};

}  // namespace vitrine::kms
