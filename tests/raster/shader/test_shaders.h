// The shaders of shaders/*.glsl, which compile_shaders.py compiles.
#pragma once

#include <cstdint>
#include <span>

namespace vitrine::test {

struct TestShader {
    const char* name;
    std::span<const uint32_t> plain, optimised;
};

std::span<const TestShader> testShaders();

}  // namespace vitrine::test
