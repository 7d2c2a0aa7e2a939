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
    static void write(const std::string& path, const char* text) {
        FILE* file = fopen(path.c_str(), "we");
        if (!file || fputs(text, file) < 0 || fclose(file) != 0) board::giveUp(path.c_str());
    }

    // The kernel sends no uevent for a forced status by itself.
    void force(const char* status) const {
        write(statusFile_, status);
        write("/sys/class/drm/card0/uevent", "change");
    }

    std::string statusFile_;
};

}  // namespace vitrine::kms::test
