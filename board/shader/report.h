#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace vitrine::board {

// From best to worst. Stages are the only path of a vertex or compute shader, and so its fastest.
enum class ShaderPath { Fastest, MissedFixedFunction, Refused };

struct ShaderReport {
    ShaderPath path;
    std::string summary, dump;
};

// Compiles each entry point of a valid module, with default specialisation constants and a layout that fits it.
std::vector<ShaderReport> reportOn(std::span<const uint32_t> code);

}  // namespace vitrine::board
