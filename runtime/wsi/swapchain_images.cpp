#include "runtime/wsi/swapchain_images.h"

#include "runtime/api/structures.h"
#include "runtime/resources/image.h"
#include "runtime/wsi/surface.h"

namespace vitrine {
namespace {

// An application that lists its present modes has asked each for its image count, and gets what it asks for.
uint32_t imageCountFor(const VkSwapchainCreateInfoKHR& info) {
    if (isShared(info.presentMode)) return 1;
    const bool informed = findStructure(info.pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT);
    return std::max(info.minImageCount, imagesNeededFor(informed ? VK_PRESENT_MODE_FIFO_KHR : info.presentMode));
}

}  // namespace

VkResult SwapchainImages::create(const Allocator& allocator, Device& device, const VkSwapchainCreateInfoKHR& info,
                                 bool mirrored, SwapchainImages*& images) {
    images = allocator.create<SwapchainImages>(allocator, mirrored);
    if (!images) return VK_ERROR_OUT_OF_HOST_MEMORY;
    // Descriptors read without a word to the image.
    constexpr VkImageUsageFlags kReadByShaders =
        VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    images->readsSeen_ = (info.imageUsage & kReadByShaders) || isShared(info.presentMode);

    const bool mutableFormat = info.flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    const VkImageCreateInfo imageInfo = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = mutableFormat
                     ? VkImageCreateFlags{VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT}
                     : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info.imageFormat,
        .extent = {info.imageExtent.width, info.imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = info.imageUsage,
    };
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS && images->count_ < imageCountFor(info)) result = images->add(device, imageInfo);
    if (result != VK_SUCCESS) std::exchange(images, nullptr)->release();
    return result;
}

VkResult SwapchainImages::add(Device& device, const VkImageCreateInfo& info) {
    const uint32_t index = count_++;
    if (const VkResult result = createObject<Image>(allocator_, &images_[index], device, info)) return result;
    Image& image = *Image::from(images_[index]);
    PresentableMemory* memory = memories_[index] = allocator_.create<PresentableMemory>(allocator_, readsSeen_);
    const VkDeviceSize size = image.layout().size();
    const bool allocated = memory && memory->allocate(size, {info.extent.width, info.extent.height});
    reported_[index].report(device.memoryListeners(), allocated, size, VK_OBJECT_TYPE_IMAGE, &image);
    if (!allocated) return VK_ERROR_OUT_OF_HOST_MEMORY;
    image.bindPresentable(memory);
    PresentableMemory::Planes planes;
    raster::Pixmap* plane = planes.data();
    raster::forEachAspect(raster::formatOf(info.format).aspects,
                          [&](VkImageAspectFlags aspect) { *plane++ = image.pixmap(aspect, 0); });
    memory->describe(planes);
    return VK_SUCCESS;
}

SwapchainImages::~SwapchainImages() {
    for (uint32_t i = 0; i < count_; ++i) {
        allocator_.destroy(Image::from(images_[i]));
        allocator_.destroy(memories_[i]);
    }
}

}  // namespace vitrine
