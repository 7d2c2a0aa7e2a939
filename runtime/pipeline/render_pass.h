// Render pass objects. Each subpass is planned, at creation, as one Rendering.
#pragma once

#include "runtime/api/object.h"
#include "runtime/pipeline/rendering.h"

namespace vitrine {

struct Subpass {
    struct Use {
        uint32_t attachment = VK_ATTACHMENT_UNUSED;
        uint32_t resolve = VK_ATTACHMENT_UNUSED;
        AttachmentOperations operations;
        // Where this aspect is not resolved, the resolve attachment's own clear still has to happen.
        uint32_t resolveClearedViews = 0;
    };

    uint32_t viewMask = 0;
    bool readsAttachments = false;
    Use uses[kSlotCount];

    VkImageAspectFlags aspects() const;
};

class RenderPass : public Object<RenderPass, VkRenderPass> {
public:
    template <class CreateInfo>
    static size_t trailingBytes(const CreateInfo& info) {
        return info.subpassCount * sizeof(Subpass);
    }
    explicit RenderPass(const VkRenderPassCreateInfo& info);
    explicit RenderPass(const VkRenderPassCreateInfo2& info);

    std::span<const Subpass> subpasses() const { return {trailing<Subpass>(this), subpassCount_}; }

private:
    uint32_t subpassCount_;
};

class Framebuffer : public Object<Framebuffer, VkFramebuffer> {
public:
    static size_t trailingBytes(const VkFramebufferCreateInfo& info) {
        return info.attachmentCount * sizeof(const ImageView*);
    }
    explicit Framebuffer(const VkFramebufferCreateInfo& info);

    uint32_t layerCount() const { return uint32_t(layerCount_); }
    const ImageView* view(uint32_t attachment) const {
        return attachment == VK_ATTACHMENT_UNUSED ? nullptr : trailing<const ImageView*>(this)[attachment];
    }

private:
    size_t layerCount_;
};

}  // namespace vitrine
