#include "runtime/pipeline/render_pass.h"

#include "runtime/api/structures.h"
#include "runtime/resources/image.h"

namespace vitrine {
namespace {

uint32_t viewMaskOf(const VkRenderPassCreateInfo& info, uint32_t subpass) {
    const auto* multiview =
        findInput<VkRenderPassMultiviewCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO);
    return multiview && multiview->subpassCount ? multiview->pViewMasks[subpass] : 0;
}

uint32_t viewMaskOf(const VkRenderPassCreateInfo2& info, uint32_t subpass) { return info.pSubpasses[subpass].viewMask; }

const VkSubpassDescriptionDepthStencilResolve* depthResolveOf(const VkSubpassDescription&) { return nullptr; }

const VkSubpassDescriptionDepthStencilResolve* depthResolveOf(const VkSubpassDescription2& subpass) {
    const auto* resolve = findInput<VkSubpassDescriptionDepthStencilResolve>(
        subpass.pNext, VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
    return resolve && resolve->pDepthStencilResolveAttachment ? resolve : nullptr;
}

// Works on either version of the create info, whose members have the same names.
template <class CreateInfo>
class Planner {
public:
    Planner(const CreateInfo& info, Subpass* subpasses) : info_(info), subpasses_(subpasses) {}

    void plan() {
        for (uint32_t index = 0; index < info_.subpassCount; ++index) placeAttachments(index);
        for (uint32_t index = 0; index < info_.subpassCount; ++index) {
            for (uint32_t slot = 0; slot < kSlotCount; ++slot) planOperations(index, slot);
        }
    }

private:
    bool hasAspect(uint32_t attachment, uint32_t slot) const {
        return attachment != VK_ATTACHMENT_UNUSED &&
               (raster::formatOf(info_.pAttachments[attachment].format).aspects & aspectOfSlot(slot));
    }

    void placeAttachments(uint32_t index) {
        const auto& described = info_.pSubpasses[index];
        Subpass& subpass = *new (subpasses_ + index) Subpass{viewMaskOf(info_, index)};
        for (uint32_t slot = 0; slot < std::min(described.colorAttachmentCount, kDepthSlot); ++slot) {
            Subpass::Use& use = subpass.uses[slot];
            use.attachment = described.pColorAttachments[slot].attachment;
            if (described.pResolveAttachments) use.resolve = described.pResolveAttachments[slot].attachment;
            if (use.attachment == VK_ATTACHMENT_UNUSED || use.resolve == VK_ATTACHMENT_UNUSED) continue;
            const bool integer = raster::formatOf(info_.pAttachments[use.attachment].format).isInteger();
            use.operations.resolveMode = integer ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT : VK_RESOLVE_MODE_AVERAGE_BIT;
        }
        if (!described.pDepthStencilAttachment) return;
        const auto* resolve = depthResolveOf(described);
        for (const uint32_t slot : {kDepthSlot, kStencilSlot}) {
            Subpass::Use& use = subpass.uses[slot];
            if (const uint32_t attachment = described.pDepthStencilAttachment->attachment; hasAspect(attachment, slot))
                use.attachment = attachment;
            if (!resolve || !hasAspect(resolve->pDepthStencilResolveAttachment->attachment, slot)) continue;
            use.resolve = resolve->pDepthStencilResolveAttachment->attachment;
            if (use.attachment == VK_ATTACHMENT_UNUSED) continue;
            use.operations.resolveMode = slot == kDepthSlot ? resolve->depthResolveMode : resolve->stencilResolveMode;
        }
    }

    bool isInput(uint32_t index, uint32_t attachment) const {
        const auto& described = info_.pSubpasses[index];
        for (const auto& input : std::span(described.pInputAttachments, described.inputAttachmentCount)) {
            if (input.attachment == attachment) return true;
        }
        return false;
    }

    uint32_t viewsOf(uint32_t index) const { return std::max(subpasses_[index].viewMask, 1U); }

    // The views in which the subpasses from `first` up to `end` use the attachment.
    [[gnu::noinline]] uint32_t viewsUsing(uint32_t attachment, uint32_t first, uint32_t end) const {
        uint32_t views = 0;
        for (uint32_t index = first; index < end; ++index) {
            bool used = isInput(index, attachment);
            for (const Subpass::Use& use : subpasses_[index].uses)
                used |= use.attachment == attachment || use.resolve == attachment;
            if (used) views |= viewsOf(index);
        }
        return views;
    }

    AttachmentOperations loadsOf(uint32_t attachment, uint32_t index, uint32_t slot) const {
        const auto& described = info_.pAttachments[attachment];
        AttachmentOperations operations;
        operations.load(slot == kStencilSlot ? described.stencilLoadOp : described.loadOp,
                        viewsOf(index) & ~viewsUsing(attachment, 0, index));
        return operations;
    }

    void planOperations(uint32_t index, uint32_t slot) {
        Subpass::Use& use = subpasses_[index].uses[slot];
        const VkResolveModeFlagBits resolveMode = use.operations.resolveMode;
        if (use.resolve != VK_ATTACHMENT_UNUSED && resolveMode == VK_RESOLVE_MODE_NONE) {
            use.resolveClearedViews = loadsOf(use.resolve, index, slot).clearedViews;
        }
        if (use.attachment == VK_ATTACHMENT_UNUSED) return;
        const auto& described = info_.pAttachments[use.attachment];
        const bool feedsBack = isInput(index, use.attachment);
        subpasses_[index].readsAttachments |= feedsBack;
        use.operations = loadsOf(use.attachment, index, slot);
        use.operations.resolveMode = resolveMode;
        use.operations.store =
            (slot == kStencilSlot ? described.stencilStoreOp : described.storeOp) == VK_ATTACHMENT_STORE_OP_STORE ||
            feedsBack || viewsUsing(use.attachment, index + 1, info_.subpassCount);
    }

    const CreateInfo& info_;
    Subpass* subpasses_;
};

}  // namespace

uint32_t Subpass::slots() const {
    uint32_t slots = 0;
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        if (uses[slot].attachment != VK_ATTACHMENT_UNUSED) slots |= 1U << slot;
    }
    return slots;
}

RenderPass::RenderPass(const VkRenderPassCreateInfo& info) : subpassCount_(info.subpassCount) {
    Planner(info, trailing<Subpass>(this)).plan();
}

RenderPass::RenderPass(const VkRenderPassCreateInfo2& info) : subpassCount_(info.subpassCount) {
    Planner(info, trailing<Subpass>(this)).plan();
}

Framebuffer::Framebuffer(const VkFramebufferCreateInfo& info)
    : layerCount_(info.layers), viewCount_(viewCountOf(info)) {
    std::copy_n(info.pAttachments, viewCount_, trailing<VkImageView>(this));
}

VITRINE_ENTRY VkResult vkCreateRenderPass(VkDevice device, const VkRenderPassCreateInfo* info,
                                          const VkAllocationCallbacks* callbacks, VkRenderPass* renderPass) {
    return createObject<RenderPass>(childAllocator(device, callbacks), renderPass, *info);
}

VITRINE_ENTRY VkResult vkCreateRenderPass2(VkDevice device, const VkRenderPassCreateInfo2* info,
                                           const VkAllocationCallbacks* callbacks, VkRenderPass* renderPass) {
    return createObject<RenderPass>(childAllocator(device, callbacks), renderPass, *info);
}

VITRINE_ENTRY void vkDestroyRenderPass(VkDevice device, VkRenderPass renderPass,
                                       const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(RenderPass::from(renderPass));
}

VITRINE_ENTRY void vkGetRenderAreaGranularity(VkDevice, VkRenderPass, VkExtent2D* granularity) {
    *granularity = {1, 1};
}

VITRINE_ENTRY void vkGetRenderingAreaGranularityKHR(VkDevice, const VkRenderingAreaInfoKHR*, VkExtent2D* granularity) {
    *granularity = {1, 1};
}

VITRINE_ENTRY VkResult vkCreateFramebuffer(VkDevice device, const VkFramebufferCreateInfo* info,
                                           const VkAllocationCallbacks* callbacks, VkFramebuffer* framebuffer) {
    return createObject<Framebuffer>(childAllocator(device, callbacks), framebuffer, *info);
}

VITRINE_ENTRY void vkDestroyFramebuffer(VkDevice device, VkFramebuffer framebuffer,
                                        const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Framebuffer::from(framebuffer));
}

}  // namespace vitrine
