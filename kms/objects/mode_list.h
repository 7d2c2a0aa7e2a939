#pragma once

#include <cstdint>
#include <span>

#include "kms/base/host.h"
#include "kms/objects/mode.h"

namespace vitrine::kms {

constexpr uint32_t kMaxModes = 128;
constexpr uint32_t kSameRate = 500;  // millihertz: "60" also means 59.94

// Every mode that a display has ever had. None is freed, so that handles stay valid through replugging.
class ModeList {
public:
    ModeList(const Host& host, Display& display) : host_(host), display_(display) {}
    ModeList(const ModeList&) = delete;
    ModeList& operator=(const ModeList&) = delete;
    ~ModeList();

    // Replaces the monitor's modes; `changed` is set when they are others. False when memory has run out.
    [[nodiscard]] bool offer(std::span<const drm_mode_modeinfo> timings, bool& changed);
    // A mode that the monitor need not offer. Null when memory has run out.
    // It is a guess if it was made with no monitor there to ask.
    const Mode* addCustom(const drm_mode_modeinfo& timings, bool guess = false);
    // What to send for a mode. A guess gives way to the monitor's own timings for that size and about that rate.
    const drm_mode_modeinfo& timingsFor(const Mode& mode) const;
    void unlistGuess();
    // Lists this mode, or none, ahead of the monitor's own choice.
    void putFirst(const Mode* mode) { first_ = mode; }
    // Unlists a mode that the driver does not take, until forgive() is called for the next monitor.
    static void refuse(const Mode& mode);
    void forgive();

    bool usable(const Mode& mode) const;
    // The first one, then the monitor's preferred one, then by area, then by nearness to 60 Hz.
    uint32_t list(std::span<const Mode*> modes) const;
    const Mode* best() const;
    bool monitorHasAny() const;
    const Mode* native() const;
    const Mode* find(const drm_mode_modeinfo& timings) const { return lookUp(timings); }
    // The listed mode of this size whose rate is nearest to the request's and no further than `tolerance` from it.
    const Mode* nearest(const ModeRequest& request, uint32_t tolerance) const;

private:
    struct Entry : Mode {
        Entry* next = nullptr;
        bool offered = false;
        bool preferred = false;
        bool custom = false;
        bool guess = false;
        mutable bool refused = false;
    };

    Entry* lookUp(const drm_mode_modeinfo& timings) const;
    Entry* intern(const drm_mode_modeinfo& timings);
    bool listed(const Entry& entry) const { return (entry.offered || &entry == first_) && usable(entry); }
    static uint64_t merit(const Entry& entry);

    const Host& host_;
    Display& display_;
    Entry* entries_ = nullptr;
    const Mode* first_ = nullptr;
};

}  // namespace vitrine::kms
