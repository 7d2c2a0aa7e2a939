#include "runtime/resources/descriptor_set.h"

#include "runtime/api/structures.h"
#include "runtime/resources/buffer.h"
#include "runtime/resources/image.h"
#include "runtime/resources/sampler.h"

namespace vitrine {
namespace {

enum class InfoKind : uint8_t { Image, TexelBuffer, Buffer, Inline };

InfoKind kindOf(VkDescriptorType type) {
    switch (type) {
        case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
        case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER: return InfoKind::TexelBuffer;
        case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
        case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
        case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
        case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC: return InfoKind::Buffer;
        case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK: return InfoKind::Inline;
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
    using CreateInfo = VkDescriptorUpdateTemplateCreateInfo;

    static size_t trailingBytes(const CreateInfo& info) { return info.descriptorUpdateEntryCount * sizeof(Entry); }
    explicit UpdateTemplate(const CreateInfo& info) : count_(info.descriptorUpdateEntryCount) {
        // For other templates this member is ignored, and may hold anything.
        if (info.templateType == VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR)
            bindPoint_ = info.pipelineBindPoint;
        std::copy_n(info.pDescriptorUpdateEntries, count_, trailing<Entry>(this));
    }

    std::span<const Entry> entries() const { return {trailing<Entry>(this), count_}; }
    VkPipelineBindPoint bindPoint() const { return bindPoint_; }

private:
    size_t count_;
    VkPipelineBindPoint bindPoint_{};
};

}  // namespace

VkPipelineBindPoint bindPointOf(VkDescriptorUpdateTemplate updateTemplate) {
    return UpdateTemplate::from(updateTemplate)->bindPoint();
}

// Inline blocks are multiples of four bytes, so aligning the next set at most doubles them.
uint64_t DescriptorSet::bytesFor(uint64_t sets, uint64_t descriptors, uint64_t inlineBytes) {
    static_assert(sizeof(Slot) % alignof(DescriptorSet) == 0 && alignof(DescriptorSet) <= 8);
    return sets * sizeof(DescriptorSet) + descriptors * (sizeof(raster::Descriptor) + sizeof(Slot)) + 2 * inlineBytes;
}

size_t DescriptorSet::bytesFor(const DescriptorSetLayout& layout) {
    return size_t(bytesFor(1, layout.initialDescriptors().size(), 0)) +
           alignUp(layout.inlineBytes(), alignof(DescriptorSet));
}

// Inline blocks lie end to end, so that an update of one runs on into the next.
DescriptorSet::DescriptorSet(const DescriptorSetLayout& layout)
    : count_(uint32_t(layout.initialDescriptors().size())),
      dynamicCount_(layout.dynamicCount()),
      bytes_(bytesFor(layout)) {
    auto* descriptor = trailing<raster::Descriptor>(this);
    auto* slot = reinterpret_cast<Slot*>(descriptor + count_);
    auto* block = reinterpret_cast<uint8_t*>(slot + count_);
    std::memset(block, 0, layout.inlineBytes());
    for (const raster::BindingLayout& binding : layout.bindings()) {
        for (raster::Descriptor initial : layout.initialDescriptors().subspan(binding.firstDescriptor, binding.count)) {
            if (initial.size) initial.buffer = std::exchange(block, block + initial.size);
            new (descriptor++) raster::Descriptor(initial);
            new (slot++) Slot{binding.binding, initial.sampler != nullptr, initial.size != 0};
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

void DescriptorSet::writeEntry(const VkDescriptorUpdateTemplateEntry& entry, const void* infos) {
    if (entry.descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) {
        std::memcpy(inlineByte(entry.dstBinding, entry.dstArrayElement),
                    static_cast<const uint8_t*>(infos) + entry.offset, entry.descriptorCount);
        return;
    }
    const uint32_t first = indexOf(entry.dstBinding, entry.dstArrayElement);
    for (uint32_t i = 0; i < entry.descriptorCount; ++i) {
        store(first + i,
              describe(entry.descriptorType, static_cast<const uint8_t*>(infos) + entry.offset + i * entry.stride));
    }
}

void DescriptorSet::write(const VkWriteDescriptorSet& write) {
    const auto apply = [&](const void* infos, size_t stride) {
        writeEntry({write.dstBinding, write.dstArrayElement, write.descriptorCount, write.descriptorType, 0, stride},
                   infos);
    };
    switch (kindOf(write.descriptorType)) {
        case InfoKind::Image: return apply(write.pImageInfo, sizeof(VkDescriptorImageInfo));
        case InfoKind::TexelBuffer: return apply(write.pTexelBufferView, sizeof(VkBufferView));
        case InfoKind::Buffer: return apply(write.pBufferInfo, sizeof(VkDescriptorBufferInfo));
        case InfoKind::Inline:
            return apply(findInput<VkWriteDescriptorSetInlineUniformBlock>(
                             write.pNext, VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK)
                             ->pData,
                         1);
    }
}

void DescriptorSet::write(VkDescriptorUpdateTemplate updateTemplate, const void* data) {
    for (const auto& entry : UpdateTemplate::from(updateTemplate)->entries()) writeEntry(entry, data);
}

void DescriptorSet::inherit(const DescriptorSet& earlier) {
    for (uint32_t index = 0; index < earlier.count_; ++index) store(index, earlier.descriptors()[index]);
}

void DescriptorSet::copy(const VkCopyDescriptorSet& copy) {
    const DescriptorSet& source = *from(copy.srcSet);
    if (slots()[indexOf(copy.dstBinding, 0)].isInline) {
        std::memmove(inlineByte(copy.dstBinding, copy.dstArrayElement),
                     source.inlineByte(copy.srcBinding, copy.srcArrayElement), copy.descriptorCount);
        return;
    }
    const raster::Descriptor* copied = source.descriptors() + source.indexOf(copy.srcBinding, copy.srcArrayElement);
    const uint32_t first = indexOf(copy.dstBinding, copy.dstArrayElement);
    for (uint32_t i = 0; i < copy.descriptorCount; ++i) store(first + i, copied[i]);
}

VITRINE_ENTRY void vkUpdateDescriptorSets(VkDevice, uint32_t writeCount, const VkWriteDescriptorSet* writes,
                                          uint32_t copyCount, const VkCopyDescriptorSet* copies) {
    for (const VkWriteDescriptorSet& write : std::span(writes, writeCount))
        DescriptorSet::from(write.dstSet)->write(write);
    for (const VkCopyDescriptorSet& copy : std::span(copies, copyCount)) DescriptorSet::from(copy.dstSet)->copy(copy);
}

VITRINE_ENTRY VkResult vkCreateDescriptorUpdateTemplate(VkDevice device,
                                                        const VkDescriptorUpdateTemplateCreateInfo* info,
                                                        const VkAllocationCallbacks* callbacks,
                                                        VkDescriptorUpdateTemplate* updateTemplate) {
    return createObject<UpdateTemplate>(childAllocator(device, callbacks), updateTemplate, *info);
}

VITRINE_ENTRY void vkDestroyDescriptorUpdateTemplate(VkDevice device, VkDescriptorUpdateTemplate updateTemplate,
                                                     const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(UpdateTemplate::from(updateTemplate));
}

VITRINE_ENTRY void vkUpdateDescriptorSetWithTemplate(VkDevice, VkDescriptorSet set,
                                                     VkDescriptorUpdateTemplate updateTemplate, const void* data) {
    DescriptorSet::from(set)->write(updateTemplate, data);
}

}  // namespace vitrine
