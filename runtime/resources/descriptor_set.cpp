#include "runtime/resources/descriptor_set.h"

#include "runtime/resources/buffer.h"
#include "runtime/resources/image.h"
#include "runtime/resources/sampler.h"

namespace vitrine {
namespace {

enum class InfoKind : uint8_t { Image, TexelBuffer, Buffer };

InfoKind kindOf(VkDescriptorType type) {
    switch (type) {
        case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
        case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER: return InfoKind::TexelBuffer;
        case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
        case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
        case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
        case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC: return InfoKind::Buffer;
        default: return InfoKind::Image;
    }
}

// A template's data need not be aligned.
template <class T>
T load(const uint8_t* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

// Handles that the type does not use may hold anything, so they are never followed.
raster::Descriptor describe(VkDescriptorType type, const uint8_t* info) {
    raster::Descriptor descriptor;
    if (kindOf(type) == InfoKind::TexelBuffer) {
        if (const BufferView* view = BufferView::from(load<VkBufferView>(info))) descriptor.texture = &view->texture();
    } else if (kindOf(type) == InfoKind::Buffer) {
        const auto buffer = load<VkDescriptorBufferInfo>(info);
        if (!buffer.buffer) return descriptor;
        const std::span<uint8_t> bytes = Buffer::from(buffer.buffer)->range(buffer.offset, buffer.range);
        descriptor.buffer = bytes.data();
        descriptor.size = uint32_t(bytes.size());
    } else {
        const auto image = load<VkDescriptorImageInfo>(info);
        const bool hasSampler = type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        if (hasSampler && image.sampler) descriptor.sampler = &Sampler::from(image.sampler)->state;
        if (type != VK_DESCRIPTOR_TYPE_SAMPLER && image.imageView)
            descriptor.texture = &ImageView::from(image.imageView)->texture();
    }
    return descriptor;
}

class UpdateTemplate : public Object<UpdateTemplate, VkDescriptorUpdateTemplate> {
public:
    using Entry = VkDescriptorUpdateTemplateEntry;

    static size_t trailingBytes(std::span<const Entry> entries) { return entries.size_bytes(); }
    explicit UpdateTemplate(std::span<const Entry> entries) : count_(entries.size()) {
        std::copy(entries.begin(), entries.end(), trailing<Entry>(this));
    }

    std::span<const Entry> entries() const { return {trailing<Entry>(this), count_}; }

private:
    size_t count_;
};

}  // namespace

uint64_t DescriptorSet::bytesFor(uint64_t sets, uint64_t descriptors) {
    static_assert(sizeof(Slot) % alignof(DescriptorSet) == 0);
    return sets * sizeof(DescriptorSet) + descriptors * (sizeof(raster::Descriptor) + sizeof(Slot));
}

DescriptorSet::DescriptorSet(const DescriptorSetLayout& layout)
    : count_(uint32_t(layout.immutableSamplers().size())), dynamicCount_(layout.dynamicCount()) {
    auto* descriptor = trailing<raster::Descriptor>(this);
    auto* slot = reinterpret_cast<Slot*>(descriptor + count_);
    for (const raster::BindingLayout& binding : layout.bindings()) {
        for (const raster::Sampler* sampler :
             layout.immutableSamplers().subspan(binding.firstDescriptor, binding.count)) {
            new (descriptor++) raster::Descriptor{.sampler = sampler};
            new (slot++) Slot{binding.binding, sampler != nullptr};
        }
    }
}

uint32_t DescriptorSet::indexOf(uint32_t binding, uint32_t element) const {
    const Slot* first =
        std::partition_point(slots(), slots() + count_, [binding](const Slot& slot) { return slot.binding < binding; });
    return uint32_t(first - slots()) + element;
}

void DescriptorSet::store(uint32_t index, raster::Descriptor descriptor) {
    if (index >= count_) return;
    raster::Descriptor& stored = trailing<raster::Descriptor>(this)[index];
    if (slots()[index].immutableSampler) descriptor.sampler = stored.sampler;
    stored = descriptor;
}

void DescriptorSet::write(const VkDescriptorUpdateTemplateEntry& entry, const void* infos) {
    const uint32_t first = indexOf(entry.dstBinding, entry.dstArrayElement);
    for (uint32_t i = 0; i < entry.descriptorCount; ++i) {
        store(first + i,
              describe(entry.descriptorType, static_cast<const uint8_t*>(infos) + entry.offset + i * entry.stride));
    }
}

void DescriptorSet::copy(const VkCopyDescriptorSet& copy) {
    const DescriptorSet& source = *from(copy.srcSet);
    const raster::Descriptor* copied = source.descriptors() + source.indexOf(copy.srcBinding, copy.srcArrayElement);
    const uint32_t first = indexOf(copy.dstBinding, copy.dstArrayElement);
    for (uint32_t i = 0; i < copy.descriptorCount; ++i) store(first + i, copied[i]);
}

VITRINE_ENTRY void vkUpdateDescriptorSets(VkDevice, uint32_t writeCount, const VkWriteDescriptorSet* writes,
                                          uint32_t copyCount, const VkCopyDescriptorSet* copies) {
    for (const VkWriteDescriptorSet& write : std::span(writes, writeCount)) {
        const auto apply = [&write](const auto* infos) {
            DescriptorSet::from(write.dstSet)
                ->write({write.dstBinding, write.dstArrayElement, write.descriptorCount, write.descriptorType, 0,
                         sizeof *infos},
                        infos);
        };
        switch (kindOf(write.descriptorType)) {
            case InfoKind::Image: apply(write.pImageInfo); break;
            case InfoKind::TexelBuffer: apply(write.pTexelBufferView); break;
            case InfoKind::Buffer: apply(write.pBufferInfo); break;
        }
    }
    for (const VkCopyDescriptorSet& copy : std::span(copies, copyCount)) DescriptorSet::from(copy.dstSet)->copy(copy);
}

VITRINE_ENTRY VkResult vkCreateDescriptorUpdateTemplate(VkDevice device,
                                                        const VkDescriptorUpdateTemplateCreateInfo* info,
                                                        const VkAllocationCallbacks* callbacks,
                                                        VkDescriptorUpdateTemplate* updateTemplate) {
    return createObject<UpdateTemplate>(childAllocator(device, callbacks), updateTemplate,
                                        std::span(info->pDescriptorUpdateEntries, info->descriptorUpdateEntryCount));
}

VITRINE_ENTRY void vkDestroyDescriptorUpdateTemplate(VkDevice device, VkDescriptorUpdateTemplate updateTemplate,
                                                     const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(UpdateTemplate::from(updateTemplate));
}

VITRINE_ENTRY void vkUpdateDescriptorSetWithTemplate(VkDevice, VkDescriptorSet set,
                                                     VkDescriptorUpdateTemplate updateTemplate, const void* data) {
    for (const auto& entry : UpdateTemplate::from(updateTemplate)->entries())
        DescriptorSet::from(set)->write(entry, data);
}

}  // namespace vitrine
