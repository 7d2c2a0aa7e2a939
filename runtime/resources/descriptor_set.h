#pragma once

#include "runtime/resources/descriptor_layout.h"

namespace vitrine {

// Lies in its pool's block, or when pushed in a command buffer. It is followed by its descriptors, by what it needs of
// its layout, which may not outlive it, and by the bytes of its inline uniform blocks.
class DescriptorSet : public Object<DescriptorSet, VkDescriptorSet> {
public:
    // Enough for any sets that have this much between them.
    static uint64_t bytesFor(uint64_t sets, uint64_t descriptors, uint64_t inlineBytes);
    static size_t bytesFor(const DescriptorSetLayout& layout);
    explicit DescriptorSet(const DescriptorSetLayout& layout);

    const raster::Descriptor* descriptors() const { return trailing<raster::Descriptor>(this); }
    uint32_t dynamicCount() const { return dynamicCount_; }
    size_t bytes() const { return bytes_; }

    void write(const VkWriteDescriptorSet& write);
    void write(VkDescriptorUpdateTemplate updateTemplate, const void* data);
    void copy(const VkCopyDescriptorSet& copy);
    // A push leaves the descriptors that it does not name as the last one left them.
    void inherit(const DescriptorSet& earlier);

private:
    friend class DescriptorPool;

    // One for each descriptor.
    struct Slot {
        uint32_t binding;
        bool immutableSampler;
        bool isInline;
    };

    const Slot* slots() const { return reinterpret_cast<const Slot*>(descriptors() + count_); }
    uint32_t indexOf(uint32_t binding, uint32_t element) const;
    // `infos` are structures of the kind that `entry.descriptorType` takes, at its offset and stride.
    void writeEntry(const VkDescriptorUpdateTemplateEntry& entry, const void* infos);
    uint8_t* inlineByte(uint32_t binding, uint32_t offset) const {
        return descriptors()[indexOf(binding, 0)].buffer + offset;
    }
    void store(uint32_t index, raster::Descriptor descriptor);

    DescriptorSet* previous_ = nullptr;
    DescriptorSet* next_ = nullptr;
    uint32_t count_;
    uint32_t dynamicCount_;
    size_t bytes_;
};

// Of a template for push descriptors.
VkPipelineBindPoint bindPointOf(VkDescriptorUpdateTemplate updateTemplate);

}  // namespace vitrine
