#include "runtime/settings/settings.h"

#include <cstdio>
#include <cstring>

#include "kms/formats/quirks.h"
#include "kms/virtual/models.h"
#include "raster/base/limits.h"
#include "runtime/settings/text.h"

namespace vitrine {
namespace {

using std::string_view;

// A setting without `parse` is one word from `valid`, whose place in that list goes to `choose`.
struct Definition {
    const char* name;
    const char* valid;
    bool (*parse)(string_view value, Settings& settings);
    void (*choose)(uint32_t choice, Settings& settings) = nullptr;
};

constexpr const char* kShortcuts =
    "fixed-function, tile-skip, opaque-cover, texture-classes, damage, row-shading, row-sampling, interval-bounds, "
    "depth-stencil-cells, sample-compression, texture-areas, pass-chains, draw-batches";
constexpr const char* kDeviceTypes = "cpu, integrated, discrete, virtual, other";
constexpr const char* kPath = "a path of at most 255 bytes";

bool store(string_view value, Settings::Text& text, const char* prefix = "") {
    return std::snprintf(text, sizeof text, "%s%.*s", prefix, int(value.size()), value.data()) < int(sizeof text);
}

bool parseVirtualDisplays(string_view list, Settings& settings) {
    list = text::trim(list);
    if (!list.empty() && !text::skip(list, ":") && !text::skip(list, "=")) return false;
    string_view afterModel = list;
    settings.virtualModel = text::findWord(text::takeItem(afterModel, ",;:"), KMS_MODEL_NAMES);
    if (settings.virtualModel) list = afterModel;
    if (text::trim(list).empty()) {
        settings.virtualDisplayCount = 1;
        if (!settings.virtualModel) settings.virtualDisplays[0] = {1280, 720, 60'000};
        return true;
    }
    const uint32_t most =
        settings.virtualModel ? kms::modelConfig(*settings.virtualModel).displayCount : kms::kMaxVirtualDisplays;
    for (uint32_t& count = settings.virtualDisplayCount = 0; !list.empty(); ++count) {
        std::optional<kms::ModeRequest> mode = text::mode(text::takeItem(list, ",;"));
        if (!mode || count == most) return false;
        if (mode->millihertz == 0) mode->millihertz = 60'000;
        settings.virtualDisplays[count] = *mode;
    }
    return true;
}

bool parseDisplay(string_view value, Settings& settings) {
    if (text::sameWord(value, "auto")) return true;
    if (value[0] == '/') return store(value, settings.card);
    if (text::skip(value, "virtual")) return parseVirtualDisplays(value, settings);
    text::skip(value, "card");
    return text::wholeNumber(value) && store(text::trim(value), settings.card, "/dev/dri/card");
}

// Sysfs puts the card in front. The kernel numbers connectors across all cards, so the rest is enough, and it still
// holds when the cards come up in another order.
bool parseConnector(string_view value, Settings& settings) {
    if (text::sameWord(value, "auto")) return true;
    if (text::skip(value, "/sys/class/drm/")) value = text::takeItem(value, "/");
    if (text::skip(value, "card") && (!text::wholeNumber(text::takeItem(value, "-")) || value.empty())) return false;
    return !value.empty() && store(value, settings.connector);
}

bool parseRotation(string_view value, Settings& settings) {
    if (text::sameWord(value, "auto")) return true;
    if (const auto mirrored = text::findWord(value, "mirror, mirror-90, mirror-180, mirror-270")) {
        settings.kms.orientation = kms::Transform(uint32_t(kms::Transform::Mirror) + *mirrored);
        return true;
    }
    const bool anticlockwise = text::skip(value, "-") || text::skip(value, "\u2212");
    if (!anticlockwise) text::skip(value, "+");
    const uint64_t angle = text::takeThousandths(value).value_or(1);
    for (uint32_t quarters = 0; quarters < 4; ++quarters) {
        if (angle != quarters * 90'000) continue;
        settings.kms.orientation = kms::Transform(anticlockwise ? (4 - quarters) % 4 : quarters);
        return value.empty() || text::findWord(value, "\u00b0, deg, degrees");
    }
    return false;
}

bool parseMode(string_view value, Settings& settings) {
    const std::optional<kms::ModeRequest> mode = text::mode(value);
    settings.kms.mode = mode.value_or(kms::ModeRequest{});
    return mode || text::sameWord(value, "auto");
}

bool parseTerminal(string_view value, Settings& settings) {
    constexpr uint32_t kLastTerminal = 63;
    if (text::findWord(value, "auto, off")) {
        settings.kms.terminal = text::sameWord(value, "off") ? kms::kNoTerminal : kms::kControllingTerminal;
        return true;
    }
    text::skip(value, "/dev/");
    text::skip(value, "tty");
    const uint32_t number = text::wholeNumber(value).value_or(0);
    settings.kms.terminal = int(number);
    return number >= 1 && number <= kLastTerminal;
}

bool parseMargins(string_view list, Settings& settings) {
    if (text::sameWord(list, "auto")) return true;
    uint32_t(&sides)[4] = settings.kms.margins.emplace().sides;
    uint32_t count = 0;
    for (; !list.empty(); ++count) {
        const std::optional<uint32_t> pixels = text::wholeNumber(text::takeItem(list, ",;"));
        if (!pixels || *pixels > kms::kMaxModeSize || count == 4) return false;
        sides[count] = *pixels;
    }
    if (count == 1) sides[1] = sides[2] = sides[3] = sides[0];
    return count == 1 || count == 4;
}

bool parseGamma(string_view value, Settings& settings) {
    if (text::sameWord(value, "auto")) return true;
    const uint64_t thousandths = text::takeThousandths(value).value_or(0);
    settings.kms.gamma = float(uint32_t(thousandths)) / 1000;
    return value.empty() && thousandths >= 200 && thousandths <= 5000;
}

bool parseBacklight(string_view value, Settings& settings) {
    settings.useBacklight = !text::sameWord(value, "off");
    return text::findWord(value, "auto, off") || store(value, settings.backlight);
}

bool parseQuirks(string_view list, Settings& settings) {
    if (text::sameWord(list, "auto")) return true;
    while (!list.empty()) {
        string_view item = text::takeItem(list, ",; ");
        if (item.empty()) continue;
        const bool removes = text::skip(item, "no-") || text::skip(item, "no_");
        uint32_t& set = removes ? settings.kms.removedQuirks : settings.kms.addedQuirks;
        const std::optional<uint32_t> quirk = text::findWord(item, KMS_QUIRK_NAMES);
        if (!quirk) return false;
        set |= kms::bit(*quirk);
    }
    return true;
}

bool parseSwitch(string_view value, bool& on) {
    const std::optional<uint32_t> choice = text::findWord(value, "off, on, no, yes, false, true, 0, 1");
    on = choice.value_or(0) % 2 != 0;
    return choice.has_value();
}

bool parseThreads(string_view value, Settings& settings) {
    settings.threads = text::wholeNumber(value).value_or(0);
    return (settings.threads >= 1 && settings.threads <= raster::kMaxThreads) || text::sameWord(value, "auto");
}

bool parseShortcuts(string_view list, Settings& settings) {
    while (!list.empty()) {
        const string_view item = text::takeItem(list, ",; ");
        const std::optional<uint32_t> shortcut = text::findWord(item, kShortcuts);
        if (!shortcut && !item.empty()) return false;
        if (shortcut) settings.disabledShortcuts |= kms::bit(*shortcut);
    }
    return true;
}

bool parseTimeout(string_view value, Settings& settings) {
    if (text::sameWord(value, "off")) value = "0";
    const std::optional<uint64_t> thousandths = text::takeThousandths(value);
    const bool milliseconds = text::sameWord(value, "ms");
    settings.shaderTimeout = thousandths.value_or(0) * (milliseconds ? 1'000 : 1'000'000);
    return thousandths && (milliseconds || value.empty() || text::sameWord(value, "s"));
}

// Vulkan's own names are taken too, whole or without their prefix.
bool parseDeviceType(string_view value, Settings& settings) {
    text::skip(value, "VK_");
    text::skip(value, "PHYSICAL_DEVICE_TYPE_");
    std::optional<uint32_t> type = text::findWord(value, kDeviceTypes);
    if (!type) type = text::findWord(value, "cpu, integrated-gpu, discrete-gpu, virtual-gpu");
    settings.deviceType = DeviceTypeSetting(type.value_or(0));
    return type.has_value();
}

// A patch number may follow.
bool parseApiVersion(string_view value, Settings& settings) {
    if (text::sameWord(value, "auto")) return true;
    if (text::wholeNumber(text::takeItem(value, ".,")) != 1U) return false;
    settings.maxMinorVersion = text::wholeNumber(text::takeItem(value, ".")).value_or(0);
    return settings.maxMinorVersion >= 1 && settings.maxMinorVersion <= 3 &&
           (value.empty() || text::wholeNumber(value));
}

constexpr Definition kDefinitions[] = {
    {"VITRINE_DISPLAY",
     "auto, a card such as card1 or /dev/dri/card1, or virtual:1280x720@60 with up to 4 modes between commas, each of "
     "at most 8192x8192 at 1 to 500 Hz; a model may come before as many modes as it has connectors, as in "
     "virtual:mxsfb,1024x600: " KMS_MODEL_NAMES,
     parseDisplay},
    {"VITRINE_CONNECTOR", "auto, or a name that vitrine-info lists, such as HDMI-A-1", parseConnector},
    {"VITRINE_MODE", "auto, or a mode such as 1280x720, 1920x1080@59.94 or 720p60, of at most 8192x8192 at 1 to 500 Hz",
     parseMode},
    {"VITRINE_ROTATION", "one of auto, 0, 90, 180, 270, -90, mirror, mirror-90, mirror-180, mirror-270", parseRotation},
    {"VITRINE_KMS", "auto, legacy", nullptr, [](uint32_t choice, Settings& settings) { settings.kms.legacy = choice; }},
    {"VITRINE_BUFFERS", "dumb, gbm", nullptr, [](uint32_t choice, Settings& settings) { settings.kms.gbm = choice; }},
    {"VITRINE_PLANES", "all, primary", nullptr,
     [](uint32_t choice, Settings& settings) { settings.kms.primaryPlanesOnly = choice; }},
    {"VITRINE_DITHER", "off, on",
     [](string_view value, Settings& settings) { return parseSwitch(value, settings.dither); }},
    {"VITRINE_VRR", "off, on",
     [](string_view value, Settings& settings) { return parseSwitch(value, settings.variableRefresh); }},
    {"VITRINE_RGB_RANGE", "auto, full, limited", nullptr,
     [](uint32_t choice, Settings& settings) {
         if (choice > 0) settings.kms.rgbRange = kms::RgbRange(choice);
     }},
    {"VITRINE_MARGINS", "auto, a number of pixels, or four between commas: left, right, top and bottom", parseMargins},
    {"VITRINE_GAMMA", "auto, or a number from 0.2 to 5", parseGamma},
    {"VITRINE_BACKLIGHT", "auto, off, a name in /sys/class/backlight, or a path of at most 255 bytes", parseBacklight},
    {"VITRINE_ON_EXIT", "restore, keep", nullptr,
     [](uint32_t choice, Settings& settings) { settings.kms.keepPicture = choice; }},
    {"VITRINE_QUIRKS", "auto, or any of these between commas, each with or without no- before it: " KMS_QUIRK_NAMES,
     parseQuirks},
    {"VITRINE_KEYBOARD", "auto, off, on", nullptr,
     [](uint32_t choice, Settings& settings) { settings.kms.keyboard = kms::Keyboard(choice); }},
    {"VITRINE_VT", "auto, off, or a terminal from 1 to 63", parseTerminal},
    {"VITRINE_CAPTURE", kPath, [](string_view value, Settings& settings) { return store(value, settings.capture); }},
    {"VITRINE_TRACE", kPath, [](string_view value, Settings& settings) { return store(value, settings.trace); }},
    {"VITRINE_LOG", "error, warning, performance, info", nullptr,
     [](uint32_t choice, Settings& settings) { settings.log = LogSetting(choice); }},
    {"VITRINE_THREADS", "auto, or a number from 1 to 16", parseThreads},
    {"VITRINE_SIMD", "auto, plain, sse2, avx2, neon", nullptr,
     [](uint32_t choice, Settings& settings) { settings.simd = SimdSetting(choice); }},
    {"VITRINE_DISABLE", kShortcuts, parseShortcuts},
    {"VITRINE_SHADER_TIMEOUT", "off, or a time such as 10, 2.5s or 500ms", parseTimeout},
    {"VITRINE_DEVICE_TYPE", kDeviceTypes, parseDeviceType},
    {"VITRINE_API_VERSION", "auto, 1.1, 1.2, 1.3", parseApiVersion},
};

constexpr string_view kPrefix = "VITRINE_";
constexpr int kQuotedLength = 64;

int quotedLength(string_view value) { return value.size() < kQuotedLength ? int(value.size()) : kQuotedLength; }

bool applyValue(const Definition& definition, string_view value, Settings& settings, SettingsError& error) {
    if (value.empty() || (definition.parse && definition.parse(value, settings))) return true;
    if (const auto choice = definition.choose ? text::findWord(value, definition.valid) : std::nullopt) {
        definition.choose(*choice, settings);
        return true;
    }
    std::snprintf(error.message, sizeof error.message, "%s=%.*s is not valid; use %s%s", definition.name,
                  quotedLength(value), value.data(), definition.choose ? "one of " : "", definition.valid);
    return false;
}

// A name that is none of ours passes only if it was plainly not meant to be.
bool checkOtherName(string_view name, SettingsError& error) {
    string_view rest = name;
    const bool prefixed = text::skip(rest, kPrefix);
    if (prefixed && text::findWord(rest, "DIR, ROOT, CFLAGS, LIBS, VERSION")) return true;  // build systems set these
    if (!prefixed && (name.empty() || (name[0] | 0x20) != 'v' || name.size() > kQuotedLength)) return true;

    const Definition* nearest = nullptr;
    uint32_t distance = prefixed ? 4 : 3;
    for (const Definition& definition : kDefinitions) {
        const uint32_t own = text::editDistance({name.data(), size_t(quotedLength(name))}, definition.name);
        if (own >= distance) continue;
        nearest = &definition;
        distance = own;
    }
    if (!prefixed && !nearest) return true;

    char* end = error.message;
    const auto room = [&] { return size_t(error.message + sizeof error.message - end); };
    end += std::snprintf(end, room(), "%.*s is not a setting; ", quotedLength(name), name.data());
    if (nearest) end += std::snprintf(end, room(), "did you mean %s? ", nearest->name);
    const char* separator = nearest ? "The settings are " : "unset it, or use one of ";
    for (const Definition& definition : kDefinitions) {
        end += std::snprintf(end, room(), "%s%s", separator, definition.name);
        separator = ", ";
    }
    return false;
}

bool applyVariable(string_view variable, Settings& settings, SettingsError& error) {
    const string_view name = text::takeItem(variable, "=");
    for (const Definition& definition : kDefinitions) {
        if (name == definition.name) return applyValue(definition, text::trim(variable), settings, error);
    }
    return checkOtherName(name, error);
}

}  // namespace

bool readSettings(const char* const* environment, Settings& settings, SettingsError& error) {
    settings = {};
    for (; environment && *environment; ++environment) {
        if (applyVariable(*environment, settings, error)) continue;
        for (char* character = error.message; *character; ++character) {
            if (uint8_t(*character) < ' ') *character = '?';
        }
        return false;
    }
    return true;
}

}  // namespace vitrine
