// vkCmdBlitImage. Nothing here allocates, or reads its destination.
#pragma once

#include "raster/image/transfer.h"

namespace vitrine::raster {

void blitImage(Isa isa, const BoundImage& from, const BoundImage& to, const VkImageBlit& region, VkFilter filter);

// The corners of a region of a blit, in either order.
using BlitCorners = VkOffset3D[2];

// Any formats, in floats.
VITRINE_DECLARE_FOR_EACH_ISA(void blit(const Pixmap& from, const BlitCorners& source, const Pixmap& to,
                                       const BlitCorners& target, VkFilter filter))

}  // namespace vitrine::raster
