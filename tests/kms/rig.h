// A card under test, virtual on a manual clock or the board's own, with short ways to show and check pictures.
#pragma once

#include <CppUTest/TestHarness.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kms/display/card_set.h"
#include "kms/virtual/virtual_card.h"
#include "tests/descriptors.h"
#include "tests/kms/image.h"
#include "tests/kms/models.h"

#define CHECK_OK(expression) STRCMP_EQUAL("", ::vitrine::kms::Error(expression).message)

namespace vitrine::kms::test {

// One small display, which keeps composing cheap.
VirtualConfig smallCard(uint32_t displays = 1);

class Rig {
public:
    // The card opens with start().
    explicit Rig(const VirtualConfig& config, const Options& choices = {}, uint64_t startTime = kSecond);
    // The board's cards: the one with this path, or all in this folder.
    explicit Rig(const Options& choices, const char* path = "/dev/dri/");
    Rig(const Rig&) = delete;
    ~Rig() { stop(); }

    Error tryStart();
    // Opens the card and claims its listed displays.
    Rig& start();
    // Releases the rig's buffers and closes the card.
    void stop();

    Display& display(uint32_t index = 0) const { return card->display(index); }
    const Mode& mode(uint32_t index = 0) const;
    std::vector<const Mode*> modes(uint32_t index = 0) const;
    std::vector<const Plane*> planes(PlaneKind kind, uint32_t index = 0) const;
    const Plane& primary(uint32_t index = 0) const { return *planes(PlaneKind::Primary, index).at(0); }
    // Corners on this ground, at the size of the first mode.
    Image screenful(uint32_t ground, uint32_t index = 0) const;

    // An update that shows the whole image at its own size. Alpha is taken from the top byte where the format has it.
    PlaneUpdate pictureOn(const Plane& plane, const Image& image, Format format = Format::Xrgb8888, int32_t x = 0,
                          int32_t y = 0);
    // Commits, waiting while the display is busy.
    Outcome commit(const Update& update);
    Outcome commit(const PlaneUpdate& picture, uint32_t index = 0) { return commit({&mode(index), {&picture, 1}}); }
    // Commits, and waits for the flip.
    Event flip(const Update& update);
    Event flip(const PlaneUpdate& picture, uint32_t index = 0) { return flip({&mode(index), {&picture, 1}}); }
    Event show(const Image& image, uint32_t index = 0) { return flip(pictureOn(primary(index), image), index); }

    // Lets time pass, collecting `events`.
    void run(uint64_t duration);
    // Removes and returns the first such event, waiting for it.
    Event await(EventKind kind, const Display* source);
    void awaitState(DisplayState state, uint32_t index = 0);
    // What reaches the monitor: composed by the virtual card, checksummed by vkms, or seen by QEMU.
    bool shows(const Image& image, uint32_t index = 0, Format format = Format::Xrgb8888);
    bool powered(uint32_t index = 0);
    Device& device() { return virtualCard ? static_cast<Device&>(*virtualCard) : card->context().device; }

    Host host;
    Clock clock;
    Options options;
    std::unique_ptr<VirtualCard> virtualCard;
    std::optional<CardSet> cards;
    Card* card = nullptr;  // the first
    std::vector<Event> events;
    std::string warnings;
    long liveAllocations = 0;
    long allocations = 0;
    long failingAllocation = -1;

private:
    void connectHost();
    void collect();
    void step();

    const char* path_ = nullptr;
    std::vector<Framebuffer*> framebuffers_;
};

void paint(Framebuffer& framebuffer, const Image& image);
// Whether the board's display shows this, by vkms's checksum or QEMU's screenshot. `format` is the primary plane's.
bool boardShows(const Image& image, uint32_t head = 0, Format format = Format::Xrgb8888);
using vitrine::test::openDescriptors;

}  // namespace vitrine::kms::test
