#include "raster/image/format.h"

#include <initializer_list>

namespace vitrine::raster {
namespace {

constexpr uint32_t kFormatCount = VK_FORMAT_EAC_R11G11_SNORM_BLOCK + 1;
constexpr uint8_t kColour = VK_IMAGE_ASPECT_COLOR_BIT;
constexpr uint8_t kDepth = VK_IMAGE_ASPECT_DEPTH_BIT;
constexpr uint8_t kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;

constexpr Format plain(int channels, uint8_t bits) {
    Format format{uint8_t(channels * bits / 8), kColour};
    for (int channel = 0; channel < channels; ++channel) {
        format.bits[channel] = bits;
        format.shift[channel] = uint8_t(channel * bits);
    }
    return format;
}

constexpr Format packed(uint8_t bytes, const uint8_t (&bits)[4], const uint8_t (&shift)[4]) {
    return {bytes,
            kColour,
            Numeric::Unorm,
            Compression::None,
            {bits[0], bits[1], bits[2], bits[3]},
            {shift[0], shift[1], shift[2], shift[3]}};
}

constexpr Format depthStencil(uint8_t bytes, uint8_t aspects, uint8_t bits) {
    return {bytes, aspects, Numeric::Unorm, Compression::None, {bits}};
}

// Its channels are those of a decoded texel.
constexpr Format compressed(uint8_t bytes, Compression compression, Format decoded) {
    decoded.bytes = bytes;
    decoded.compression = compression;
    return decoded;
}

struct Table {
    Format formats[kFormatCount];

    // VkFormat lists the numeric variants of one shape in a row.
    constexpr void add(VkFormat first, Format shape, std::initializer_list<Numeric> variants) {
        uint32_t index = first;
        for (const Numeric numeric : variants) {
            shape.numeric = numeric;
            formats[index++] = shape;
        }
    }
};

constexpr Table makeTable() {
    using enum Numeric;
    const auto of8 = {Unorm, Snorm, Uscaled, Sscaled, Uint, Sint, Srgb};
    const auto of10 = {Unorm, Snorm, Uscaled, Sscaled, Uint, Sint};
    const auto of16 = {Unorm, Snorm, Uscaled, Sscaled, Uint, Sint, Float};
    const auto of32 = {Uint, Sint, Float};

    Table table{};
    table.add(VK_FORMAT_R4G4B4A4_UNORM_PACK16, packed(2, {4, 4, 4, 4}, {12, 8, 4, 0}), {Unorm});
    table.add(VK_FORMAT_B4G4R4A4_UNORM_PACK16, packed(2, {4, 4, 4, 4}, {4, 8, 12, 0}), {Unorm});
    table.add(VK_FORMAT_R5G6B5_UNORM_PACK16, packed(2, {5, 6, 5, 0}, {11, 5, 0, 0}), {Unorm});
    table.add(VK_FORMAT_B5G6R5_UNORM_PACK16, packed(2, {5, 6, 5, 0}, {0, 5, 11, 0}), {Unorm});
    table.add(VK_FORMAT_R5G5B5A1_UNORM_PACK16, packed(2, {5, 5, 5, 1}, {11, 6, 1, 0}), {Unorm});
    table.add(VK_FORMAT_A1R5G5B5_UNORM_PACK16, packed(2, {5, 5, 5, 1}, {10, 5, 0, 15}), {Unorm});
    table.add(VK_FORMAT_R8_UNORM, plain(1, 8), of8);
    table.add(VK_FORMAT_R8G8_UNORM, plain(2, 8), of8);
    table.add(VK_FORMAT_R8G8B8_UNORM, plain(3, 8), of10);
    table.add(VK_FORMAT_R8G8B8A8_UNORM, plain(4, 8), of8);
    table.add(VK_FORMAT_B8G8R8A8_UNORM, packed(4, {8, 8, 8, 8}, {16, 8, 0, 24}), of8);
    table.add(VK_FORMAT_A8B8G8R8_UNORM_PACK32, plain(4, 8), of8);
    table.add(VK_FORMAT_A2R10G10B10_UNORM_PACK32, packed(4, {10, 10, 10, 2}, {20, 10, 0, 30}), of10);
    table.add(VK_FORMAT_A2B10G10R10_UNORM_PACK32, packed(4, {10, 10, 10, 2}, {0, 10, 20, 30}), of10);
    table.add(VK_FORMAT_R16_UNORM, plain(1, 16), of16);
    table.add(VK_FORMAT_R16G16_UNORM, plain(2, 16), of16);
    table.add(VK_FORMAT_R16G16B16_UNORM, plain(3, 16), of16);
    table.add(VK_FORMAT_R16G16B16A16_UNORM, plain(4, 16), of16);
    table.add(VK_FORMAT_R32_UINT, plain(1, 32), of32);
    table.add(VK_FORMAT_R32G32_UINT, plain(2, 32), of32);
    table.add(VK_FORMAT_R32G32B32_UINT, plain(3, 32), of32);
    table.add(VK_FORMAT_R32G32B32A32_UINT, plain(4, 32), of32);
    table.add(VK_FORMAT_B10G11R11_UFLOAT_PACK32, packed(4, {11, 11, 10, 0}, {0, 11, 22, 0}), {Float});
    table.add(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, packed(4, {9, 9, 9, 0}, {0, 9, 18, 0}), {SharedExponent});

    table.add(VK_FORMAT_D16_UNORM, depthStencil(2, kDepth, 16), {Unorm});
    table.add(VK_FORMAT_X8_D24_UNORM_PACK32, depthStencil(4, kDepth, 24), {Unorm});
    table.add(VK_FORMAT_D32_SFLOAT, depthStencil(4, kDepth, 32), {Float});
    table.add(VK_FORMAT_S8_UINT, depthStencil(1, kStencil, 8), {Uint});
    table.add(VK_FORMAT_D24_UNORM_S8_UINT, depthStencil(4, kDepth | kStencil, 24), {Unorm});
    table.add(VK_FORMAT_D32_SFLOAT_S8_UINT, depthStencil(5, kDepth | kStencil, 32), {Float});

    using enum Compression;
    table.add(VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK, compressed(8, Etc2, plain(3, 8)), {Unorm, Srgb});
    table.add(VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK, compressed(8, Etc2Punchthrough, plain(4, 8)), {Unorm, Srgb});
    table.add(VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK, compressed(16, Etc2Eac, plain(4, 8)), {Unorm, Srgb});
    table.add(VK_FORMAT_EAC_R11_UNORM_BLOCK, compressed(8, Eac, packed(0, {11}, {0})), {Unorm, Snorm});
    table.add(VK_FORMAT_EAC_R11G11_UNORM_BLOCK, compressed(16, Eac, packed(0, {11, 11}, {0, 16})), {Unorm, Snorm});
    return table;
}

constexpr Table kTable = makeTable();

// Of the many formats of video, those that display controllers take.
const Format& yuvFormatOf(VkFormat format) {
    constexpr uint8_t kTwoPlanes = VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT;
    static constexpr Format kYuyv{.bytes = 4, .aspects = kColour, .paired = true};
    static constexpr Format kNv12{1, kTwoPlanes}, kYuv420{1, kTwoPlanes | VK_IMAGE_ASPECT_PLANE_2_BIT};
    if (format == VK_FORMAT_G8B8G8R8_422_UNORM) return kYuyv;
    if (format == VK_FORMAT_G8_B8R8_2PLANE_420_UNORM) return kNv12;
    return format == VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM ? kYuv420 : kTable.formats[VK_FORMAT_UNDEFINED];
}

bool isAtomic(const Format& format) { return format.bytes == 4 && format.bits[0] == 32 && format.isInteger(); }

// Scaled and three-channel formats are for vertices alone.
bool holdsTexels(const Format& format) {
    return format.bytes % 3 != 0 && format.numeric != Numeric::Uscaled && format.numeric != Numeric::Sscaled;
}

// Those that SPIR-V has an image format for.
bool isStorable(const Format& format) {
    if (format.shift[0] != 0 || format.bits[0] < 8 || format.numeric == Numeric::Srgb) return false;
    if (format.bits[0] == 10) return format.numeric == Numeric::Unorm || format.numeric == Numeric::Uint;
    return format.numeric != Numeric::SharedExponent;
}

VkFormatFeatureFlags imageFeatures(const Format& format) {
    if (format.isYuv()) {
        return VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT |
               VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT |
               VK_FORMAT_FEATURE_MIDPOINT_CHROMA_SAMPLES_BIT | VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT |
               VK_FORMAT_FEATURE_SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER_BIT;
    }
    if (!holdsTexels(format)) return 0;
    VkFormatFeatureFlags features = VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_BLIT_SRC_BIT |
                                    VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    if (!format.isInteger()) features |= VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
    if (format.isCompressed() || format.numeric == Numeric::SharedExponent) return features;
    features |= VK_FORMAT_FEATURE_BLIT_DST_BIT;
    if (format.aspects != kColour) return features | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
    features |= VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
    if (!format.isInteger()) features |= VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
    if (isStorable(format)) features |= VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
    if (isAtomic(format)) features |= VK_FORMAT_FEATURE_STORAGE_IMAGE_ATOMIC_BIT;
    return features;
}

VkFormatFeatureFlags bufferFeatures(const Format& format) {
    if (format.aspects != kColour || format.isCompressed() || format.bits[0] < 8) return 0;
    if (format.numeric == Numeric::Srgb || format.numeric == Numeric::SharedExponent) return 0;
    VkFormatFeatureFlags features = VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT;
    if (!holdsTexels(format)) return features;
    features |= VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT;
    if (isStorable(format)) features |= VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT;
    if (isAtomic(format)) features |= VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_ATOMIC_BIT;
    return features;
}

}  // namespace

const Format& formatOf(VkFormat format) {
    return uint32_t(format) < kFormatCount ? kTable.formats[format] : yuvFormatOf(format);
}

VkFormatProperties formatProperties(VkFormat format) {
    const Format& known = formatOf(format);
    const VkFormatFeatureFlags features = imageFeatures(known);
    const bool mayBeLinear = (known.aspects == kColour && !known.isCompressed()) || known.isYuv();
    return {mayBeLinear ? features : 0, features, bufferFeatures(known)};
}

VkSampleCountFlags sampleCounts(VkFormat format) {
    const bool attachable = imageFeatures(formatOf(format)) &
                            (VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT);
    return attachable ? VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
}

VkFormat aspectFormat(VkFormat format, VkImageAspectFlags aspect) {
    if (formatOf(format).isMultiPlanar()) {
        const bool interleaved = format == VK_FORMAT_G8_B8R8_2PLANE_420_UNORM && aspect == VK_IMAGE_ASPECT_PLANE_1_BIT;
        return interleaved ? VK_FORMAT_R8G8_UNORM : VK_FORMAT_R8_UNORM;
    }
    if (formatOf(format).aspects != (kDepth | kStencil)) return format;
    if (aspect == kStencil) return VK_FORMAT_S8_UINT;
    return format == VK_FORMAT_D24_UNORM_S8_UINT ? VK_FORMAT_X8_D24_UNORM_PACK32 : VK_FORMAT_D32_SFLOAT;
}

}  // namespace vitrine::raster
