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

}  // namespace vitrine::kms::test
