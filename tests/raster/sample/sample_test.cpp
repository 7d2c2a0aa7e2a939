#include "raster/sample/sample.h"

#include <cmath>
#include <cstring>

#include "tests/raster/image/reference_sampler.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::raster::reference {
namespace {

const SampleKernels& kernelsFor(Isa isa) { return VITRINE_FOR_ISA(isa, sampleKernels)(); }

Sampler randomSampler(Dice& dice, const Format& format) {
    Sampler sampler;
    if (!format.isInteger()) {
        sampler.magFilter = dice.upTo(VK_FILTER_LINEAR);
        sampler.minFilter = dice.oneIn(2) ? sampler.magFilter : dice.upTo(VK_FILTER_LINEAR);
        sampler.mipmapMode = dice.upTo(VK_SAMPLER_MIPMAP_MODE_LINEAR);
    }
    for (auto& mode : sampler.addressMode) mode = dice.upTo(VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE);
    sampler.lodBias = dice.oneIn(3) ? dice.real(-2, 2) : 0;
    sampler.minLod = dice.oneIn(4) ? dice.real(0, 2) : 0;
    sampler.maxLod = sampler.minLod + (dice.oneIn(3) ? 0 : dice.real(0, 5));
    sampler.compareEnable = format.aspects == VK_IMAGE_ASPECT_DEPTH_BIT && dice.oneIn(2);
    sampler.compareOp = dice.upTo(VK_COMPARE_OP_ALWAYS);
    sampler.borderColour = dice.upTo(VK_BORDER_COLOR_INT_OPAQUE_WHITE);
    return sampler;
}

// A request, with the registers that it names.
struct Batch {
    Register coordinates[4]{}, level{}, reference{}, gradients[2][3]{};
    Register results[4]{};
    SampleRequest request;

    Batch() {
        for (int index = 0; index < 4; ++index) request.coordinates[index] = &coordinates[index];
        for (int axis = 0; axis < 3; ++axis) {
            request.gradientX[axis] = &gradients[0][axis];
            request.gradientY[axis] = &gradients[1][axis];
        }
    }

    void randomise(Dice& dice, const Texture& texture, const Sampler& sampler, uint32_t lanes) {
        request.levelSource = LevelSource(dice.between(0, 2));
        if (request.levelSource != LevelSource::Gradients && !dice.oneIn(3)) request.level = &level;
        if (sampler.compareEnable) request.reference = &reference;
        if (!isCube(texture.type) && dice.oneIn(3)) {
            for (int32_t& offset : request.offset) offset = dice.between(-8, 7);
        }
        // An average of integers at the corner of a cube is left to the implementation.
        const bool mayGather = !isCube(texture.type) || !formatOf(texture.levels[0].format).isInteger();
        if (dimensionsOf(texture.type) == 2 && mayGather && dice.oneIn(5)) request.gatherComponent = dice.between(0, 3);
        for (uint32_t lane = 0; lane < lanes; ++lane) {
            for (Register& coordinate : coordinates) {
                coordinate.f[lane] = lane % 4 ? coordinate.f[lane & ~3U] + dice.real(-0.3F, 0.3F) : dice.real(-2, 2.5F);
            }
            for (auto& direction : gradients) {
                for (Register& gradient : direction) gradient.f[lane] = dice.real(-0.5F, 0.5F);
            }
            level.f[lane] = dice.real(-1, 4);
            reference.f[lane] = dice.real(-0.2F, 1.2F);
        }
    }

    void run(Isa isa, const Texture* texture, const Sampler* sampler, uint32_t lanes) {
        kernelsFor(isa).sample(texture, sampler, request, lanes, {results, results + 1, results + 2, results + 3});
    }

    Probe probeAt(uint32_t lane) const {
        Probe probe;
        for (int index = 0; index < 4; ++index) probe.coordinates[index] = coordinates[index].f[lane];
        for (int direction = 0; direction < 2; ++direction) {
            for (int axis = 0; axis < 3; ++axis) {
                const float* values = coordinates[axis].f;
                probe.gradients[direction][axis] = request.levelSource == LevelSource::Gradients
                                                       ? gradients[direction][axis].f[lane]
                                                       : values[lane ^ (1 << direction)] - values[lane];
            }
        }
        probe.usesGradients = request.levelSource != LevelSource::Explicit;
        probe.level = request.level ? level.f[lane] : 0;
        probe.reference = reference.f[lane];
        probe.offset = {request.offset[0], request.offset[1], request.offset[2]};
        probe.gatherComponent = request.gatherComponent;
        return probe;
    }

    // Right beside the edge of a texel or a level, either side will do.
    bool agreesAt(const Texture& texture, const Sampler& sampler, uint32_t lane) const {
        const Format& format = formatOf(texture.levels[0].format);
        for (const double nudge : {0.0, -1.0, 1.0}) {
            Probe probe = probeAt(lane);
            for (double& coordinate : probe.coordinates) coordinate += nudge * 1e-6;
            probe.level += nudge * 1e-3;
            const Value expected = sample(texture, sampler, probe);
            bool agrees = true;
            for (int channel = 0; channel < 4; ++channel) {
                agrees &= std::abs(laneOf(format, results[channel], lane) - expected[channel]) < 0.003;
            }
            if (agrees) return true;
        }
        return false;
    }
};

void checkRandomLookups(const std::vector<VkFormat>& formats, const std::vector<VkImageViewType>& types, int rounds) {
    Dice dice(rounds);
    for (int round = 0; round < rounds; ++round) {
        const VkFormat format = formats[round % formats.size()];
        const VkImageViewType type = dice.pick(types);
        Image image(randomLayout(dice, format, type), dice);
        const Texture texture = image.texture(type, randomSwizzle(dice));
        const Sampler sampler = randomSampler(dice, formatOf(format));
        const uint32_t lanes = round % 50 ? 4 * dice.between(1, 3) : kBatchLanes;
        Batch batch;
        batch.randomise(dice, texture, sampler, lanes);
        for (const Isa isa : availableIsas()) {
            batch.run(isa, &texture, &sampler, lanes);
            for (uint32_t lane = 0; lane < lanes; ++lane) {
                if (!batch.agreesAt(texture, sampler, lane)) FAIL(describe(isa, format, round).c_str());
            }
        }
    }
}

std::vector<VkImageViewType> allViewTypes() {
    return {VK_IMAGE_VIEW_TYPE_1D,        VK_IMAGE_VIEW_TYPE_2D,       VK_IMAGE_VIEW_TYPE_3D,
            VK_IMAGE_VIEW_TYPE_CUBE,      VK_IMAGE_VIEW_TYPE_1D_ARRAY, VK_IMAGE_VIEW_TYPE_2D_ARRAY,
            VK_IMAGE_VIEW_TYPE_CUBE_ARRAY};
}

constexpr Sampler kTrilinear{VK_FILTER_LINEAR, VK_FILTER_LINEAR, VK_SAMPLER_MIPMAP_MODE_LINEAR, {}, 0, 0, 16};

}  // namespace

TEST_GROUP(Sample){};

TEST(Sample, EveryFormatAndViewAgreesWithTheReference) {
    checkRandomLookups(formatsWith(VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT), allViewTypes(), 1500);
}

TEST(Sample, DepthComparisonsAgreeWithTheReference) {
    checkRandomLookups({VK_FORMAT_D16_UNORM, VK_FORMAT_D32_SFLOAT}, allViewTypes(), 200);
}

TEST(Sample, QuickFormatsAgreeWithTheReference) {
    checkRandomLookups({VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB,
                        VK_FORMAT_R5G6B5_UNORM_PACK16},
                       {VK_IMAGE_VIEW_TYPE_2D}, 600);
}

TEST(Sample, WildCoordinatesStillGiveValuesOfTheTexture) {
    const std::vector<float> wild{NAN, -NAN, INFINITY, -INFINITY, 3e38F, -3e38F, 0x1p31F, -0x1p23F, 1e-40F, 0, 1};
    Dice dice(1);
    for (int round = 0; round < 300; ++round) {
        const VkFormat format = round % 2 ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK;
        const VkImageViewType type = dice.pick(allViewTypes());
        Image image(randomLayout(dice, format, type), dice);
        const Texture texture = image.texture(type);
        Sampler sampler = randomSampler(dice, formatOf(format));
        sampler.maxAnisotropy = dice.oneIn(2) ? kMaxAnisotropy : 1;
        Batch batch;
        batch.randomise(dice, texture, sampler, 16);
        for (uint32_t lane = 0; lane < 16; ++lane) {
            for (Register& coordinate : batch.coordinates) coordinate.f[lane] = dice.pick(wild);
            batch.level.f[lane] = batch.gradients[0][0].f[lane] = dice.pick(wild);
        }
        for (const Isa isa : availableIsas()) {
            batch.run(isa, &texture, &sampler, 16);
            for (uint32_t lane = 0; lane < 16; ++lane) DOUBLES_EQUAL(0.5, batch.results[0].f[lane], 0.501);
        }
    }
}

TEST(Sample, ANullDescriptorReadsAsZero) {
    Dice dice(2);
    Image image(VK_FORMAT_R8G8B8A8_UNORM, 4, 4, dice);
    const Texture texture = image.texture(VK_IMAGE_VIEW_TYPE_2D), empty;
    for (const Isa isa : availableIsas()) {
        for (const Texture* source : {&texture, &empty, static_cast<const Texture*>(nullptr)}) {
            Batch batch;
            batch.results[3].f[5] = 1;
            batch.run(isa, source, source == &texture ? nullptr : &kTrilinear, 8);
            DOUBLES_EQUAL(0, batch.results[3].f[5], 0);
        }
    }
}

TEST(Sample, ResultsMayOverwriteTheCoordinates) {
    Dice dice(3);
    for (const VkFormat format : {VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R16G16_SFLOAT}) {
        Image image(format, 7, 5, dice);
        const Texture texture = image.texture(VK_IMAGE_VIEW_TYPE_2D);
        for (const Isa isa : availableIsas()) {
            Batch batch;
            batch.randomise(dice, texture, kTrilinear, kBatchLanes);
            batch.run(isa, &texture, &kTrilinear, kBatchLanes);
            kernelsFor(isa).sample(&texture, &kTrilinear, batch.request, kBatchLanes,
                                   {&batch.coordinates[1], &batch.coordinates[0], nullptr, nullptr});
            MEMCMP_EQUAL(&batch.results[0], &batch.coordinates[1], sizeof(Register));
            MEMCMP_EQUAL(&batch.results[1], &batch.coordinates[0], sizeof(Register));
        }
    }
}

TEST(Sample, AnisotropyAveragesAlongTheFootprintAndStaysSharpAcrossIt) {
    Dice dice(4);
    Image image({VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_TYPE_2D, {16, 16, 1}, 5}, dice);
    // Red has stripes along x, and green along y. The coarser levels are grey.
    clearImage(image.bound(), {{{0.5F, 0.5F, 0, 1}}}, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 5, 0, 1});
    for (uint32_t index = 0; index < 256; ++index) {
        uint8_t* texel = image.pixmap().texel(index % 16, index / 16);
        texel[0] = index / 16 % 2 ? 255 : 0;
        texel[1] = index % 2 ? 255 : 0;
    }
    const Texture texture = image.texture(VK_IMAGE_VIEW_TYPE_2D);
    Batch batch;
    batch.request.levelSource = LevelSource::Gradients;
    batch.coordinates[0].f[0] = 8.0F / 16;
    batch.coordinates[1].f[0] = 3.5F / 16;
    batch.gradients[0][0].f[0] = 8.0F / 16;
    batch.gradients[1][1].f[0] = 1.0F / 16;
    Sampler anisotropic = kTrilinear;
    anisotropic.maxAnisotropy = 8;
    for (const Isa isa : availableIsas()) {
        batch.run(isa, &texture, &kTrilinear, 1);
        DOUBLES_EQUAL(0.5, batch.results[0].f[0], 0.01);
        batch.run(isa, &texture, &anisotropic, 1);
        DOUBLES_EQUAL(1, batch.results[0].f[0], 0.01);
        DOUBLES_EQUAL(0.5, batch.results[1].f[0], 0.01);
    }
}

TEST(Sample, TheLevelQueryGivesTheLevelReadAndTheUnclampedDetail) {
    Dice dice(5);
    Image image({VK_FORMAT_R8_UNORM, VK_IMAGE_TYPE_2D, {32, 32, 1}, 3}, dice);
    const Texture texture = image.texture(VK_IMAGE_VIEW_TYPE_2D);
    Batch batch;
    batch.coordinates[0].f[1] = batch.coordinates[0].f[3] = 12.0F / 32;
    for (const Isa isa : availableIsas()) {
        kernelsFor(isa).queryLevel(&texture, &kTrilinear, batch.request, 4,
                                   {batch.results, batch.results + 1, nullptr, nullptr});
        DOUBLES_EQUAL(2, batch.results[0].f[2], 0);
        DOUBLES_EQUAL(std::log2(12), batch.results[1].f[2], 0.001);
    }
}

}  // namespace vitrine::raster::reference
