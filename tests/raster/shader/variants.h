#pragma once

#include <CppUTest/TestHarness.h>

#include <string_view>

#include "tests/raster/isas.h"
#include "tests/raster/shader/runner.h"
#include "tests/raster/shader/test_shaders.h"

namespace vitrine::test {

inline const TestShader& shaderNamed(std::string_view name) {
    for (const TestShader& shader : testShaders()) {
        if (shader.name == name) return shader;
    }
    FAIL("no test shader has this name");
    std::abort();
}

inline VkShaderStageFlagBits stageOf(std::string_view name) {
    return name.find(".vert") != name.npos   ? VK_SHADER_STAGE_VERTEX_BIT
           : name.find(".frag") != name.npos ? VK_SHADER_STAGE_FRAGMENT_BIT
                                             : VK_SHADER_STAGE_COMPUTE_BIT;
}

inline raster::CompileRequest requestFor(std::string_view name) {
    return Runner::requestFor(shaderNamed(name).plain, stageOf(name));
}

// Checks a shader as written and after spirv-opt, on every instruction set.
template <class Check>
void forEachVariant(const char* name, Check check) {
    for (const std::span<const uint32_t> code : {shaderNamed(name).plain, shaderNamed(name).optimised}) {
        for (const raster::Isa isa : raster::availableIsas()) {
            Runner runner(Runner::requestFor(code, stageOf(name), isa));
            CHECK_TEXT(runner.result() == VK_SUCCESS, runner.message());
            check(runner);
        }
    }
}

}  // namespace vitrine::test
