#include "runtime/pipeline/shader_module.h"

#include "raster/shader/program.h"
#include "runtime/device/device.h"

namespace vitrine {

VITRINE_ENTRY VkResult vkCreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo* info,
                                            const VkAllocationCallbacks* callbacks, VkShaderModule* module) {
    *module = VK_NULL_HANDLE;
    const Instance& instance = Device::from(device)->instance();
    if (info->codeSize % sizeof(uint32_t) != 0) {
        return fail(instance, VK_ERROR_UNKNOWN,
                    "a shader module of %zu bytes is not SPIR-V, which is whole words; "
                    "check that the file was compiled and read completely",
                    info->codeSize);
    }
    const std::span code(info->pCode, info->codeSize / sizeof(uint32_t));
    if (raster::Diagnostic diagnostic; !raster::checkModule(code, diagnostic)) {
        return fail(instance, VK_ERROR_UNKNOWN, "bad shader module: %s", diagnostic.text);
    }
    return createObject<ShaderModule>(childAllocator(device, callbacks), module, code);
}

VITRINE_ENTRY void vkDestroyShaderModule(VkDevice device, VkShaderModule module,
                                         const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(ShaderModule::from(module));
}

}  // namespace vitrine
