#include "kms/display/adjustments.h"

#include <cmath>

namespace vitrine::kms {
namespace {

constexpr uint64_t kMaxGammaEntries = 8192;

Key nthKey(uint32_t nth) { return Key(unsigned(Key::BroadcastRgb) + nth); }

bool takesRgbRange(const Pipe& pipe) {
    const std::optional<RgbRange>& range = pipe.card.options.rgbRange;
    return range && pipe.connector.object[Key::BroadcastRgb].offers(*range);
}

bool takesMargins(const Pipe& pipe) {
    const std::optional<Margins>& margins = pipe.card.options.margins;
    for (uint32_t side = 0; margins && side < 4; ++side) {
        const Property& property = pipe.connector.object[nthKey(1 + side)];
        if (!property.writable() || int64_t(margins->sides[side]) > property.maximum) return false;
    }
    return margins.has_value();
}

bool takesGamma(const Pipe& pipe) {
    const uint64_t entries = pipe.crtc->object[Key::GammaLutSize].value;
    return pipe.card.options.gamma && pipe.crtc->object[Key::GammaLut].writable() && entries > 1 &&
           entries <= kMaxGammaEntries;
}

// Each binary digit of the exponent stands for one more square root. This keeps libm's pow() out of the firmware.
float power(float base, float exponent) {
    float result = 1;
    for (auto digits = uint32_t(exponent * 0x10000); digits >= 0x10000; digits -= 0x10000) result *= base;
    for (uint32_t digit = 0x8000; digit > 0; digit >>= 1) {
        base = std::sqrt(base);
        if (uint32_t(exponent * 0x10000) & digit) result *= base;
    }
    return result;
}

// output = input ^ (1 / gamma), so more than 1 brightens.
void addGamma(AtomicRequest& request, const Pipe& pipe) {
    const auto entries = uint32_t(pipe.crtc->object[Key::GammaLutSize].value);
    const Scratch<drm_color_lut> table(pipe.card.host, entries);
    if (!table.data()) return request.failWith(-ENOMEM);
    const float exponent = 1 / pipe.card.options.gamma.value_or(1);
    for (uint32_t i = 0; i < entries; ++i) {
        const auto level = uint16_t(power(float(i) / float(entries - 1), exponent) * 0xffff);
        table.data()[i] = {level, level, level, 0};
    }
    request.setBlob(pipe.crtc->object, Key::GammaLut, table.data(), entries * sizeof(drm_color_lut));
}

}  // namespace

void warnOfRefusedAdjustments(const Pipe& pipe) {
    const Options& options = pipe.card.options;
    const auto refuse = [&](const char* setting, const char* lack) {
        warn(pipe.card.host, "VITRINE_%s is ignored on %s: its driver has no %s", setting, pipe.name(), lack);
    };
    if (options.rgbRange && !takesRgbRange(pipe)) refuse("RGB_RANGE", "Broadcast RGB property");
    if (options.margins && !takesMargins(pipe)) refuse("MARGINS", "margin properties that reach so far");
    if (options.gamma && !takesGamma(pipe)) refuse("GAMMA", "GAMMA_LUT property");
}

Adjustments currentAdjustments(const Pipe& pipe) {
    Adjustments current;
    for (uint32_t i = 0; i < Adjustments::kCount; ++i) current.values[i] = pipe.connector.object[nthKey(i)].value;
    return current;
}

void addAdjustments(AtomicRequest& request, const Pipe& pipe, bool withGamma) {
    const Options& options = pipe.card.options;
    const Object& connector = pipe.connector.object;
    if (options.rgbRange) request.choose(connector, Key::BroadcastRgb, *options.rgbRange);
    for (uint32_t side = 0; options.margins && side < 4 && takesMargins(pipe); ++side) {
        request.set(connector, nthKey(1 + side), options.margins->sides[side]);
    }
    if (withGamma && takesGamma(pipe)) addGamma(request, pipe);
}

void undoAdjustments(AtomicRequest& request, const Pipe& pipe, const Adjustments& earlier) {
    for (uint32_t i = 0; i < Adjustments::kCount; ++i) {
        if (i ? takesMargins(pipe) : takesRgbRange(pipe))
            request.set(pipe.connector.object, nthKey(i), earlier.values[i]);
    }
    if (takesGamma(pipe)) request.set(pipe.crtc->object, Key::GammaLut, 0);
}

}  // namespace vitrine::kms
