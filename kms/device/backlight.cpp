#include "kms/device/backlight.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace vitrine::kms {
namespace {

constexpr char kClassFolder[] = "/sys/class/backlight/";

}  // namespace

void Backlight::use(const char* name) {
    std::snprintf(folder_, sizeof folder_, "%s%.255s", name[0] == '/' ? "" : kClassFolder, name);
}

void Backlight::search(const char* connector, bool anySole) {
    DIR* devices = opendir(kClassFolder);
    if (!devices) return;
    // A connector's own has a path such as .../card0/card0-eDP-1/intel_backlight.
    char parent[32];
    std::snprintf(parent, sizeof parent, "-%.28s/", connector);
    uint32_t count = 0;
    bool tied = false;
    for (const dirent* entry; !tied && (entry = readdir(devices));) {
        if (entry->d_name[0] == '.') continue;
        ++count;
        use(entry->d_name);
        char target[256] = {};
        tied = readlink(folder_, target, sizeof target - 1) > 0 && std::strstr(target, parent);
    }
    closedir(devices);
    if (!tied && !(anySole && count == 1)) folder_[0] = 0;
}

int Backlight::openFile(const char* file, int flags) const {
    if (!exists()) return -ENOENT;
    char path[sizeof folder_ + 16];
    std::snprintf(path, sizeof path, "%s/%s", folder_, file);
    const int fd = open(path, flags | O_CLOEXEC);
    return fd < 0 ? -errno : fd;
}

int Backlight::readNumber(const char* file) const {
    const int fd = openFile(file, O_RDONLY);
    if (fd < 0) return fd;
    char text[16] = {};
    const bool valid = read(fd, text, sizeof text - 1) > 0 && text[0] >= '0' && text[0] <= '9';
    close(fd);
    return valid ? int(std::min<unsigned long>(std::strtoul(text, nullptr, 10), INT32_MAX)) : -EINVAL;
}

int Backlight::writeNumber(const char* file, int number) const {
    const int fd = openFile(file, O_WRONLY | O_TRUNC);
    if (fd < 0) return fd;
    char text[16];
    const int result = write(fd, text, std::snprintf(text, sizeof text, "%d\n", number)) < 0 ? -errno : 0;
    close(fd);
    return result;
}

int Backlight::setBrightness(float level) {
    const int steps = readNumber("max_brightness");
    if (steps <= 0) return steps ? steps : -EINVAL;
    if (earlier_ < 0) earlier_ = readNumber("brightness");
    const auto step = int((int64_t(std::clamp<double>(level, 0, 1) * 2 * steps) + 1) / 2);
    return writeNumber("brightness", level > 0 ? std::max(step, 1) : 0);
}

int Backlight::brightness(float& level) const {
    const int steps = readNumber("max_brightness");
    if (steps <= 0) return steps ? steps : -EINVAL;
    const int step = readNumber("brightness");
    if (step >= 0) level = float(step) / float(steps);
    return std::min(step, 0);
}

void Backlight::restoreBrightness() {
    if (earlier_ >= 0) writeNumber("brightness", std::exchange(earlier_, -1));
}

int Backlight::setPower(bool on) const {
    constexpr int kPowerDown = 4;  // FB_BLANK_POWERDOWN
    return writeNumber("bl_power", on ? 0 : kPowerDown);
}

}  // namespace vitrine::kms
