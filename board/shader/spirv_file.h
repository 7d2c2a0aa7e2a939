// SPIR-V files, and what SPIRV-Tools does to them. Failures are thrown as std::runtime_error.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace vitrine::board {

// Only a module that is valid for Vulkan 1.3.
std::vector<uint32_t> readSpirv(const std::string& path);
void writeSpirv(const std::string& path, const std::vector<uint32_t>& code);
std::vector<uint32_t> optimise(const std::vector<uint32_t>& code);

}  // namespace vitrine::board
