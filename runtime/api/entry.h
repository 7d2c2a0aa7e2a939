#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/include/vitrine/vulkan_extensions.h"

// Starts the definition of a command, under its core name or else its oldest. Its aliases are generated.
#define VITRINE_ENTRY extern "C" __attribute__((visibility("default")))
