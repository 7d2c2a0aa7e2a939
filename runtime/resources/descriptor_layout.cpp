#include "runtime/resources/descriptor_layout.h"

#include <algorithm>

#include "runtime/device/device.h"
#include "runtime/resources/sampler.h"

namespace vitrine {

VkResult DescriptorSetLayout::initialise(const VkDescriptorSetLayoutCreateInfo& info) {
    Vector<VkDescriptorSetLayoutBinding> sorted(allocator_);
    if (!sorted.reserve(info.bindingCount) || !bindings_.reserve(info.bindingCount)) return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (const VkDescriptorSetLayoutBinding& binding : std::span(info.pBindings, info.bindingCount)) {
        if (binding.descriptorCount == 0 || !sorted.push(binding)) continue;
        for (auto* at = &sorted.back(); at != sorted.begin() && at[-1].binding > at->binding; --at)
            std::swap(at[-1], *at);
    }
    for (const VkDescriptorSetLayoutBinding& binding : sorted) {
        const VkDescriptorType type = binding.descriptorType;
        raster::BindingLayout placed{0, binding.binding, uint32_t(samplers_.size()), binding.descriptorCount};
        if (type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC || type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC) {
            placed.firstDynamicOffset = std::exchange(dynamicCount_, dynamicCount_ + placed.count);
        }
        if (!bindings_.push(placed) || !samplers_.resize(samplers_.size() + placed.count))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        // For other types the pointer is ignored, and may hold anything.
        const bool takesSamplers =
            type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        for (uint32_t i = 0; takesSamplers && binding.pImmutableSamplers && i < placed.count; ++i) {
            samplers_[placed.firstDescriptor + i] = &Sampler::from(binding.pImmutableSamplers[i])->state;
        }
    }
    return VK_SUCCESS;
}

size_t PipelineLayout::trailingBytes(const VkPipelineLayoutCreateInfo& info) {
    size_t bytes = 0;
    for (VkDescriptorSetLayout set : std::span(info.pSetLayouts, info.setLayoutCount)) {
        bytes += DescriptorSetLayout::from(set)->bindings().size_bytes();
    }
    return bytes;
}

PipelineLayout::PipelineLayout(const VkPipelineLayoutCreateInfo& info) {
    for (uint32_t set = 0; set < info.setLayoutCount; ++set) {
        for (raster::BindingLayout binding : DescriptorSetLayout::from(info.pSetLayouts[set])->bindings()) {
            binding.set = set;
            trailing<raster::BindingLayout>(this)[bindingCount_++] = binding;
        }
    }
}

VITRINE_ENTRY VkResult vkCreateDescriptorSetLayout(VkDevice device, const VkDescriptorSetLayoutCreateInfo* info,
                                                   const VkAllocationCallbacks* callbacks,
                                                   VkDescriptorSetLayout* layout) {
    return createObject<DescriptorSetLayout>(childAllocator(device, callbacks), layout, *info);
}

VITRINE_ENTRY void vkDestroyDescriptorSetLayout(VkDevice device, VkDescriptorSetLayout layout,
                                                const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(DescriptorSetLayout::from(layout));
}

VITRINE_ENTRY void vkGetDescriptorSetLayoutSupport(VkDevice, const VkDescriptorSetLayoutCreateInfo* info,
                                                   VkDescriptorSetLayoutSupport* support) {
    uint64_t descriptors = 0;
    for (const auto& binding : std::span(info->pBindings, info->bindingCount)) descriptors += binding.descriptorCount;
    support->supported = descriptors <= PhysicalDevice::kMaxSetDescriptors;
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
