#include "kms/objects/discovery.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "kms/objects/hardware.h"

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
    if (resources.read(device) != 0 || resources.crtcs.count == 0 || resources.connectors.count == 0) {
        return Fitness::RenderOnly;
    }
    Fitness best = Fitness::LacksConnector;
    for (const uint32_t id : resources.connectors) {
        drm_mode_get_connector state;
        if (queryConnector(device, id, probe, state) != 0) continue;
        if (!ConnectorName(state).matches(connector)) continue;
        best = std::max(best, isConnected(state) ? Fitness::HasDisplay : Fitness::NoDisplay);
    }
    return best;
}

Error findCard(DrmDevice& device, const char* directory, const char* connector) {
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
        Error error = device.open(CardPath(directory, present[i]).text);
        const Fitness fitness = error ? Fitness::RenderOnly : assessCard(device, connector, count > 1);
        if (fitness == Fitness::HasDisplay || (count == 1 && fitness != Fitness::RenderOnly)) return {};
        if (fitness > best) {
            best = fitness;
            chosen = present[i];
        }
        if (!error) error = renderOnly(device.name());
        // A card that could not be opened may well be the one with the display.
        if (problem.fault == Fault::NoCard) problem = error;
    }
    device.close();
    return best == Fitness::RenderOnly ? problem : device.open(CardPath(directory, chosen).text);
}

}  // namespace vitrine::kms
