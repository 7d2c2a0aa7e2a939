#pragma once

#include "kms/display/head_list.h"

namespace vitrine::kms {

// Decides when a card's connectors are probed, which blocks and can flicker: at the start, and on the kernel's word.
// News that names its connector leaves the others alone.
class HotplugWatcher {
public:
    HotplugWatcher(CardContext& card, HeadList& heads) : card_(card), heads_(heads) {}

    [[nodiscard]] int probeAtStart();
    // Notes news for the next follow().
    void hear(const Hotplug& news);
    // Probes if there is news, or the time has come. A failed probe is tried again by itself.
    [[nodiscard]] int follow();
    // The kernel answers others than the master from its cache, which may be empty. This makes up for such a probe,
    // and with `failedToo` for one that failed, at the next follow().
    void distrust(bool failedToo);

    // For a card that is gone, after which nothing is probed.
    void end();
    // Whether a Hotplug event is due.
    bool takeEvent() { return std::exchange(event_, false); }
    uint64_t deadline() const { return event_ ? 0 : probeAt_; }

private:
    int probe(bool atStart, uint32_t& changed);
    void restartSignals(uint32_t heads);

    CardContext& card_;
    HeadList& heads_;
    bool event_ = false;
    bool probedAsMaster_ = false;
    bool unnamedPulse_ = false;
    // Sets of bit(head index).
    uint32_t stale_ = ~0u;
    uint32_t pulsed_ = 0;
    uint64_t probeAt_ = kNever;
    uint64_t nextRestartAt_[kMaxDisplays] = {};
};

}  // namespace vitrine::kms
