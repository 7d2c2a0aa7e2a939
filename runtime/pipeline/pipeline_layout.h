#pragma once

#include "runtime/resources/descriptor_set.h"

namespace vitrine {

// Followed by a blank copy of its push descriptor set, if it has one, and by the bindings of all its sets.
class PipelineLayout : public Object<PipelineLayout, VkPipelineLayout> {
public:
    static size_t trailingBytes(const VkPipelineLayoutCreateInfo& info);
    explicit PipelineLayout(const VkPipelineLayoutCreateInfo& info);

    std::span<const raster::BindingLayout> bindings() const { return bindings_; }
    const DescriptorSet& blankPushSet() const { return *trailing<DescriptorSet>(this); }

private:
    std::span<const raster::BindingLayout> bindings_;
};

}  // namespace vitrine
