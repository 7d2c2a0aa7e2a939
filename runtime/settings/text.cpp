#include "runtime/settings/text.h"

#include <algorithm>
#include <initializer_list>

namespace vitrine::text {
namespace {

char lower(char character) { return character >= 'A' && character <= 'Z' ? char(character + 32) : character; }

bool startsWithDigit(std::string_view value) { return !value.empty() && value[0] >= '0' && value[0] <= '9'; }

void skipSpaces(std::string_view& value) {
    while (skip(value, " ")) {
    }
}

std::optional<uint32_t> takeWholeNumber(std::string_view& value) {
    skipSpaces(value);
    if (!startsWithDigit(value)) return {};
    uint64_t number = 0;
    for (; startsWithDigit(value); value.remove_prefix(1)) {
        number = number * 10 + uint32_t(value[0] - '0');
        if (number > UINT32_MAX) return {};
    }
    return uint32_t(number);
}

bool skipAny(std::string_view& value, std::initializer_list<std::string_view> starts) {
    return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) { return skip(value, start); });
}

// Of the television format with so many lines, as in 720p; otherwise zero.
uint32_t televisionWidth(uint32_t lines) {
    if (lines == 480 || lines == 576) return 720;
    return lines == 720 || lines == 1080 || lines == 1440 || lines == 2160 ? lines * 16 / 9 : 0;
}

// In the kernel's video= a hyphen brings a colour depth, which is not ours to choose; elsewhere it brings a rate.
// False for a lone -24, which could be either.
bool skipColourDepth(std::string_view& value) {
    std::string_view rest = value;
    const uint32_t bits = skip(rest, "-") ? takeWholeNumber(rest).value_or(0) : 0;
    if (bits == 24 && rest.empty()) return false;
    if ((bits == 16 || bits == 24 || bits == 32) && (rest.empty() || rest[0] == '@')) value = rest;
    return true;
}

}  // namespace

std::string_view trim(std::string_view value) {
    // Then the no-break space, the byte-order mark and the curly quotes that documents put around pasted text.
    static constexpr char kStray[][4] = {" ",      "\t",     "\r",     "\n",     "\"",     "'",
                                         "\u00a0", "\ufeff", "\u2018", "\u2019", "\u201c", "\u201d"};
    for (size_t before = 0; before != value.size();) {
        before = value.size();
        for (const std::string_view stray : kStray) {
            skip(value, stray);
            if (value.size() >= stray.size() && std::equal(stray.begin(), stray.end(), value.end() - stray.size())) {
                value.remove_suffix(stray.size());
            }
        }
    }
    return value;
}

std::string_view takeItem(std::string_view& list, std::string_view separators) {
    const size_t length = std::min(list.find_first_of(separators), list.size());
    const std::string_view item(list.data(), length);
    list.remove_prefix(std::min(length + 1, list.size()));
    return trim(item);
}

bool skip(std::string_view& value, std::string_view start) {
    if (value.size() < start.size()) return false;
    for (size_t i = 0; i < start.size(); ++i) {
        if (lower(value[i]) != lower(start[i])) return false;
    }
    value.remove_prefix(start.size());
    return true;
}

bool sameWord(std::string_view a, std::string_view b) {
    const auto skipJoiners = [](std::string_view& word) {
        while (skip(word, " ") || skip(word, "-") || skip(word, "_")) {
        }
    };
    // A leading hyphen is a minus sign.
    while (!a.empty() && !b.empty() && lower(a[0]) == lower(b[0])) {
        a.remove_prefix(1);
        b.remove_prefix(1);
        skipJoiners(a);
        skipJoiners(b);
    }
    return a.empty() && b.empty();
}

std::optional<uint32_t> findWord(std::string_view word, std::string_view list) {
    for (uint32_t index = 0; !list.empty(); ++index) {
        if (sameWord(word, takeItem(list, ","))) return index;
    }
    return {};
}

std::optional<uint64_t> takeThousandths(std::string_view& value) {
    const std::optional<uint32_t> whole = takeWholeNumber(value);
    if (!whole) return {};
    uint64_t tenThousandths = uint64_t(*whole) * 10'000;
    if (skip(value, ".") || skip(value, ",")) {
        for (uint32_t weight = 1000; startsWithDigit(value); weight /= 10, value.remove_prefix(1)) {
            tenThousandths += weight * uint32_t(value[0] - '0');
        }
    }
    skipSpaces(value);
    return (tenThousandths + 5) / 10;
}

std::optional<uint32_t> wholeNumber(std::string_view value) {
    const std::optional<uint32_t> number = takeWholeNumber(value);
    return value.empty() ? number : std::nullopt;
}

std::optional<kms::ModeRequest> mode(std::string_view value) {
    uint32_t width = takeWholeNumber(value).value_or(0), height = width;
    skipSpaces(value);
    if (skipAny(value, {"x", "*", "\u00d7"})) {
        height = takeWholeNumber(value).value_or(0);
    } else {
        width = value.empty() || lower(value[0]) != 'p' ? 0 : televisionWidth(height);
    }
    // The kernel's letters for computed timings, which are what a mode gets when the monitor lacks it.
    skip(value, "m");
    skip(value, "r");
    if (!skipColourDepth(value)) return {};
    skip(value, "p");
    skipSpaces(value);
    uint64_t millihertz = 0;
    if (skipAny(value, {"@", "-", "_"}) || startsWithDigit(value)) {
        millihertz = takeThousandths(value).value_or(0);
        skip(value, "hz");
        if (millihertz < kms::kMinMillihertz || millihertz > kms::kMaxMillihertz) return {};
    }
    if (!value.empty() || width - 1 >= kms::kMaxModeSize || height - 1 >= kms::kMaxModeSize) return {};
    return kms::ModeRequest{width, height, uint32_t(millihertz)};
}

uint32_t editDistance(std::string_view a, std::string_view b) {
    uint32_t row[32];
    for (uint32_t j = 0; j <= b.size(); ++j) row[j] = j;
    for (const char letter : a) {
        uint32_t diagonal = row[0]++;
        for (size_t j = 1; j <= b.size(); ++j) {
            const uint32_t changed = diagonal + (lower(letter) != lower(b[j - 1]));
            diagonal = row[j];
            row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row[b.size()];
}

}  // namespace vitrine::text
