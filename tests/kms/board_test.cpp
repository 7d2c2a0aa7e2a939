// What needs a real kernel: discovery, permissions, uevents, leases and virtual terminals. Runs as root on a board.
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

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

}  // namespace

TEST_GROUP(Kernel){};

TEST(Kernel, FindsTheDisplayBehindCardsThatHaveNone) {
    const std::string folder = "/tmp/cards";
    const auto link = [&](const char* target, const char* name) {
        unlink((folder + name).c_str());
        CHECK_EQUAL(0, symlink(target, (folder + name).c_str()));
    };
    mkdir(folder.c_str(), 0755);
    DrmDevice device;
    STRCMP_CONTAINS("no display card in /tmp/cards", findCard(device, folder.c_str(), "").message);
    // A render node refuses KMS just as the card of a GPU without outputs does.
    const bool hasRenderNode = access("/dev/dri/renderD128", F_OK) == 0;
    const char* useless = hasRenderNode ? "/dev/dri/renderD128" : "/dev/null";
    link(useless, "/card0");
    STRCMP_CONTAINS(hasRenderNode ? "no display outputs" : "not a DRM device",
                    findCard(device, folder.c_str(), "").message);
    link("/dev/dri/card0", "/card1");
    CHECK_OK(findCard(device, folder.c_str(), ""));
    STRCMP_EQUAL("/tmp/cards/card1", device.name());
    link("/dev/dri/card0", "/card0");
    link(useless, "/card1");
    CHECK_OK(findCard(device, folder.c_str(), ""));
    STRCMP_EQUAL("/tmp/cards/card0", device.name());
}

TEST(Kernel, NamesMissingPermission) {
    constexpr uid_t kNobody = 65534;
    CHECK_EQUAL(0, seteuid(kNobody));
    DrmDevice device;
    const Error error = findCard(device, "/dev/dri", "");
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
            Rig rig(Options{.legacy = legacy});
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

TEST(Kernel, DrivesADisplayThroughALease) {
    OtherClient compositor;
    CHECK_EQUAL(0, drmSetClientCap(compositor.fd(), DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1));
    Rig rig(Options{});
    CHECK_OK(rig.tryStart());
    STRCMP_CONTAINS("is not DRM master", rig.display().acquire(rig.realCard.eventFd()).message);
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
