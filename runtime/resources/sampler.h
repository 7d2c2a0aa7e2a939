#pragma once

#include "raster/image/layout.h"
#include "runtime/api/object.h"

namespace vitrine {

class Sampler : public Object<Sampler, VkSampler> {
public:
    explicit Sampler(const VkSamplerCreateInfo& info) : state(raster::samplerOf(info)) {}

    const raster::Sampler state;
};

// A view and its sampler must name equal conversions, so the view alone applies it.
class YcbcrConversion : public Object<YcbcrConversion, VkSamplerYcbcrConversion> {
public:
    explicit YcbcrConversion(const VkSamplerYcbcrConversionCreateInfo& info) : state(info) {}

    // Its pNext is not to be followed.
    const VkSamplerYcbcrConversionCreateInfo state;
};

}  // namespace vitrine
