#include "runtime/settings/settings.h"

#include <CppUTest/TestHarness.h>

#include <string>
#include <vector>

#include "kms/formats/quirks.h"

namespace vitrine {
namespace {

Settings accepted(std::vector<const char*> environment) {
    environment.push_back(nullptr);
    Settings settings;
    SettingsError error;
    CHECK_TEXT(readSettings(environment.data(), settings, error), error.message);
    return settings;
}

std::string refusal(const std::string& variable) {
    const char* environment[] = {"PATH=/bin", variable.c_str(), nullptr};
    Settings settings;
    SettingsError error;
    CHECK_FALSE_TEXT(readSettings(environment, settings, error), variable.c_str());
    return error.message;
}

void checkMode(uint32_t width, uint32_t height, uint32_t millihertz, const kms::ModeRequest& mode) {
    CHECK_EQUAL(width, mode.width);
    CHECK_EQUAL(height, mode.height);
    CHECK_EQUAL(millihertz, mode.millihertz);
}

}  // namespace

TEST_GROUP(Settings){};

TEST(Settings, AnEmptyValueIsTheDefaultAndOtherNamesAreNotOurs) {
    const Settings settings =
        accepted({"VITRINE_DISPLAY=", "VITRINE_THREADS=\"\"", "VISUAL=vi", "VITRINE_DIR=/usr", "", "="});
    CHECK(settings.virtualDisplayCount == 0 && !settings.card[0] && settings.threads == 0);
    CHECK(settings.log == LogSetting::Warning && !settings.kms.orientation && !settings.variableRefresh);
}

TEST(Settings, ModesAreReadAsPeopleTypeThem) {
    for (const char* text :
         {"VITRINE_MODE=1280x720@59.94", "VITRINE_MODE= \"1280X720@59,94\"\r", "VITRINE_MODE='1280 x 720 @ 59.9401 Hz'",
          "VITRINE_MODE=\u201c1280\u00d7720@59.940hz\u201d", "VITRINE_MODE =1280*720@59.9396\u00a0"}) {
        checkMode(1280, 720, 59'940, accepted({text}).kms.mode);
    }
    checkMode(8192, 1, 0, accepted({"VITRINE_MODE=8192x1"}).kms.mode);
    checkMode(0, 0, 0, accepted({"VITRINE_MODE=Auto"}).kms.mode);
}

TEST(Settings, ModesAreReadAsOtherToolsPrintThem) {
    const auto mode = [](const std::string& value) { return accepted({("VITRINE_MODE=" + value).c_str()}).kms.mode; };
    for (const char* value : {"1280x720p60", "720p60", "720P@60", "1280x720-60", "1280x720_60.00", "1280x720M@60",
                              "1280x720MR-32@60", "1280x720-24@60", "1280x720 60Hz"}) {
        checkMode(1280, 720, 60'000, mode(value));
    }
    for (const char* value : {"720p", "1280x720p", "1280x720-16", "1280x720R"}) checkMode(1280, 720, 0, mode(value));
    checkMode(1920, 1080, 23'976, mode("1080p23.976"));
    checkMode(720, 576, 50'000, mode("576p50"));
    checkMode(1920, 1080, 24'000, mode("1920x1080-24Hz"));
}

TEST(Settings, AConnectorMayBeNamedAsInSysfs) {
    for (const char* text : {"VITRINE_CONNECTOR=card0-HDMI-A-1", "VITRINE_CONNECTOR=/sys/class/drm/card12-HDMI-A-1/"})
        STRCMP_EQUAL("HDMI-A-1", accepted({text}).connector);
}

TEST(Settings, ANegativeRotationIsAnticlockwise) {
    for (const char* text : {"VITRINE_ROTATION=-90", "VITRINE_ROTATION=270\u00b0", "VITRINE_ROTATION=\u221290 deg"})
        CHECK(accepted({text}).kms.orientation == kms::Transform::Rotate270);
    CHECK(accepted({"VITRINE_ROTATION=-270"}).kms.orientation == kms::Transform::Rotate90);
    CHECK(accepted({"VITRINE_ROTATION=-0"}).kms.orientation == kms::Transform::Identity);
}

TEST(Settings, ModesOutsideTheLimitsAreRefused) {
    for (const char* value :
         {"721p", "720", "1080i", "1024x600-24", "1024x600-", "1280", "1280x", "0x720", "-1280x720", "8193x720",
          "1280x720@", "1280x720@0", "1280x720@501", "1280x720@60i", "1280x720x32", "4294968576x720", "1280x720@1e1"}) {
        STRCMP_CONTAINS("at most 8192x8192 at 1 to 500 Hz", refusal(std::string("VITRINE_MODE=") + value).c_str());
    }
}

TEST(Settings, TheDisplayIsACardOrVirtual) {
    for (const char* text : {"VITRINE_DISPLAY=card1", "VITRINE_DISPLAY=Card 1", "VITRINE_DISPLAY=1",
                             "VITRINE_DISPLAY=\"/dev/dri/card1\""}) {
        STRCMP_EQUAL("/dev/dri/card1", accepted({text}).card);
    }
    checkMode(1280, 720, 60'000, accepted({"VITRINE_DISPLAY=VIRTUAL"}).virtualDisplays[0]);
    const Settings two = accepted({"VITRINE_DISPLAY=virtual: 1366X768@59.94, 800x480,"});
    CHECK_EQUAL(2u, two.virtualDisplayCount);
    checkMode(1366, 768, 59'940, two.virtualDisplays[0]);
    checkMode(800, 480, 60'000, two.virtualDisplays[1]);
    for (const char* value :
         {"virtaul", "virtual1280x720", "virtual:1x1,1x1,1x1,1x1,1x1", "virtual:big", "HDMI-A-1", ":0"}) {
        STRCMP_CONTAINS("virtual:1280x720@60", refusal(std::string("VITRINE_DISPLAY=") + value).c_str());
    }
}

TEST(Settings, EveryOtherSettingReachesItsField) {
    const Settings settings =
        accepted({"VITRINE_CONNECTOR= hdmi-a-1 ", "VITRINE_ROTATION=Mirror_270", "VITRINE_KMS=LEGACY",
                  "VITRINE_BUFFERS=gbm", "VITRINE_PLANES=primary", "VITRINE_VRR=yes", "VITRINE_VT=tty7",
                  "VITRINE_CAPTURE='my frames'", "VITRINE_TRACE=a=b.json", "VITRINE_LOG=Info", "VITRINE_THREADS=16",
                  "VITRINE_SIMD=NEON", "VITRINE_DISABLE=tile_skip, Damage", "VITRINE_SHADER_TIMEOUT=2.5 s"});
    STRCMP_EQUAL("hdmi-a-1", settings.connector);
    STRCMP_EQUAL("my frames", settings.capture);
    STRCMP_EQUAL("a=b.json", settings.trace);
    CHECK(settings.kms.orientation == kms::Transform::Mirror270);
    CHECK(settings.kms.legacy && settings.kms.gbm && settings.kms.primaryPlanesOnly && settings.variableRefresh);
    CHECK(settings.kms.terminal == 7 && settings.threads == 16);
    CHECK(settings.log == LogSetting::Info && settings.simd == SimdSetting::Neon);
    CHECK_EQUAL(kms::bit(Shortcut::TileSkip) | kms::bit(Shortcut::Damage), settings.disabledShortcuts);
    CHECK(settings.shaderTimeout == 2'500'000'000);
    CHECK(accepted({"VITRINE_SHADER_TIMEOUT=500ms"}).shaderTimeout == 500'000'000);
    CHECK(accepted({"VITRINE_SHADER_TIMEOUT=off"}).shaderTimeout == 0);
    CHECK_EQUAL(kms::kNoTerminal, accepted({"VITRINE_VT=off"}).kms.terminal);
}

TEST(Settings, AModelComesWithItsOwnModeOrOthers) {
    const Settings plain = accepted({"VITRINE_DISPLAY=virtual:VC4_vendor"});
    CHECK(plain.virtualModel == 1u && plain.virtualDisplayCount == 1 && !plain.virtualDisplays[0].width);
    const Settings sized = accepted({"VITRINE_DISPLAY=virtual: mxsfb, 1024x600"});
    CHECK(sized.virtualModel == 2u);
    checkMode(1024, 600, 60'000, sized.virtualDisplays[0]);
    for (const char* text : {"VITRINE_DISPLAY=virtual:mxsbf", "VITRINE_DISPLAY=virtual:mxsfb,800x480,800x480"}) {
        STRCMP_CONTAINS("vc4, vc4-vendor, mxsfb", refusal(text).c_str());
    }
}

TEST(Settings, ThoseOfTelevisionsAndPanelsReachTheirFields) {
    const Settings settings =
        accepted({"VITRINE_RGB_RANGE=Limited", "VITRINE_MARGINS=1, 2,3 ,4", "VITRINE_GAMMA=2,2", "VITRINE_ON_EXIT=keep",
                  "VITRINE_BACKLIGHT=lcd", "VITRINE_KEYBOARD=on", "VITRINE_QUIRKS=any_timing, No-Unknown-Alpha"});
    CHECK(settings.kms.rgbRange == kms::RgbRange::Limited && settings.kms.gamma == 2.2f);
    CHECK(settings.kms.keepPicture && settings.kms.keyboard == kms::Keyboard::On);
    for (uint32_t side = 0; side < 4; ++side)
        CHECK_EQUAL(side + 1, settings.kms.margins.value_or(kms::Margins{}).sides[side]);
    STRCMP_EQUAL("lcd", settings.backlight);
    CHECK_EQUAL(kms::bit(kms::Quirk::AnyTiming), settings.kms.addedQuirks);
    CHECK_EQUAL(kms::bit(kms::Quirk::UnknownAlpha), settings.kms.removedQuirks);
    CHECK_EQUAL(24u, accepted({"VITRINE_MARGINS=24"}).kms.margins.value_or(kms::Margins{}).sides[3]);
    CHECK_FALSE(accepted({"VITRINE_BACKLIGHT=Off"}).useBacklight);
    for (const char* text : {"VITRINE_MARGINS=1,2", "VITRINE_MARGINS=1,2,3,4,5", "VITRINE_MARGINS=-4",
                             "VITRINE_MARGINS=5%", "VITRINE_GAMMA=0", "VITRINE_GAMMA=22", "VITRINE_GAMMA=1.5x",
                             "VITRINE_QUIRKS=no", "VITRINE_RGB_RANGE=16-235", "VITRINE_ON_EXIT=black"}) {
        STRCMP_CONTAINS(text, refusal(text).c_str());
    }
}

TEST(Settings, ARefusalNamesTheSettingAndItsValues) {
    STRCMP_EQUAL("VITRINE_LOG=debug is not valid; use one of error, warning, performance, info",
                 refusal("VITRINE_LOG=debug").c_str());
    STRCMP_CONTAINS("texture-classes", refusal("VITRINE_DISABLE=damage,tiles").c_str());
    for (const char* text :
         {"VITRINE_ROTATION=-", "VITRINE_ROTATION=90x", "VITRINE_CONNECTOR=card0", "VITRINE_ROTATION=45",
          "VITRINE_THREADS=0", "VITRINE_THREADS=17", "VITRINE_THREADS=2.5", "VITRINE_VT=64", "VITRINE_VRR=maybe",
          "VITRINE_SHADER_TIMEOUT=5min", "VITRINE_SHADER_TIMEOUT=-1", "VITRINE_SHADER_TIMEOUT=5off"}) {
        STRCMP_CONTAINS(text, refusal(text).c_str());
    }
    STRCMP_CONTAINS("at most 255 bytes", refusal("VITRINE_TRACE=" + std::string(100'000, 'x')).c_str());
    STRCMP_CONTAINS("VITRINE_SIMD=a?b?[0m ", refusal("VITRINE_SIMD=a\nb\x1b[0m").c_str());
}

TEST(Settings, AMisspeltNameIsRefusedWithTheNearest) {
    for (const char* text : {"VITRINE_DISPALY=virtual", "vitrine_display=virtual", "VITRNE_DISPLAY=virtual"}) {
        STRCMP_CONTAINS("did you mean VITRINE_DISPLAY?", refusal(text).c_str());
    }
    STRCMP_CONTAINS("VITRINE_DISABLE, VITRINE_SHADER_TIMEOUT", refusal("VITRINE_" + std::string(5000, 'Z')).c_str());
}

}  // namespace vitrine
