#include "raster/image/srgb.h"

namespace vitrine::raster {
namespace {

// Newton's method, since `pow` cannot run in the compiler. `value` lies in 0..1.
constexpr double fifthRoot(double value) {
    double root = 1;
    for (int step = 0; step < 24; ++step) root = (4 * root + value / (root * root * root * root)) / 5;
    return root;
}

constexpr double decode(double code) {
    const double value = code / 255;
    if (value <= 0.04045) return value / 12.92;
    const double base = (value + 0.055) / 1.055;
    return base * base * fifthRoot(base * base);
}

constexpr SrgbTables makeTables() {
    SrgbTables tables{};
    for (int code = 0; code < 256; ++code) {
        const double linear = decode(code);
        tables.toLinear[code] = float(linear);
        tables.toLinear12[code] = uint16_t((uint32_t(linear * 2 * kLargestLinear12) + 1) / 2);
        tables.limits[code] = float(decode(code - 0.5));
    }
    tables.limits[256] = 2;
    uint8_t code = 0;
    for (uint32_t linear = 0; linear <= kLargestLinear12; ++linear) {
        while (double(linear) / kLargestLinear12 >= tables.limits[code + 1]) ++code;
        tables.fromLinear12[linear] = code;
    }
    for (int linear = 0; linear < 256; ++linear) tables.fromLinear8[linear] = tables.fromLinear12[widenTo12(linear)];
    return tables;
}

}  // namespace

constexpr SrgbTables kSrgb = makeTables();

}  // namespace vitrine::raster
