// What ends up on the display: transforms, scaling, alpha, formats, colour and damage. Most tests run on hardware that
// does the work and on hardware that leaves it to software, and expect one picture.
#include <cmath>

#include <cstdlib>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

using vitrine::kms::Rect;
using vitrine::kms::Transform;

std::vector<Hardware> bothKinds() { return {capableHardware(), plainHardware()}; }

VkSurfaceTransformFlagBitsKHR flagOf(uint32_t transform) { return VkSurfaceTransformFlagBitsKHR(1u << transform); }

VkExtent2D uprightExtent(uint32_t transform) {
    return transform & 1 ? VkExtent2D{kHeight, kWidth} : VkExtent2D{kWidth, kHeight};
}

// Red at the top left, green at the top right.
void showCorners(Rig& rig, Chain& chain, VkExtent2D extent) {
    chain.show(kBlack, {}, {{{{0, 0}, {4, 4}}, kRed}, {{{int32_t(extent.width) - 4, 0}, {4, 4}}, kGreen}});
    rig.advance(100 * kMillisecond);
}

// Corners count clockwise from the top left. A mirror swaps the two marks, and each quarter turn moves them on by one.
void checkCorners(Rig& rig, uint32_t transform) {
    const uint32_t xs[] = {0, kWidth - 1, kWidth - 1, 0}, ys[] = {0, 0, kHeight - 1, kHeight - 1};
    const uint32_t mirrored = transform / 4, red = (mirrored + transform) % 4, green = (1 - mirrored + transform) % 4;
    CHECK_COLOUR(kRed, rig.pixel(xs[red], ys[red]));
    CHECK_COLOUR(kGreen, rig.pixel(xs[green], ys[green]));
}

void checkNear(uint32_t expected, uint32_t actual) {
    for (const int shift : {0, 8, 16}) {
        if (std::abs(int((expected >> shift) & 0xff) - int((actual >> shift) & 0xff)) > 2)
            CHECK_COLOUR(expected, actual);
    }
}

// Exactly this rectangle of the display has the colour.
void checkArea(Rig& rig, uint32_t colour, const Rect& area) {
    const std::vector<uint32_t> pixels = rig.picture();
    uint32_t wrong = 0;
    for (uint32_t i = 0; i < kWidth * kHeight; ++i) {
        const bool inside = i % kWidth - area.x < area.width && i / kWidth - area.y < area.height;
        wrong += inside != ((pixels.at(i) | kBlack) == colour);
    }
    CHECK_EQUAL(0, wrong);
}

}  // namespace

TEST_GROUP(Transforms){};

TEST(Transforms, ASurfacesTransformIsAppliedByThePlaneOrInSoftware) {
    for (const Hardware& hardware : bothKinds()) {
        Rig rig(hardware);
        for (uint32_t transform = 0; transform < 8; ++transform) {
            Window window(rig, {.extent = uprightExtent(transform), .transform = flagOf(transform), .images = 2});
            Chain chain(window);
            showCorners(rig, chain, window.options.extent);
            checkCorners(rig, transform);
        }
    }
}

TEST(Transforms, APanelsOrientationIsReportedAndMadeUpFor) {
    for (uint32_t orientation = 1; orientation < 4; ++orientation) {
        Hardware hardware = plainHardware();
        hardware.monitors[0].orientation = Transform(orientation);
        Rig rig(hardware);
        Window window(rig, {.extent = uprightExtent(orientation)});
        VkSurfaceCapabilitiesKHR capabilities{};
        MUST(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, window.surface, &capabilities));
        CHECK_EQUAL(flagOf(orientation), capabilities.currentTransform);
        Chain upright(window);
        showCorners(rig, upright, window.options.extent);
        checkCorners(rig, orientation);

        // An application that has turned its picture itself gets it shown as it is.
        window.options.extent = {kWidth, kHeight};
        window.options.preTransform = capabilities.currentTransform;
        Chain turned(window, upright.swapchain);
        showCorners(rig, turned, window.options.extent);
        checkCorners(rig, 0);
    }
}

TEST(Transforms, APreTransformThatThePanelDoesNotNeedIsUndone) {
    constexpr uint32_t kInverses[] = {0, 3, 2, 1, 4, 5, 6, 7};
    Rig rig(plainHardware());
    for (uint32_t transform = 0; transform < 8; ++transform) {
        Window window(rig, {.extent = uprightExtent(transform), .images = 2, .preTransform = flagOf(transform)});
        Chain chain(window);
        showCorners(rig, chain, window.options.extent);
        checkCorners(rig, kInverses[transform]);
    }
}

TEST_GROUP(ScanoutPlans){};

TEST(ScanoutPlans, ScalingAndGravity) {
    constexpr VkPresentGravityFlagsKHR kMin = VK_PRESENT_GRAVITY_MIN_BIT_KHR, kMax = VK_PRESENT_GRAVITY_MAX_BIT_KHR,
                                       kCentre = VK_PRESENT_GRAVITY_CENTERED_BIT_KHR;
    const struct {
        VkPresentScalingFlagsKHR scaling;
        VkPresentGravityFlagsKHR x, y;
        VkExtent2D extent;
        Rect area;
    } cases[] = {
        {VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR, kMin, kMax, {40, 20}, {0, 100, 40, 20}},
        {VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR, kCentre, kCentre, {40, 200}, {140, 0, 40, 120}},
        {VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR, kMax, kMin, {40, 20}, {80, 0, 240, 120}},
        {VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR, kMin, kCentre, {160, 20}, {0, 40, 320, 40}},
        {VK_PRESENT_SCALING_STRETCH_BIT_KHR, kMin, kMin, {100, 50}, {0, 0, 320, 120}},
    };
    for (const Hardware& hardware : bothKinds()) {
        Rig rig(hardware);
        for (const auto& [scaling, x, y, extent, area] : cases) {
            const VkSwapchainPresentScalingCreateInfoKHR info{
                VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR, nullptr, scaling, x, y};
            Window window(rig, {.extent = extent, .images = 2, .next = &info});
            Chain chain(window);
            chain.show(kRed);
            rig.advance(100 * kMillisecond);
            checkArea(rig, kRed, area);
        }
    }
}

TEST(ScanoutPlans, EachPresentMayCropMoveAndScale) {
    for (const Hardware& hardware : bothKinds()) {
        for (const uint32_t plane : {0, 1}) {
            Rig rig(hardware);
            Window window(rig, {.plane = plane, .extent = {64, 32}, .images = 2});
            Chain chain(window);
            for (const Rect& area :
                 {Rect{10, 20, 16, 16}, Rect{200, 3, 16, 16}, Rect{30, 40, 48, 32}, Rect{7, 7, 16, 16}}) {
                const VkRect2D source{{16, 8}, {16, 16}}, destination{{area.x, area.y}, {area.width, area.height}};
                chain.show(kGreen, {.destination = destination, .source = source}, {{source, kRed}});
                rig.advance(100 * kMillisecond);
                checkArea(rig, kRed, area);
                CHECK_COLOUR(kBlack, rig.pixel(area.x - 1, area.y));
            }
        }
    }
}

TEST(ScanoutPlans, AnOverlayOrCursorComesAndGoesAboveThePrimaryUnlessItIsPersistent) {
    for (const Hardware& hardware : bothKinds()) {
        auto [rig, window, chain, vblank, period] = Stage({}, hardware);
        chain.show(kBlue);
        for (const bool persistent : {false, true}) {
            Window topWindow(rig, {.plane = persistent ? 1 : uint32_t(rig.planes().size()) - 1, .extent = {16, 16}});
            std::optional<Chain> top(std::in_place, topWindow);
            top->show(kRed, {.destination = VkRect2D{{50, 60}, {16, 16}}, .persistent = persistent});
            rig.advance(100 * kMillisecond);
            checkArea(rig, kRed, {50, 60, 16, 16});
            CHECK_COLOUR(kBlue, rig.pixel(66, 60));
            top.reset();
            rig.advance(100 * kMillisecond);
            CHECK_COLOUR(persistent ? kRed : kBlue, rig.pixel(50, 60));
        }
    }
}

TEST_GROUP(Colour){};

TEST(Colour, EveryAlphaModeBlendsOverThePlaneBelow) {
    const struct {
        VkDisplayPlaneAlphaFlagBitsKHR mode;
        uint32_t drawn, seen;
    } cases[] = {{VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR, 0x40ff0000, kRed},
                 {VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR, 0x10ff0000, 0xff4000bf},
                 {VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR, 0x80ff0000, 0xff80007f},
                 {VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR, 0x80400000, 0xff40007f}};
    for (const Hardware& hardware : bothKinds()) {
        auto [rig, window, chain, vblank, period] = Stage({}, hardware);
        chain.show(kBlue);
        for (const auto& [mode, drawn, seen] : cases) {
            Window topWindow(rig, {.plane = 1, .alphaMode = mode, .globalAlpha = 0.25f, .images = 2});
            Chain top(topWindow);
            top.show(drawn);
            rig.advance(100 * kMillisecond);
            checkNear(seen, rig.pixel());
        }
    }
}

TEST(Colour, EveryOfferedFormatShowsItsChannelsInTheRightPlaces) {
    for (const Hardware& hardware : bothKinds()) {
        Rig rig(hardware);
        Window window(rig, {.images = 2});
        for (const VkSurfaceFormatKHR& format :
             listOf<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, rig.gpu, window.surface)) {
            // Video cannot be drawn, and has tests of its own.
            if (format.format >= VK_FORMAT_G8B8G8R8_422_UNORM) continue;
            window.options.format = format.format;
            Chain chain(window);
            showCorners(rig, chain, window.options.extent);
            checkCorners(rig, 0);
        }
    }
}

TEST(Colour, TheColourSpaceAndHdrMetadataReachTheConnectorWithTheNextPresent) {
    Hardware hardware = capableHardware();
    hardware.monitors[0].hdr = true;
    auto [rig, window, chain, vblank, period] =
        Stage({.format = VK_FORMAT_A2R10G10B10_UNORM_PACK32, .colourSpace = VK_COLOR_SPACE_HDR10_ST2084_EXT}, hardware);
    STRCMP_EQUAL("BT2020_RGB", rig.screen().colourSpace);
    const VkHdrMetadataEXT metadata{
        .sType = VK_STRUCTURE_TYPE_HDR_METADATA_EXT, .maxLuminance = 1000, .maxContentLightLevel = 800};
    vkSetHdrMetadataEXT(rig.device, 1, &chain.swapchain, &metadata);
    rig.advance(kSecond);
    CHECK_EQUAL(0, rig.screen().hdr.hdmi_metadata_type1.max_cll);
    chain.show(kRed);
    rig.advance(kSecond);
    CHECK_EQUAL(800, rig.screen().hdr.hdmi_metadata_type1.max_cll);

    window.options.colourSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
    Chain ordinary(window, chain.swapchain);
    ordinary.show(kRed);
    rig.advance(kSecond);
    STRCMP_EQUAL("Default", rig.screen().colourSpace);
}

TEST(Colour, DitheringKeepsTheMeanOfEverySquareAndLeavesBlackAndWhite) {
    const ScopedSetting setting("VITRINE_DITHER", "on");
    auto [rig, window, chain, vblank, period] = Stage();
    std::vector<Patch> greys;
    for (uint32_t grey = 0; grey < 256; ++grey) {
        greys.push_back({{{int32_t(grey % 64 * 5), int32_t(grey / 64 * 5)}, {5, 5}}, kBlack | grey * 0x010101});
    }
    chain.show(kBlack, {}, greys);
    rig.advance(period);
    const std::vector<uint32_t> picture = rig.picture();
    for (const Patch& patch : greys) {
        const uint32_t grey = patch.colour & 0xff;
        for (const int shift : {0, 8, 16}) {
            uint32_t sum = 0;
            for (uint32_t i = 0; i < 16; ++i) {
                const uint32_t pixel = picture[(patch.area.offset.y + i / 4) * kWidth + patch.area.offset.x + i % 4];
                const uint32_t value = pixel >> shift & 0xff, steps = shift == 8 ? 63 : 31;
                DOUBLES_EQUAL(std::round(value * steps / 255.0) * 255 / steps, value, 0.5);  // widened from RGB565
                sum += value;
            }
            DOUBLES_EQUAL(grey, sum / 16.0, grey % 255 ? 1.5 : 0);
        }
    }
}

TEST_GROUP(DamageClips){};

TEST(DamageClips, AreTheTilesThatChangedSinceTheFrameThatWasLastShown) {
    auto [rig, window, chain, vblank, period] = Stage({.mode = VK_PRESENT_MODE_MAILBOX_KHR});
    const Patch first{{{130, 40}, {4, 4}}, kRed}, second{{{130, 70}, {4, 4}}, kGreen},
        third{{{300, 70}, {4, 4}}, kBlue};
    chain.show(kBlack, {}, {first});
    rig.advance(period);
    CHECK(rig.screen().damageBounds == (Rect{128, 32, 128, 32}));
    chain.show(kBlack, {}, {first, second});  // dropped, but its change is part of the next
    chain.show(kBlack, {}, {first, second, third});
    rig.advance(period);
    CHECK(rig.screen().damageBounds == (Rect{128, 64, 192, 32}));
}

TEST(DamageClips, TheApplicationsOwnArePassedOnAndFollowASoftwareTransform) {
    const VkRectLayerKHR rect{{10, 20}, {30, 5}};
    const VkPresentRegionKHR region{1, &rect};
    const VkPresentRegionsKHR regions{VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, nullptr, 1, &region};
    for (const uint32_t transform : {0, 2}) {
        auto [rig, window, chain, vblank, period] = Stage({.transform = flagOf(transform)}, plainHardware());
        chain.show(kBlack, {.next = &regions}, {{{rect.offset, rect.extent}, kRed}});
        rig.advance(period);
        const Rect expected = transform ? Rect{280, 95, 30, 5} : Rect{10, 20, 30, 5};
        CHECK(rig.screen().damageBounds == expected);
        checkArea(rig, kRed, expected);
    }
}

TEST_GROUP(ScanoutMemory){};

TEST(ScanoutMemory, OnlyChangedTilesAreCopiedIntoIt) {
    auto [rig, window, chain, vblank, period] = Stage({.transform = flagOf(2), .images = 2}, plainHardware());
    for (int i = 0; i < 2; ++i) {
        chain.show(kBlack);
        rig.advance(period);
    }
    // A mark that no frame has: it stays wherever nothing is written.
    for (uint32_t i = 0; i < 2; ++i) std::fill_n(rig.card.bufferMemory(i).data(), 4, 0xff);
    chain.show(kBlack, {}, {{{{0, 0}, {1, 1}}, kRed}});
    rig.advance(period);
    CHECK_COLOUR(kRed, rig.pixel(kWidth - 1, kHeight - 1));
    CHECK_COLOUR(kWhite, rig.pixel(0, 0));
}

TEST(ScanoutMemory, AnOddWidthLeavesThePaddingAlone) {
    constexpr uint32_t kOddWidth = 1366, kPitch = 5504;
    Hardware hardware = plainHardware();
    hardware.monitors[0].mode = {kOddWidth, 64, 60'000};
    for (const uint32_t transform : {0, 2}) {
        auto [rig, window, chain, vblank, period] = Stage({.transform = flagOf(transform), .images = 2}, hardware);
        for (int i = 0; i < 2; ++i) {
            chain.show(kWhite);
            rig.advance(period);
        }
        CHECK_COLOUR(kWhite, rig.pixel(kOddWidth - 1, 63));
        const std::span<uint8_t> memory = rig.card.bufferMemory(0);
        uint32_t wrong = 0;
        for (uint32_t i = 0; i < 64 * kPitch; i += 4) wrong += (memory[i] == 0xff) != (i % kPitch < 4 * kOddWidth);
        CHECK_EQUAL(0, wrong);
    }
}

}  // namespace wsi_test
