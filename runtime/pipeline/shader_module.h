#pragma once

#include <algorithm>

#include "runtime/api/object.h"

namespace vitrine {

// Only the words are kept: compiling needs the specialisation and the layout that come with a pipeline.
class ShaderModule : public Object<ShaderModule, VkShaderModule> {
public:
    static size_t trailingBytes(std::span<const uint32_t> code) { return code.size_bytes(); }
    explicit ShaderModule(std::span<const uint32_t> code) : wordCount_(code.size()) {
        std::copy(code.begin(), code.end(), trailing<uint32_t>(this));
    }

    std::span<const uint32_t> code() const { return {trailing<uint32_t>(this), wordCount_}; }

private:
    size_t wordCount_;
};

class Logger;

// The words of a stage's module or, without one, of the VkShaderModuleCreateInfo in its chain.
VkResult codeOf(const Logger& logger, const VkPipelineShaderStageCreateInfo& stage, std::span<const uint32_t>& code);

}  // namespace vitrine
