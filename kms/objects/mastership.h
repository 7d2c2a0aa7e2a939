#pragma once

#include <cstdint>

#include "kms/base/host.h"
#include "kms/device/device.h"

namespace vitrine::kms {

bool isMaster(Device& device);

// Being DRM master only for as long as it is needed, so that listing displays disturbs no other program.
class Mastership {
public:
    // A borrowed descriptor's mastership is its owner's business.
    Mastership(Device& device, bool borrowed) : device_(device), borrowed_(borrowed) {}

    // Counted. While away this succeeds, and takes effect on return.
    Error hold();
    void release();

    void leave();
    void comeBack();
    bool away() const { return away_; }
    // Asks again for what was taken from us.
    void regain();

private:
    int set(bool master);

    Device& device_;
    bool borrowed_;
    bool away_ = false;
    uint32_t holds_ = 0;
};

}  // namespace vitrine::kms
