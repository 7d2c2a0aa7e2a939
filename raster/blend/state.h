// The state of the operations that follow the fragment shader. No structure here has padding.
#pragma once

#include <vulkan/vulkan_core.h>

#include "raster/base/limits.h"

namespace vitrine::raster {

struct DepthStencilState {
    VkBool32 depthTest = VK_FALSE, depthWrite = VK_FALSE;
    VkCompareOp depthCompare = VK_COMPARE_OP_ALWAYS;
    VkBool32 stencilTest = VK_FALSE;
    VkStencilOpState front{}, back{};
};

struct BlendState {
    VkPipelineColorBlendAttachmentState attachments[kMaxColourAttachments]{};
    float constants[4]{};
    // Any other takes the place of blending, which must then be off.
    VkLogicOp logicOp = VK_LOGIC_OP_COPY;
};

}  // namespace vitrine::raster
