#include "tests/runtime/wsi/video.h"

#include <algorithm>

namespace wsi_test {

VideoChain::VideoChain(Window& window, uint32_t padding)
    : client_(window.client), extent_(window.options.extent), rowLength_((extent_.width + 1) / 2 * 2 + padding) {
    window.options.usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    chain_.emplace(window);
    VkDeviceSize size = 0;
    const auto addPlane = [&](VkImageAspectFlags aspect, uint32_t shared, uint32_t texelBytes) {
        const VkExtent3D extent{(extent_.width + shared - 1) / shared, (extent_.height + shared - 1) / shared, 1};
        planes_.push_back({size, rowLength_ / shared, 0, {aspect, 0, 0, 1}, {}, extent});
        size += VkDeviceSize{rowLength_} / shared * texelBytes * extent.height;
    };
    const VkFormat format = window.options.format;
    if (format == VK_FORMAT_G8B8G8R8_422_UNORM) {
        addPlane(VK_IMAGE_ASPECT_COLOR_BIT, 1, 2);
    } else {
        const bool interleaved = format == VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
        addPlane(VK_IMAGE_ASPECT_PLANE_0_BIT, 1, 1);
        addPlane(VK_IMAGE_ASPECT_PLANE_1_BIT, 2, interleaved ? 2 : 1);
        if (!interleaved) addPlane(VK_IMAGE_ASPECT_PLANE_2_BIT, 2, 1);
    }

    VkDevice device = client_.device;
    const VkBufferCreateInfo buffer{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, size,
                                    VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    MUST(vkCreateBuffer(device, &buffer, nullptr, &buffer_));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer_, &needs);
    constexpr uint32_t kHostVisibleType = 1;
    const VkMemoryAllocateInfo memory{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, kHostVisibleType};
    MUST(vkAllocateMemory(device, &memory, nullptr, &memory_));
    MUST(vkBindBufferMemory(device, buffer_, memory_, 0));
    void* mapped = nullptr;
    MUST(vkMapMemory(device, memory_, 0, size, 0, &mapped));
    bytes_ = {static_cast<uint8_t*>(mapped), size_t(size)};
    std::fill(bytes_.begin(), bytes_.end(), 0);

    const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                       VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    MUST(vkCreateCommandPool(device, &pool, nullptr, &pool_));
    const VkCommandBufferAllocateInfo commands{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                               VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    MUST(vkAllocateCommandBuffers(device, &commands, &commands_));
}

VideoChain::~VideoChain() {
    vkDestroyCommandPool(client_.device, pool_, nullptr);
    vkDestroyBuffer(client_.device, buffer_, nullptr);
    vkFreeMemory(client_.device, memory_, nullptr);
}

void VideoChain::setPixel(uint32_t x, uint32_t y, uint8_t luma, uint8_t blue, uint8_t red) {
    const size_t pixel = size_t{y} * rowLength_ + x, chroma = size_t{y} / 2 * rowLength_ / 2 + x / 2;
    if (planes_.size() == 1) {
        bytes_[2 * pixel] = luma;
        bytes_[pixel / 2 * 4 + 1] = blue;
        bytes_[pixel / 2 * 4 + 3] = red;
        return;
    }
    const bool interleaved = planes_.size() == 2;
    bytes_[pixel] = luma;
    bytes_[planes_[1].bufferOffset + (interleaved ? 2 * chroma : chroma)] = blue;
    bytes_[planes_.back().bufferOffset + (interleaved ? 2 * chroma + 1 : chroma)] = red;
}

template <class Record>
void VideoChain::run(Record record) {
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    MUST(vkBeginCommandBuffer(commands_, &begin));
    record();
    MUST(vkEndCommandBuffer(commands_));
    const VkSubmitInfo submit{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
    MUST(vkQueueSubmit(client_.queues[0], 1, &submit, VK_NULL_HANDLE));
    MUST(vkQueueWaitIdle(client_.queues[0]));
}

uint32_t VideoChain::upload(uint32_t bands) {
    const uint32_t image = chain().acquire();
    run([&] {
        for (size_t index = 0; index < planes_.size() * bands; ++index) {
            VkBufferImageCopy band = planes_[index / bands];
            const uint32_t rows = band.imageExtent.height, top = rows * (index % bands) / bands;
            const VkDeviceSize end =
                index / bands + 1 < planes_.size() ? planes_[index / bands + 1].bufferOffset : bytes_.size();
            band.bufferOffset += (end - band.bufferOffset) / rows * top;
            band.imageOffset.y = int32_t(top);
            band.imageExtent.height = rows * (index % bands + 1) / bands - top;
            vkCmdCopyBufferToImage(commands_, buffer_, chain().images[image], VK_IMAGE_LAYOUT_GENERAL, 1, &band);
        }
    });
    return image;
}

void VideoChain::download(uint32_t image) {
    run([&] {
        vkCmdCopyImageToBuffer(commands_, chain().images[image], VK_IMAGE_LAYOUT_GENERAL, buffer_,
                               uint32_t(planes_.size()), planes_.data());
    });
}

}  // namespace wsi_test
