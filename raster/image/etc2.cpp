// Follows the ETC2 chapter of the Khronos Data Format Specification.
#include "raster/image/etc2.h"

#include <algorithm>
#include <cstring>

namespace vitrine::raster {
namespace {

constexpr uint8_t kModifiers[8][2]{{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}};
constexpr uint8_t kDistances[8]{3, 6, 11, 16, 23, 32, 41, 64};
// The upper four entries of each table; the lower four are their one's complements.
constexpr int8_t kEacModifiers[16][4]{{2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12},
                                      {2, 5, 7, 11}, {2, 6, 8, 10}, {3, 6, 7, 10}, {2, 4, 7, 10},
                                      {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},
                                      {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8}};

// 64 bits, most significant byte first.
class Block {
public:
    explicit Block(const uint8_t* bytes) {
        std::memcpy(&bits_, bytes, sizeof bits_);
        bits_ = __builtin_bswap64(bits_);
    }

    int field(int lowest, int count) const { return int(uint32_t(bits_ >> lowest) & ((1U << count) - 1)); }

private:
    uint64_t bits_;
};

struct Rgb {
    int values[3];

    uint32_t opaque(int added) const {
        uint32_t texel = kAlphaByte;
        for (int channel = 0; channel < 3; ++channel) {
            texel |= uint32_t(std::clamp(values[channel] + added, 0, 255)) << (8 * channel);
        }
        return texel;
    }
};

int extend(int value, int bits) { return value << (8 - bits) | value >> (2 * bits - 8); }
Rgb fromNibbles(int red, int green, int blue) { return {{red * 17, green * 17, blue * 17}}; }

uint32_t decodeT(const Block& block, int index) {
    if (index == 0) {
        return fromNibbles(block.field(59, 2) << 2 | block.field(56, 2), block.field(52, 4), block.field(48, 4))
            .opaque(0);
    }
    const int distance = kDistances[block.field(34, 2) << 1 | block.field(32, 1)];
    return fromNibbles(block.field(44, 4), block.field(40, 4), block.field(36, 4)).opaque((2 - index) * distance);
}

uint32_t decodeH(const Block& block, int index) {
    const int first = block.field(56, 7) << 5 | block.field(51, 2) << 3 | block.field(47, 3);
    const int second = block.field(35, 12);
    const int distance = kDistances[block.field(34, 1) << 2 | block.field(32, 1) << 1 | int(first >= second)];
    const int base = index < 2 ? first : second;
    return fromNibbles(base >> 8, base >> 4 & 15, base & 15).opaque(index & 1 ? -distance : distance);
}

uint32_t decodePlanar(const Block& block, int x, int y) {
    const int origin[3]{block.field(57, 6), block.field(56, 1) << 6 | block.field(49, 6),
                        block.field(48, 1) << 5 | block.field(43, 2) << 3 | block.field(39, 3)};
    const int right[3]{block.field(34, 5) << 1 | block.field(32, 1), block.field(25, 7), block.field(19, 6)};
    const int below[3]{block.field(13, 6), block.field(6, 7), block.field(0, 6)};
    Rgb colour{};
    for (int channel = 0; channel < 3; ++channel) {
        const int bits = channel == 1 ? 7 : 6;
        colour.values[channel] = (x * extend(right[channel], bits) + y * extend(below[channel], bits) +
                                  (4 - x - y) * extend(origin[channel], bits) + 2) >>
                                 2;
    }
    return colour.opaque(0);
}

uint32_t decodeColour(const Block& block, int x, int y, bool punchthrough) {
    const int index = block.field(16 + 4 * x + y, 1) << 1 | block.field(4 * x + y, 1);
    const bool differential = punchthrough || block.field(33, 1);
    const bool seeThrough = punchthrough && !block.field(33, 1);
    const bool hole = seeThrough && index == 2;
    const bool secondHalf = (block.field(32, 1) ? y : x) >= 2;

    Rgb base{};
    for (int channel = 0; channel < 3; ++channel) {
        const int byte = block.field(56 - 8 * channel, 8);
        if (!differential) {
            base.values[channel] = 17 * (secondHalf ? byte & 15 : byte >> 4);
            continue;
        }
        // A sum that overflows selects another mode.
        const int sum = (byte >> 3) + ((byte & 7) ^ 4) - 4;
        if (sum < 0 || sum > 31) {
            if (channel == 2) return decodePlanar(block, x, y);
            return hole ? 0 : channel == 0 ? decodeT(block, index) : decodeH(block, index);
        }
        base.values[channel] = extend(secondHalf ? sum : byte >> 3, 5);
    }
    if (hole) return 0;
    const int modifier = seeThrough && index == 0 ? 0 : kModifiers[block.field(secondHalf ? 34 : 37, 3)][index & 1];
    return base.opaque(index & 2 ? -modifier : modifier);
}

int eacModifier(const Block& block, int x, int y) {
    const int index = block.field(45 - 3 * (4 * x + y), 3);
    const int8_t* modifiers = kEacModifiers[block.field(48, 4)];
    return index < 4 ? ~modifiers[index] : modifiers[index - 4];
}

uint32_t decodeAlpha(const Block& block, int x, int y) {
    return uint32_t(std::clamp(block.field(56, 8) + block.field(52, 4) * eacModifier(block, x, y), 0, 255));
}

uint32_t decodeElevenBits(const Block& block, int x, int y, bool isSigned) {
    const int base = block.field(56, 8);
    const int added = std::max(8 * block.field(52, 4), 1) * eacModifier(block, x, y);
    if (!isSigned) return uint32_t(std::clamp(8 * base + 4 + added, 0, 2047));
    return uint32_t(std::clamp(8 * std::max((base ^ 128) - 128, -127) + added, -1023, 1023)) & 2047;
}

}  // namespace

uint32_t decodeEtc2(const Format& format, const uint8_t* block, int x, int y) {
    if (format.compression == Compression::Etc2Eac) {
        return (decodeColour(Block(block + 8), x, y, false) & kColourBytes) | decodeAlpha(Block(block), x, y) << 24;
    }
    if (format.compression != Compression::Eac) {
        return decodeColour(Block(block), x, y, format.compression == Compression::Etc2Punchthrough);
    }
    const bool isSigned = format.numeric == Numeric::Snorm;
    const uint32_t green = format.bits[1] ? decodeElevenBits(Block(block + 8), x, y, isSigned) : 0;
    return decodeElevenBits(Block(block), x, y, isSigned) | green << 16;
}

}  // namespace vitrine::raster
