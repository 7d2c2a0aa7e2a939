// Video as a texture, against the specification's equations in doubles.
#include <cmath>

#include "tests/dice.h"
#include "tests/runtime/fixture.h"
#include "tests/yuv.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr VkExtent2D kVideo{46, 38};

struct Samples {
    uint32_t width, height;
    std::vector<uint8_t> bytes;

    Samples(uint32_t across, uint32_t down, Dice& dice) : width(across), height(down), bytes(size_t(across) * down) {
        // Near enough to each other that seven bits of weight decide no more than a step.
        for (uint8_t& byte : bytes) byte = uint8_t(90 + dice.below(70));
    }

    // In texels, clamped to the edge.
    double at(double u, double v, VkFilter filter) const {
        const auto texel = [&](double x, double y) {
            return bytes[std::clamp(int(y), 0, int(height) - 1) * width + std::clamp(int(x), 0, int(width) - 1)];
        };
        if (filter == VK_FILTER_NEAREST) return texel(u, v);
        const double x = std::floor(u - 0.5), y = std::floor(v - 0.5);
        const auto row = [&](double index) { return std::lerp(texel(x, index), texel(x + 1, index), u - 0.5 - x); };
        return std::lerp(row(y), row(y + 1), v - 0.5 - y);
    }
};

class Video {
public:
    Video(Gpu& gpu, VkFormat format)
        : gpu_(gpu), format_(format), rowsShared_(format == VK_FORMAT_G8B8G8R8_422_UNORM ? 1 : 2) {
        image_ = gpu.create(vkCreateImage, vkDestroyImage,
                            {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                             nullptr,
                             0,
                             VK_IMAGE_TYPE_2D,
                             format,
                             {kVideo.width, kVideo.height, 1},
                             1,
                             1,
                             VK_SAMPLE_COUNT_1_BIT,
                             VK_IMAGE_TILING_OPTIMAL,
                             VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(gpu.device, image_, &needs);
        VkDeviceMemory memory =
            gpu.create(vkAllocateMemory, vkFreeMemory, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size});
        require(vkBindImageMemory(gpu.device, image_, memory, 0));
        decodeFrame();
    }

    void decodeFrame() {
        planes_ = {{kVideo.width, kVideo.height, dice_},
                   {kVideo.width / 2, kVideo.height / rowsShared_, dice_},
                   {kVideo.width / 2, kVideo.height / rowsShared_, dice_}};
        const std::vector<uint8_t>&luma = planes_[0].bytes, &blue = planes_[1].bytes, &red = planes_[2].bytes;
        std::vector<uint8_t> pairs, packed;
        for (size_t i = 0; i < blue.size(); ++i) {
            pairs.insert(pairs.end(), {blue[i], red[i]});
            packed.insert(packed.end(), {luma[2 * i], blue[i], luma[2 * i + 1], red[i]});
        }
        if (rowsShared_ == 1) return upload(VK_IMAGE_ASPECT_COLOR_BIT, packed, planes_[0]);
        const bool hasPairs = format_ == VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
        upload(VK_IMAGE_ASPECT_PLANE_0_BIT, luma, planes_[0]);
        upload(VK_IMAGE_ASPECT_PLANE_1_BIT, hasPairs ? pairs : blue, planes_[1]);
        if (!hasPairs) upload(VK_IMAGE_ASPECT_PLANE_2_BIT, red, planes_[2]);
    }

    // The fixture's layout has no immutable sampler, which Vulkan asks for and Vitrine does not need.
    VkDescriptorSet describe(VkSamplerYcbcrConversionCreateInfo coding) {
        coding.sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO;
        coding.format = format_;
        const VkSamplerYcbcrConversionInfo named{
            VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO, nullptr,
            gpu_.create(vkCreateSamplerYcbcrConversionKHR, vkDestroySamplerYcbcrConversionKHR, coding)};
        const VkDescriptorImageInfo image{gpu_.create(vkCreateSampler, vkDestroySampler,
                                                      {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                                       &named,
                                                       0,
                                                       coding.chromaFilter,
                                                       coding.chromaFilter,
                                                       {},
                                                       VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                                       VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE}),
                                          gpu_.create(vkCreateImageView, vkDestroyImageView,
                                                      {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                                       &named,
                                                       0,
                                                       image_,
                                                       VK_IMAGE_VIEW_TYPE_2D,
                                                       format_,
                                                       {},
                                                       {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}}),
                                          VK_IMAGE_LAYOUT_GENERAL};
        VkDescriptorSet set = gpu_.descriptors({});
        const VkWriteDescriptorSet write{
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,    nullptr, set, Gpu::kTextureBinding, 0, 1,
            VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, &image};
        vkUpdateDescriptorSets(gpu_.device, 1, &write, 0, nullptr);
        return set;
    }

    // Y, Cb and Cr at a place in luma texels.
    Triple at(double u, double v, const VkSamplerYcbcrConversionCreateInfo& coding) const {
        const VkFilter filter = coding.chromaFilter;
        const auto halved = [&](double place, VkChromaLocation location) {
            return (place + (filter == VK_FILTER_LINEAR && location == VK_CHROMA_LOCATION_COSITED_EVEN ? 0.5 : 0)) / 2;
        };
        const double s = halved(u, coding.xChromaOffset), t = rowsShared_ == 1 ? v : halved(v, coding.yChromaOffset);
        return {planes_[0].at(u, v, filter), planes_[1].at(s, t, filter), planes_[2].at(s, t, filter)};
    }

private:
    void upload(VkImageAspectFlags aspect, const std::vector<uint8_t>& bytes, const Samples& size) {
        const VkBufferImageCopy whole{0, 0, 0, {aspect, 0, 0, 1}, {}, {size.width, size.height, 1}};
        VkBuffer staging = gpu_.buffer(bytes.size(), bytes.data()).buffer;
        vkCmdCopyBufferToImage(gpu_.begin(), staging, image_, VK_IMAGE_LAYOUT_GENERAL, 1, &whole);
        gpu_.finish();
    }

    Gpu& gpu_;
    VkFormat format_;
    uint32_t rowsShared_;
    VkImage image_;
    Dice dice_{1};
    std::vector<Samples> planes_;
};

class Player {
public:
    explicit Player(VkExtent2D extent) : target_(gpu.image({extent})) {}

    // The greatest error of any colour value, in steps of 1/255.
    double play(const Video& video, VkDescriptorSet set, const VkSamplerYcbcrConversionCreateInfo& coding,
                const std::function<Triple(const Triple&)>& decode) {
        gpu.begin();
        gpu.beginRendering(target_, &kClearBlack.color);
        gpu.draw(pipeline_, {}, set);
        vkCmdEndRendering(gpu.commands);
        gpu.finish();
        const auto [width, height] = target_.extent;
        double worst = 0;
        size_t index = 0;
        for (const uint32_t pixel : gpu.read(target_)) {
            const size_t x = index % width, y = index++ / width;
            const Triple wanted = decode(
                video.at((double(x) + 0.5) * kVideo.width / width, (double(y) + 0.5) * kVideo.height / height, coding));
            for (int i = 0; i < 3; ++i) worst = std::max(worst, std::fabs(wanted[i] - (pixel >> 8 * i & 0xff)));
            worst = std::max(worst, 255.0 - (pixel >> 24));
        }
        return worst;
    }

    double play(Video& video, const VkSamplerYcbcrConversionCreateInfo& coding, VkDescriptorSet set = {}) {
        const YuvEquations equations(coding.ycbcrModel, coding.ycbcrRange);
        return play(video, set ? set : video.describe(coding), coding,
                    [&](const Triple& yuv) { return equations.decode(yuv); });
    }

    Gpu gpu{{.deviceExtensions = {VK_KHR_SAMPLER_YCBCR_CONVERSION_EXTENSION_NAME}}};

private:
    TestImage target_;
    VkPipeline pipeline_ = gpu.pipeline({.textured = true});
};

constexpr double kTolerance = 2;

}  // namespace

TEST_GROUP(Ycbcr){};

TEST(Ycbcr, EveryFormatMatrixRangeAndSitingOnEveryPath) {
    for (const char* disabled : {"", "row-sampling", "row-shading"}) {
        const ScopedSetting path("VITRINE_DISABLE", disabled);
        for (const VkExtent2D extent : {kVideo, VkExtent2D{71, 45}}) {
            Player player(extent);
            uint32_t count = 0;
            for (const VkFormat format : kYuvFormats) {
                Video video(player.gpu, format);
                for (const auto model : kYuvModels) {
                    for (const auto range : kYuvRanges) {
                        // Scaled, the nearest filter meets ties that either neighbour may win.
                        const bool nearest = ++count % 5 == 0 && extent.width == kVideo.width;
                        const double error =
                            player.play(video, {.ycbcrModel = model,
                                                .ycbcrRange = range,
                                                .xChromaOffset = VkChromaLocation(count & 1),
                                                .yChromaOffset = VkChromaLocation(count >> 1 & 1),
                                                .chromaFilter = nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR});
                        DOUBLES_EQUAL_TEXT(0, error, kTolerance, (std::to_string(count) + disabled).c_str());
                    }
                }
            }
        }
    }
}

TEST(Ycbcr, ANewFrameIsDrawnThroughTheSameView) {
    for (const VkFormat format : kYuvFormats) {
        Player player(kVideo);
        Video video(player.gpu, format);
        const VkSamplerYcbcrConversionCreateInfo coding{.ycbcrModel = kYuvModels[0]};
        VkDescriptorSet set = video.describe(coding);
        for (int frame = 0; frame < 3; ++frame, video.decodeFrame())
            DOUBLES_EQUAL(0, player.play(video, coding, set), kTolerance);
    }
}

TEST(Ycbcr, ASwizzleTurnsNv12IntoNv21AndTheIdentityModelConvertsNothing) {
    Player player(kVideo);
    Video video(player.gpu, VK_FORMAT_G8_B8R8_2PLANE_420_UNORM);
    VkSamplerYcbcrConversionCreateInfo coding{};
    const auto asStored = [](const Triple& yuv) { return Triple{yuv[2], yuv[0], yuv[1]}; };
    DOUBLES_EQUAL(0, player.play(video, video.describe(coding), coding, asStored), 0);

    coding = {.ycbcrModel = kYuvModels[1], .components = {.r = VK_COMPONENT_SWIZZLE_B, .b = VK_COMPONENT_SWIZZLE_R}};
    const YuvEquations equations(coding.ycbcrModel, coding.ycbcrRange);
    const auto swapped = [&](const Triple& yuv) { return equations.decode({yuv[0], yuv[2], yuv[1]}); };
    DOUBLES_EQUAL(0, player.play(video, video.describe(coding), coding, swapped), kTolerance);
}

TEST(Ycbcr, AFormatThatIsNotVideoIsRefusedWithThoseThatAre) {
    Gpu gpu;
    const VkSamplerYcbcrConversionCreateInfo info{VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO, nullptr,
                                                  VK_FORMAT_G16_B16R16_2PLANE_420_UNORM};
    VkSamplerYcbcrConversion conversion;
    LONGS_EQUAL(VK_ERROR_FORMAT_NOT_SUPPORTED, vkCreateSamplerYcbcrConversion(gpu.device, &info, nullptr, &conversion));
    CHECK(conversion == VK_NULL_HANDLE);
    STRCMP_CONTAINS("8-bit 4:2:0", gpu.messages().c_str());
}

}  // namespace vitrine::test
