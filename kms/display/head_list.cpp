#include "kms/display/head_list.h"

namespace vitrine::kms {

// Putting a picture back reads the events of all heads, so none is destroyed before that.
HeadList::~HeadList() {
    for (Head* head : *this) head->claims.giveBack();
    for (Head* head : *this) context_.host.destroy(head);
}

int HeadList::probe(bool atStart, bool& changed) {
    Resources resources;
    int result = resources.read(context_.device);
    for (Head* head : *this) {
        if (result == 0) result = head->probe(head->pipe.connector.object.id(), changed);
    }
    for (const uint32_t id : resources.connectors) {
        if (result == 0) result = add(id, changed);
    }
    // Displays that are already lit choose first, so that each keeps its CRTC and its picture.
    for (const bool onlyCurrent : {true, false}) {
        for (Head* head : *this) {
            if (result == 0) result = assignCrtc(*head, onlyCurrent);
        }
    }
    for (Head* head : *this) {
        if (result == 0) result = head->chooseFirstMode(atStart);
    }
    return result;
}

int HeadList::add(uint32_t connectorId, bool& changed) {
    const uint32_t index = count_;
    for (const Head* head : *this) {
        if (head->pipe.connector.object.id() == connectorId) return 0;
    }
    if (index == kMaxDisplays) return 0;
    Head* head = context_.host.create<Head>(card_, *this, context_, router_, index);
    const int result = head ? head->probe(connectorId, changed) : -ENOMEM;
    if (result != 0) {
        context_.host.destroy(head);
        return result;
    }
    heads_[index] = head;
    context_.hardware.addConnector(head->pipe.connector);
    router_.add(head->flips, head->vblanks);
    count_ = index + 1;
    return 0;
}

void HeadList::readEvents() {
    router_.read(context_.device);
    for (Head* head : *this) {
        if (head->pipe.lease.active()) router_.read(head->pipe.device());
    }
}

Head* HeadList::planeUser(const Plane& plane) const {
    for (Head* head : *this) {
        if (head->planesInUse() & bit(plane.index)) return head;
    }
    return nullptr;
}

Head* HeadList::holderOf(const Crtc& crtc) const {
    for (Head* head : *this) {
        if (head->pipe.crtc == &crtc) return head;
    }
    return nullptr;
}

void HeadList::handOver(Crtc& crtc, Head& head) {
    Head* holder = holderOf(crtc);
    KMS_ASSERT(!holder || holder == &head || !holder->inUse());
    if (holder) holder->pipe.crtc = nullptr;
    head.pipe.crtc = &crtc;
}

int HeadList::assignCrtc(Head& head, bool onlyCurrent) {
    const Pipe& pipe = head.pipe;
    if (pipe.crtc || !pipe.offered()) return 0;
    uint32_t current = 0;
    if (const int result = pipe.connector.currentCrtc(context_.device, current)) return result;
    Crtc* chosen = nullptr;
    for (Crtc* crtc : context_.hardware.crtcs()) {
        if (!pipe.fits(*crtc) || (onlyCurrent && crtc->id() != current)) continue;
        const Head* holder = holderOf(*crtc);
        if (holder && (holder->pipe.offered() || holder->inUse())) continue;
        // An unplugged display keeps its CRTC for as long as another is free.
        if (!chosen || (!holder && holderOf(*chosen))) chosen = crtc;
    }
    if (chosen) handOver(*chosen, head);
    return 0;
}

bool HeadList::assignLeasedCrtc(Head& head, const Resources& held) {
    Crtc* chosen = nullptr;
    for (Crtc* crtc : context_.hardware.crtcs()) {
        const Head* holder = holderOf(*crtc);
        const bool taken = holder && holder != &head && holder->inUse();
        if (held.crtcs.contains(crtc->id()) && head.pipe.fits(*crtc) && !taken && (!chosen || holder == &head)) {
            chosen = crtc;
        }
    }
    if (chosen) handOver(*chosen, head);
    return chosen != nullptr;
}

}  // namespace vitrine::kms
