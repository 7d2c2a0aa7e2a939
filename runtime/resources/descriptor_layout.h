// A set is one flat array of descriptors, in the order of binding numbers, so an update that runs past the end of
// one binding lands in the next, as "consecutive binding updates" wants.
#pragma once

#include "raster/base/vector.h"
#include "raster/shader/resources.h"
#include "runtime/api/object.h"

namespace vitrine {

class DescriptorSetLayout : public Object<DescriptorSetLayout, VkDescriptorSetLayout> {
public:
    DescriptorSetLayout(const Allocator& allocator, const VkDescriptorSetLayoutCreateInfo& info)
        : allocator_(allocator), isPushed_(info.flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR) {}
    VkResult initialise(const VkDescriptorSetLayoutCreateInfo& info);

    // Only those that have descriptors, in ascending order.
    std::span<const raster::BindingLayout> bindings() const { return bindings_; }
    // What each descriptor of a new set holds: an immutable sampler, the size of an inline uniform block, or nothing.
    std::span<const raster::Descriptor> initialDescriptors() const { return initial_; }
    uint32_t dynamicCount() const { return dynamicCount_; }
    uint32_t inlineBytes() const { return inlineBytes_; }
    bool isPushed() const { return isPushed_; }

private:
    Allocator allocator_;
    Vector<raster::BindingLayout> bindings_{allocator_};
    Vector<raster::Descriptor> initial_{allocator_};
    uint32_t dynamicCount_ = 0;
    uint32_t inlineBytes_ = 0;
    bool isPushed_;
};

}  // namespace vitrine
