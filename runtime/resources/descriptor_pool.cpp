#include <algorithm>

#include "raster/base/assert.h"
#include "runtime/api/structures.h"
#include "runtime/device/device.h"
#include "runtime/resources/descriptor_set.h"

namespace vitrine {

// One block, sized at creation, so that allocating sets every frame never reaches the host allocator.
class DescriptorPool : public Object<DescriptorPool, VkDescriptorPool> {
public:
    static size_t trailingBytes(const VkDescriptorPoolCreateInfo& info) {
        const auto* blocks = findInput<VkDescriptorPoolInlineUniformBlockCreateInfo>(
            info.pNext, VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO);
        uint64_t descriptors = blocks ? blocks->maxInlineUniformBlockBindings : 0, inlineBytes = 0;
        for (const auto& size : std::span(info.pPoolSizes, info.poolSizeCount))
            (size.type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ? inlineBytes : descriptors) += size.descriptorCount;
        return size_t(
            std::min<uint64_t>(DescriptorSet::bytesFor(info.maxSets, descriptors, inlineBytes), SIZE_MAX / 2));
    }

    explicit DescriptorPool(const VkDescriptorPoolCreateInfo& info)
        : capacity_(trailingBytes(info)), maxSets_(info.maxSets) {}

    VkResult allocate(const DescriptorSetLayout& layout, VkDescriptorSet& handle) {
        const size_t bytes = DescriptorSet::bytesFor(layout);
        if (sets_ == maxSets_ || bytes > capacity_ - used_) return VK_ERROR_OUT_OF_POOL_MEMORY;
        // The sets are linked in the order of their addresses. The end is tried first, since it usually has room.
        DescriptorSet* before = last_;
        for (; roomAfter(before) < bytes; before = before->previous_) {
            if (!before) return VK_ERROR_FRAGMENTED_POOL;
        }
        VITRINE_ASSERT(uintptr_t(endOf(before)) % alignof(DescriptorSet) == 0);
        auto* set = new (endOf(before)) DescriptorSet(layout);
        set->previous_ = before;
        set->next_ = std::exchange(nextOf(before), set);
        previousOf(set->next_) = set;
        ++sets_;
        used_ += bytes;
        handle = set->handle();
        return VK_SUCCESS;
    }

    void free(std::span<const VkDescriptorSet> handles) {
        for (VkDescriptorSet handle : handles) {
            const DescriptorSet* set = DescriptorSet::from(handle);
            if (!set) continue;
            nextOf(set->previous_) = set->next_;
            previousOf(set->next_) = set->previous_;
            VITRINE_ASSERT(sets_ > 0 && used_ >= set->bytes());
            --sets_;
            used_ -= set->bytes();
        }
    }

    void reset() {
        first_ = last_ = nullptr;
        used_ = sets_ = 0;
    }

private:
    // Null stands for the block's two ends.
    DescriptorSet*& nextOf(DescriptorSet* set) { return set ? set->next_ : first_; }
    DescriptorSet*& previousOf(DescriptorSet* set) { return set ? set->previous_ : last_; }
    uint8_t* endOf(DescriptorSet* set) {
        return set ? reinterpret_cast<uint8_t*>(set) + set->bytes() : trailing<uint8_t>(this);
    }
    size_t roomAfter(DescriptorSet* set) {
        DescriptorSet* next = nextOf(set);
        return size_t((next ? reinterpret_cast<uint8_t*>(next) : trailing<uint8_t>(this) + capacity_) - endOf(set));
    }

    DescriptorSet* first_ = nullptr;
    DescriptorSet* last_ = nullptr;
    size_t capacity_;
    size_t used_ = 0;
    uint32_t maxSets_;
    uint32_t sets_ = 0;
};

VITRINE_ENTRY VkResult vkCreateDescriptorPool(VkDevice device, const VkDescriptorPoolCreateInfo* info,
                                              const VkAllocationCallbacks* callbacks, VkDescriptorPool* pool) {
    return createObject<DescriptorPool>(childAllocator(device, callbacks), pool, *info);
}

VITRINE_ENTRY void vkDestroyDescriptorPool(VkDevice device, VkDescriptorPool pool,
                                           const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(DescriptorPool::from(pool));
}

VITRINE_ENTRY VkResult vkResetDescriptorPool(VkDevice, VkDescriptorPool pool, VkDescriptorPoolResetFlags) {
    DescriptorPool::from(pool)->reset();
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkAllocateDescriptorSets(VkDevice, const VkDescriptorSetAllocateInfo* info,
                                                VkDescriptorSet* sets) {
    DescriptorPool& pool = *DescriptorPool::from(info->descriptorPool);
    for (uint32_t i = 0; i < info->descriptorSetCount; ++i) {
        if (const VkResult result = pool.allocate(*DescriptorSetLayout::from(info->pSetLayouts[i]), sets[i]);
            result != VK_SUCCESS) {
            pool.free({sets, i});
            std::fill_n(sets, info->descriptorSetCount, VkDescriptorSet{});
            return result;
        }
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkFreeDescriptorSets(VkDevice, VkDescriptorPool pool, uint32_t count,
                                            const VkDescriptorSet* sets) {
    DescriptorPool::from(pool)->free({sets, count});
    return VK_SUCCESS;
}

}  // namespace vitrine
