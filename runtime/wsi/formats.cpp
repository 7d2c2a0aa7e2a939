#include "runtime/wsi/formats.h"

namespace vitrine {

kms::Format layoutOf(VkFormat format) {
    for (const SurfaceFormat& entry : kSurfaceFormats) {
        if (entry.format == format) return entry.layout;
    }
    return kms::Format::Xrgb8888;
}

VkFormat unormFormatOf(kms::Format format) {
    for (const SurfaceFormat& entry : kSurfaceFormats) {
        if (entry.layout == format || withAlpha(entry.layout) == format) return entry.format;
    }
    return VK_FORMAT_UNDEFINED;
}

kms::ColourSpace signalOf(VkColorSpaceKHR colourSpace) {
    for (const SurfaceColourSpace& entry : kSurfaceColourSpaces) {
        if (entry.colourSpace == colourSpace) return entry.signal;
    }
    return kms::ColourSpace::Default;
}

}  // namespace vitrine
