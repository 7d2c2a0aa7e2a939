#pragma once

#include <cstdint>
#include <span>

#include "kms/display/update.h"
#include "kms/objects/mode_list.h"

namespace vitrine::kms {

class Card;
class HeadList;
struct Head;

struct DisplayInfo {
    const char* name = "";           // printable ASCII; valid for as long as the card is open
    const char* connectorName = "";  // such as HDMI-A-1
    uint32_t connectorId = 0;
    bool connected = false;
    bool listed = false;    // to be offered to the application
    bool doubtful = false;  // its connector cannot tell whether anything is in it
    uint32_t widthMillimetres = 0;
    uint32_t heightMillimetres = 0;
    uint32_t nativeWidth = 0;
    uint32_t nativeHeight = 0;
    Transform orientation = Transform::Identity;  // makes an upright picture look upright on the mounted panel
    bool reordersPlanes = false;
    bool hasVblank = false;  // otherwise flips end at once and need pacing
    bool tears = false;      // has async flips
    bool variableRefresh = false;
    uint32_t colourSpaces = bit(ColourSpace::Default);  // a set of bit(ColourSpace)
};

// A connector with its CRTC. It remembers what it should show, and does the modesets and the recovery that this takes.
// Every method is thread-safe: it takes the seat's lock, and leaves the work to the parts in head.h.
class Display {
public:
    Display(Card& card, HeadList& heads, Head& head, uint32_t index)
        : card_(card), heads_(heads), head_(head), index_(index) {}
    Display(const Display&) = delete;
    Display& operator=(const Display&) = delete;

    Card& card() const { return card_; }
    // Counts the displays of all cards, in the order in which they were found.
    uint32_t index() const { return index_; }
    DisplayInfo info() const;

    // The modes that it has now, the one to use first. Returns how many there are.
    uint32_t listModes(std::span<const Mode*, kMaxModes> modes) const;
    bool hasMode(const Mode& mode) const;
    // Finds a listed mode, or computes timings and has the driver test them.
    Error createMode(const ModeRequest& request, const Mode*& mode);

    bool canUse(const Plane& plane) const;
    uint32_t stackIndex(const Plane& plane) const;
    PlaneCapabilities capabilities(const Plane& plane, const Mode& mode);

    // Claims are counted; each swapchain holds one. The first makes this process DRM master and notes the picture on
    // screen, which returns once no claim and no picture is left.
    Error claim();
    void unclaim();

    // Drives the display through a duplicate of the application's descriptor: a DRM master of this card, or a lease.
    Error acquire(int fd);
    // Puts the earlier picture back and closes that duplicate, as soon as no claim is left.
    void release();

    // These need a claim. None waits for a vblank, though a legacy driver's modeset blocks.
    Error test(const Update& update);
    Outcome commit(const Update& update);
    // Takes a plane's picture away as soon as the driver lets it. No Flipped event follows.
    void clearPlane(const Plane& plane);
    // Takes effect with the next commit.
    void setColour(ColourSpace space, const HdrMetadata* metadata);

    DisplayState state() const;
    // Both ways of being dark switch a backlight off. With one, Suspend leaves the signal running.
    Error setPower(Power power);
    // Of the backlight, from 0 to 1, until the card closes. Refused when there is none.
    Error setBrightness(float level);
    Error brightness(float& level);

    // The latest vblank: the hardware's, or else counted from the clock at the mode's rate.
    Vblank lastVblank();
    // Asks for one Vblank event, which comes even while the display is off or has no vblank.
    void requestVblank();

private:
    Card& card_;
    HeadList& heads_;
    Head& head_;
    uint32_t index_;
};

}  // namespace vitrine::kms
