// What needs a real kernel: discovery, permissions, uevents, leases and virtual terminals. Runs as root on a board.
#include <linux/kd.h>
#include <linux/uinput.h>
#include <linux/vt.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <csignal>
#include <cstring>

#include "tests/kms/rig.h"
#include "tests/kms/sysfs.h"
#include "tests/runner.h"

namespace vitrine::kms::test {
namespace {

// Another program's descriptor of the card.
struct OtherClient {
    OtherClient() { CHECK_OK(device.open("/dev/dri/card0")); }
    int fd() const { return device.eventFd(); }
    bool isMaster() const { return drmIsMaster(fd()); }

    drm_mode_crtc firstCrtc() {
        Resources resources;
        CHECK_EQUAL(0, resources.read(device));
        drm_mode_crtc state{.crtc_id = resources.crtcs.ids[0]};
        CHECK_EQUAL(0, device.call(DRM_IOCTL_MODE_GETCRTC, &state));
        return state;
    }

    DrmDevice device;
};

void switchTerminal(int number) {
    const int console = open("/dev/tty0", O_RDWR | O_CLOEXEC | O_NOCTTY);
    CHECK_EQUAL(0, ioctl(console, VT_ACTIVATE, number));
    close(console);
}

// A keyboard that the kernel's uinput makes.
class BarcodeScanner {
public:
    BarcodeScanner() : fd_(open("/dev/uinput", O_WRONLY | O_CLOEXEC)) {
        ioctl(fd_, UI_SET_EVBIT, EV_KEY);
        for (const int key : {KEY_1, KEY_2, KEY_ENTER}) ioctl(fd_, UI_SET_KEYBIT, key);
        const uinput_setup setup = {.name = "barcode scanner"};
        CHECK(ioctl(fd_, UI_DEV_SETUP, &setup) == 0 && ioctl(fd_, UI_DEV_CREATE) == 0);
    }
    BarcodeScanner(const BarcodeScanner&) = delete;
    ~BarcodeScanner() { close(fd_); }

    void scan(uint16_t digit) const {
        for (const uint16_t key : {digit, uint16_t{KEY_ENTER}}) {
            const input_event events[] = {
                {.type = EV_KEY, .code = key, .value = 1}, {}, {.type = EV_KEY, .code = key}, {}};
            CHECK(write(fd_, events, sizeof events) == sizeof events);
        }
    }

private:
    int fd_;
};

}  // namespace

TEST_GROUP(Kernel){};

TEST(Kernel, FindsTheDisplayBehindCardsThatHaveNone) {
    const std::string folder = "/tmp/cards";
    const auto link = [&](const char* target, const char* name) {
        unlink((folder + name).c_str());
        CHECK_EQUAL(0, symlink(target, (folder + name).c_str()));
    };
    mkdir(folder.c_str(), 0755);
    const auto find = [] {
        Rig rig(Options{}, "/tmp/cards/");
        const Error error = rig.tryStart();
        return std::string(error ? error.message : rig.card->device().name());
    };
    STRCMP_CONTAINS("no display card in /tmp/cards", find().c_str());
    // A render node refuses KMS just as the card of a GPU without outputs does.
    const bool hasRenderNode = access("/dev/dri/renderD128", F_OK) == 0;
    const char* useless = hasRenderNode ? "/dev/dri/renderD128" : "/dev/null";
    link(useless, "/card0");
    STRCMP_CONTAINS(hasRenderNode ? "no display outputs" : "not a DRM device", find().c_str());
    link("/dev/dri/card0", "/card1");
    STRCMP_EQUAL("/tmp/cards/card1", find().c_str());
    link("/dev/dri/card0", "/card0");
    link(useless, "/card1");
    STRCMP_EQUAL("/tmp/cards/card0", find().c_str());
}

TEST(Kernel, NamesMissingPermission) {
    constexpr uid_t kNobody = 65534;
    Rig rig(Options{});
    CHECK_EQUAL(0, seteuid(kNobody));
    const Error error = rig.tryStart();
    CHECK_EQUAL(0, seteuid(0));
    CHECK(error.fault == Fault::NoPermission);
    STRCMP_CONTAINS("/dev/dri/card0", error.message);
}

TEST(Kernel, WaitsForAnotherMasterToLeave) {
    OtherClient compositor;
    Rig rig(Options{});
    CHECK_OK(rig.tryStart());
    CHECK(rig.display().info().listed);
    CHECK(rig.display().claim().fault == Fault::InUse);
    compositor.device.close();
    CHECK_OK(rig.display().claim());
    rig.show(rig.screenful(kRed));
}

TEST(Kernel, TheConsoleReturnsThoughAnotherProcessHoldsTheCard) {
    OtherClient bystander;
    CHECK_EQUAL(0, drmDropMaster(bystander.fd()));
    const drm_mode_crtc console = bystander.firstCrtc();
    CHECK(console.fb_id != 0);
    for (const bool legacy : {false, true}) {
        {
            Rig rig(Options{.legacy = legacy, .addedQuirks = bit(Quirk::AnyTiming)});
            CHECK(sameTimings(console.mode, rig.start().mode().timings));
            const Mode* other = nullptr;
            CHECK_OK(rig.display().createMode({816, 560, 60'000}, other));
            rig.flip({other, {}});
            CHECK(bystander.firstCrtc().fb_id != console.fb_id);
        }
        CHECK_EQUAL(console.fb_id, bystander.firstCrtc().fb_id);
        CHECK(sameTimings(console.mode, bystander.firstCrtc().mode));
    }
}

TEST(Kernel, FollowsHotplugByUevent) {
    {
        // virtio forgets its EDID, and with it its modes, the first time that it is forced off.
        Rig first(Options{});
        const ForcedConnector unplugged(first.start().display().info().connectorName, "off");
    }
    Rig rig(Options{});
    rig.start().show(rig.screenful(kRed));
    const PlaneUpdate picture = rig.pictureOn(rig.primary(), rig.screenful(kGreen));
    {
        const ForcedConnector unplugged(rig.display().info().connectorName, "off");
        rig.await(EventKind::Hotplug, nullptr);
        CHECK_FALSE(rig.display().info().listed);
        CHECK(rig.commit(picture) == Outcome::Unavailable);
    }
    rig.await(EventKind::Hotplug, nullptr);
    rig.awaitState(DisplayState::Ready);
    CHECK(rig.shows(rig.screenful(kGreen)));
}

TEST(Kernel, HandsTheCardOverOnATerminalSwitch) {
    Rig rig(Options{.terminal = 1});
    rig.start().show(rig.screenful(kRed));
    STRCMP_EQUAL("", rig.warnings.c_str());
    switchTerminal(2);
    rig.awaitState(DisplayState::Unavailable);
    {
        OtherClient neighbour;
        CHECK(neighbour.isMaster());
        CHECK_EQUAL(0, drmModeSetCrtc(neighbour.fd(), neighbour.firstCrtc().crtc_id, 0, 0, 0, nullptr, 0, nullptr));
        CHECK(rig.commit(rig.pictureOn(rig.primary(), rig.screenful(kBlue))) == Outcome::Unavailable);
    }
    switchTerminal(1);
    rig.awaitState(DisplayState::Ready);
    CHECK(rig.shows(rig.screenful(kBlue)));
    STRCMP_EQUAL("", rig.warnings.c_str());
}

TEST(Kernel, KeysDoNotReachTheTerminalWhileADisplayIsHeld) {
    const BarcodeScanner scanner;
    const int prompt = open("/dev/tty1", O_RDWR | O_CLOEXEC | O_NOCTTY);
    const auto keyboardMode = [&] {
        int mode = -1;
        CHECK_EQUAL(0, ioctl(prompt, KDGKBMODE, &mode));
        return mode;
    };
    const int before = keyboardMode();
    {
        Rig rig(Options{.terminal = 1});
        rig.start().show(rig.screenful(kRed));
        scanner.scan(KEY_1);
        pollfd typed{prompt, POLLIN, 0};
        CHECK_EQUAL(0, poll(&typed, 1, 300));
    }
    CHECK_EQUAL(before, keyboardMode());
    scanner.scan(KEY_2);
    char line[16] = {};
    CHECK(read(prompt, line, sizeof line - 1) > 0);
    STRCMP_EQUAL("2\n", line);

    // Nor does a crash leave it mute.
    const pid_t child = fork();
    if (child == 0) {
        Rig rig(Options{.terminal = 1});
        if (!rig.tryStart() && !rig.display().claim()) raise(SIGTERM);
        _exit(1);
    }
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    CHECK_EQUAL(before, keyboardMode());
    close(prompt);
}

// Once nobody has the card open, the kernel's console takes it back, so a supervisor must hold it.
TEST(Kernel, AKeptPictureOutlastsItsProgram) {
    OtherClient supervisor;
    CHECK_EQUAL(0, drmDropMaster(supervisor.fd()));
    Rig rig(Options{.keepPicture = true});
    const Image image = rig.start().screenful(kGreen);
    rig.show(rig.screenful(kRed));
    rig.show(image);
    rig.stop();
    CHECK_EQUAL(board::linuxIsAtLeast(6, 8), rig.warnings.empty());
    CHECK_EQUAL(board::linuxIsAtLeast(6, 8), boardShows(image));
}

TEST(Kernel, DrivesADisplayThroughALease) {
    OtherClient compositor;
    CHECK_EQUAL(0, drmSetClientCap(compositor.fd(), DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1));
    Rig rig(Options{});
    CHECK_OK(rig.tryStart());
    STRCMP_CONTAINS("is not DRM master", rig.display().acquire(rig.device().eventFd()).message);
    const uint32_t objects[] = {rig.display().info().connectorId, compositor.firstCrtc().crtc_id, rig.primary().id};
    uint32_t lessee = 0;
    const int lease = drmModeCreateLease(compositor.fd(), objects, 3, O_CLOEXEC, &lessee);
    CHECK_OK(rig.display().acquire(lease));
    CHECK_OK(rig.display().claim());
    CHECK(rig.planes(PlaneKind::Overlay).empty());
    rig.show(rig.screenful(kGreen));
    CHECK(rig.shows(rig.screenful(kGreen)));

    CHECK_EQUAL(0, drmModeRevokeLease(compositor.fd(), lessee));
    CHECK(rig.commit(rig.pictureOn(rig.primary(), rig.screenful(kRed))) == Outcome::Unavailable);
    const uint32_t descriptors = openDescriptors();
    rig.display().release();
    rig.display().unclaim();
    CHECK_EQUAL(descriptors - 1, openDescriptors());
    close(lease);
}

TEST(Kernel, DrivesTwoDisplaysInDifferentModes) {
    Rig rig(Options{});
    if (rig.start().card->displayCount() < 2) return vitrine::test::skip("the card has one connector");
    CHECK_EQUAL(2u, rig.card->displayCount());
    const ForcedConnector plugged(rig.display(1).info().connectorName, "on");
    rig.await(EventKind::Hotplug, nullptr);
    CHECK_OK(rig.display(1).claim());
    CHECK(rig.mode(0).width != rig.mode(1).width);
    rig.show(rig.screenful(kRed, 0), 0);
    rig.show(rig.screenful(kBlue, 1), 1);
    CHECK(rig.shows(rig.screenful(kRed, 0), 0) && rig.shows(rig.screenful(kBlue, 1), 1));
}

}  // namespace vitrine::kms::test
