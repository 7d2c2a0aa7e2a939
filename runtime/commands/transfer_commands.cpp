// Copies, clears, blits and resolves.
#include "raster/sample/blit.h"
#include "runtime/commands/executor.h"
#include "runtime/resources/buffer.h"
#include "runtime/resources/image.h"

namespace vitrine {
namespace {

raster::Rect areaOf(const VkOffset3D& offset, const VkExtent3D& extent) {
    return raster::Rect::of({{offset.x, offset.y}, {extent.width, extent.height}});
}

// The part of an image that one region writes.
struct Destination {
    Image* image;
    VkImageSubresourceLayers part;
    raster::Rect area;
};

// Records `write` with the bookkeeping that the images need around it. `source` may be null.
template <class Write>
void recordWrite(VkCommandBuffer commands, const Image* source, const Destination& to, Write write) {
    const bool keepsSome = !to.image->isCoveredBy(to.area, to.part.aspectMask);
    if (source) source->willBeRead();
    if (keepsSome) to.image->willBeRead();
    record(commands, [=](Executor& executor) {
        if (source) source->prepareAccess();
        to.image->beginWrite();
        to.image->prepareAccess(keepsSome);
        write(executor.isa(), to.image->texels());
        to.image->written(to.part, to.area);
        to.image->endWrite();
    });
}

// One that overwrites a swapchain's image goes straight into its scanout buffer, as a decoder's frame should.
void recordUpload(VkCommandBuffer commands, const uint8_t* from, Image* image, const VkBufferImageCopy& region) {
    const raster::Rect area = areaOf(region.imageOffset, region.imageExtent);
    const bool whole = image->isCoveredBy(area, region.imageSubresource.aspectMask);
    if (!whole) image->willBeRead();
    record(commands, [=](Executor&) {
        image->beginWrite();
        if (const raster::Pixmap* scanout = whole ? image->directTarget(region.imageSubresource.aspectMask) : nullptr) {
            raster::copyBufferToPixmap(from, *scanout, region);
            image->contents().changed();
        } else {
            image->prepareAccess(!whole);
            raster::copyBufferToImage(from, image->texels(), region);
            image->written(region.imageSubresource, area);
        }
        image->endWrite();
    });
}

void recordClear(VkCommandBuffer commands, VkImage image, const VkClearValue& value,
                 std::span<const VkImageSubresourceRange> ranges) {
    for (const VkImageSubresourceRange& range : ranges) {
        const Destination to{Image::from(image),
                             {range.aspectMask, range.baseMipLevel, range.baseArrayLayer, range.layerCount},
                             {0, 0, INT32_MAX, INT32_MAX}};
        recordWrite(commands, nullptr, to,
                    [=](raster::Isa, const raster::BoundImage& texels) { raster::clearImage(texels, value, range); });
    }
}

}  // namespace

VITRINE_ENTRY void vkCmdCopyBuffer(VkCommandBuffer commands, VkBuffer source, VkBuffer destination, uint32_t count,
                                   const VkBufferCopy* regions) {
    for (const VkBufferCopy& region : std::span(regions, count)) {
        const uint8_t* from = Buffer::from(source)->at(region.srcOffset);
        const std::span<uint8_t> to = Buffer::from(destination)->range(region.dstOffset, region.size);
        record(commands, [=](Executor&) { std::memmove(to.data(), from, to.size()); });
    }
}

VITRINE_ENTRY void vkCmdUpdateBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                                     const void* data) {
    const std::span<const uint8_t> from = keep(commands, static_cast<const uint8_t*>(data), size_t(size));
    record(commands,
           [from, to = Buffer::from(buffer)->at(offset)](Executor&) { std::copy(from.begin(), from.end(), to); });
}

VITRINE_ENTRY void vkCmdFillBuffer(VkCommandBuffer commands, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                                   uint32_t word) {
    record(commands, [word, to = Buffer::from(buffer)->range(offset, size)](Executor&) {
        std::fill_n(reinterpret_cast<uint32_t*>(to.data()), to.size() / sizeof word, word);
    });
}

VITRINE_ENTRY void vkCmdCopyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image, VkImageLayout,
                                          uint32_t count, const VkBufferImageCopy* regions) {
    const uint8_t* from = Buffer::from(buffer)->at(0);
    for (const VkBufferImageCopy& region : std::span(regions, count)) {
        recordUpload(commands, from, Image::from(image), region);
    }
}

VITRINE_ENTRY void vkCmdCopyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout, VkBuffer buffer,
                                          uint32_t count, const VkBufferImageCopy* regions) {
    const Image* from = Image::from(image);
    from->willBeRead();
    record(commands, [from, to = Buffer::from(buffer)->at(0), kept = keep(commands, regions, count)](Executor&) {
        from->prepareAccess();
        for (const VkBufferImageCopy& region : kept) raster::copyImageToBuffer(from->texels(), to, region);
    });
}

VITRINE_ENTRY void vkCmdCopyImage(VkCommandBuffer commands, VkImage source, VkImageLayout, VkImage destination,
                                  VkImageLayout, uint32_t count, const VkImageCopy* regions) {
    const Image* from = Image::from(source);
    for (const VkImageCopy& region : std::span(regions, count)) {
        recordWrite(commands, from,
                    {Image::from(destination), region.dstSubresource, areaOf(region.dstOffset, region.extent)},
                    [=](raster::Isa, const raster::BoundImage& to) { raster::copyImage(from->texels(), to, region); });
    }
}

VITRINE_ENTRY void vkCmdBlitImage(VkCommandBuffer commands, VkImage source, VkImageLayout, VkImage destination,
                                  VkImageLayout, uint32_t count, const VkImageBlit* regions, VkFilter filter) {
    const Image* from = Image::from(source);
    for (const VkImageBlit& region : std::span(regions, count)) {
        recordWrite(commands, from,
                    {Image::from(destination), region.dstSubresource, raster::Rect::between(region.dstOffsets)},
                    [=](raster::Isa isa, const raster::BoundImage& to) {
                        raster::blitImage(isa, from->texels(), to, region, filter);
                    });
    }
}

VITRINE_ENTRY void vkCmdResolveImage(VkCommandBuffer commands, VkImage source, VkImageLayout, VkImage destination,
                                     VkImageLayout, uint32_t count, const VkImageResolve* regions) {
    const Image* from = Image::from(source);
    for (const VkImageResolve& region : std::span(regions, count)) {
        recordWrite(commands, from,
                    {Image::from(destination), region.dstSubresource, areaOf(region.dstOffset, region.extent)},
                    [=](raster::Isa isa, const raster::BoundImage& to) {
                        raster::resolveImage(isa, from->texels(), to, region);
                    });
    }
}

VITRINE_ENTRY void vkCmdClearColorImage(VkCommandBuffer commands, VkImage image, VkImageLayout,
                                        const VkClearColorValue* colour, uint32_t count,
                                        const VkImageSubresourceRange* ranges) {
    recordClear(commands, image, {.color = *colour}, {ranges, count});
}

VITRINE_ENTRY void vkCmdClearDepthStencilImage(VkCommandBuffer commands, VkImage image, VkImageLayout,
                                               const VkClearDepthStencilValue* value, uint32_t count,
                                               const VkImageSubresourceRange* ranges) {
    recordClear(commands, image, {.depthStencil = *value}, {ranges, count});
}

}  // namespace vitrine
