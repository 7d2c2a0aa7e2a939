// The library's one way to a virtual card, so that a build can leave the card out.
#pragma once

#include "kms/base/clock.h"
#include "kms/base/host.h"
#include "kms/device/device.h"
#include "kms/virtual/config.h"

namespace vitrine::kms {

// Even after an error, `card` is to be given to destroyVirtualCard.
Error createVirtualCard(const Host& host, Clock& clock, const VirtualConfig& config, Device*& card);
void destroyVirtualCard(const Host& host, Device* card);

}  // namespace vitrine::kms
