// A folder like those in /sys/class/backlight, with 200 steps, which is there for as long as the object is.
#pragma once

#include <filesystem>
#include <string>

#include "tests/board/qemu/host.h"

namespace vitrine::kms::test {

class BacklightFolder {
public:
    BacklightFolder() : path(std::filesystem::temp_directory_path() / "vitrine-backlight-XXXXXX") {
        if (!mkdtemp(path.data())) board::giveUp("making a folder");
        board::writeFile(path + "/max_brightness", "200\n");
        board::writeFile(path + "/brightness", "150\n");
        board::writeFile(path + "/bl_power", "0\n");
    }
    BacklightFolder(const BacklightFolder&) = delete;
    ~BacklightFolder() { std::filesystem::remove_all(path); }

    int brightness() const { return std::stoi(board::readFile(path + "/brightness")); }
    bool lit() const { return std::stoi(board::readFile(path + "/bl_power")) == 0; }

    std::string path;
};

}  // namespace vitrine::kms::test
