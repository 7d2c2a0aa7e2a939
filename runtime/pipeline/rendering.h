// The one form in which rendering is recorded: a vkCmdBeginRendering, or one subpass of a render pass.
#pragma once

#include "raster/draw/pass.h"
#include "runtime/api/entry.h"

namespace vitrine {

class ImageView;

using raster::aspectOfSlot;
using raster::kDepthSlot;
using raster::kSlotCount;
using raster::kStencilSlot;

// What happens to an attachment around the drawing. Loading is decided for each view, since a render pass applies
// the load op to a view in the first subpass that has it. Without multiview, bit 0 stands for every layer.
struct AttachmentOperations {
    uint32_t clearedViews = 0;
    uint32_t undefinedViews = 0;
    bool store = true;
    VkResolveModeFlagBits resolveMode = VK_RESOLVE_MODE_NONE;

    void load(VkAttachmentLoadOp operation, uint32_t views) {
        if (operation == VK_ATTACHMENT_LOAD_OP_CLEAR) clearedViews = views;
        if (operation == VK_ATTACHMENT_LOAD_OP_DONT_CARE) undefinedViews = views;
    }
    bool keeps(uint32_t views) const { return (views & ~(clearedViews | undefinedViews)) != 0; }
};

struct RenderTarget {
    const ImageView* view = nullptr;
    const ImageView* resolveView = nullptr;
    AttachmentOperations operations;
    VkClearValue clear{};
};

struct Rendering {
    VkRect2D area{};
    uint32_t layerCount = 1;
    uint32_t viewMask = 0;
    // Whether an attachment is also an input attachment, which then must hold its clear before the first draw.
    bool readsAttachments = false;
    RenderTarget targets[kSlotCount];
};

}  // namespace vitrine
