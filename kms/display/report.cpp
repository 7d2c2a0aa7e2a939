#include "kms/display/report.h"

#include <sys/utsname.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "kms/base/guard.h"

namespace vitrine::kms {
namespace {

// Words with commas between them.
struct WordList {
    void add(const char* word, size_t length = 64) {
        const size_t used = std::strlen(text);
        std::snprintf(text + used, sizeof text - used, "%s%.*s", used ? ", " : "", int(length), word);
    }

    char text[240] = "";
};

class Reporter {
public:
    Reporter(ReportSink sink, void* context) : sink_(sink), context_(context) {}

    [[gnu::format(printf, 4, 5)]] void line(uint32_t depth, const char* key, const char* format, ...) const {
        char value[256];
        va_list arguments;
        va_start(arguments, format);
        std::vsnprintf(value, sizeof value, format, arguments);
        va_end(arguments);
        sink_(context_, depth, key, value);
    }

    void describe(Card& card) const;

private:
    void describeSpecialCases(const Hardware& hardware) const;
    void openObject(const char* kind, uint32_t id) const;
    void describeProperties(Device& device, uint32_t object) const;

    ReportSink sink_;
    void* context_;
};

void Reporter::openObject(const char* kind, uint32_t id) const {
    char key[32];
    std::snprintf(key, sizeof key, "%s %u", kind, id);
    sink_(context_, 1, key, nullptr);
}

// All that the object has, known to Vitrine or not.
void Reporter::describeProperties(Device& device, uint32_t object) const {
    PropertyValues list;
    if (list.read(device, object) != 0) return;
    sink_(context_, 2, "properties", nullptr);
    for (uint32_t i = 0; i < list.count; ++i) {
        PropertyDescription property;
        if (property.read(device, list.ids[i]) != 0) continue;
        WordList choices;
        for (const drm_mode_property_enum& entry : property.choices()) {
            char choice[64];
            std::snprintf(choice, sizeof choice, "%.32s=%llu", entry.name,
                          static_cast<unsigned long long>(entry.value));
            choices.add(choice);
        }
        if (property.header.flags & DRM_MODE_PROP_RANGE) {
            std::snprintf(choices.text, sizeof choices.text, "%llu to %llu",
                          static_cast<unsigned long long>(property.range[0]),
                          static_cast<unsigned long long>(property.range[1]));
        }
        if (property.header.flags & DRM_MODE_PROP_IMMUTABLE) choices.add("immutable");
        line(3, property.header.name, choices.text[0] ? "%lld (%s)" : "%lld", static_cast<long long>(list.values[i]),
             choices.text);
    }
}

void Reporter::describeSpecialCases(const Hardware& hardware) const {
    WordList cases;
    const char* name = KMS_QUIRK_NAMES;
    for (uint32_t quirk = 0; *name; ++quirk) {
        const size_t length = std::strcspn(name, ",");
        if (hardware.has(Quirk(quirk))) cases.add(name, length);
        name += name[length] ? length + 2 : length;
    }
    line(1, "quirks", "%s", cases.text[0] ? cases.text : "none");
}

void Reporter::describe(Card& card) const {
    Device& device = card.context().device;
    const Hardware& hardware = card.hardware();
    sink_(context_, 0, device.name(), nullptr);
    line(1, "driver", "%s", hardware.driver);
    line(1, "version", "%d.%d.%d", hardware.version[0], hardware.version[1], hardware.version[2]);
    line(1, "commits", "%s%s", hardware.atomic ? "atomic" : "legacy", hardware.tears ? ", async flips" : "");
    describeSpecialCases(hardware);
    for (Head* head : card.heads()) {
        const Connector& connector = head->pipe.connector;
        openObject("connector", connector.object.id());
        line(2, "name", "%s", connector.name.text);
        line(2, "status", "%s", connector.cannotSense ? "unknown" : connector.connected ? "connected" : "disconnected");
        line(2, "timings", "%s", head->pipe.hasFixedTimings() ? "the panel's own only" : "any");
        if (const Backlight* backlight = head->illumination.find()) line(2, "backlight", "%s", backlight->folder());
        describeProperties(device, connector.object.id());
    }
    for (const Crtc* crtc : hardware.crtcs()) {
        openObject("CRTC", crtc->id());
        line(2, "pacing", "%s", crtc->hasVblank ? "vblank" : "timer");
        describeProperties(device, crtc->id());
    }
    for (const Plane* plane : hardware.planes()) {
        openObject("plane", plane->id);
        line(2, "index", "%u", card.firstPlane() + plane->index);
        WordList formats;
        for (uint32_t format = 0; format < kFormatCount; ++format) {
            if (plane->supports(Format(format)))
                formats.add(reinterpret_cast<const char*>(&kFormats[format].fourcc), 4);
        }
        line(2, "formats", "%s", formats.text);
        describeProperties(device, plane->id);
    }
}

}  // namespace

void reportCards(CardSet& cards, ReportSink sink, void* context) {
    const Reporter reporter(sink, context);
    utsname system{};
    if (uname(&system) == 0) reporter.line(0, "kernel", "%s %s on %s", system.sysname, system.release, system.machine);
    const Guard guard(cards.mutex());
    for (Card& card : cards) {
        if (!card.gone()) reporter.describe(card);
    }
}

}  // namespace vitrine::kms
