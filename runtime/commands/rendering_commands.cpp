// Dynamic rendering, and render passes translated onto it.
#include "runtime/api/structures.h"
#include "runtime/commands/executor.h"
#include "runtime/commands/layer_pass.h"
#include "runtime/pipeline/render_pass.h"
#include "runtime/resources/image.h"

namespace vitrine {
namespace {

void recordBegin(VkCommandBuffer commands, const Rendering& rendering) {
    announceReads(rendering);
    recordState(commands, [rendering](Executor& executor) { executor.beginRendering(rendering); });
}

void recordEnd(VkCommandBuffer commands) {
    record(commands, [](Executor& executor) { executor.endRendering(); });
}

// A suspended pass stores everything and resolves nothing, and the pass that resumes it loads that again.
RenderTarget targetOf(const VkRenderingAttachmentInfo* attachment, VkRenderingFlags flags) {
    if (!attachment || !attachment->imageView) return {};
    RenderTarget target{.view = ImageView::from(attachment->imageView), .clear = attachment->clearValue};
    if (!(flags & VK_RENDERING_RESUMING_BIT)) target.operations.load(attachment->loadOp, UINT32_MAX);
    if (flags & VK_RENDERING_SUSPENDING_BIT) return target;
    target.operations.store = attachment->storeOp == VK_ATTACHMENT_STORE_OP_STORE;
    target.operations.resolveMode = attachment->resolveMode;
    if (attachment->resolveMode != VK_RESOLVE_MODE_NONE)
        target.resolveView = ImageView::from(attachment->resolveImageView);
    return target;
}

// Null for VK_ATTACHMENT_UNUSED.
const ImageView* viewOf(const CommandBuffer::PassProgress& pass, uint32_t attachment) {
    return attachment < pass.views.size() ? ImageView::from(pass.views[attachment]) : nullptr;
}

RenderTarget targetOf(const CommandBuffer::PassProgress& pass, uint32_t attachment,
                      const AttachmentOperations& operations) {
    return {viewOf(pass, attachment), nullptr, operations,
            attachment < pass.clears.size() ? pass.clears[attachment] : VkClearValue{}};
}

void beginSubpass(VkCommandBuffer commands) {
    const CommandBuffer::PassProgress& pass = CommandBuffer::from(commands)->pass();
    const Subpass& subpass = *pass.subpass;
    Rendering rendering{pass.area, pass.layerCount, subpass.viewMask, subpass.readsAttachments};
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        const Subpass::Use& use = subpass.uses[slot];
        rendering.targets[slot] = targetOf(pass, use.attachment, use.operations);
        if (use.operations.resolveMode != VK_RESOLVE_MODE_NONE)
            rendering.targets[slot].resolveView = viewOf(pass, use.resolve);
        if (!use.resolveClearedViews) continue;
        Rendering clearing{pass.area, rendering.layerCount, subpass.viewMask};
        clearing.targets[slot] = targetOf(pass, use.resolve, {.clearedViews = use.resolveClearedViews});
        recordBegin(commands, clearing);
        recordEnd(commands);
    }
    recordBegin(commands, rendering);
}

}  // namespace

VITRINE_ENTRY void vkCmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo* info) {
    Rendering rendering{info->renderArea, info->layerCount, info->viewMask};
    for (uint32_t slot = 0; slot < std::min(info->colorAttachmentCount, kDepthSlot); ++slot) {
        rendering.targets[slot] = targetOf(info->pColorAttachments + slot, info->flags);
    }
    rendering.targets[kDepthSlot] = targetOf(info->pDepthAttachment, info->flags);
    rendering.targets[kStencilSlot] = targetOf(info->pStencilAttachment, info->flags);
    // Applications often give one view for both, whether or not its format has both aspects.
    for (const uint32_t slot : {kDepthSlot, kStencilSlot}) {
        RenderTarget& target = rendering.targets[slot];
        for (const ImageView** view : {&target.view, &target.resolveView}) {
            if (*view &&
                !(target.view && (raster::formatOf((*view)->image().layout().format).aspects & aspectOfSlot(slot))))
                *view = nullptr;
        }
    }
    recordBegin(commands, rendering);
}

VITRINE_ENTRY void vkCmdEndRendering(VkCommandBuffer commands) { recordEnd(commands); }

VITRINE_ENTRY void vkCmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
                                        VkSubpassContents) {
    const Framebuffer& framebuffer = *Framebuffer::from(info->framebuffer);
    const auto* given =
        findInput<VkRenderPassAttachmentBeginInfo>(info->pNext, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO);
    const std::span<const VkImageView> views = given && given->attachmentCount
                                                   ? keep(commands, given->pAttachments, given->attachmentCount)
                                                   : framebuffer.views();
    CommandBuffer::from(commands)->pass() = {
        RenderPass::from(info->renderPass)->subpasses().data(), views, framebuffer.layerCount(), info->renderArea,
        keep(commands, info->pClearValues, info->pClearValues ? info->clearValueCount : 0)};
    beginSubpass(commands);
}

VITRINE_ENTRY void vkCmdNextSubpass(VkCommandBuffer commands, VkSubpassContents) {
    recordEnd(commands);
    ++CommandBuffer::from(commands)->pass().subpass;
    beginSubpass(commands);
}

VITRINE_ENTRY void vkCmdEndRenderPass(VkCommandBuffer commands) { recordEnd(commands); }

VITRINE_ENTRY void vkCmdBeginRenderPass2(VkCommandBuffer commands, const VkRenderPassBeginInfo* info,
                                         const VkSubpassBeginInfo* begin) {
    vkCmdBeginRenderPass(commands, info, begin->contents);
}

VITRINE_ENTRY void vkCmdNextSubpass2(VkCommandBuffer commands, const VkSubpassBeginInfo* begin,
                                     const VkSubpassEndInfo*) {
    vkCmdNextSubpass(commands, begin->contents);
}

VITRINE_ENTRY void vkCmdEndRenderPass2(VkCommandBuffer commands, const VkSubpassEndInfo*) { recordEnd(commands); }

VITRINE_ENTRY void vkCmdClearAttachments(VkCommandBuffer commands, uint32_t attachmentCount,
                                         const VkClearAttachment* attachments, uint32_t rectCount,
                                         const VkClearRect* rects) {
    record(commands, [what = keep(commands, attachments, attachmentCount),
                      where = keep(commands, rects, rectCount)](Executor& executor) {
        for (const VkClearAttachment& attachment : what) {
            for (const VkClearRect& rect : where) executor.clear(attachment, rect);
        }
    });
}

}  // namespace vitrine
