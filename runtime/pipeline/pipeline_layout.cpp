#include "runtime/pipeline/pipeline_layout.h"

#include "runtime/device/device.h"

namespace vitrine {
namespace {

// There is at most one (VUID-VkPipelineLayoutCreateInfo-pSetLayouts-00293).
const DescriptorSetLayout* pushLayoutOf(const VkPipelineLayoutCreateInfo& info) {
    for (VkDescriptorSetLayout set : std::span(info.pSetLayouts, info.setLayoutCount)) {
        if (DescriptorSetLayout::from(set)->isPushed()) return DescriptorSetLayout::from(set);
    }
    return nullptr;
}

}  // namespace

size_t PipelineLayout::trailingBytes(const VkPipelineLayoutCreateInfo& info) {
    const DescriptorSetLayout* pushed = pushLayoutOf(info);
    size_t bytes = pushed ? DescriptorSet::bytesFor(*pushed) : 0;
    for (VkDescriptorSetLayout set : std::span(info.pSetLayouts, info.setLayoutCount)) {
        bytes += DescriptorSetLayout::from(set)->bindings().size_bytes();
    }
    return bytes;
}

PipelineLayout::PipelineLayout(const VkPipelineLayoutCreateInfo& info) {
    uint8_t* room = trailing<uint8_t>(this);
    if (const DescriptorSetLayout* pushed = pushLayoutOf(info)) room += (new (room) DescriptorSet(*pushed))->bytes();
    auto* const first = reinterpret_cast<raster::BindingLayout*>(room);
    raster::BindingLayout* end = first;
    for (uint32_t set = 0; set < info.setLayoutCount; ++set) {
        for (const raster::BindingLayout& binding : DescriptorSetLayout::from(info.pSetLayouts[set])->bindings()) {
            *end = binding;
            end++->set = set;
        }
    }
    bindings_ = {first, end};
}

VITRINE_ENTRY VkResult vkCreatePipelineLayout(VkDevice device, const VkPipelineLayoutCreateInfo* info,
                                              const VkAllocationCallbacks* callbacks, VkPipelineLayout* layout) {
    if (info->setLayoutCount > raster::kMaxDescriptorSets) {
        *layout = VK_NULL_HANDLE;
        return fail(Device::from(device)->instance(), VK_ERROR_UNKNOWN,
                    "a pipeline layout has %u descriptor sets; keep within maxBoundDescriptorSets, which is %u",
                    info->setLayoutCount, raster::kMaxDescriptorSets);
    }
    return createObject<PipelineLayout>(childAllocator(device, callbacks), layout, *info);
}

VITRINE_ENTRY void vkDestroyPipelineLayout(VkDevice device, VkPipelineLayout layout,
                                           const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(PipelineLayout::from(layout));
}

}  // namespace vitrine
