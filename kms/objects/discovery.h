#pragma once

#include <cstdint>

#include "kms/device/drm_device.h"

namespace vitrine::kms {

// How well a card would serve, from worst to best.
enum class Fitness : uint8_t { RenderOnly, LacksConnector, NoDisplay, HasDisplay };

// `connector` names the only one that counts, or is empty. Probing blocks and may flicker, so it is optional.
Fitness assessCard(Device& device, const char* connector, bool probe);

// Opens the best card in a directory such as /dev/dri: one with the wanted connector (if not empty) or a display.
Error findCard(DrmDevice& device, const char* directory, const char* connector);

}  // namespace vitrine::kms
