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

    // Rereads the connectors, and gives each display that is offered a CRTC and a first mode.
    [[nodiscard]] int probe(bool atStart, bool& changed);
    // Of the card's descriptor and of every lease.
    void readEvents();

    Head* planeUser(const Plane& plane) const;
    // Gives the head one of a lease's CRTCs. False when none will do.
    bool assignLeasedCrtc(Head& head, const Resources& held);

private:
    int add(uint32_t connectorId, bool& changed);
    int assignCrtc(Head& head, bool onlyCurrent);
    Head* holderOf(const Crtc& crtc) const;
    void handOver(Crtc& crtc, Head& head);

    Card& card_;
    CardContext& context_;
    std::atomic<uint32_t> count_ = 0;
    Head* heads_[kMaxDisplays];
    EventRouter router_;
};

}  // namespace vitrine::kms
