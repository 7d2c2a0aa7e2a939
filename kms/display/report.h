#pragma once

#include <cstdint>

#include "kms/display/card_set.h"

namespace vitrine::kms {

// Takes one line of a tree. A null value opens a group, which holds the lines that follow at a greater depth.
using ReportSink = void (*)(void* context, uint32_t depth, const char* key, const char* value);

// What a bug report needs: the kernel, and each card's driver, special cases, objects and properties.
// The sink runs under the set's lock.
void reportCards(CardSet& cards, ReportSink sink, void* context);

}  // namespace vitrine::kms
