// Dear ImGui's stock Vulkan backend, set up for layers.
#pragma once

#include <imgui.h>

#include "board/common/layer.h"

namespace vitrine::board {

// Owns the ImGui context, so there is one at a time. It must go before the layer that it was made for.
class ImGuiRenderer {
public:
    ImGuiRenderer(const Device& device, const Layer& layer);

    // Call once the fonts have been added.
    void uploadAtlas();
    void beginFrame(const Layer& layer, float secondsPassed);
    // Draws the frame on the layer's acquired image, and presents it.
    void present(Layer& layer, ImU32 background);

private:
    const Device& device_;
    Cleanup cleanup_;
};

}  // namespace vitrine::board
