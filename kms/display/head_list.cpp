#include "kms/display/head_list.h"

namespace vitrine::kms {

// Putting a picture back reads the events of all heads, so none is destroyed before that.
HeadList::~HeadList() {
    for (Head* head : *this) head->claims.giveBack();
    for (Head* head : *this) context_.host.destroy(head);
}

int HeadList::probe(uint32_t stale, bool atStart, uint32_t& changed) {
    Resources resources;
    int result = resources.read(context_.device);
    for (Head* head : *this) {
        if (result == 0 && stale & bit(head->pipe.index))
            result = head->probe(head->pipe.connector.object.id(), changed);
    }
    for (const uint32_t id : resources.connectors) {
        if (result == 0) result = add(id, changed);
    }
    passOverDoubtful();
    if (result == 0) result = assignCrtcs();
    for (Head* head : *this) {
        if (result == 0) result = head->chooseFirstMode(atStart);
    }
    return result;
}

// A program takes the first display that is listed. While the HDMI monitor is late, that must not be a composite socket
// which nothing is known to be in.
void HeadList::passOverDoubtful() {
    bool senses = false;
    bool sensed = false;
    for (const Head* head : *this) {
        const Connector& connector = head->pipe.connector;
        senses |= !connector.isDoubtful();
        sensed |= !connector.isDoubtful() && connector.connected;
    }
    for (Head* head : *this)
        head->pipe.passedOver = head->pipe.connector.isDoubtful() && senses && !sensed && !head->inUse();
}

int HeadList::add(uint32_t connectorId, uint32_t& changed) {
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
    head.prober.forget();
}

// Displays that are already lit choose first, so that each keeps its CRTC and its picture if it can. Doubtful ones come
// last.
int HeadList::assignCrtcs() {
    for (const bool doubtful : {false, true}) {
        for (const bool onlyCurrent : {true, false}) {
            for (Head* head : *this) {
                if (head->pipe.crtc || !head->pipe.offered() || head->pipe.connector.isDoubtful() != doubtful) continue;
                uint32_t tried = 0;
                if (!onlyCurrent) place(*head, tried);
                if (const int result = onlyCurrent ? keepCurrentCrtc(*head) : 0) return result;
            }
        }
    }
    return 0;
}

int HeadList::keepCurrentCrtc(Head& head) {
    uint32_t current = 0;
    const int result = head.pipe.connector.currentCrtc(context_.device, current);
    for (Crtc* crtc : context_.hardware.crtcs()) {
        if (crtc->id() != current || !head.pipe.fits(*crtc)) continue;
        const Head* holder = holderOf(*crtc);
        if (!holder || !(holder->pipe.offered() || holder->inUse())) handOver(*crtc, head);
    }
    return result;
}

// Bipartite matching by augmenting paths. A head takes, in this order of preference: a free CRTC; an unplugged
// display's; one whose holder can in turn be placed elsewhere; a doubtful display's. One that is in use is never taken,
// and `tried` keeps the search from going round in a circle.
bool HeadList::place(Head& head, uint32_t& tried) {
    enum Step { Free, Unplugged, Movable, Doubtful };
    for (const Step step : {Free, Unplugged, Movable, Doubtful}) {
        for (Crtc* crtc : context_.hardware.crtcs()) {
            Head* holder = holderOf(*crtc);
            if (!head.pipe.fits(*crtc) || holder == &head || (holder && holder->inUse())) continue;
            bool available = !holder || (step == Unplugged && !holder->pipe.offered());
            if (holder && step == Movable && !(tried & bit(crtc->index))) {
                tried |= bit(crtc->index);
                available = place(*holder, tried);
            }
            if (holder && step == Doubtful)
                available = holder->pipe.connector.isDoubtful() && !head.pipe.connector.isDoubtful();
            if (!available) continue;
            handOver(*crtc, head);
            return true;
        }
    }
    return false;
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
