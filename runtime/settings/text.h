// Reads values as people type them: in any case, with stray spaces and quotes.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "kms/formats/timings.h"

namespace vitrine::text {

// Without surrounding white space and quotes, typographic ones included.
std::string_view trim(std::string_view value);

// Removes and returns, trimmed, what comes before the first of these separators, or everything.
std::string_view takeItem(std::string_view& list, std::string_view separators);

// Removes this start from the value, if it has it in any case.
bool skip(std::string_view& value, std::string_view start);

// Equal but for case, spaces, hyphens and underscores.
bool sameWord(std::string_view a, std::string_view b);

// The place of a word in a list such as "auto, plain".
std::optional<uint32_t> findWord(std::string_view word, std::string_view list);

// Removes a decimal number below 2^32 from the front, and gives it in thousandths.
std::optional<uint64_t> takeThousandths(std::string_view& value);

std::optional<uint32_t> wholeNumber(std::string_view value);

// WIDTHxHEIGHT[@HZ], or as televisions, xrandr and the kernel's video= write it, within
// the limits of kms/formats/timings.h.
std::optional<kms::ModeRequest> mode(std::string_view value);

// How many letters must be added, removed or changed to make one the other, ignoring case. `b` has at most 31.
uint32_t editDistance(std::string_view a, std::string_view b);

}  // namespace vitrine::text
