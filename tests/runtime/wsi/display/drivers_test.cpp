// Models of real drivers, and Vitrine's own functions, through the public API.
#include <cmath>
#include <map>

#include "runtime/include/vitrine/display.h"
#include "tests/kms/backlight_folder.h"
#include "tests/kms/models.h"
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

Hardware model(const std::string& name) { return vitrine::kms::test::smallModel(name, kWidth, kHeight); }

VkDisplayPlaneAlphaFlagsKHR alphaModes(const Rig& rig, uint32_t plane) {
    VkDisplayPlaneCapabilitiesKHR capabilities{};
    MUST(vkGetDisplayPlaneCapabilitiesKHR(rig.gpu, rig.mode().displayMode, rig.planes().at(plane), &capabilities));
    return capabilities.supportedAlpha;
}

}  // namespace

TEST_GROUP(Drivers){};

TEST(Drivers, TheLowestPlaneOfEveryModelShowsAPictureIn32And16Bits) {
    for (const std::string& name : vitrine::kms::test::modelNames()) {
        Rig rig(model(name));
        for (const VkFormat format : {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16}) {
            Window window(rig, {.format = format});
            Chain chain(window);
            chain.show(kGreen, {}, {{{{8, 8}, {4, 4}}, kRed}});
            rig.advance(kSecond / 10);
            CHECK_TEXT(rig.pixel(kWidth - 1, kHeight - 1) == kGreen && rig.pixel(9, 9) == kRed, name.c_str());
        }
    }
}

TEST(Drivers, PlanesWithStraightAlphaOfferOnlyWhatComesOutRight) {
    constexpr VkDisplayPlaneAlphaFlagsKHR kPerPixel =
        VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR | VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR;
    for (const char* name : {"sun8i", "ipuv3"}) {
        const Rig rig(model(name));
        CHECK_EQUAL(0u, alphaModes(rig, uint32_t(rig.planes().size() - 1)) & kPerPixel);
    }
    Stage stage({}, model("ltdc"));
    CHECK_EQUAL(VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR, alphaModes(stage.rig, 1) & kPerPixel);
    Window window(stage.rig, {.plane = 1, .alphaMode = VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR});
    VkSurfaceCapabilitiesKHR capabilities{};
    MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(stage.rig.gpu, window.surface, &capabilities));
    CHECK_FALSE(capabilities.supportedCompositeAlpha & VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR);
    Chain overlay(window);
    stage.chain.show(kBlue);
    overlay.show(0x80ff0000);
    stage.rig.advance(kSecond / 10);
    CHECK_COLOUR(0xff80007f, stage.rig.pixel());
}

TEST(Drivers, AZoomOnIpuv3NeedsNoModesetAndSoonStopsHidingThePlane) {
    auto [rig, window, chain, vblank, period] = Stage({}, model("ipuv3"));
    chain.show(kBlue);
    Window above(rig, {.plane = 1, .extent = {32, 32}});
    Chain overlay(above);
    for (uint32_t frame = 0; frame < 12; ++frame) {
        const uint32_t side = 40 + 4 * frame;
        const uint64_t flips = rig.screen().flips;
        overlay.show(kGreen, {.destination = VkRect2D{{10, 10}, {side, side}}});
        rig.advance(3 * period);
        CHECK_COLOUR(kGreen, rig.pixel(9 + side, 9 + side));
        CHECK_COLOUR(kBlue, rig.pixel(10 + side, 10 + side));
        if (frame >= 2) CHECK_EQUAL(flips + 1, rig.screen().flips);
    }
    CHECK_EQUAL(1u, rig.screen().modesets);
}

TEST(Drivers, MailboxOnTilcdcKeepsAMarginThatWorks) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_MAILBOX_KHR}, model("tilcdc"));
    const auto race = [&rig = rig, &chain = chain, period = period](uint32_t cycles) {
        const uint64_t before = rig.screen().flips;
        for (uint32_t frame = 0; frame < 2 * cycles; ++frame) {
            MUST(chain.present(chain.acquire(), {.stages = 0}));
            rig.advance(period / 2);
        }
        return rig.screen().flips - before;
    };
    race(300);
    CHECK(race(600) >= 599);
}

TEST_GROUP(OwnFunctions){};

TEST(OwnFunctions, BrightnessIsSetReadAndPutBack) {
    const vitrine::kms::test::BacklightFolder backlight;
    float level = 0;
    {
        const ScopedSetting setting("VITRINE_BACKLIGHT", backlight.path.c_str());
        const Rig rig(model("mxsfb"));
        MUST(vitrine_get_display_brightness(rig.display(), &level));
        DOUBLES_EQUAL(0.75, level, 1e-6);
        for (const auto& [wanted, step] :
             {std::pair{1.f, 200}, std::pair{0.f, 0}, std::pair{0.001f, 1}, std::pair{0.25f, 50}}) {
            MUST(vitrine_set_display_brightness(rig.display(), wanted));
            CHECK_EQUAL(step, backlight.brightness());
        }
        for (const float wrong : {-0.1f, 50.f, NAN})
            CHECK_RESULT(VK_ERROR_UNKNOWN, vitrine_set_display_brightness(rig.display(), wrong));
        CHECK_EQUAL(50, backlight.brightness());
    }
    CHECK_EQUAL(150, backlight.brightness());
    const Rig without;
    CHECK_RESULT(VK_ERROR_FEATURE_NOT_PRESENT, vitrine_get_display_brightness(without.display(), &level));
    CHECK_RESULT(VK_ERROR_FEATURE_NOT_PRESENT, vitrine_set_display_brightness(without.display(), 1));
}

TEST(OwnFunctions, TheReportNamesTheKernelTheDriverItsQuirksAndItsProperties) {
    using Lines = std::map<std::string, std::string>;
    Lines lines;
    const Rig rig(model("ipuv3"));
    const auto collect = [](void* context, uint32_t, const char* key, const char* value) {
        (*static_cast<Lines*>(context))[key] = value ? value : "";
    };
    MUST(vitrine_report_cards(rig.gpu, collect, &lines));
    STRCMP_CONTAINS("Linux", lines["kernel"].c_str());
    STRCMP_EQUAL("imx-drm", lines["driver"].c_str());
    STRCMP_EQUAL("resize-is-modeset, unknown-alpha", lines["quirks"].c_str());
    STRCMP_CONTAINS("NV12", lines["formats"].c_str());
    STRCMP_EQUAL("1 (0 to 1)", lines["zpos"].c_str());
}

}  // namespace wsi_test
