#include "kms/display/card_set.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/base/guard.h"

namespace vitrine::kms {
namespace {

constexpr uint32_t kMaxCards = 64;
// The kernel announces a card before it can be opened or has its connectors, and before udev has given it its
// permissions and its links.
constexpr uint32_t kSearchesForNewCard = 10;
constexpr uint64_t kSearchPause = 300 * kMillisecond;

bool isFolder(const char* path) { return path[std::strlen(path) - 1] == '/'; }

bool hasSureDisplay(const Card& card) {
    return std::any_of(card.heads().begin(), card.heads().end(), [](const Head* head) {
        return head->pipe.offered() && head->pipe.connector.connected && !head->pipe.connector.isDoubtful();
    });
}

bool isFirmware(const Card& card) { return card.hardware().has(Quirk::Firmware); }

bool isController(const Card& card) {
    return !isFirmware(card) && std::any_of(card.heads().begin(), card.heads().end(), [](const Head* head) {
        return !isPeripheralType(head->pipe.connector.type);
    });
}

}  // namespace

CardSet::~CardSet() {
    while (Entry* entry = first_) {
        first_ = entry->next.load();
        destroy(entry);
    }
}

void CardSet::destroy(Entry* entry) {
    if (entry) seat_.host.destroy(entry->card);
    seat_.host.destroy(entry);
}

Error CardSet::start(Entry& entry, Device& device, bool borrowedMaster) {
    entry.card = seat_.host.create<Card>(seat_, device, borrowedMaster);
    return entry.card ? entry.card->start() : outOfMemory();
}

// Gives a started card its place and its plane numbers, unless it is a firmware framebuffer that has had its day.
void CardSet::admit(Entry* entry) {
    Card& added = *entry->card;
    sawController_ |= isController(added);
    if (sawController_ && isFirmware(added)) return destroy(entry);
    for (Card& card : *this) {
        if (sawController_ && isFirmware(card) && !card.gone()) card.context().abandon();
    }
    // The lowest run of numbers that is free, so that a card's successor gets the same ones.
    uint32_t first = 0;
    for (uint32_t number = 0; number < first + added.planeCount(); ++number) {
        if (cardOfPlane(number)) first = number + 1;
    }
    added.numberPlanesFrom(first);
    std::atomic<Entry*>* link = &first_;
    while (*link) link = &link->load()->next;
    entry->next = nullptr;
    *link = entry;
    arrived_ = started_;
}

Error CardSet::add(Device& device) {
    const Guard guard(seat_.mutex);
    Entry* entry = seat_.host.create<Entry>();
    Error error = entry ? start(*entry, device, false) : outOfMemory();
    error ? destroy(entry) : admit(entry);
    schedule();
    return error;
}

bool CardSet::follow(const char* path) {
    const Guard guard(seat_.mutex);
    path_ = path;
    searchAt_ = 0;
    return uevents_.open() && seat_.poller.watch(uevents_.fd());
}

Error CardSet::adopt(int fd, Card*& card) {
    const Guard guard(seat_.mutex);
    followUevents();
    Entry* entry = seat_.host.create<Entry>();
    if (!entry) return outOfMemory();
    Error error = entry->real.share(fd);
    const uint64_t number = entry->real.number();
    if (!error && !findCard(number) && path_ && isFolder(path_)) {
        // A descriptor of our own lets the application close its one. A lessee may be allowed no other, though.
        char path[32];
        std::snprintf(path, sizeof path, "/dev/dri/card%u", minor(number));
        const bool borrowed = bool(entry->real.open(path));
        if (borrowed) error = entry->real.share(fd);
        if (!error) error = start(*entry, entry->real, borrowed);
        if (!error) admit(std::exchange(entry, nullptr));
    }
    destroy(entry);
    if (!error && !findCard(number) && path_) search();
    card = error ? nullptr : findCard(number);
    schedule();
    return error;
}

Card* CardSet::findCard(uint64_t number) const {
    for (Card& card : *this) {
        if (!card.gone() && card.device().number() == number) return &card;
    }
    return nullptr;
}

Card* CardSet::firstCard() const {
    for (Card& card : *this) {
        if (!card.gone()) return &card;
    }
    return nullptr;
}

uint32_t CardSet::planeCount() const {
    uint32_t count = 0;
    for (const Card& card : *this) count = card.gone() ? count : std::max(count, card.firstPlane() + card.planeCount());
    return count;
}

Card* CardSet::cardOfPlane(uint32_t number) const {
    for (Card& card : *this) {
        if (!card.gone() && card.findPlane(number)) return &card;
    }
    return nullptr;
}

// Opens the cards that are not yet open. Returns the most telling reason for which one could not be.
Error CardSet::search() {
    const bool all = isFolder(path_);
    Error problem;
    Entry* found[kMaxCards];
    uint32_t count = 0;
    for (uint32_t index = 0; index < (all ? kMaxCards : 1); ++index) {
        char path[272];
        std::snprintf(path, sizeof path, all ? "%.255scard%u" : "%.255s", path_, index);
        struct stat status {};
        const bool exists = stat(path, &status) == 0;
        if (exists ? status.st_rdev && findCard(status.st_rdev) : all) continue;
        Entry* entry = seat_.host.create<Entry>();
        Error error = entry ? entry->real.open(path) : outOfMemory();
        if (!error) error = start(*entry, entry->real, false);
        if (!error) {
            found[count++] = entry;
            sawController_ |= isController(*entry->card);
            continue;
        }
        destroy(entry);
        // A card that could not be opened may well be the one with the display.
        if (!problem || problem.fault == Fault::NoCard) problem = error;
    }
    for (const bool any : {false, true}) {
        for (Entry*& entry : std::span(found, count)) {
            if (entry && (any || hasSureDisplay(*entry->card))) admit(std::exchange(entry, nullptr));
        }
    }
    searchesLeft_ = problem && searchesLeft_ > 0 ? searchesLeft_ - 1 : 0;
    searchAt_ = searchesLeft_ ? seat_.clock.now() + kSearchPause : kNever;
    if (problem || firstCard()) return problem;
    return fail(Fault::NoCard,
                "no display card in %.*s; load its kernel driver and mount devtmpfs, or set VITRINE_DISPLAY=virtual to "
                "run without a screen",
                std::min(int(std::strlen(path_)) - 1, 100), path_);
}

Error CardSet::checkConnectorSetting() const {
    char names[128] = "";
    for (const Card& card : *this) {
        for (const Head* head : card.heads()) {
            if (card.gone()) break;
            if (head->pipe.connector.name.matches(seat_.options.connector)) return {};
            const size_t length = std::strlen(names);
            std::snprintf(names + length, sizeof names - length, "%s%s", length ? ", " : "", head->pipe.name());
        }
    }
    if (!names[0]) return {};
    return fail(Fault::NoCard, "VITRINE_CONNECTOR=%.32s is on no card; use one of %s", seat_.options.connector, names);
}

Error CardSet::refresh() {
    const Guard guard(seat_.mutex);
    followUevents();
    Error error;
    bool serves = false;
    for (Card& card : *this) {
        card.hotplug().distrust(true);
        if (const int result = card.hotplug().follow())
            error = failCall(result, card.device().name(), "read its connectors");
        serves |= !card.gone() && hasSureDisplay(card);
    }
    // Without a display it looks every time, in case uevents do not get through or permissions have changed.
    if (path_ && (!serves || searchAt_ != kNever)) {
        const Error problem = search();
        if (!firstCard() || problem.fault == Fault::OutOfMemory) error = problem;
    }
    started_ = true;
    schedule();
    return error ? error : checkConnectorSetting();
}

void CardSet::followUevents() {
    for (Uevent event; uevents_.next(event);) {
        const bool lost = event.kind == Uevent::Kind::Lost;
        if (lost || event.kind == Uevent::Kind::Added) {
            searchAt_ = 0;
            searchesLeft_ = kSearchesForNewCard;
        }
        for (Card& card : *this) {
            const uint64_t number = card.device().number();
            if (number == 0 || !(lost || minor(number) == event.minor)) continue;
            // Many drivers go on answering a descriptor that was open when they were unbound.
            if (event.kind == Uevent::Kind::Removed) card.context().check(-ENODEV);
            if (lost || event.kind == Uevent::Kind::Changed) card.hotplug().hear(event.hotplug);
        }
    }
}

void CardSet::followTerminal() {
    for (Terminal::Switch change; (change = seat_.terminal.takeSwitch()) != Terminal::Switch::None;) {
        const bool leaving = change == Terminal::Switch::Leaving;
        for (Card& card : *this) {
            if (leaving) card.yieldScreens();
        }
        seat_.away = leaving;
        for (Card& card : *this) card.followTerminal();
        if (leaving) seat_.terminal.letGo();
    }
}

bool CardSet::nextEvent(Event& event) {
    const Guard guard(seat_.mutex);
    bool found = takeEvent(event);
    if (!found) {
        // Before the events are read, or a process that is stopped in between would take its flip for lost.
        const uint64_t now = seat_.clock.now();
        followUevents();
        followTerminal();
        for (Card& card : *this) card.work(now);
        if (now >= searchAt_) search();
        found = takeEvent(event);
    }
    schedule();
    return found;
}

bool CardSet::takeEvent(Event& event) {
    for (Card& card : *this) {
        if (card.takeEvent(event)) return true;
    }
    event = {EventKind::Hotplug};
    return std::exchange(arrived_, false);
}

void CardSet::schedule() {
    uint64_t next = arrived_ ? 0 : searchAt_;
    seat_.panels = 0;
    for (Card& card : *this) {
        next = std::min(next, card.deadline());
        for (const Head* head : card.heads())
            seat_.panels += head->pipe.connector.connected && head->pipe.connector.isPanel();
    }
    seat_.wakeAt(next);
}

}  // namespace vitrine::kms
