#pragma once

#include "raster/image/transfer.h"
#include "runtime/resources/memory.h"

namespace vitrine {

class PresentableMemory;

class Image : public Object<Image, VkImage> {
public:
    Image(const Allocator& allocator, Device& device, const VkImageCreateInfo& info);
    VkResult initialise(Device& device, const VkImageCreateInfo& info);

    void bind(DeviceMemory& memory, VkDeviceSize offset);
    // The texels and the contents are then the swapchain's.
    void bindPresentable(PresentableMemory* memory);

    const raster::ImageLayout& layout() const { return texels_.layout; }
    const raster::BoundImage& texels() const { return texels_; }
    // Every layer of one level of one aspect.
    raster::Pixmap pixmap(VkImageAspectFlags aspect, uint32_t level) const {
        return layout().pixmap(texels_.memory, aspect, level);
    }
    raster::ImageContents& contents();
    const ExternalMemory* external() const { return binding_.external(); }
    // Whether that area of one layer of one level is all that the image, or that plane of it, has.
    bool isCoveredBy(const raster::Rect& area, VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT) const;

    // While recording a command that reads the image, or keeps a part of it.
    void willBeRead() const;

    // The rest is for the queue's thread.

    // Before any access to `texels`. `keep` is false when the access overwrites them all.
    void prepareAccess(bool keep = true) const;
    // The scanout buffer, when a command that overwrites the image, or that plane of it, should write there instead.
    const raster::Pixmap* directTarget(VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT) const;
    // Around every write, with its bookkeeping: a present on the other queue waits for it.
    void beginWrite() const;
    void endWrite() const;
    // After any write but a render pass's.
    void written(const VkImageSubresourceLayers& part, const raster::Rect& area);

private:
    Allocator allocator_;
    raster::BoundImage texels_;
    VkImageUsageFlags usage_;
    PresentableMemory* presentable_ = nullptr;
    raster::ImageContents contents_{allocator_};
    MemoryBinding binding_;
};

class ImageView : public Object<ImageView, VkImageView> {
public:
    // A view of video is followed by its planes.
    static size_t trailingBytes(const VkImageViewCreateInfo& info);
    explicit ImageView(const VkImageViewCreateInfo& info);

    Image& image() const { return image_; }
    const raster::Texture& texture() const { return texture_; }
    // One layer as an attachment. A depth/stencil attachment has both aspects, whichever the view names.
    raster::Pixmap attachment(VkImageAspectFlags aspect, uint32_t layer) const;
    // Whether that layer is the one whose tiles the image's contents describe.
    bool isFirstLayer(uint32_t layer) const { return level_ == 0 && firstLayer_ + layer == 0; }

private:
    Image& image_;
    uint32_t level_;
    uint32_t firstLayer_;
    raster::Texture texture_;
};

}  // namespace vitrine
