// How a monitor is told to interpret colours.
#pragma once

#include <drm_mode.h>

#include <cstdint>

namespace vitrine::kms {

enum class ColourSpace : uint8_t { Default, Bt2020Pq, Bt2020Hlg, DisplayP3 };

// CTA-861 static metadata. Chromaticities are CIE 1931 x and y; luminances are in nits.
struct HdrMetadata {
    float red[2];
    float green[2];
    float blue[2];
    float white[2];
    float maxLuminance;
    float minLuminance;
    float maxContentLightLevel;
    float maxFrameAverageLightLevel;
};

// A colour space with its metadata, in the units of the infoframe that carries them.
struct ColourSignal {
    static ColourSignal of(ColourSpace space, const HdrMetadata* metadata);

    bool isHdr() const { return space == ColourSpace::Bt2020Pq || space == ColourSpace::Bt2020Hlg; }
    // Fills the blob of HDR_OUTPUT_METADATA.
    void describe(hdr_output_metadata& blob) const;
    bool operator==(const ColourSignal&) const = default;

    ColourSpace space = ColourSpace::Default;
    uint16_t primaries[8] = {};  // x and y of red, green, blue and white
    uint16_t levels[4] = {};     // mastering maximum and minimum, content maximum, frame average maximum
};

}  // namespace vitrine::kms
