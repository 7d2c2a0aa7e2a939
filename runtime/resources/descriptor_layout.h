// A set is one flat array of descriptors, in the order of binding numbers, so an update that runs past the end of
// one binding lands in the next, as "consecutive binding updates" wants.
#pragma once

#include "raster/base/vector.h"
#include "raster/shader/resources.h"
#include "runtime/api/object.h"

namespace vitrine {

class DescriptorSetLayout : public Object<DescriptorSetLayout, VkDescriptorSetLayout> {
public:
    DescriptorSetLayout(const Allocator& allocator, const VkDescriptorSetLayoutCreateInfo&) : allocator_(allocator) {}
    VkResult initialise(const VkDescriptorSetLayoutCreateInfo& info);

    // Only those that have descriptors, in ascending order.
    std::span<const raster::BindingLayout> bindings() const { return bindings_; }
    // One for each descriptor; null where it has no immutable sampler.
    std::span<const raster::Sampler* const> immutableSamplers() const { return samplers_; }
    uint32_t dynamicCount() const { return dynamicCount_; }

private:
    Allocator allocator_;
    Vector<raster::BindingLayout> bindings_{allocator_};
    Vector<const raster::Sampler*> samplers_{allocator_};
    uint32_t dynamicCount_ = 0;
};

class PipelineLayout : public Object<PipelineLayout, VkPipelineLayout> {
public:
    static size_t trailingBytes(const VkPipelineLayoutCreateInfo& info);
    explicit PipelineLayout(const VkPipelineLayoutCreateInfo& info);

    std::span<const raster::BindingLayout> bindings() const {
        return {trailing<raster::BindingLayout>(this), bindingCount_};
    }

private:
    size_t bindingCount_ = 0;
};

}  // namespace vitrine
