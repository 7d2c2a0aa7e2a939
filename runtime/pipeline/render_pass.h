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

    // One bit for each that has an attachment.
    uint32_t slots() const;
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
    static size_t trailingBytes(const VkFramebufferCreateInfo& info) { return viewCountOf(info) * sizeof(VkImageView); }
    explicit Framebuffer(const VkFramebufferCreateInfo& info);

    uint32_t layerCount() const { return layerCount_; }
    // An imageless framebuffer has none.
    std::span<const VkImageView> views() const { return {trailing<VkImageView>(this), viewCount_}; }

private:
    static uint32_t viewCountOf(const VkFramebufferCreateInfo& info) {
        return info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT ? 0 : info.attachmentCount;
    }

    alignas(VkImageView) uint32_t layerCount_;
    uint32_t viewCount_;
};

}  // namespace vitrine
