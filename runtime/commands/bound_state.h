#pragma once

#include "raster/draw/state.h"
#include "runtime/pipeline/dynamic_state.h"

namespace vitrine {

class Pipeline;

// What the commands so far have bound and set.
class BoundState {
public:
    // What the pipeline leaves dynamic keeps the value that it was last given ("Dynamic State").
    void bindGraphics(const Pipeline& pipeline);
    // Overwrites a part of the DynamicValues.
    void setDynamic(size_t offset, const void* bytes, size_t size);

    // `draw`, with the dynamic values brought up to date.
    const raster::DrawState& drawState() {
        if (dynamicChanged_) applyDynamic();
        return draw;
    }

    // Commands bind their buffers and descriptors straight into this.
    raster::DrawState draw;
    const raster::Program* computeShader = nullptr;
    raster::Resources computeResources;
    alignas(16) uint8_t graphicsConstants[raster::kMaxPushConstantBytes]{};
    alignas(16) uint8_t computeConstants[raster::kMaxPushConstantBytes]{};

private:
    void applyDynamic();

    DynamicValues dynamic_{};
    VkImageAspectFlags aspects_ = 0;
    bool dynamicChanged_ = false;
};

}  // namespace vitrine
