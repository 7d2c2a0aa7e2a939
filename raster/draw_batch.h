// Programs that do not batch issue a draw for each glyph, and bind the same things again between them. This joins small
// draws that follow one another in the same state, so that it is examined once and vertices are shaded in full vectors.
#pragma once

#include "raster/geometry/assembler.h"
#include "raster/renderer.h"

namespace vitrine::raster {

class DrawBatch {
public:
    // In the place of Renderer::draw. All that the state points to, but for the push constants, must stay as it is
    // until `flush`, which must come before any other call of the renderer.
    void draw(Renderer& renderer, const DrawState& state, const DrawRange& range);
    void flush(Renderer& renderer) {
        if (drawCount_) drawAll(renderer);
    }

private:
    bool continuesWith(const DrawState& state, const DrawRange& range) const;
    void append(const DrawRange& range);
    void drawAll(Renderer& renderer);

    DrawState state_;
    alignas(16) uint8_t pushConstants_[kMaxPushConstantBytes];
    uint32_t drawCount_ = 0;
    DrawRange first_;
    // Of all the draws, once there are two: a plain list, with the provoking vertex of each primitive first.
    uint32_t indexCount_ = 0;
    uint32_t indices_[CornerList::kCapacity];
};

}  // namespace vitrine::raster
