// What shaders read and write besides their inputs and outputs.
#pragma once

#include <span>

#include "raster/base/limits.h"
#include "raster/image/texture.h"

namespace vitrine::raster {

// One element of a binding. A texel buffer is a 1D texture. Members that do not apply are null.
struct Descriptor {
    const Texture* texture = nullptr;
    const Sampler* sampler = nullptr;
    uint8_t* buffer = nullptr;
    // Accesses past this many bytes read zero and write nothing.
    uint32_t size = 0;
};

// Where a binding lies within its set.
struct BindingLayout {
    static constexpr uint32_t kNotDynamic = UINT32_MAX;

    uint32_t set = 0, binding = 0;
    uint32_t firstDescriptor = 0, count = 0;
    uint32_t firstDynamicOffset = kNotDynamic;
};

// The built-in inputs that are the same for a whole draw.
struct DrawValues {
    bool operator==(const DrawValues&) const = default;

    // Also the layer that input attachments are read from.
    uint32_t viewIndex = 0;
    uint32_t baseVertex = 0, baseInstance = 0, drawIndex = 0;
    // One less than the number of samples.
    uint32_t lastSample = 0;
};

// A buffer device address is an index into a table of these in its high word, and an offset in its low one.
struct Allocation {
    uint8_t* bytes = nullptr;
    uint32_t size = 0;
};

// These pointers need only last for the call that takes them; the textures, samplers and buffers that the
// descriptors name must last until the pass ends.
struct Resources {
    const Descriptor* sets[kMaxDescriptorSets]{};
    const uint32_t* dynamicOffsets[kMaxDescriptorSets]{};
    // kMaxPushConstantBytes of them.
    const uint8_t* pushConstants = nullptr;
    DrawValues drawValues;
};

}  // namespace vitrine::raster
