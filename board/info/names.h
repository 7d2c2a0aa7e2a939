// Vulkan's names as text. generate_names.py writes the tables from the registry.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdio>
#include <map>
#include <string>
#include <vector>

namespace vitrine::info {

using Names = std::map<int, const char*>;
using Members = std::vector<std::pair<std::string, std::string>>;

template <typename Enumeration>
const Names& namesOf();

// Each member's name and value.
template <typename Structure>
Members membersOf(const Structure& structure);

// The number, for a value that is newer than the registry.
template <typename Enumeration>
std::string nameOf(Enumeration value) {
    const auto name = namesOf<Enumeration>().find(value);
    return name == namesOf<Enumeration>().end() ? std::to_string(value) : name->second;
}

inline std::string toText(double number) {
    char text[32];
    std::snprintf(text, sizeof text, "%.15g", number);
    return text;
}

template <typename Number, size_t Count>
std::string toText(const Number (&numbers)[Count]) {
    std::string text;
    for (const Number number : numbers) text += (text.empty() ? "" : ", ") + toText(number);
    return text;
}

}  // namespace vitrine::info
