// The second forms of the transfer commands, whose regions add only a pNext chain to the first.
#include <span>

#include "runtime/api/entry.h"

namespace vitrine {
namespace {

VkBufferImageCopy firstFormOf(const VkBufferImageCopy2& given) {
    return {given.bufferOffset,     given.bufferRowLength, given.bufferImageHeight,
            given.imageSubresource, given.imageOffset,     given.imageExtent};
}

}  // namespace

VITRINE_ENTRY void vkCmdCopyBuffer2(VkCommandBuffer commands, const VkCopyBufferInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkBufferCopy region{given.srcOffset, given.dstOffset, given.size};
        vkCmdCopyBuffer(commands, info->srcBuffer, info->dstBuffer, 1, &region);
    }
}

VITRINE_ENTRY void vkCmdCopyBufferToImage2(VkCommandBuffer commands, const VkCopyBufferToImageInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkBufferImageCopy region = firstFormOf(given);
        vkCmdCopyBufferToImage(commands, info->srcBuffer, info->dstImage, info->dstImageLayout, 1, &region);
    }
}

VITRINE_ENTRY void vkCmdCopyImageToBuffer2(VkCommandBuffer commands, const VkCopyImageToBufferInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkBufferImageCopy region = firstFormOf(given);
        vkCmdCopyImageToBuffer(commands, info->srcImage, info->srcImageLayout, info->dstBuffer, 1, &region);
    }
}

VITRINE_ENTRY void vkCmdCopyImage2(VkCommandBuffer commands, const VkCopyImageInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkImageCopy region{given.srcSubresource, given.srcOffset, given.dstSubresource, given.dstOffset,
                                 given.extent};
        vkCmdCopyImage(commands, info->srcImage, info->srcImageLayout, info->dstImage, info->dstImageLayout, 1,
                       &region);
    }
}

VITRINE_ENTRY void vkCmdResolveImage2(VkCommandBuffer commands, const VkResolveImageInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkImageResolve region{given.srcSubresource, given.srcOffset, given.dstSubresource, given.dstOffset,
                                    given.extent};
        vkCmdResolveImage(commands, info->srcImage, info->srcImageLayout, info->dstImage, info->dstImageLayout, 1,
                          &region);
    }
}

VITRINE_ENTRY void vkCmdBlitImage2(VkCommandBuffer commands, const VkBlitImageInfo2* info) {
    for (const auto& given : std::span(info->pRegions, info->regionCount)) {
        const VkImageBlit region{given.srcSubresource,
                                 {given.srcOffsets[0], given.srcOffsets[1]},
                                 given.dstSubresource,
                                 {given.dstOffsets[0], given.dstOffsets[1]}};
        vkCmdBlitImage(commands, info->srcImage, info->srcImageLayout, info->dstImage, info->dstImageLayout, 1, &region,
                       info->filter);
    }
}

}  // namespace vitrine
