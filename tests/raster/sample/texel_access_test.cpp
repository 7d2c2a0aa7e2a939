#include <cmath>
#include <cstring>

#include "raster/sample/sample.h"
#include "tests/raster/image/reference_sampler.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

bool isSame(double actual, double expected) {
    if (std::isnan(expected)) return std::isnan(actual);
    return actual == expected || std::abs(actual - expected) <= 2e-7 * std::abs(expected) + 1e-37;
}

// Random texels of a random image, some of them outside it.
struct Access {
    static constexpr uint32_t kCount = 13;

    VkImageViewType type;
    Image image;
    Register coordinates[3]{}, level{}, sample{}, values[4]{};

    Access(Dice& dice, VkFormat format, uint32_t maxLevels)
        : type(dice.upTo(VK_IMAGE_VIEW_TYPE_CUBE_ARRAY)), image(layoutFor(dice, format, type, maxLevels), dice) {
        for (uint32_t lane = 0; lane < kCount; ++lane) {
            const auto below = [&](uint32_t size) { return dice.oneIn(20) ? dice.bits() : dice.bits() % size; };
            level.u[lane] = maxLevels > 1 ? below(image.layout().levels) : 0;
            const Pixmap pixmap = image.pixmap(std::min(level.u[lane], image.layout().levels - 1));
            coordinates[0].u[lane] = below(pixmap.width + 1);
            coordinates[1].u[lane] = below(dimensionsOf(type) == 1 ? pixmap.slices : pixmap.height);
            coordinates[2].u[lane] = below(pixmap.slices);
            sample.u[lane] = below(pixmap.samples);
        }
    }

    static ImageLayout layoutFor(Dice& dice, VkFormat format, VkImageViewType type, uint32_t maxLevels) {
        ImageLayout layout = randomLayout(dice, format, type);
        layout.levels = std::min(layout.levels, maxLevels);
        if (layout.levels == 1 && !formatOf(format).isCompressed() && dice.oneIn(2)) layout.samples = 4;
        return layout;
    }

    TexelRequest request() const { return {{coordinates, coordinates + 1, coordinates + 2}, &level, &sample}; }

    struct Place {
        Pixmap pixmap;
        uint32_t x = 0, y = 0, slice = 0, sample = 0;

        bool inside() const {
            return x < pixmap.width && y < pixmap.height && slice < pixmap.slices && sample < pixmap.samples;
        }
        uint8_t* texel() const { return pixmap.texel(x, y, slice, sample); }
    };

    Place placeOf(uint32_t lane) {
        if (level.u[lane] >= image.layout().levels) return {};
        Place place{image.pixmap(level.u[lane]), coordinates[0].u[lane], 0, 0, sample.u[lane]};
        if (dimensionsOf(type) > 1) place.y = coordinates[1].u[lane];
        if (type > VK_IMAGE_VIEW_TYPE_2D) place.slice = coordinates[dimensionsOf(type) == 1 ? 1 : 2].u[lane];
        return place;
    }
};

}  // namespace

TEST_GROUP(TexelAccess) { Dice dice{1}; };

TEST(TexelAccess, FetchReadsEveryFormatAndZeroBitsOutside) {
    int round = 0;
    for (const Isa isa : availableIsas()) {
        for (const VkFormat format : formatsWith(VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT)) {
            Access access(dice, format, kMaxMipLevels);
            const Texture texture = access.image.texture(access.type, randomSwizzle(dice));
            Register* const results = access.values;
            VITRINE_FOR_ISA(isa, sampleKernels)
            ().fetch(&texture, access.request(), Access::kCount, {results, results + 1, results + 2, results + 3});
            for (uint32_t lane = 0; lane < Access::kCount; ++lane) {
                const uint8_t zeros[16]{};
                const Access::Place at = access.placeOf(lane);
                const Value expected =
                    swizzled(texture, at.inside() ? texelAt(at.pixmap, at.x, at.y, at.slice, at.sample)
                                                  : decode(formatOf(format), zeros));
                for (int channel = 0; channel < 4; ++channel) {
                    CHECK_TEXT(isSame(laneOf(formatOf(format), results[channel], lane), expected[channel]),
                               describe(isa, format, round).c_str());
                }
            }
            ++round;
        }
    }
}

TEST(TexelAccess, WriteChangesOnlyTheUnmaskedTexelsInside) {
    for (const Isa isa : availableIsas()) {
        for (const VkFormat name : formatsWith(VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT)) {
            const Format& format = formatOf(name);
            Access access(dice, name, 1);
            Image rest = access.image;
            Register mask;
            for (uint32_t& lane : mask.u) lane = !dice.oneIn(4);
            Register* const values = access.values;
            for (Register& channel : access.values) randomise(dice, format, channel);
            const Texture texture = access.image.texture(access.type);
            VITRINE_FOR_ISA(isa, sampleKernels)
            ().write(&texture, access.request(), Access::kCount, mask, {values, values + 1, values + 2, values + 3});
            // Of two lanes with one texel, the later wins.
            std::vector<const uint8_t*> seen;
            for (uint32_t lane = Access::kCount; lane-- > 0;) {
                const Access::Place at = access.placeOf(lane);
                if (!mask.u[lane] || !at.inside() || std::count(seen.begin(), seen.end(), at.texel())) continue;
                seen.push_back(at.texel());
                Value expected;
                for (int channel = 0; channel < 4; ++channel) expected[channel] = laneOf(format, values[channel], lane);
                CHECK_TEXT(holds(format, at.texel(), expected, 0.51), describe(isa, name, 0).c_str());
                rest.adopt(access.image, at.texel(), format.bytes);
            }
            CHECK(rest.bytes() == access.image.bytes());
        }
    }
}

TEST(TexelAccess, AtomicsAreLocatedOnlyInside) {
    for (int round = 0; round < 30; ++round) {
        Access access(dice, VK_FORMAT_R32_UINT, 1);
        const Texture texture = access.image.texture(access.type);
        for (const Isa isa : availableIsas()) {
            Register offsets;
            VITRINE_FOR_ISA(isa, sampleKernels)().locate(&texture, access.request(), Access::kCount, offsets);
            for (uint32_t lane = 0; lane < Access::kCount; ++lane) {
                const Access::Place at = access.placeOf(lane);
                CHECK_EQUAL(at.inside() ? uint32_t(at.texel() - at.pixmap.data) : SampleKernels::kOutside,
                            offsets.u[lane]);
            }
        }
    }
}

TEST(TexelAccess, SizesCountLayersAndWholeCubes) {
    Image image({VK_FORMAT_R8_UNORM, VK_IMAGE_TYPE_2D, {10, 10, 1}, 3, 12}, dice);
    const Texture cubes = image.texture(VK_IMAGE_VIEW_TYPE_CUBE_ARRAY),
                  layers = image.texture(VK_IMAGE_VIEW_TYPE_2D_ARRAY);
    Register level{}, width, depth;
    level.u[1] = 2;
    for (const Isa isa : availableIsas()) {
        const SampleKernels& kernels = VITRINE_FOR_ISA(isa, sampleKernels)();
        kernels.querySize(&cubes, &level, 2, {&width, nullptr, &depth, nullptr});
        CHECK(width.u[0] == 10 && width.u[1] == 2 && depth.u[1] == 2);
        kernels.querySize(&layers, nullptr, 2, {&width, nullptr, &depth, nullptr});
        CHECK(width.u[1] == 10 && depth.u[1] == 12);
    }
}

TEST(TexelAccess, VertexElementsAreReadAtAnyAlignment) {
    std::vector<uint8_t> buffer(256 + kReadSlack);
    for (const Isa isa : availableIsas()) {
        for (const VkFormat format : formatsWith(VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT)) {
            for (uint8_t& byte : buffer) byte = uint8_t(dice.bits());
            std::vector<uint32_t> offsets(dice.between(1, 30));
            for (uint32_t& offset : offsets) offset = dice.between(0, 255);
            Register values[4];
            Register* results[4]{values, values + 1, values + 2, values + 3};
            results[dice.between(0, 3)] = nullptr;
            VITRINE_FOR_ISA(isa, sampleKernels)
            ().readElements(format, buffer.data(), offsets.data(), offsets.size(), results);
            for (uint32_t lane = 0; lane < offsets.size(); ++lane) {
                const Value expected = decode(formatOf(format), &buffer[offsets[lane]]);
                for (int channel = 0; channel < 4; ++channel) {
                    if (!results[channel]) continue;
                    CHECK_TEXT(isSame(laneOf(formatOf(format), values[channel], lane), expected[channel]),
                               describe(isa, format, 0).c_str());
                }
            }
        }
    }
}

TEST(TexelAccess, TheLargestCodeOfANormalisedChannelIsExactlyOne) {
    for (const VkFormat format : formatsWith(VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT)) {
        PackedTexel white = packClearValue(format, {{{1, 1, 1, 1}}});
        const Texture texture = texelBufferTexture(reinterpret_cast<uint8_t*>(white.words), sizeof white, format);
        for (const Isa isa : availableIsas()) {
            Register values[4];
            VITRINE_FOR_ISA(isa, sampleKernels)().fetch(&texture, {}, 1, {values, values + 1, values + 2, values + 3});
            for (int channel = 0; channel < 4 && formatOf(format).bits[channel]; ++channel) {
                CHECK_TEXT(values[channel].f[0] == 1, describe(isa, format, 0).c_str());
            }
        }
    }
}

}  // namespace vitrine::raster::reference
