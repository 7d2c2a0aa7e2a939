// Y'CbCr swapchains, on planes that convert and on planes that do not.
#include "tests/runtime/wsi/video.h"

#include <cmath>

#include "runtime/resources/presentable_memory.h"
#include "tests/runtime/wsi/rig.h"
#include "tests/yuv.h"

namespace wsi_test {
namespace {

using vitrine::test::kYuvFormats;
using vitrine::test::Triple;
using vitrine::test::YuvEquations;

constexpr uint32_t kBars = 8;

// The usual bars, at three quarters of full brightness.
Triple barColour(uint32_t bar) { return {bar & 2 ? 0.0 : 191.0, bar & 4 ? 0.0 : 191.0, bar & 1 ? 0.0 : 191.0}; }

void paintBars(VideoChain& video, VkExtent2D extent, const YuvEquations& equations) {
    for (uint32_t x = 0; x < extent.width; ++x) {
        const Triple yuv = equations.encode(barColour(x * kBars / extent.width));
        for (uint32_t y = 0; y < extent.height; ++y)
            video.setPixel(x, y, std::lround(yuv[0]), std::lround(yuv[1]), std::lround(yuv[2]));
    }
}

void checkBars(Rig& rig) {
    const std::vector<uint32_t> picture = rig.picture();
    for (uint32_t bar = 0; bar < kBars; ++bar) {
        for (const uint32_t y : {0u, kHeight / 2, kHeight - 1}) {
            const uint32_t pixel = picture.at(y * kWidth + (2 * bar + 1) * kWidth / (2 * kBars));
            for (int channel = 0; channel < 3; ++channel)
                DOUBLES_EQUAL(barColour(bar)[channel], pixel >> (16 - 8 * channel) & 0xff, 2);
        }
    }
}

Hardware videoHardware() {
    Hardware hardware = capableHardware();
    hardware.formats = vitrine::kms::kRgbFormats | vitrine::kms::kYuvFormats;
    return hardware;
}

const YuvEquations kStandardDefinition(VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601, VK_SAMPLER_YCBCR_RANGE_ITU_NARROW);

}  // namespace

TEST_GROUP(Video){};

TEST(Video, BarsAreRightInEveryFormatMatrixAndRangeByPlaneAndInSoftware) {
    for (const Hardware& hardware : {videoHardware(), plainHardware()}) {
        Rig rig(hardware);
        for (uint32_t index = 0; index < 3 * 3 * 2 * 3; ++index) {
            const VkExtent2D extents[] = {{kWidth, kHeight}, {122, 50}, {131, 45}};
            const VkSamplerYcbcrConversionCreateInfo coding{
                .sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
                .ycbcrModel = vitrine::test::kYuvModels[index / 3 % 3],
                .ycbcrRange = vitrine::test::kYuvRanges[index / 9 % 2]};
            const VkExtent2D extent = extents[index / 18];
            Window window(rig, {.extent = extent, .images = 2, .format = kYuvFormats[index % 3], .next = &coding});
            VideoChain video(window, 2 * (index % 4));
            paintBars(video, extent, {coding.ycbcrModel, coding.ycbcrRange});
            MUST(video.chain().present(video.upload()));
            rig.advance(kSecond / 10);
            checkBars(rig);
        }
    }
}

TEST(Video, APlaneThatTakesTheFormatGetsTheUploadInItsOwnBuffer) {
    for (const VkFormat format : kYuvFormats) {
        Rig rig(videoHardware());
        Window window(rig, {.images = 2, .format = format});
        VideoChain video(window);
        MUST(video.chain().present(video.upload()));
        rig.advance(kSecond / 10);
        const vitrine::PresentableMemory& first = *vitrine::presentableMemory(video.chain().swapchain, 0);
        CHECK(first.isDirect(0));

        // Reading it, or writing a part, moves the swapchain to cached memory and loses nothing.
        paintBars(video, {kWidth, kHeight}, kStandardDefinition);
        const std::vector<uint8_t> bars(video.bytes().begin(), video.bytes().end());
        const uint32_t image = video.upload();
        std::fill(video.bytes().begin(), video.bytes().end(), 0);
        video.download(image);
        CHECK(std::equal(bars.begin(), bars.end(), video.bytes().begin()));
        MUST(video.chain().present(image));
        rig.advance(kSecond / 10);
        checkBars(rig);
        MUST(video.chain().present(video.upload(3)));
        rig.advance(kSecond / 10);
        CHECK_FALSE(first.isDirect(0));
        checkBars(rig);
    }
}

TEST(Video, UntaggedHighDefinitionIsBt709) {
    Rig rig(plainHardware());
    const VkExtent2D extent{1280, 16};
    Window window(rig, {.extent = extent, .images = 2, .format = kYuvFormats[0]});
    VideoChain video(window);
    paintBars(video, extent, {VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709, VK_SAMPLER_YCBCR_RANGE_ITU_NARROW});
    MUST(video.chain().present(video.upload()));
    rig.advance(kSecond / 10);
    checkBars(rig);
}

TEST(Video, DrawingIntoItAndModelsWithoutAMatrixAreRefused) {
    Rig rig;
    const Window window(rig, {.format = kYuvFormats[0]});
    VkSwapchainCreateInfoKHR info = window.swapchainInfo();
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain));
    const VkSamplerYcbcrConversionCreateInfo identity{VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO};
    info.pNext = &identity;
    info.imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    CHECK_RESULT(VK_ERROR_INITIALIZATION_FAILED, vkCreateSwapchainKHR(rig.device, &info, nullptr, &swapchain));
}

TEST(Video, TimedFramesKeepTheirCadenceUnderAnInterfaceThatMakesEveryVblank) {
    for (uint32_t variant = 0; variant < 6; ++variant) {
        constexpr uint64_t kRates[] = {24, 25, 30}, kCycles = 120;
        const uint64_t rate = kRates[variant % 3];
        Hardware hardware = videoHardware();
        hardware.vblank = variant < 3;
        auto [rig, window, chain, vblank, period] = Stage({.plane = 1, .images = 3}, hardware);
        Window below(rig, {.images = 3, .format = kYuvFormats[0]});
        VideoChain video(below);
        // A little more than the exact time keeps the targets off the halves of cycles.
        const auto cyclesBefore = [&](uint64_t frame) { return 2 + double(frame * 60) / double(rate) + 0.05; };
        uint64_t frames = 0;
        for (uint64_t cycle = 0; cycle < kCycles; ++cycle, rig.advance(period)) {
            if (cyclesBefore(frames) < double(cycle + 3)) {
                MUST(video.chain().present(video.upload(),
                                           {.target = vblank + uint64_t(cyclesBefore(frames++) * double(period)),
                                            .flags = VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT}));
            }
            chain.show(kRed);
        }
        rig.advance(4 * period);
        const std::vector<Timing> interface = chain.timings(), shown = video.chain().timings();
        CHECK(interface.size() == kCycles && shown.size() == frames && frames >= 2 * rate);
        for (uint64_t cycle = 0; cycle < kCycles; ++cycle)
            CHECK_TIME(vblank + (cycle + 1) * period, interface[cycle].shown);
        for (uint64_t frame = 0; frame < frames; ++frame)
            CHECK_TIME(vblank + std::llround(cyclesBefore(frame)) * period, shown[frame].shown);
    }
}

}  // namespace wsi_test
