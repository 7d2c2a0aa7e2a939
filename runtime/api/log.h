// Messages go to the application's debug messengers, and as one line to stderr.
#pragma once

#include "runtime/api/entry.h"

namespace vitrine {

class Instance;

// VITRINE_LOG names the mildest that reaches stderr.
enum class Severity : uint8_t { Error, Warning, Performance, Info };

// Name the cause and the remedy. Control characters are replaced, so outside text cannot forge a line.
[[gnu::format(printf, 3, 4)]] void log(const Instance& instance, Severity severity, const char* format, ...);

// Logs an error and returns `result`.
[[gnu::format(printf, 3, 4), gnu::cold]] VkResult fail(const Instance& instance, VkResult result, const char* format,
                                                       ...);

}  // namespace vitrine
