#include "board/kiosk/input.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <optional>
#include <string>

namespace vitrine::kiosk {
namespace {

using DeviceKind = PointerDevice::Kind;

constexpr char kFolder[] = "/dev/input";
constexpr double kLongestWaitSeconds = 1e6;

// The codes of one event type that a device can send.
class Codes {
public:
    Codes(int descriptor, int type) { ioctl(descriptor, EVIOCGBIT(type, sizeof words_), words_); }
    bool has(int code) const { return words_[code / LONG_BIT] >> code % LONG_BIT & 1; }

private:
    unsigned long words_[KEY_CNT / LONG_BIT] = {};
};

input_absinfo axisInfo(int descriptor, int code) {
    input_absinfo info = {};
    ioctl(descriptor, EVIOCGABS(code), &info);
    return info;
}

PointerDevice::Axis readAxis(int descriptor, int code) {
    const input_absinfo info = axisInfo(descriptor, code);
    struct {
        int code;
        std::array<int, kMaxFingers> values;
    } slots = {code, {info.value}};
    if (code > ABS_MT_SLOT) ioctl(descriptor, EVIOCGMTSLOTS(sizeof slots), &slots);
    return {info.minimum, std::max(info.minimum, info.maximum), slots.values};
}

std::optional<PointerDevice> identify(int descriptor) {
    const Codes keys(descriptor, EV_KEY), absolute(descriptor, EV_ABS), relative(descriptor, EV_REL);
    unsigned long properties = 0;
    ioctl(descriptor, EVIOCGPROP(sizeof properties), &properties);
    const bool touchpad = keys.has(BTN_TOOL_FINGER) && !(properties >> INPUT_PROP_DIRECT & 1);
    if (touchpad) return std::nullopt;  // its places are not the screen's

    if (absolute.has(ABS_MT_SLOT) && absolute.has(ABS_MT_POSITION_X)) {
        return PointerDevice{DeviceKind::Multitouch, readAxis(descriptor, ABS_MT_POSITION_X),
                             readAxis(descriptor, ABS_MT_POSITION_Y), axisInfo(descriptor, ABS_MT_SLOT).value};
    }
    if (absolute.has(ABS_X) && (keys.has(BTN_LEFT) || keys.has(BTN_TOUCH))) {
        const bool hovers = keys.has(BTN_LEFT) || keys.has(BTN_TOOL_PEN);
        return PointerDevice{hovers ? DeviceKind::Tablet : DeviceKind::SingleTouch, readAxis(descriptor, ABS_X),
                             readAxis(descriptor, ABS_Y)};
    }
    if (relative.has(REL_X) && keys.has(BTN_LEFT)) return PointerDevice{DeviceKind::Mouse};
    return std::nullopt;
}

}  // namespace

Input::Input(const board::Orientation& orientation)
    : orientation_(orientation), watcher_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
    if (watcher_ < 0) std::perror("kiosk: input devices that are plugged in later will be missed: inotify");
    scan();
}

Input::~Input() {
    for (const auto& [number, source] : sources_) close(source.descriptor);
    if (watcher_ >= 0) close(watcher_);
}

void Input::scan() {
    // The folder itself comes and goes with its devices, and udev sets permissions after a node appears.
    inotify_add_watch(watcher_, "/dev", IN_CREATE);
    inotify_add_watch(watcher_, kFolder, IN_CREATE | IN_ATTRIB);
    DIR* folder = opendir(kFolder);
    if (!folder) return;
    while (const dirent* entry = readdir(folder)) {
        int number = 0;
        if (std::sscanf(entry->d_name, "event%4d", &number) == 1 && !sources_.contains(number)) open(number);
    }
    closedir(folder);
}

void Input::open(int number) {
    const std::string path = std::string(kFolder) + "/event" + std::to_string(number);
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        if (errno != EACCES || reportedDenial_) return;
        std::fprintf(stderr, "kiosk: no permission to read %s; add the user to the input group\n", path.c_str());
        reportedDenial_ = true;
        return;
    }
    const std::optional<PointerDevice> device = identify(descriptor);
    if (!device) {
        close(descriptor);
        return;
    }
    const int clock = CLOCK_MONOTONIC;
    ioctl(descriptor, EVIOCSCLOCKID, &clock);
    sources_.emplace(number, Source{descriptor, EvdevDecoder(*device, orientation_, number * kMaxFingers)});
    std::printf("kiosk: reading %s\n", path.c_str());
}

bool Input::drain(Source& source, std::vector<PointerEvent>& events) {
    for (;;) {
        input_event batch[64];
        const ssize_t size = ::read(source.descriptor, batch, sizeof batch);
        if (size <= 0) return size < 0 && (errno == EAGAIN || errno == EINTR);
        for (size_t i = 0; i < size / sizeof batch[0]; ++i) {
            if (batch[i].type == EV_SYN && batch[i].code == SYN_DROPPED) return false;
            source.decoder.feed(batch[i], events);
        }
    }
}

std::vector<PointerEvent> Input::read() {
    std::vector<PointerEvent> events;
    bool changed = false;
    for (auto source = sources_.begin(); source != sources_.end();) {
        if (drain(source->second, events)) {
            ++source;
            continue;
        }
        // Opening it again is the simplest way to learn the state of a device that lost events.
        source->second.decoder.cancel(events);
        close(source->second.descriptor);
        source = sources_.erase(source);
        changed = true;
    }
    char notices[4096];
    while (::read(watcher_, notices, sizeof notices) > 0) changed = true;
    if (changed) scan();
    return events;
}

void Input::wait(double seconds, int wakeUp) const {
    std::vector<pollfd> watched = {{wakeUp, POLLIN}, {watcher_, POLLIN}};
    for (const auto& [number, source] : sources_) watched.push_back({source.descriptor, POLLIN});
    poll(watched.data(), watched.size(), int(std::ceil(std::clamp(seconds, 0.0, kLongestWaitSeconds) * 1000)));
}

}  // namespace vitrine::kiosk
