#pragma once

#include <cstdint>

namespace vitrine::kms {

// A backlight in sysfs. Calls return a negative errno on failure.
class Backlight {
public:
    // `name` is a device in /sys/class/backlight, or the path of a folder like those.
    void use(const char* name);
    // Takes the one that the kernel has tied to this connector or, with `anySole`, the only one that there is.
    void search(const char* connector, bool anySole);

    bool exists() const { return folder_[0] != 0; }
    const char* folder() const { return folder_; }

    // From 0 to 1, as a share of the device's steps. Only 0 itself gives step 0, which is often dark.
    [[nodiscard]] int setBrightness(float level);
    [[nodiscard]] int brightness(float& level) const;
    // Puts back what setBrightness() first found.
    void restoreBrightness();
    [[nodiscard]] int setPower(bool on) const;

private:
    int openFile(const char* file, int flags) const;
    int readNumber(const char* file) const;
    int writeNumber(const char* file, int number) const;

    int earlier_ = -1;
    char folder_[280] = {};
};

}  // namespace vitrine::kms
