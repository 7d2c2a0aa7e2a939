#pragma once

#include <atomic>

#include "kms/display/head.h"

namespace vitrine::kms {

// A card's heads, one for each connector that it has ever had, and how they share its CRTCs and planes.
class HeadList {
public:
    HeadList(Card& card, CardContext& context) : card_(card), context_(context), router_(context) {}
    HeadList(const HeadList&) = delete;
    HeadList& operator=(const HeadList&) = delete;
    ~HeadList();

    // The list only grows, so these need no lock.
    uint32_t size() const { return count_; }
    Head& operator[](uint32_t index) const { return *heads_[index]; }
    Head* const* begin() const { return heads_; }
    Head* const* end() const { return heads_ + count_; }

    // Rereads the stale connectors and any new ones, and gives each display that is offered a CRTC and a first mode.
    // Both sets are of bit(head index).
    [[nodiscard]] int probe(uint32_t stale, bool atStart, uint32_t& changed);
    // Of the card's descriptor and of every lease.
    void readEvents();

    Head* planeUser(const Plane& plane) const;
    // Gives the head one of a lease's CRTCs. False when none will do.
    bool assignLeasedCrtc(Head& head, const Resources& held);

private:
    int add(uint32_t connectorId, uint32_t& changed);
    void passOverDoubtful();
    int assignCrtcs();
    int keepCurrentCrtc(Head& head);
    bool place(Head& head, uint32_t& tried);
    Head* holderOf(const Crtc& crtc) const;
    void handOver(Crtc& crtc, Head& head);

    Card& card_;
    CardContext& context_;
    std::atomic<uint32_t> count_ = 0;
    Head* heads_[kMaxDisplays];
    EventRouter router_;
};

}  // namespace vitrine::kms
