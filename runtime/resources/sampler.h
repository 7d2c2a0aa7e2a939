#pragma once

#include "raster/image/layout.h"
#include "runtime/api/object.h"

namespace vitrine {

class Sampler : public Object<Sampler, VkSampler> {
public:
    explicit Sampler(const VkSamplerCreateInfo& info) : state(raster::samplerOf(info)) {}

    const raster::Sampler state;
};

}  // namespace vitrine
