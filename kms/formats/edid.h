#pragma once

#include <cstdint>
#include <span>

namespace vitrine::kms {

constexpr uint32_t kEdidBlockSize = 128;

// What a monitor says of itself. Zero stands for "not stated".
struct Edid {
    char name[14] = {};  // printable ASCII, without quotes, backslashes or percent signs
    uint32_t widthMillimetres = 0;
    uint32_t heightMillimetres = 0;
    uint32_t minHertz = 0;
    uint32_t maxHertz = 0;
    uint32_t maxClockKilohertz = 0;
    bool perceptualQuantizer = false;
    bool hybridLogGamma = false;
    bool bt2020 = false;
    bool displayP3 = false;

    bool operator==(const Edid&) const = default;
};

// Takes any bytes. Blocks that are cut short or fail their checksum are left out.
Edid readEdid(std::span<const uint8_t> bytes);

}  // namespace vitrine::kms
