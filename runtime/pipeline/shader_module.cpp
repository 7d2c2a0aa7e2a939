#include "runtime/pipeline/shader_module.h"

#include "raster/shader/program.h"
#include "runtime/api/structures.h"
#include "runtime/device/device.h"

namespace vitrine {
namespace {

VkResult check(const Logger& logger, const VkShaderModuleCreateInfo& info, std::span<const uint32_t>& code) {
    if (info.codeSize % sizeof(uint32_t) != 0) {
        return fail(logger, VK_ERROR_UNKNOWN,
                    "a shader module of %zu bytes is not SPIR-V, which is whole words; "
                    "check that the file was compiled and read completely",
                    info.codeSize);
    }
    code = {info.pCode, info.codeSize / sizeof(uint32_t)};
    if (raster::Diagnostic diagnostic; !raster::checkModule(code, diagnostic)) {
        return fail(logger, VK_ERROR_UNKNOWN, "bad shader module: %s", diagnostic.text);
    }
    return VK_SUCCESS;
}

}  // namespace

VkResult codeOf(const Logger& logger, const VkPipelineShaderStageCreateInfo& stage, std::span<const uint32_t>& code) {
    if (stage.module) {
        code = ShaderModule::from(stage.module)->code();
        return VK_SUCCESS;
    }
    const auto* info = findInput<VkShaderModuleCreateInfo>(stage.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    if (info) return check(logger, *info, code);
    return fail(logger, VK_ERROR_UNKNOWN,
                "a shader stage has no code; give it a module, or chain a VkShaderModuleCreateInfo");
}

VITRINE_ENTRY VkResult vkCreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo* info,
                                            const VkAllocationCallbacks* callbacks, VkShaderModule* module) {
    *module = VK_NULL_HANDLE;
    std::span<const uint32_t> code;
    if (const VkResult result = check(Device::from(device)->instance(), *info, code); result != VK_SUCCESS)
        return result;
    return createObject<ShaderModule>(childAllocator(device, callbacks), module, code);
}

VITRINE_ENTRY void vkDestroyShaderModule(VkDevice device, VkShaderModule module,
                                         const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(ShaderModule::from(module));
}

}  // namespace vitrine
