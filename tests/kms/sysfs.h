// Stages hotplug on a board.
#pragma once

#include <string>

#include "tests/board/qemu/host.h"

namespace vitrine::kms::test {

// Forces a connector "on" or "off" until the end of the scope.
class ForcedConnector {
public:
    ForcedConnector(const std::string& connector, const char* status)
        : statusFile_("/sys/class/drm/card0-" + connector + "/status") {
        force(status);
    }
    ForcedConnector(const ForcedConnector&) = delete;
    ~ForcedConnector() { force("detect"); }

private:
    // The kernel sends no uevent for a forced status by itself.
    void force(const char* status) const {
        board::writeFile(statusFile_, status);
        board::writeFile("/sys/class/drm/card0/uevent", "change");
    }

    std::string statusFile_;
};

}  // namespace vitrine::kms::test
