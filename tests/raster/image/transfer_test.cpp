#include <cstring>

#include "raster/sample/blit.h"
#include "tests/raster/image/reference_sampler.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

constexpr VkImageAspectFlags kColour = VK_IMAGE_ASPECT_COLOR_BIT;
constexpr VkImageAspectFlags kDepth = VK_IMAGE_ASPECT_DEPTH_BIT, kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;

Rect randomArea(Dice& dice, const Pixmap& pixmap) {
    const int32_t left = dice.between(0, int32_t(pixmap.width) - 1), top = dice.between(0, int32_t(pixmap.height) - 1);
    if (dice.oneIn(4)) return {0, top, int32_t(pixmap.width), int32_t(pixmap.height)};
    return {left, top, dice.between(left + 1, int32_t(pixmap.width)), dice.between(top + 1, int32_t(pixmap.height))};
}

template <class Function>
void forEachPixel(const Rect& area, Function function) {
    for (int y = area.top; y < area.bottom; ++y) {
        for (int x = area.left; x < area.right; ++x) function(x, y);
    }
}

Value resolved(const Pixmap& from, int x, int y, VkResolveModeFlagBits mode) {
    Value result = texelAt(from, x, y);
    for (int sample = 1; sample < 4; ++sample) {
        const Value value = texelAt(from, x, y, 0, sample);
        for (int channel = 0; channel < 4; ++channel) {
            double& kept = result[channel];
            if (mode == VK_RESOLVE_MODE_MIN_BIT) kept = std::min(kept, value[channel]);
            if (mode == VK_RESOLVE_MODE_MAX_BIT) kept = std::max(kept, value[channel]);
            if (mode == VK_RESOLVE_MODE_AVERAGE_BIT) kept += (value[channel] - kept) / (sample + 1);
        }
    }
    return result;
}

Sampler blitSampler(VkFilter filter) {
    constexpr VkSamplerAddressMode kEdge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    return {.magFilter = filter, .addressMode = {kEdge, kEdge, kEdge}, .unnormalizedCoordinates = VK_TRUE};
}

// A source and a target of each kind of value, or of the very same format.
bool mayBlit(VkFormat from, VkFormat to) {
    const Format &source = formatOf(from), &target = formatOf(to);
    if (source.aspects != kColour || target.aspects != kColour) return from == to;
    return source.isInteger() || target.isInteger() ? source.numeric == target.numeric : true;
}

}  // namespace

TEST_GROUP(Transfer) { Dice dice{1}; };

TEST(Transfer, FillAndCopyTouchExactlyTheirArea) {
    const std::vector<VkFormat> formats = formatsWith(VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT);
    for (const VkFormat format : formats) {
        const uint32_t width = dice.oneIn(2) ? 48 : dice.between(1, 150), samples = dice.oneIn(4) ? 4 : 1;
        Image source(format, width, 3, dice, samples), target(format, width, 3, dice, samples);
        Image expected = target;
        const Pixmap from = source.pixmap(), to = target.pixmap(), wanted = expected.pixmap();
        const Rect filled = randomArea(dice, to), copied = randomArea(dice, to);
        const PackedTexel texel = packClearValue(format, {{{0.1F, 0.4F, 0.7F, 0.9F}}});
        fill(to, filled, texel);
        copy(from, to, copied);
        for (uint32_t sample = 0; sample < samples; ++sample) {
            forEachPixel(filled,
                         [&](int x, int y) { std::memcpy(wanted.texel(x, y, 0, sample), &texel, to.texelBytes); });
            forEachPixel(copied,
                         [&](int x, int y) { expected.adopt(source, from.texel(x, y, 0, sample), to.texelBytes); });
        }
        CHECK_TEXT(expected.bytes() == target.bytes(), describe(Isa::Plain, format, 0).c_str());
    }
}

TEST(Transfer, ResolveAgreesWithTheReference) {
    for (const VkFormat name : formatsWith(VK_FORMAT_FEATURE_BLIT_DST_BIT)) {
        const Format& format = formatOf(name);
        std::vector<VkResolveModeFlagBits> modes{VK_RESOLVE_MODE_SAMPLE_ZERO_BIT};
        if (!format.isInteger()) modes.push_back(VK_RESOLVE_MODE_AVERAGE_BIT);
        if (format.aspects != kColour) modes.insert(modes.end(), {VK_RESOLVE_MODE_MIN_BIT, VK_RESOLVE_MODE_MAX_BIT});
        Image source(name, 21, 2, dice, 4);
        for (const Isa isa : availableIsas()) {
            for (const VkResolveModeFlagBits mode : modes) {
                Image target(name, 21, 2, dice), rest = target;
                const Pixmap from = source.pixmap(), to = target.pixmap();
                const Rect area = randomArea(dice, to);
                resolve(isa, from, to, area, mode);
                forEachPixel(area, [&](int x, int y) {
                    CHECK_TEXT(holds(format, to.texel(x, y), resolved(from, x, y, mode), 0.52),
                               describe(isa, name, mode).c_str());
                    rest.adopt(target, to.texel(x, y), format.bytes);
                });
                CHECK(rest.bytes() == target.bytes());
            }
        }
    }
}

TEST(Transfer, ClearingOneAspectOfSomeLevelsLeavesTheRest) {
    Image image({VK_FORMAT_D24_UNORM_S8_UINT, VK_IMAGE_TYPE_2D, {9, 4, 1}, 3, 3}, dice), expected = image;
    clearImage(image.bound(), {.depthStencil = {1, 77}},
               {kStencil, 1, VK_REMAINING_MIP_LEVELS, 2, VK_REMAINING_ARRAY_LAYERS});
    for (const uint32_t level : {1, 2}) {
        const Pixmap plane = expected.layout().pixmap(expected.bound().memory, kStencil, level, 2);
        for (uint32_t y = 0; y < plane.height; ++y) std::memset(plane.texel(0, y), 77, plane.width);
    }
    CHECK(expected.bytes() == image.bytes());
}

TEST(Transfer, BufferCopiesFollowTheBuffersRowAndImageLengths) {
    Image image({VK_FORMAT_D32_SFLOAT_S8_UINT, VK_IMAGE_TYPE_2D, {16, 8, 1}, 2, 3}, dice);
    std::vector<uint8_t> buffer(400);
    for (uint8_t& byte : buffer) byte = uint8_t(dice.bits());
    const VkBufferImageCopy region{8, 7, 5, {kDepth, 1, 1, 2}, {2, 1, 0}, {5, 3, 1}};
    copyBufferToImage(buffer.data(), image.bound(), region);

    std::vector<uint8_t> readBack(buffer.size()), expected(buffer.size());
    copyImageToBuffer(image.bound(), readBack.data(), region);
    const Pixmap level = image.layout().pixmap(image.bound().memory, kDepth, 1);
    for (int row = 0; row < 6; ++row) {
        const size_t offset = 8 + 4 * 7 * (row / 3 * 5 + row % 3);
        MEMCMP_EQUAL(&buffer[offset], level.texel(2, 1 + row % 3, 1 + row / 3), 20);
        std::memcpy(&expected[offset], &buffer[offset], 20);
    }
    CHECK(expected == readBack);
}

TEST(Transfer, BlocksOfLayersCopyToTexelsOfSlices) {
    Image blocks({VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK, VK_IMAGE_TYPE_2D, {14, 8, 1}, 1, 3}, dice);
    Image volume({VK_FORMAT_R32G32_UINT, VK_IMAGE_TYPE_3D, {6, 4, 5}}, dice), expected = volume;
    copyImage(blocks.bound(), volume.bound(),
              {{kColour, 0, 1, 2}, {4, 4, 0}, {kColour, 0, 0, 1}, {1, 2, 2}, {10, 4, 2}});
    for (const uint32_t slice : {0, 1}) {
        std::memcpy(expected.pixmap().texel(1, 2, 2 + slice), blocks.pixmap().texel(1, 1, 1 + slice), 24);
    }
    CHECK(expected.bytes() == volume.bytes());
}

TEST(Transfer, BlitsOfWholePicturesFlipAndScaleLikeOthers) {
    for (int round = 0; round < 16; ++round) {
        Image source(VK_FORMAT_R8G8B8A8_UNORM, 6, 5, dice), target(VK_FORMAT_B8G8R8A8_UNORM, 18, 15, dice);
        const int32_t scale = round & 8 ? 3 : 1;
        const VkFilter filter = round & 4 ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
        VkImageBlit region{{kColour, 0, 0, 1}, {{}, {6, 5, 1}}, {kColour, 0, 0, 1}, {{}, {6 * scale, 5 * scale, 1}}};
        if (round & 1) std::swap(region.srcOffsets[0].x, region.srcOffsets[1].x);
        if (round & 2) std::swap(region.dstOffsets[0].y, region.dstOffsets[1].y);
        blitImage(bestIsa(), source.bound(), target.bound(), region, filter);

        const Texture texture = source.texture(VK_IMAGE_VIEW_TYPE_2D);
        forEachPixel({0, 0, 6 * scale, 5 * scale}, [&](int x, int y) {
            const double u = (x + 0.5) / scale, v = (y + 0.5) / scale;
            const Value expected =
                sample(texture, blitSampler(filter), {{round & 1 ? 6 - u : u, round & 2 ? 5 - v : v}});
            CHECK(holds(formatOf(target.layout().format), target.pixmap().texel(x, y), expected, 2.5));
        });
    }
}

TEST(Transfer, BlitsAgreeWithTheReference) {
    const std::vector<VkFormat> sources = formatsWith(VK_FORMAT_FEATURE_BLIT_SRC_BIT);
    const std::vector<VkFormat> targets = formatsWith(VK_FORMAT_FEATURE_BLIT_DST_BIT);
    for (int round = 0; round < 2 * int(sources.size()); ++round) {
        const VkFormat from = sources[round / 2];
        VkFormat to = dice.oneIn(3) && std::count(targets.begin(), targets.end(), from) ? from : dice.pick(targets);
        while (!mayBlit(from, to)) to = dice.pick(targets);
        const VkFilter filter = formatOf(from).isInteger() ? VK_FILTER_NEAREST : VkFilter(round % 2);
        const uint32_t depth = dice.between(1, 2);
        const VkImageType type = depth > 1 ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
        Image source({from, type, {8, 6, depth}}, dice);
        const Image untouched({to, type, {13, 4, depth}}, dice);

        // Upside down, and from 6x5 to 8x2: every weight is exact in eight bits, and no centre lies on an edge.
        const VkImageSubresourceLayers layers{source.aspects(), 0, 0, 1};
        const VkImageBlit region{
            layers, {{2, 0, 0}, {8, 5, int32_t(depth)}}, layers, {{3, 3, 0}, {11, 1, int32_t(depth)}}};
        const Sampler sampler = blitSampler(filter);
        const Texture texture = source.texture(VK_IMAGE_VIEW_TYPE_3D);
        for (const Isa isa : availableIsas()) {
            Image target = untouched, rest = untouched;
            blitImage(isa, source.bound(), target.bound(), region, filter);
            for (uint32_t z = 0; z < depth; ++z) {
                forEachPixel({3, 1, 11, 3}, [&](int x, int y) {
                    const Value expected = sample(texture, sampler, {{2 + (x - 2.5) * 0.75, (2.5 - y) * 2.5, z + 0.5}});
                    const uint8_t* texel = target.pixmap().texel(x, y, z);
                    CHECK_TEXT(holds(formatOf(to), texel, expected, 0.6), describe(isa, to, round).c_str());
                    rest.adopt(target, texel, formatOf(to).bytes);
                });
            }
            CHECK(rest.bytes() == target.bytes());
        }
    }
}

}  // namespace vitrine::raster::reference
