#pragma once

#include <cstdint>
#include <span>

#include "kms/clock.h"
#include "kms/drm_device.h"
#include "kms/pipe.h"
#include "kms/vblank_counter.h"

namespace vitrine::kms {

class Card;

enum class DisplayState : uint8_t { Ready, Busy, Unavailable, ModeGone, CardGone };

struct DisplayInfo {
    const char* name = "";           // printable ASCII; valid for as long as the card is open
    const char* connectorName = "";  // such as HDMI-A-1
    uint32_t connectorId = 0;
    bool connected = false;
    bool listed = false;  // to be offered to the application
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
// Every method is thread-safe.
class Display {
public:
    Display(Card& card, uint32_t index);
    Display(const Display&) = delete;
    Display& operator=(const Display&) = delete;

    Card& card() const { return card_; }
    uint32_t index() const { return index_; }
    DisplayInfo info() const;

    // The modes that it has now, the one to use first. Returns how many there are.
    uint32_t listModes(std::span<const Mode*, kMaxModes> modes) const;
    bool hasMode(const Mode& mode) const;
    // Finds a listed mode, or computes timings and has the driver test them.
    Error createMode(const ModeRequest& request, const Mode*& mode);

    bool canUse(const Plane& plane) const;
    uint32_t stackIndex(const Plane& plane) const;
    PlaneFreedom freedom(const Plane& plane, const Mode& mode);

    // Claims are counted; each swapchain holds one. The first makes this process DRM master and notes the picture on
    // screen, which returns once no claim and no layer is left.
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
    Error setPower(Power power);

    // The latest vblank: the hardware's, or else counted from the clock at the mode's rate.
    Vblank lastVblank();
    // Asks for one Vblank event, which comes even while the display is off or has no vblank.
    void requestVblank();

private:
    // The private methods run under the card's lock.
    friend class Card;

    bool isLent() const { return lent_.eventFd() >= 0; }
    uint32_t planesInUse() const { return wanted_.planes() | queued_.planes() | shown_.planes(); }
    uint64_t tag() const { return flipSerial_ << 8 | index_; }

    // display.cpp
    bool offered() const;
    bool reachable() const;
    bool hasVariableRefresh() const;
    DisplayState stateFor(const Mode* mode) const;
    Error checkLayer(const Layer& layer) const;
    Error compose(const Update& update, Scene& scene);
    Error addBackdrop(Scene& scene);
    Error makeBlankPicture(const Plane& plane, const Rect& size, const Rect& source, const Rect& destination,
                           Picture& picture);
    Error testScene(Scene& scene);

    // display_commit.cpp
    Outcome show(Scene scene, const Update* update);
    int flip(const Scene& scene, const Update* update);
    int setUp(const Scene& scene);
    Outcome judgeFailure(int result, const Scene& scene);
    Outcome refuse(const Error& cause);
    void stall(const Error& cause);
    void loseScreen();
    void recover();
    int darken();

    // display_events.cpp
    void onFlipEvent(const drm_event_vblank& record);
    void onVblankEvent(const drm_event_crtc_sequence& record);
    void finishFlip(const Vblank& vblank, bool measured);
    void finishFlipUnseen();
    void settleFlip();
    bool hardwareCounts() const;
    Vblank currentVblank();
    void tick(uint64_t now);
    bool canRetry() const;
    uint64_t deadline() const;
    bool takeEvent(Event& event);

    // display_modes.cpp
    int probe(uint32_t connectorId, bool& anyChanged);
    const Mode* inheritedMode();
    int chooseFirstMode();
    void dropRefusedMode(const Mode& mode);
    Error findOrMakeMode(ModeRequest request, uint32_t tolerance, const Mode*& mode);
    Error testMode(const Mode& mode);
    bool measureFreedom(const Plane& plane, const Mode& mode, PlaneFreedom& freedom);

    // display_ownership.cpp
    Error holdMaster();
    void releaseMaster();
    Error addClaim();
    void dropClaim();
    void restoreEarlierPicture();
    void putBack();
    Error adoptLoan();
    bool takeCrtcOf(const Resources& loan);
    void returnLoan();

    Card& card_;
    uint32_t index_;
    Connector connector_;
    Pipe pipe_;
    DrmDevice lent_;  // the application's descriptor, if it gave one
    bool firstModeChosen_ = false;

    uint32_t claims_ = 0;
    bool engaged_ = false;  // holds the card, for a claim or for a picture that outlives its claim
    bool releaseWanted_ = false;
    Power power_ = Power::On;
    Colour colour_;

    Scene wanted_;  // the latest that was accepted, without a backdrop
    Scene queued_;
    Scene shown_;
    bool lit_ = false;         // the CRTC runs with what this display committed
    bool behind_ = false;      // the hardware has yet to be given wanted_, or power_
    bool needsCycle_ = false;  // the monitor must see its signal restart
    bool stalled_ = false;     // commits fail for reasons other than their content
    bool damageKnown_ = false;
    bool refusalReported_ = false;
    uint64_t retryAt_ = kNever;
    uint64_t busySince_ = kNever;

    uint64_t flipSerial_ = 0;
    uint64_t flipDeadline_ = kNever;  // set while a flip is pending
    bool flipIsCallers_ = false;
    Event flipped_;
    VblankCounter counter_;
    uint64_t vblankSerial_ = 0;
    uint64_t vblankAwaitedAfter_ = 0;
    uint64_t vblankDeadline_ = kNever;
    Event vblank_;
    uint32_t events_ = 0;  // a set of bit(EventKind)

    // Probing allocates buffers, and applications ask the same question repeatedly.
    const Mode* freedomMode_ = nullptr;
    uint32_t freedomKnown_ = 0;
    PlaneFreedom freedoms_[kMaxPlanes];
};

}  // namespace vitrine::kms
