#pragma once

#include "runtime/resources/descriptor_layout.h"

namespace vitrine {

// Lies in its pool's block, followed by its descriptors and by what it needs of its layout, which may not outlive it.
class DescriptorSet : public Object<DescriptorSet, VkDescriptorSet> {
public:
    static uint64_t bytesFor(uint64_t sets, uint64_t descriptors);
    explicit DescriptorSet(const DescriptorSetLayout& layout);

    const raster::Descriptor* descriptors() const { return trailing<raster::Descriptor>(this); }
    uint32_t dynamicCount() const { return dynamicCount_; }
    size_t bytes() const { return size_t(bytesFor(1, count_)); }

    // `infos` are structures of the kind that `entry.descriptorType` takes, at its offset and stride.
    void write(const VkDescriptorUpdateTemplateEntry& entry, const void* infos);
    void copy(const VkCopyDescriptorSet& copy);

private:
    friend class DescriptorPool;

    // One for each descriptor.
    struct Slot {
        uint32_t binding;
        bool immutableSampler;
    };

    const Slot* slots() const { return reinterpret_cast<const Slot*>(descriptors() + count_); }
    uint32_t indexOf(uint32_t binding, uint32_t element) const;
    void store(uint32_t index, raster::Descriptor descriptor);

    DescriptorSet* previous_ = nullptr;
    DescriptorSet* next_ = nullptr;
    uint32_t count_;
    uint32_t dynamicCount_;
};

}  // namespace vitrine
