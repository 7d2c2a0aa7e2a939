// What a virtual monitor tells the card about itself.
#pragma once

#include <cstdint>
#include <span>

#include "kms/formats/connector_type.h"
#include "kms/formats/edid.h"
#include "kms/virtual/config.h"

namespace vitrine::kms {

constexpr uint32_t kMaxVirtualModes = 2;
constexpr uint32_t kVirtualEdidSize = 2 * kEdidBlockSize;

// Returns how many modes there are.
uint32_t monitorModes(const VirtualMonitor& monitor, uint32_t connectorType,
                      drm_mode_modeinfo (&modes)[kMaxVirtualModes]);

// Virtual monitors have 96 pixels an inch.
constexpr uint32_t millimetresOf(uint32_t pixels) { return (pixels * 254 + 480) / 960; }

// Empty for a monitor without one.
std::span<const uint8_t> monitorEdid(const VirtualMonitor& monitor, uint8_t (&storage)[kVirtualEdidSize]);

}  // namespace vitrine::kms
