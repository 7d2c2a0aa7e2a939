#include "kms/formats/edid.h"

#include <cstdio>
#include <cstring>

namespace vitrine::kms {
namespace {

constexpr uint32_t kFirstDescriptor = 54;
constexpr uint32_t kDescriptorSize = 18;

bool checksumHolds(const uint8_t* block) {
    uint8_t sum = 0;
    for (uint32_t i = 0; i < kEdidBlockSize; ++i) sum += block[i];
    return sum == 0;
}

void readName(const uint8_t* text, Edid& edid) {
    std::memset(edid.name, 0, sizeof edid.name);
    uint32_t length = 0;
    for (uint32_t i = 0; i < sizeof edid.name - 1 && text[i] != '\n' && text[i] != 0; ++i) {
        const bool harmless = text[i] >= ' ' && text[i] <= '~' && !std::strchr("\"\\%", text[i]);
        if (length > 0 || text[i] != ' ') edid.name[length++] = harmless ? char(text[i]) : '?';
    }
    while (length > 0 && edid.name[length - 1] == ' ') edid.name[--length] = 0;
}

void nameAfterProduct(const uint8_t* block, Edid& edid) {
    const uint32_t maker = block[8] << 8 | block[9];
    char letters[4] = {};
    for (uint32_t i = 0; i < 3; ++i) {
        const uint32_t letter = maker >> (10 - 5 * i) & 31;
        if (letter < 1 || letter > 26) return;
        letters[i] = char('A' + letter - 1);
    }
    std::snprintf(edid.name, sizeof edid.name, "%s %04X", letters, uint16_t(block[11] << 8 | block[10]));
}

void readRanges(const uint8_t* descriptor, Edid& edid) {
    const uint32_t minHertz = descriptor[5] + ((descriptor[4] & 3) == 3 ? 255 : 0);
    const uint32_t maxHertz = descriptor[6] + (descriptor[4] & 2 ? 255 : 0);
    if (minHertz == 0 || minHertz > maxHertz) return;
    edid.minHertz = minHertz;
    edid.maxHertz = maxHertz;
    edid.maxClockKilohertz = descriptor[9] * 10'000;
}

// The header gives centimetres and the first timing millimetres, but some monitors put an aspect ratio in the latter.
void readSize(const uint8_t* block, Edid& edid) {
    if (block[21] == 0 || block[22] == 0) return;
    edid.widthMillimetres = block[21] * 10;
    edid.heightMillimetres = block[22] * 10;
    const uint8_t* timing = block + kFirstDescriptor;
    if (timing[0] == 0 && timing[1] == 0) return;
    const uint32_t width = timing[12] | (timing[14] >> 4) << 8;
    const uint32_t height = timing[13] | (timing[14] & 15) << 8;
    const auto agrees = [](uint32_t fine, uint32_t coarse) { return fine + 10 > coarse && fine < coarse + 10; };
    if (!agrees(width, edid.widthMillimetres) || !agrees(height, edid.heightMillimetres)) return;
    edid.widthMillimetres = width;
    edid.heightMillimetres = height;
}

void readBaseBlock(const uint8_t* block, Edid& edid) {
    readSize(block, edid);
    for (uint32_t i = 0; i < 4; ++i) {
        const uint8_t* descriptor = block + kFirstDescriptor + i * kDescriptorSize;
        if (descriptor[0] != 0 || descriptor[1] != 0) continue;
        if (descriptor[3] == 0xfc) readName(descriptor + 5, edid);
        if (descriptor[3] == 0xfd) readRanges(descriptor, edid);
    }
    if (!edid.name[0]) nameAfterProduct(block, edid);
}

void readCtaBlock(const uint8_t* block, Edid& edid) {
    constexpr uint32_t kExtendedTag = 7;
    constexpr uint32_t kColorimetry = 5;
    constexpr uint32_t kHdrStaticMetadata = 6;
    const uint32_t end = block[2] < kEdidBlockSize ? block[2] : 0;
    for (uint32_t at = 4; at < end;) {
        const uint8_t* data = block + at;
        const uint32_t length = data[0] & 31;
        at += 1 + length;
        if (at > end || data[0] >> 5 != kExtendedTag || length < 3) continue;
        if (data[1] == kColorimetry) {
            edid.bt2020 = data[2] & 0x80;
            edid.displayP3 = data[3] & 0x80;
        } else if (data[1] == kHdrStaticMetadata) {
            edid.perceptualQuantizer = data[2] & 4;
            edid.hybridLogGamma = data[2] & 8;
        }
    }
}

}  // namespace

Edid readEdid(std::span<const uint8_t> bytes) {
    constexpr uint8_t kHeader[] = {0, 255, 255, 255, 255, 255, 255, 0};
    constexpr uint8_t kCtaTag = 2;
    Edid edid;
    if (bytes.size() < kEdidBlockSize || std::memcmp(bytes.data(), kHeader, sizeof kHeader) != 0 ||
        !checksumHolds(bytes.data())) {
        return edid;
    }
    readBaseBlock(bytes.data(), edid);
    for (size_t at = kEdidBlockSize; at + kEdidBlockSize <= bytes.size(); at += kEdidBlockSize) {
        if (bytes[at] == kCtaTag && checksumHolds(&bytes[at])) readCtaBlock(&bytes[at], edid);
    }
    return edid;
}

}  // namespace vitrine::kms
