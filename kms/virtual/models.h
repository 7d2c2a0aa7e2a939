// Models of real drivers for the virtual card, written from Linux 6.12's source. A model is not a board: it has the
// driver's planes, formats, properties and habits, and none of its speed, bandwidth limits or bugs.
#pragma once

#include <cstdint>

#include "kms/virtual/config.h"

namespace vitrine::kms {

// In the order of the table in models.cpp.
#define KMS_MODEL_NAMES "vc4, vc4-vendor, mxsfb, lcdif, ipuv3, sun8i, rockchip, tilcdc, ltdc, spi, simpledrm"
constexpr uint32_t kModelCount = 11;

// With a typical display on its first connector.
VirtualConfig modelConfig(uint32_t index);

}  // namespace vitrine::kms
