// A Y'CbCr swapchain that is filled from a buffer, for tests and benchmarks. It uses the public API alone.
#pragma once

#include <span>

#include "tests/runtime/wsi/client.h"

namespace wsi_test {

class VideoChain {
public:
    // Rows in the buffer are longer than the picture's by `padding` pixels, an even number.
    explicit VideoChain(Window& window, uint32_t padding = 0);
    VideoChain(const VideoChain&) = delete;
    ~VideoChain();

    // In the buffer. Pixels that share their chroma overwrite each other's.
    void setPixel(uint32_t x, uint32_t y, uint8_t luma, uint8_t blue, uint8_t red);
    // Copies the buffer into the next image, each plane in that many bands, and returns the image.
    uint32_t upload(uint32_t bands = 1);
    // Copies the image into the buffer.
    void download(uint32_t image);

    Chain& chain() { return *chain_; }
    std::span<uint8_t> bytes() const { return bytes_; }

private:
    template <class Record>
    void run(Record record);

    Client& client_;
    VkExtent2D extent_;
    uint32_t rowLength_;
    std::vector<VkBufferImageCopy> planes_;
    std::optional<Chain> chain_;
    VkBuffer buffer_ = VK_NULL_HANDLE;
    VkDeviceMemory memory_ = VK_NULL_HANDLE;
    std::span<uint8_t> bytes_;
    VkCommandPool pool_ = VK_NULL_HANDLE;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
};

}  // namespace wsi_test
