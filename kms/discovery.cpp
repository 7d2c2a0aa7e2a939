#include "kms/discovery.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "kms/drm_device.h"
#include "kms/hardware.h"

namespace vitrine::kms {
namespace {

constexpr uint32_t kMaxCards = 64;

struct CardPath {
    CardPath(const char* directory, uint32_t index) { std::snprintf(text, sizeof text, "%s/card%u", directory, index); }
    char text[256];
};

}  // namespace

Fitness assessCard(Device& device, const char* connector, bool probe) {
    Resources resources;
    if (resources.read(device) != 0 || resources.crtcCount == 0 || resources.connectorCount == 0) {
        return Fitness::RenderOnly;
    }
    Fitness best = Fitness::LacksConnector;
    for (uint32_t i = 0; i < resources.connectorCount; ++i) {
        drm_mode_get_connector state;
        if (queryConnector(device, resources.connectors[i], probe, state) != 0) continue;
        if (!ConnectorName(state).matches(connector)) continue;
        best = std::max(best, isConnected(state) ? Fitness::HasDisplay : Fitness::NoDisplay);
    }
    return best;
}

Error DrmDevice::find(const char* directory, const char* connector) {
    uint32_t present[kMaxCards];
    uint32_t count = 0;
    for (uint32_t index = 0; index < kMaxCards; ++index) {
        if (access(CardPath(directory, index).text, F_OK) == 0) present[count++] = index;
    }
    Error problem = fail(Fault::NoCard,
                         "no display card in %s; load its kernel driver and mount devtmpfs, or set "
                         "VITRINE_DISPLAY=virtual to run without a screen",
                         directory);
    Fitness best = Fitness::RenderOnly;
    uint32_t chosen = 0;
    for (uint32_t i = 0; i < count; ++i) {
        Error error = open(CardPath(directory, present[i]).text);
        const Fitness fitness = error ? Fitness::RenderOnly : assessCard(*this, connector, count > 1);
        if (fitness == Fitness::HasDisplay || (count == 1 && fitness != Fitness::RenderOnly)) return {};
        if (fitness > best) {
            best = fitness;
            chosen = present[i];
        }
        if (!error) error = renderOnly(name_);
        // A card that could not be opened may well be the one with the display.
        if (problem.fault == Fault::NoCard) problem = error;
    }
    close();
    return best == Fitness::RenderOnly ? problem : open(CardPath(directory, chosen).text);
}

}  // namespace vitrine::kms
