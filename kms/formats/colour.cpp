#include "kms/formats/colour.h"

#include <algorithm>
#include <cstring>

namespace vitrine::kms {
namespace {

uint16_t quantize(float value, float scale) {
    const float scaled = value * scale + 0.5f;
    return scaled >= 1 ? uint16_t(std::min(scaled, 65535.0f)) : 0;
}

}  // namespace

ColourSignal ColourSignal::of(ColourSpace space, const HdrMetadata* metadata) {
    ColourSignal signal{space};
    if (!metadata || !signal.isHdr()) return signal;
    const float* const points[] = {metadata->red, metadata->green, metadata->blue, metadata->white};
    for (uint32_t i = 0; i < 8; ++i) signal.primaries[i] = quantize(points[i / 2][i % 2], 50'000);
    signal.levels[0] = quantize(metadata->maxLuminance, 1);
    signal.levels[1] = quantize(metadata->minLuminance, 10'000);
    signal.levels[2] = quantize(metadata->maxContentLightLevel, 1);
    signal.levels[3] = quantize(metadata->maxFrameAverageLightLevel, 1);
    return signal;
}

void ColourSignal::describe(hdr_output_metadata& blob) const {
    constexpr uint8_t kPerceptualQuantizer = 2;
    constexpr uint8_t kHybridLogGamma = 3;
    std::memset(&blob, 0, sizeof blob);  // drivers compare whole blobs, padding included
    hdr_metadata_infoframe& frame = blob.hdmi_metadata_type1;
    frame.eotf = space == ColourSpace::Bt2020Pq ? kPerceptualQuantizer : kHybridLogGamma;
    for (uint32_t i = 0; i < 3; ++i) frame.display_primaries[i] = {primaries[2 * i], primaries[2 * i + 1]};
    frame.white_point = {primaries[6], primaries[7]};
    frame.max_display_mastering_luminance = levels[0];
    frame.min_display_mastering_luminance = levels[1];
    frame.max_cll = levels[2];
    frame.max_fall = levels[3];
}

}  // namespace vitrine::kms
