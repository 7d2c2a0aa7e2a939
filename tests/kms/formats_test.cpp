// The data that kms/ reads and computes: EDIDs, timings, uevents and rotation bits.
#include <sys/sysmacros.h>

#include <cstring>

#include "kms/virtual/monitor.h"
#include "tests/kms/rig.h"

namespace vitrine::kms::test {
namespace {

std::vector<uint8_t> sampleEdid(bool hdr = false) {
    uint8_t storage[kVirtualEdidSize];
    const std::span<const uint8_t> bytes = monitorEdid({.hdr = hdr}, storage);
    return {bytes.begin(), bytes.end()};
}

// Changes bytes and keeps their block's checksum right.
void patch(std::vector<uint8_t>& edid, size_t at, std::initializer_list<uint8_t> bytes) {
    for (const uint8_t byte : bytes) {
        edid[at | 127] += edid[at] - byte;
        edid[at++] = byte;
    }
}

}  // namespace

TEST_GROUP(EdidReader){};

TEST(EdidReader, ReadsNameRangesAndHdr) {
    const Edid edid = readEdid(sampleEdid(true));
    STRCMP_EQUAL("Virtual", edid.name);
    CHECK(edid.minHertz == 24 && edid.maxHertz == 240);
    CHECK(edid.perceptualQuantizer && edid.hybridLogGamma && edid.bt2020 && edid.displayP3);
    CHECK_FALSE(readEdid(sampleEdid()).perceptualQuantizer);
}

TEST(EdidReader, PrefersMillimetresThatAgreeWithTheCentimetres) {
    std::vector<uint8_t> bytes = sampleEdid();
    patch(bytes, 8, {0x10, 0xac, 0x7a, 0xa0});
    patch(bytes, 21, {52, 32});
    patch(bytes, 54, {0x28, 0x3c, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x06, 0x44, 0x21});
    CHECK(readEdid(bytes).widthMillimetres == 518 && readEdid(bytes).heightMillimetres == 324);
    STRCMP_EQUAL("DEL A07A", readEdid(bytes).name);
    patch(bytes, 66, {16, 9, 0});
    CHECK_EQUAL(520u, readEdid(bytes).widthMillimetres);
}

TEST(EdidReader, TextStaysText) {
    std::vector<uint8_t> bytes = sampleEdid();
    patch(bytes, 59, {' ', 0x1b, '[', '"', '\\', '%', 'n', 0xff, '\r', 'a', 'b', 'c', 'd'});
    VirtualConfig config = smallCard();
    config.monitors[0].edid = bytes;
    STRCMP_EQUAL("Virtual-1 (?[???n??abcd)", Rig(config).start().display().info().name);
}

TEST(EdidReader, IgnoresBlocksThatAreShortOrCorrupt) {
    std::vector<uint8_t> bytes = sampleEdid(true);
    for (size_t size = 0; size < bytes.size(); ++size) {
        const Edid edid = readEdid(std::vector(bytes.begin(), bytes.begin() + long(size)));
        CHECK_EQUAL(size >= kEdidBlockSize, edid.name[0] != 0);
        CHECK_FALSE(edid.bt2020);
    }
    patch(bytes, 128 + 4, {0xff});  // a data block that runs past the end
    CHECK_FALSE(readEdid(bytes).bt2020);
    bytes[60] ^= 1;
    CHECK(readEdid(bytes) == Edid{});
}

TEST_GROUP(Timings){};

TEST(Timings, ReducedBlankingMatchesTheKernelsTable) {
    // The kernel's DMT entry 0x57, which is CVT with reduced blanking, version 2.
    const drm_mode_modeinfo expected{
        556'744, 4096, 4104, 4136, 4176, 0, 2160, 2208, 2216, 2222, 0, 60, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC};
    CHECK(sameTimings(expected, reducedBlankingTimings({4096, 2160, 60'000})));
    CHECK_EQUAL(133'320u, reducedBlankingTimings({1920, 1080, 60'000}).clock);
    CHECK_EQUAL(1366, reducedBlankingTimings({1366, 768, 60'000}).hdisplay);
}

TEST(Timings, GiveExactMillihertz) {
    drm_mode_modeinfo timings{148'352, 1920, 2008, 2052, 2200, 0, 1080, 1084, 1089, 1125, 0, 60};
    CHECK_EQUAL(59'940u, describeMode(timings).millihertz);
    CHECK_EQUAL(16'683'293u, describeMode(timings).period);
    timings.flags = DRM_MODE_FLAG_DBLSCAN;
    CHECK_EQUAL(29'970u, describeMode(timings).millihertz);
    timings.clock = 74'250;
    timings.flags = DRM_MODE_FLAG_INTERLACE;
    CHECK_EQUAL(60'000u, describeMode(timings).millihertz);
    timings.htotal = 0;
    CHECK_EQUAL(kNominalPeriod, describeMode(timings).period);
}

TEST_GROUP(KernelWords){};

TEST(KernelWords, UeventsOfOtherDevicesAreIgnored) {
    const auto read = [](std::string message) {
        std::replace(message.begin(), message.end(), ' ', '\0');
        return readUevent(message.data(), message.size(), makedev(226, 1));
    };
    CHECK(read("change@/card1 SUBSYSTEM=drm HOTPLUG=1 MINOR=1") == Hotplug::Pulse);
    CHECK(read("change@/card1 SUBSYSTEM=drm HOTPLUG=1 PROPERTY=6 MINOR=1") == Hotplug::Change);
    CHECK(read("remove@/card1 SUBSYSTEM=drm MINOR=1") == Hotplug::Change);
    CHECK(read("change@/card1 SUBSYSTEM=drm LEASE=1 MINOR=1") == Hotplug::None);
    CHECK(read("change@/card10 SUBSYSTEM=drm HOTPLUG=1 MINOR=10") == Hotplug::None);
    CHECK(read("add@/input1 SUBSYSTEM=input MINOR=1") == Hotplug::None);
}

TEST(KernelWords, TransformsUseWhateverBitsThePlaneHas) {
    CHECK_EQUAL(DRM_MODE_ROTATE_270, rotationBits(Transform::Turn90, DRM_MODE_ROTATE_MASK));
    const uint32_t reflections = DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_MASK;
    CHECK_EQUAL(reflections, rotationBits(Transform::Turn180, reflections));
    CHECK_EQUAL(DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y, rotationBits(Transform::Mirror180, reflections));
    CHECK_EQUAL(0, rotationBits(Transform::Turn90, reflections));
}

}  // namespace vitrine::kms::test
