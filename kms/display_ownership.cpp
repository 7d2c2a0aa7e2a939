// Taking a display, from the kernel or from the application, and giving it back as it was.
#include <algorithm>

#include "kms/card.h"

namespace vitrine::kms {

Error Display::holdMaster() { return isLent() ? Error{} : card_.mastership_.hold(); }

void Display::releaseMaster() {
    if (!isLent()) card_.mastership_.release();
}

Error Display::claim() {
    const Card::Turn turn(card_);
    return addClaim();
}

void Display::unclaim() {
    const Card::Turn turn(card_);
    dropClaim();
}

Error Display::addClaim() {
    if (card_.gone_) return failCall(-ENODEV, connector_.name.text, "use the display");
    if (!pipe_.crtc) {
        return fail(Fault::InUse,
                    "%s: the card has no CRTC left for it; unplug another display, or set VITRINE_CONNECTOR",
                    connector_.name.text);
    }
    if (!engaged_ && !isLent()) {
        if (Error error = card_.engage()) return error;
    }
    engaged_ = true;
    ++claims_;
    return {};
}

void Display::dropClaim() {
    if (--claims_ == 0 && (releaseWanted_ || !wanted_.planes())) putBack();
}

void Display::restoreEarlierPicture() {
    if (!pipe_.saved()) return;
    card_.check(pipe_.restore());
    settleFlip();
    shown_ = {};
}

void Display::putBack() {
    if (engaged_) {
        restoreEarlierPicture();
        wanted_ = shown_ = {};
        colour_ = {};
        engaged_ = stalled_ = needsCycle_ = refusalReported_ = false;
        busySince_ = kNever;
        loseScreen();
        if (!isLent()) card_.disengage();
    }
    if (std::exchange(releaseWanted_, false)) returnLoan();
}

void Display::returnLoan() {
    if (!card_.gone_) card_.unwatch(lent_.eventFd());
    lent_.close();
    pipe_.device = &card_.device_;
    pipe_.permittedPlanes = ~0u;
    freedomMode_ = nullptr;
}

Error Display::acquire(int fd) {
    const Card::Turn turn(card_);
    if (engaged_ || isLent()) {
        return fail(Fault::InUse, "%s is already in use; destroy its swapchains and call vkReleaseDisplayEXT first",
                    connector_.name.text);
    }
    Error error = lent_.share(fd);
    if (!error) error = adoptLoan();
    if (error) returnLoan();
    return error;
}

Error Display::adoptLoan() {
    if (lent_.number() != card_.device_.number()) {
        return fail(Fault::NoCard, "%s is not of %s; name its card in VITRINE_DISPLAY", lent_.name(),
                    card_.device_.name());
    }
    // Only a master may authenticate others, and for a master this magic number is merely invalid.
    drm_auth nobody{};
    if (lent_.call(DRM_IOCTL_AUTH_MAGIC, &nobody) == -EACCES) {
        return fail(Fault::InUse, "%s is not DRM master; call drmSetMaster on it, or pass a lease", lent_.name());
    }
    Resources resources;
    PlaneIds planeIds;
    int result = card_.hardware_.announceClient(lent_);
    if (result == 0) result = resources.read(lent_);
    if (result == 0) result = planeIds.read(lent_);
    if (result == 0 && !card_.watch(lent_.eventFd())) result = -errno;
    if (result != 0) return failCall(result, lent_.name(), "read what it controls");

    pipe_.permittedPlanes = 0;
    for (const HardwarePlane* plane : card_.hardware_.planes()) {
        if (std::count(planeIds.ids, planeIds.ids + planeIds.count, plane->id))
            pipe_.permittedPlanes |= bit(plane->index);
    }
    const uint32_t id = connector_.object.id();
    if (!resources.hasConnector(id) || !takeCrtcOf(resources)) {
        return fail(Fault::InUse, "%s lacks %s, a CRTC for it or that CRTC's primary plane; lease all three",
                    lent_.name(), connector_.name.text);
    }
    pipe_.device = &lent_;
    freedomMode_ = nullptr;
    bool changed = false;
    result = probe(id, changed);
    if (result == 0) result = chooseFirstMode();
    return result == 0 ? Error{} : failCall(result, connector_.name.text, "read its modes");
}

bool Display::takeCrtcOf(const Resources& loan) {
    Crtc* chosen = nullptr;
    for (Crtc* crtc : card_.hardware_.crtcs()) {
        const Display* holder = card_.crtcHolder(*crtc);
        const bool fits = std::count(loan.crtcs, loan.crtcs + loan.crtcCount, crtc->object.id()) &&
                          connector_.possibleCrtcs & bit(crtc->index) && crtc->primary &&
                          pipe_.permittedPlanes & bit(crtc->primary->index);
        const bool taken = holder && holder != this && (holder->engaged_ || holder->isLent());
        if (fits && !taken && (!chosen || holder == this)) chosen = crtc;
    }
    if (!chosen) return false;
    if (Display* holder = card_.crtcHolder(*chosen)) holder->pipe_.crtc = nullptr;
    pipe_.crtc = chosen;
    return true;
}

void Display::release() {
    const Card::Turn turn(card_);
    releaseWanted_ = true;
    if (std::exchange(power_, Power::On) != Power::On) {
        --claims_;
        loseScreen();
    }
    if (claims_ == 0) putBack();
}

}  // namespace vitrine::kms
