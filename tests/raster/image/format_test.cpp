#include <algorithm>
#include <cmath>

#include "raster/image/etc2.h"
#include "raster/image/srgb.h"
#include "tests/raster/image/reference.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

uint32_t packed(VkFormat format, float red, float green = 0, float blue = 0, float alpha = 0) {
    return packClearValue(format, {{{red, green, blue, alpha}}}).words[0];
}

}  // namespace

TEST_GROUP(Format){};

TEST(Format, ChannelsLieWhereTheNameSays) {
    CHECK_EQUAL(0x003366ffU, packed(VK_FORMAT_R8G8B8A8_UNORM, 1, 0.4F, 0.2F));
    CHECK_EQUAL(0x003366ffU, packed(VK_FORMAT_A8B8G8R8_UNORM_PACK32, 1, 0.4F, 0.2F));
    CHECK_EQUAL(0x00ff6633U, packed(VK_FORMAT_B8G8R8A8_UNORM, 1, 0.4F, 0.2F));
    CHECK_EQUAL(0x80ffbc00U, packed(VK_FORMAT_B8G8R8A8_SRGB, 1, 0.5F, 0, 0.5F));
    CHECK_EQUAL(0x7f00817fU, packed(VK_FORMAT_R8G8B8A8_SNORM, 1, -2, 0, 2));
    CHECK_EQUAL(0xf630U, packed(VK_FORMAT_R4G4B4A4_UNORM_PACK16, 1, 0.4F, 0.2F));
    CHECK_EQUAL(0x36f0U, packed(VK_FORMAT_B4G4R4A4_UNORM_PACK16, 1, 0.4F, 0.2F));
    CHECK_EQUAL(0xffe0U, packed(VK_FORMAT_R5G6B5_UNORM_PACK16, 1, 1));
    CHECK_EQUAL(0x07ffU, packed(VK_FORMAT_B5G6R5_UNORM_PACK16, 1, 1));
    CHECK_EQUAL(0xf801U, packed(VK_FORMAT_R5G5B5A1_UNORM_PACK16, 1, 0, 0, 1));
    CHECK_EQUAL(0xfc00U, packed(VK_FORMAT_A1R5G5B5_UNORM_PACK16, 1, 0, 0, 1));
    CHECK_EQUAL(0xfff00000U, packed(VK_FORMAT_A2R10G10B10_UNORM_PACK32, 1, 0, 0, 1));
    CHECK_EQUAL(0xc00003ffU, packed(VK_FORMAT_A2B10G10R10_UNORM_PACK32, 1, 0, 0, 1));
    CHECK_EQUAL(0x780003c0U, packed(VK_FORMAT_B10G11R11_UFLOAT_PACK32, 1, 0, 1));
    CHECK_EQUAL(0x80010100U, packed(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 1, 0.5F));
    CHECK_EQUAL(0xffffffU, packed(VK_FORMAT_X8_D24_UNORM_PACK32, 1));
    CHECK_EQUAL(0x34U, packClearValue(VK_FORMAT_S8_UINT, {.depthStencil = {1, 0x1234}}).words[0]);
}

TEST(Format, SmallFloatsRoundToEvenAndKeepTheirSpecialValues) {
    const auto half = [](float value) { return packed(VK_FORMAT_R16_SFLOAT, value); };
    CHECK_EQUAL(0x3c00U, half(1 + 0x1p-11F));
    CHECK_EQUAL(0x3c02U, half(1 + 0x3p-11F));
    CHECK_EQUAL(0x8001U, half(-0x1p-24F));
    CHECK_EQUAL(0x0400U, half(0x1.fffp-15F));
    CHECK_EQUAL(0x7bffU, half(65519));
    CHECK_EQUAL(0x7c00U, half(65520));
    CHECK_EQUAL(0xfc00U, half(-INFINITY));
    CHECK_EQUAL(0x7e00U, half(NAN));
    CHECK_EQUAL(0x7bfU, packed(VK_FORMAT_B10G11R11_UFLOAT_PACK32, 1e9F, -1));
    CHECK_EQUAL(0U, packed(VK_FORMAT_R8_UNORM, NAN));
}

TEST(Format, SrgbTablesFollowTheTransferFunction) {
    for (uint32_t code = 0; code < 256; ++code) {
        DOUBLES_EQUAL(srgbToLinear(code / 255.0), kSrgb.toLinear[code], 1e-7);
        CHECK_EQUAL(code, kSrgb.fromLinear12[kSrgb.toLinear12[code]]);
        CHECK_EQUAL(code, packed(VK_FORMAT_R8_SRGB, float(srgbToLinear((code - 0.49) / 255))));
        CHECK_EQUAL(code, packed(VK_FORMAT_R8_SRGB, float(srgbToLinear((code + 0.49) / 255))));
    }
}

TEST(Format, AnUnknownFormatHasNoFeatures) {
    for (const VkFormat format : {VK_FORMAT_UNDEFINED, VK_FORMAT_BC1_RGB_UNORM_BLOCK, VK_FORMAT_R64_UINT,
                                  VK_FORMAT_G8_B8R8_2PLANE_422_UNORM, VK_FORMAT_MAX_ENUM}) {
        const VkFormatProperties properties = formatProperties(format);
        CHECK_EQUAL(0U, properties.linearTilingFeatures | properties.optimalTilingFeatures | properties.bufferFeatures);
    }
}

TEST_GROUP(Layout){};

TEST(Layout, SubresourcesFollowOneAnotherWithinTheImage) {
    for (const VkFormat format : {VK_FORMAT_R8_UNORM, VK_FORMAT_D32_SFLOAT_S8_UINT, VK_FORMAT_EAC_R11G11_UNORM_BLOCK}) {
        const ImageLayout layout{format, VK_IMAGE_TYPE_2D, {37, 9, 1}, 6, 3};
        uint64_t end = 0;
        for (const VkImageAspectFlags aspect : {1U, 2U, 4U}) {
            const Format& plane = formatOf(aspectFormat(format, aspect));
            for (uint32_t index = 0; index < 18 && (aspect & formatOf(format).aspects); ++index) {
                const VkSubresourceLayout place = layout.subresource({aspect, index / 3, index % 3});
                const VkExtent3D extent = layout.levelExtent(index / 3);
                CHECK(place.offset >= end && place.rowPitch >= plane.blocksFor(extent.width) * plane.bytes);
                CHECK_EQUAL(0U, place.rowPitch % (8 * plane.bytes));
                CHECK_EQUAL(place.rowPitch * plane.blocksFor(extent.height), place.size);
                end = place.offset + place.size;
            }
        }
        CHECK(end <= layout.size() && layout.size() < end + kImageAlignment);
    }
}

TEST(Layout, SizesBeyond32BitsDoNotWrap) {
    const ImageLayout layout{VK_FORMAT_R32G32B32A32_SFLOAT, VK_IMAGE_TYPE_2D, {8192, 8192, 1}, 1, 256, 4};
    CHECK_EQUAL(uint64_t(1) << 40, layout.size());
}

TEST(Layout, AnUncompressedViewHasATexelForEachBlock) {
    const ImageLayout layout{VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK, VK_IMAGE_TYPE_2D, {22, 8, 1}, 2};
    std::vector<uint8_t> memory(layout.size());
    const VkImageViewCreateInfo view{.viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = VK_FORMAT_R32G32_UINT,
                                     .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 1, 1, 0, 1}};
    const Pixmap level = layout.texture(memory.data(), view, VK_IMAGE_ASPECT_COLOR_BIT).levels[0];
    CHECK(level.width == 3 && level.height == 1);
}

TEST_GROUP(Etc2) {
    static uint32_t decoded(VkFormat format, std::initializer_list<uint64_t> halves, int x, int y) {
        std::vector<uint8_t> block;
        for (const uint64_t half : halves) {
            for (int shift = 56; shift >= 0; shift -= 8) block.push_back(uint8_t(half >> shift));
        }
        return decodeEtc2(formatOf(format), block.data(), x, y);
    }

    static uint32_t rgb(uint64_t block, int x, int y) {
        return decoded(VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK, {block}, x, y);
    }

    // Down the first column, the indices are 0, 1, 2 and 3; everywhere else they are 0.
    static constexpr uint64_t kIndices = 0x000c000a;
};

TEST(Etc2, IndividualModeHasAColourForEachHalf) {
    const uint64_t block = 0x4a5b6c04'00000000 | kIndices;
    CHECK_EQUAL(0xff685746U, rgb(block, 0, 0));
    CHECK_EQUAL(0xff5e4d3cU, rgb(block, 0, 3));
    CHECK_EQUAL(0xffd1c0afU, rgb(block, 2, 0));
}

TEST(Etc2, DifferentialModeAddsToTheFirstColourAndMayBeFlipped) {
    const uint64_t block = 0x81874003'00000000;
    CHECK_EQUAL(0xff448686U, rgb(block, 3, 1));
    CHECK_EQUAL(0xff447d8eU, rgb(block, 0, 2));
}

TEST(Etc2, TModeHasOneColourAloneAndThreeInALine) {
    const uint64_t block = 0x04238883'00000000 | kIndices;
    CHECK_EQUAL(0xff332200U, rgb(block, 0, 0));
    CHECK_EQUAL(0xff8e8e8eU, rgb(block, 0, 1));
    CHECK_EQUAL(0xff888888U, rgb(block, 0, 2));
    CHECK_EQUAL(0xff828282U, rgb(block, 0, 3));
}

TEST(Etc2, HModeTakesABitOfItsDistanceFromTheOrderOfItsColours) {
    const uint64_t block = 0x42051112'00000000 | kIndices;
    CHECK_EQUAL(0xff284a8eU, rgb(block, 0, 0));
    CHECK_EQUAL(0xff1c1c1cU, rgb(block, 0, 3));
}

TEST(Etc2, PlanarModeIsAGradient) {
    const uint64_t block = 0x0000047f'00001fc0;
    CHECK_EQUAL(0xff000000U, rgb(block, 0, 0));
    CHECK_EQUAL(0xff0040bfU, rgb(block, 3, 1));
}

TEST(Etc2, PunchthroughHasHolesUnlessItIsOpaque) {
    const uint64_t block = 0x80808000'00000000 | kIndices;
    constexpr VkFormat kFormat = VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK;
    CHECK_EQUAL(0xff848484U, decoded(kFormat, {block}, 0, 0));
    CHECK_EQUAL(0U, decoded(kFormat, {block}, 0, 2));
    CHECK_EQUAL(0xff828282U, decoded(kFormat, {block | uint64_t(1) << 33}, 0, 2));
}

TEST(Etc2, EacScalesItsModifiers) {
    // A base of 100, a multiplier of 2, the first table; the first texel has index 7, and the rest 0.
    const uint64_t block = 0x6420e000'00000000;
    CHECK_EQUAL(128U, decoded(VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK, {block, 0}, 0, 0) >> 24);
    CHECK_EQUAL(94U, decoded(VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK, {block, 0}, 1, 0) >> 24);
    CHECK_EQUAL(1028U << 16 | 1, decoded(VK_FORMAT_EAC_R11G11_UNORM_BLOCK, {0, block}, 0, 0));
    CHECK_EQUAL(2048U - 1019, decoded(VK_FORMAT_EAC_R11_SNORM_BLOCK, {uint64_t(0x80) << 56}, 0, 0));
}

}  // namespace vitrine::raster::reference
