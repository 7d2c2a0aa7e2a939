// The targets of one render pass: one subpass, one layer, one view.
#pragma once

#include "raster/base/limits.h"
#include "raster/image/contents.h"

namespace vitrine::raster {

// The places where an attachment can be: the colours, then depth, then stencil.
constexpr uint32_t kDepthSlot = kMaxColourAttachments, kStencilSlot = kDepthSlot + 1, kSlotCount = kStencilSlot + 1;

constexpr VkImageAspectFlags aspectOfSlot(uint32_t slot) {
    return slot == kStencilSlot ? VK_IMAGE_ASPECT_STENCIL_BIT
           : slot == kDepthSlot ? VK_IMAGE_ASPECT_DEPTH_BIT
                                : VK_IMAGE_ASPECT_COLOR_BIT;
}

enum class Load : uint8_t { Keep, Clear, DontCare };

struct Attachment {
    // Without data, there is no attachment. Ordinary cached memory, even when `direct` or `store` spare it.
    Pixmap pixmap;
    // Scanout memory of the same format. With data, the result goes here instead of `pixmap`; it is never
    // read. `load` must not be Keep then.
    Pixmap direct;
    Load load = Load::Keep;
    // False lets the texels stay in the tile. A pass that also reads this image as a texture must store it.
    bool store = true;
    VkClearValue clear{};
    // Only written, so it may be scanout memory.
    Pixmap resolve;
    bool resolvesToScanout = false;
    VkResolveModeFlagBits resolveMode = VK_RESOLVE_MODE_NONE;
    // Give these when the pass draws or resolves to the first layer of the first level, and the pass keeps them up to
    // date; otherwise the caller reports the change. The signatures are those of whichever of `pixmap` and `direct`
    // takes the result: an owner that switches between the two calls `changed` first.
    ImageContents *contents = nullptr, *resolveContents = nullptr;
    // The renderer's own: the tile signatures that those two have lent to this pass, if any.
    uint64_t *signatures = nullptr, *resolveSignatures = nullptr;
};

struct Pass {
    Attachment& at(uint32_t slot) {
        return slot == kDepthSlot ? depth : slot == kStencilSlot ? stencil : colours[slot];
    }
    const Attachment& at(uint32_t slot) const { return const_cast<Pass*>(this)->at(slot); }

    VkRect2D area{};
    Attachment colours[kMaxColourAttachments];
    Attachment depth, stencil;
};

}  // namespace vitrine::raster
