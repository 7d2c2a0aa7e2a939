// The members of SampleKernels that take no sampler, and what they share with those that do.
#pragma once

#include "raster/image/codec.h"
#include "raster/sample/sample.h"

namespace vitrine::raster::VITRINE_ISA {

// What the coordinates of a kind of view mean.
struct Shape {
    // A cube has 2.
    int dimensions;
    bool cube, layered;

    static Shape of(VkImageViewType type);
};

// False for a null descriptor, and for a view that has nothing to read.
bool hasTexels(const Texture* texture);

template <class Vector>
VITRINE_INLINE Vector lanesOf(const Register* source, uint32_t lane) {
    return source ? load<Vector>(source->u + lane) : Vector{};
}

void fillLanes(Register* result, uint32_t lanes, F32 value);
void clearResults(const Results& results, uint32_t lanes);
void storeResults(const Results& results, uint32_t lane, const Colour& colour);

void querySize(const Texture* texture, const Register* level, uint32_t lanes, const Results& results);
void fetch(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Results& results);
void write(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Register& mask,
           const Register* const (&values)[4]);
void locate(const Texture* texture, const TexelRequest& request, uint32_t lanes, Register& offsets);
void readElements(VkFormat format, const uint8_t* base, const uint32_t* offsets, uint32_t lanes,
                  const Results& results);

}  // namespace vitrine::raster::VITRINE_ISA
