#pragma once

#include <cstdint>
#include <span>

#include "kms/virtual/memory.h"
#include "kms/virtual/state.h"

namespace vitrine::kms {

// Blends a plane onto one row of 0xRRGGBB pixels by the kernel's formulas, scaling to the nearest pixel.
void blendPlaneRow(const VirtualPlaneState& plane, const VirtualFramebuffer& framebuffer, uint32_t y,
                   std::span<uint32_t> row);

}  // namespace vitrine::kms
