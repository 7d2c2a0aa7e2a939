#include "raster/image/ycbcr.h"

#include <initializer_list>

namespace vitrine::raster {
namespace {

// The columns of the matrix.
constexpr uint32_t kCr = 0, kLuma = 1, kCb = 2, kConstant = 3;

// Where one component lies: in which plane, when that is read as which format, and in which of its channels.
struct Storage {
    VkImageAspectFlags aspect;
    VkFormat format;
    VkComponentSwizzle channel;
};

Storage storageOf(VkFormat format, uint32_t component) {
    constexpr auto kFirst = VK_COMPONENT_SWIZZLE_R, kSecond = VK_COMPONENT_SWIZZLE_G;
    if (formatOf(format).paired) {
        if (component == kLuma) return {VK_IMAGE_ASPECT_COLOR_BIT, VK_FORMAT_R8G8_UNORM, kFirst};
        return {VK_IMAGE_ASPECT_COLOR_BIT, VK_FORMAT_R8G8B8A8_UNORM,
                component == kCb ? kSecond : VK_COMPONENT_SWIZZLE_A};
    }
    if (component == kLuma) return {VK_IMAGE_ASPECT_PLANE_0_BIT, VK_FORMAT_R8_UNORM, kFirst};
    if (format == VK_FORMAT_G8_B8R8_2PLANE_420_UNORM)
        return {VK_IMAGE_ASPECT_PLANE_1_BIT, VK_FORMAT_R8G8_UNORM, component == kCb ? kFirst : kSecond};
    return {component == kCb ? VK_IMAGE_ASPECT_PLANE_1_BIT : VK_IMAGE_ASPECT_PLANE_2_BIT, VK_FORMAT_R8_UNORM, kFirst};
}

// "Implicit Reconstruction": in texels, chroma is at u / 2, and a quarter further where it is cosited. Under the
// nearest filter it may always be taken to lie midway, so that a pixel gets the sample that it lies in.
void placeChroma(const ImageLayout& layout, const VkSamplerYcbcrConversionCreateInfo& conversion,
                 YcbcrTexture::Plane& plane) {
    const Pixmap& level = plane.texture.levels[0];
    const uint32_t whole[2]{layout.extent.width, layout.extent.height}, own[2]{level.width, level.height};
    const VkChromaLocation locations[2]{conversion.xChromaOffset, conversion.yChromaOffset};
    for (int axis = 0; axis < (formatOf(layout.format).paired ? 1 : 2); ++axis) {
        plane.scale[axis] = float(whole[axis]) / float(2 * own[axis]);
        if (locations[axis] == VK_CHROMA_LOCATION_COSITED_EVEN && conversion.chromaFilter == VK_FILTER_LINEAR)
            plane.shift[axis] = 0.25F / float(own[axis]);
    }
}

using Matrix = float[4][4];

// Gives the four sources as a base-8 number.
uint32_t swizzle(const VkComponentMapping& mapping, Matrix& matrix) {
    const VkComponentSwizzle sources[4]{mapping.r, mapping.g, mapping.b, mapping.a};
    uint32_t digits = 0;
    for (uint32_t row = 0; row < 4; ++row) {
        const VkComponentSwizzle source = sources[row];
        digits = digits * 8 + source;
        if (source == VK_COMPONENT_SWIZZLE_IDENTITY) {
            matrix[row][row] = 1;
        } else if (source != VK_COMPONENT_SWIZZLE_ZERO) {
            matrix[row][source == VK_COMPONENT_SWIZZLE_ONE ? kConstant : (source - VK_COMPONENT_SWIZZLE_R) & 3] = 1;
        }
    }
    return digits;
}

// "Sampler Y'CbCr Range Expansion", for eight bits.
void expandRange(VkSamplerYcbcrRange range, Matrix& matrix) {
    const bool narrow = range == VK_SAMPLER_YCBCR_RANGE_ITU_NARROW;
    for (const uint32_t row : {kCr, kLuma, kCb}) {
        const float zero = row != kLuma ? 128 : narrow ? 16 : 0, steps = !narrow ? 255 : row == kLuma ? 219 : 224;
        for (float& weight : matrix[row]) weight *= 255 / steps;
        matrix[row][kConstant] -= zero / steps;
    }
}

// "Sampler Y'CbCr Model Conversion".
void convertModel(LumaWeights weights, Matrix& matrix) {
    for (uint32_t column = 0; column < 4; ++column) {
        const float luma = matrix[kLuma][column];
        const float red = (2 - 2 * weights.red) * matrix[kCr][column];
        const float blue = (2 - 2 * weights.blue) * matrix[kCb][column];
        matrix[0][column] = luma + red;
        matrix[1][column] = luma - (weights.red * red + weights.blue * blue) / weights.green();
        matrix[2][column] = luma + blue;
    }
}

}  // namespace

YcbcrTexture::YcbcrTexture(const ImageLayout& layout, uint8_t* memory,
                           const VkSamplerYcbcrConversionCreateInfo& conversion) {
    Storage previous{};
    for (const uint32_t component : {kLuma, kCb, kCr}) {
        const Storage storage = storageOf(layout.format, component);
        planeCount += storage.aspect != previous.aspect || storage.format != previous.format;
        previous = storage;

        Plane& plane = planeStore[planeCount - 1];
        VkComponentMapping& channels = plane.texture.swizzle;
        (component == kCr ? channels.r : component == kLuma ? channels.g : channels.b) = storage.channel;
        plane.components |= 1U << component;
        Pixmap& level = plane.texture.levels[0] = layout.pixmap(memory, storage.aspect);
        level.format = storage.format;
        level.texelBytes = formatOf(storage.format).bytes;
        if (component == kLuma) continue;
        level.width = formatOf(layout.format).blocksAcross(level.width);
        placeChroma(layout, conversion, plane);
    }

    const VkSamplerYcbcrModelConversion model = conversion.ycbcrModel;
    key = swizzle(conversion.components, matrix) << 8 | model << 4 | conversion.ycbcrRange << 3 |
          conversion.xChromaOffset << 2 | conversion.yChromaOffset << 1 | conversion.chromaFilter;
    if (model >= VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_IDENTITY) expandRange(conversion.ycbcrRange, matrix);
    if (model > VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_IDENTITY) convertModel(LumaWeights::of(model), matrix);
}

}  // namespace vitrine::raster
