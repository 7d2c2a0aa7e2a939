// One layer of a Rendering as the rasterizer's pass, and the bookkeeping of the images that it draws to.
#pragma once

#include "raster/draw/pass.h"
#include "runtime/pipeline/rendering.h"

namespace vitrine {

// While recording: tells swapchain images that the rendering will keep some of what they hold.
void announceReads(const Rendering& rendering);

raster::Pass beginLayerPass(const Rendering& rendering, uint32_t layer);
// Whether one pass of the rasterizer can draw both renderings, ending as the first does.
bool continues(const Rendering& first, const Rendering& next);
// Reports the writes that the rasterizer does not follow by itself.
void endLayerPass(const Rendering& rendering, uint32_t layer);

}  // namespace vitrine
