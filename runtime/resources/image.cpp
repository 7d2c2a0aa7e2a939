#include "runtime/resources/image.h"

#include <bit>

#include "raster/image/ycbcr.h"
#include "runtime/api/structures.h"
#include "runtime/device/formats.h"
#include "runtime/resources/presentable_memory.h"
#include "runtime/resources/sampler.h"

namespace vitrine {
namespace {

VkMemoryRequirements requirementsOf(const raster::ImageLayout& layout) {
    return {layout.size(), raster::kImageAlignment, PhysicalDevice::kAllMemoryTypes};
}

// With a DRM format modifier, the planes go by the name of memory planes.
VkSubresourceLayout subresourceOf(const raster::ImageLayout& layout, VkImageSubresource which) {
    if (which.aspectMask >= VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT) {
        const uint32_t planeBit = which.aspectMask / VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT;
        const bool planar = raster::formatOf(layout.format).isMultiPlanar();
        which.aspectMask =
            planar ? planeBit * VK_IMAGE_ASPECT_PLANE_0_BIT : VkImageAspectFlags{VK_IMAGE_ASPECT_COLOR_BIT};
    }
    return layout.subresource(which);
}

const YcbcrConversion* conversionOf(const VkImageViewCreateInfo& view) {
    const auto* named =
        findInput<VkSamplerYcbcrConversionInfo>(view.pNext, VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO);
    return named && raster::formatOf(view.format).isYuv() ? YcbcrConversion::from(named->conversion) : nullptr;
}

}  // namespace

Image::Image(const Allocator& allocator, Device& device, const VkImageCreateInfo& info)
    : allocator_(allocator), texels_{raster::ImageLayout::of(info)}, usage_(info.usage), binding_(device, &contents_) {}

VkResult Image::initialise(Device& device, const VkImageCreateInfo& info) {
    if (const VkResult result = checkImage(device.instance(), info); result != VK_SUCCESS) return result;
    if (const auto* given = findInput<VkImageDrmFormatModifierExplicitCreateInfoEXT>(
            info.pNext, VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT)) {
        if (given->drmFormatModifier != kLinearModifier ||
            !texels_.layout.place({given->pPlaneLayouts, given->drmFormatModifierPlaneCount}, usage_)) {
            return fail(
                device.instance(), VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT,
                "cannot use this layout; it must be linear, with a pitch for each plane that holds its row in whole "
                "texels and, unless it is only copied, pitches in steps of 8 texels and offsets of 64 bytes");
        }
    }
    if (usage_ & VK_IMAGE_USAGE_STORAGE_BIT) binding_.markAliased();
    // Vulkan, "Host Access to Image Memory": the host cannot know where an optimally tiled image's texels lie.
    if (info.tiling == VK_IMAGE_TILING_OPTIMAL && info.initialLayout != VK_IMAGE_LAYOUT_PREINITIALIZED)
        binding_.ignoreMapping();
    if (!(usage_ & (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)))
        return VK_SUCCESS;
    const auto aspects = uint32_t(std::popcount(raster::formatOf(info.format).aspects));
    return contents_.keepTiles(info.extent.width, info.extent.height, aspects) ? VK_SUCCESS
                                                                               : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void Image::bind(DeviceMemory& memory, VkDeviceSize offset) {
    texels_.memory = binding_.bind(memory, offset, layout().size());
    const raster::Format& format = raster::formatOf(layout().format);
    if ((usage_ & VK_IMAGE_USAGE_SAMPLED_BIT) && format.aspects == VK_IMAGE_ASPECT_COLOR_BIT &&
        !format.isCompressed() && !format.isYuv()) {
        contents_.keepAreas(pixmap(VK_IMAGE_ASPECT_COLOR_BIT, 0));
    }
}

void Image::bindPresentable(PresentableMemory* memory) {
    presentable_ = memory;
    texels_.memory = memory->cachedPixels();
    if (usage_ & VK_IMAGE_USAGE_STORAGE_BIT) memory->contents().setTrusted(false);
}

raster::ImageContents& Image::contents() { return presentable_ ? presentable_->contents() : contents_; }

bool Image::isCoveredBy(const raster::Rect& area, VkImageAspectFlags aspect) const {
    const raster::ImageLayout& whole = layout();
    const raster::Rect bounds = aspect > VK_IMAGE_ASPECT_PLANE_0_BIT
                                    ? pixmap(aspect, 0).bounds()
                                    : raster::Rect{0, 0, int32_t(whole.extent.width), int32_t(whole.extent.height)};
    return whole.levels * whole.layers * whole.extent.depth == 1 && area.contains(bounds);
}

void Image::willBeRead() const {
    if (presentable_) presentable_->noteRead();
}

void Image::prepareAccess(bool keep) const {
    if (presentable_) presentable_->useCached(keep);
}

const raster::Pixmap* Image::directTarget(VkImageAspectFlags aspect) const {
    const uint32_t plane = aspect == VK_IMAGE_ASPECT_PLANE_2_BIT ? 2 : aspect == VK_IMAGE_ASPECT_PLANE_1_BIT ? 1 : 0;
    return presentable_ ? presentable_->directTarget(plane) : nullptr;
}

void Image::beginWrite() const {
    if (presentable_) presentable_->beginWrite();
}

void Image::endWrite() const {
    if (presentable_) presentable_->endWrite();
}

void Image::written(const VkImageSubresourceLayers& part, const raster::Rect& area) {
    const bool touchesFirst = part.mipLevel == 0 && part.baseArrayLayer == 0;
    if (!touchesFirst) return contents().changedElsewhere();
    // Classifying reads the texels back, which pays only for a texture.
    if (!(usage_ & VK_IMAGE_USAGE_SAMPLED_BIT) || part.aspectMask != VK_IMAGE_ASPECT_COLOR_BIT ||
        raster::formatOf(layout().format).isYuv()) {
        return contents().changed();
    }
    const raster::Pixmap first = pixmap(VK_IMAGE_ASPECT_COLOR_BIT, 0);
    contents().uploaded(first, area.clippedTo(first.bounds()));
}

size_t ImageView::trailingBytes(const VkImageViewCreateInfo& info) {
    return conversionOf(info) ? sizeof(raster::YcbcrTexture) : 0;
}

ImageView::ImageView(const VkImageViewCreateInfo& info)
    : image_(*Image::from(info.image)),
      level_(info.subresourceRange.baseMipLevel),
      firstLayer_(info.subresourceRange.baseArrayLayer) {
    const VkImageAspectFlags aspects = info.subresourceRange.aspectMask;
    // A view of both depth and stencil can only be an attachment, so either will do for its texture
    // (VUID-VkDescriptorImageInfo-imageView-01976).
    texture_ = image_.layout().texture(image_.texels().memory, info, aspects & -aspects);
    texture_.contents = &image_.contents();
    if (const YcbcrConversion* conversion = conversionOf(info)) {
        texture_.ycbcr = new (trailing<raster::YcbcrTexture>(this))
            raster::YcbcrTexture(image_.layout(), image_.texels().memory, conversion->state);
        // So that nothing takes the luma for a plain texture.
        texture_.levels[0].format = info.format;
    }
}

raster::Pixmap ImageView::attachment(VkImageAspectFlags aspect, uint32_t layer) const {
    if (aspect != VK_IMAGE_ASPECT_COLOR_BIT) {
        return image_.layout().pixmap(image_.texels().memory, aspect, level_, firstLayer_ + layer, 1);
    }
    raster::Pixmap pixmap = texture_.levels[0];
    pixmap.data = pixmap.texel(0, 0, layer);
    pixmap.slices = 1;
    return pixmap;
}

VITRINE_ENTRY VkResult vkCreateImage(VkDevice device, const VkImageCreateInfo* info,
                                     const VkAllocationCallbacks* callbacks, VkImage* image) {
    return createObject<Image>(childAllocator(device, callbacks), image, *Device::from(device), *info);
}

VITRINE_ENTRY void vkDestroyImage(VkDevice device, VkImage image, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(Image::from(image));
}

VITRINE_ENTRY void vkGetImageMemoryRequirements(VkDevice, VkImage image, VkMemoryRequirements* requirements) {
    *requirements = requirementsOf(Image::from(image)->layout());
}

VITRINE_ENTRY void vkGetImageMemoryRequirements2(VkDevice, const VkImageMemoryRequirementsInfo2* info,
                                                 VkMemoryRequirements2* requirements) {
    describeRequirements(requirementsOf(Image::from(info->image)->layout()), *requirements);
}

VITRINE_ENTRY void vkGetImageSubresourceLayout(VkDevice, VkImage image, const VkImageSubresource* which,
                                               VkSubresourceLayout* layout) {
    *layout = subresourceOf(Image::from(image)->layout(), *which);
}

VITRINE_ENTRY void vkGetImageSubresourceLayout2EXT(VkDevice, VkImage image, const VkImageSubresource2EXT* which,
                                                   VkSubresourceLayout2EXT* layout) {
    layout->subresourceLayout = subresourceOf(Image::from(image)->layout(), which->imageSubresource);
    describeCompression(layout->pNext);
}

VITRINE_ENTRY VkResult vkGetImageDrmFormatModifierPropertiesEXT(VkDevice, VkImage,
                                                                VkImageDrmFormatModifierPropertiesEXT* properties) {
    properties->drmFormatModifier = kLinearModifier;
    return VK_SUCCESS;
}

VITRINE_ENTRY void vkGetDeviceImageMemoryRequirements(VkDevice, const VkDeviceImageMemoryRequirements* info,
                                                      VkMemoryRequirements2* requirements) {
    describeRequirements(requirementsOf(raster::ImageLayout::of(*info->pCreateInfo)), *requirements);
}

VITRINE_ENTRY void vkGetDeviceImageSubresourceLayoutKHR(VkDevice, const VkDeviceImageSubresourceInfoKHR* info,
                                                        VkSubresourceLayout2KHR* layout) {
    layout->subresourceLayout =
        subresourceOf(raster::ImageLayout::of(*info->pCreateInfo), info->pSubresource->imageSubresource);
    describeCompression(layout->pNext);
}

VITRINE_ENTRY VkResult vkBindImageMemory(VkDevice, VkImage image, VkDeviceMemory memory, VkDeviceSize offset) {
    Image::from(image)->bind(*DeviceMemory::from(memory), offset);
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkBindImageMemory2(VkDevice, uint32_t count, const VkBindImageMemoryInfo* infos) {
    for (const VkBindImageMemoryInfo& info : std::span(infos, count)) {
        const auto* shared = findInput<VkBindImageMemorySwapchainInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
        if (shared && shared->swapchain) {
            Image::from(info.image)->bindPresentable(presentableMemory(shared->swapchain, shared->imageIndex));
        } else {
            Image::from(info.image)->bind(*DeviceMemory::from(info.memory), info.memoryOffset);
        }
    }
    return VK_SUCCESS;
}

VITRINE_ENTRY VkResult vkCreateImageView(VkDevice device, const VkImageViewCreateInfo* info,
                                         const VkAllocationCallbacks* callbacks, VkImageView* view) {
    return createObject<ImageView>(childAllocator(device, callbacks), view, *info);
}

VITRINE_ENTRY void vkDestroyImageView(VkDevice device, VkImageView view, const VkAllocationCallbacks* callbacks) {
    childAllocator(device, callbacks).destroy(ImageView::from(view));
}

}  // namespace vitrine
