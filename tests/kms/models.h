// The virtual card's models of real drivers, for tests.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "kms/virtual/models.h"

namespace vitrine::kms::test {

inline std::vector<std::string> modelNames() {
    std::vector<std::string> names;
    std::istringstream list(KMS_MODEL_NAMES);
    for (std::string name; std::getline(list >> std::ws, name, ',');) names.push_back(name);
    return names;
}

// With a small first display at the model's own rate, which keeps composing cheap.
inline VirtualConfig smallModel(const std::string& name, uint32_t width = 160, uint32_t height = 128) {
    const std::vector<std::string> names = modelNames();
    VirtualConfig config = modelConfig(uint32_t(std::find(names.begin(), names.end(), name) - names.begin()));
    config.monitors[0].mode.width = width;
    config.monitors[0].mode.height = height;
    return config;
}

}  // namespace vitrine::kms::test
