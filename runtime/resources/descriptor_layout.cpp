#include "runtime/resources/descriptor_layout.h"

#include <algorithm>

#include "runtime/api/structures.h"
#include "runtime/device/device.h"
#include "runtime/resources/sampler.h"

namespace vitrine {
namespace {

bool isInline(const VkDescriptorSetLayoutBinding& binding) {
    return binding.descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
}

// The count of an inline uniform block is in bytes.
uint32_t descriptorsOf(const VkDescriptorSetLayoutBinding& binding) {
    return isInline(binding) ? 1 : binding.descriptorCount;
}

}  // namespace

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
        raster::BindingLayout placed{0, binding.binding, uint32_t(initial_.size()), descriptorsOf(binding)};
        if (type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC || type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC) {
            placed.firstDynamicOffset = std::exchange(dynamicCount_, dynamicCount_ + placed.count);
        }
        if (!bindings_.push(placed) || !initial_.resize(initial_.size() + placed.count))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        if (isInline(binding)) inlineBytes_ += initial_.back().size = binding.descriptorCount;
        // For other types the pointer is ignored, and may hold anything.
        const bool takesSamplers =
            type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        for (uint32_t i = 0; takesSamplers && binding.pImmutableSamplers && i < placed.count; ++i) {
            initial_[placed.firstDescriptor + i].sampler = &Sampler::from(binding.pImmutableSamplers[i])->state;
        }
    }
    return VK_SUCCESS;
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
    for (const auto& binding : std::span(info->pBindings, info->bindingCount)) descriptors += descriptorsOf(binding);
    support->supported = descriptors <= PhysicalDevice::kMaxSetDescriptors;
    if (auto* variable = findOutput<VkDescriptorSetVariableDescriptorCountLayoutSupport>(
            support->pNext, VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT)) {
        variable->maxVariableDescriptorCount = 0;
    }
}

}  // namespace vitrine
