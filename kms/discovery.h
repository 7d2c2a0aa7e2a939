#pragma once

#include <cstdint>

#include "kms/device.h"

namespace vitrine::kms {

// How well a card would serve, from worst to best.
enum class Fitness : uint8_t { RenderOnly, LacksConnector, NoDisplay, HasDisplay };

// `connector` names the only one that counts, or is empty. Probing blocks and may flicker, so it is optional.
Fitness assessCard(Device& device, const char* connector, bool probe);

}  // namespace vitrine::kms
