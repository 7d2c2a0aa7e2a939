// Real dma-bufs, in and out, on the staging that has the kernel's test camera.
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "tests/board/qemu/camera.h"
#include "tests/board/qemu/presenting.h"

namespace wsi_test {
namespace {

constexpr auto kDmaBuf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

// One captured frame, as a dma-buf.
struct Frame {
    explicit Frame(uint32_t pixelFormat) {
        v4l2_format wanted{V4L2_BUF_TYPE_VIDEO_CAPTURE, {.pix = {640, 360, pixelFormat}}};
        v4l2_requestbuffers buffers{2, V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_MEMORY_MMAP};
        CHECK(ioctl(camera, VIDIOC_S_FMT, &wanted) == 0 && ioctl(camera, VIDIOC_REQBUFS, &buffers) == 0);
        format = wanted.fmt.pix;
        v4l2_buffer buffer{.type = buffers.type, .memory = buffers.memory};
        for (uint32_t index = 0; index < buffers.count; ++index) {
            buffer.index = index;
            CHECK_EQUAL(0, ioctl(camera, VIDIOC_QBUF, &buffer));
        }
        CHECK(ioctl(camera, VIDIOC_STREAMON, &buffers.type) == 0 && ioctl(camera, VIDIOC_DQBUF, &buffer) == 0);
        v4l2_exportbuffer exported{buffers.type, buffer.index, 0, O_RDONLY | O_CLOEXEC};
        CHECK_EQUAL(0, ioctl(camera, VIDIOC_EXPBUF, &exported));
        fd = exported.fd;
    }
    Frame(const Frame&) = delete;
    ~Frame() { close(camera); }

    int camera = open("/dev/video0", O_RDWR | O_CLOEXEC);
    v4l2_pix_format format{};
    int fd = -1;  // for an import to take
};

void passOwnership(VkCommandBuffer commands, VkImage image, uint32_t from, uint32_t to) {
    const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       nullptr,
                                       0,
                                       VK_ACCESS_MEMORY_READ_BIT,
                                       VK_IMAGE_LAYOUT_GENERAL,
                                       VK_IMAGE_LAYOUT_GENERAL,
                                       from,
                                       to,
                                       image,
                                       {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &barrier);
}

// A linear image in a dma-buf, which `memoryNext` imports or exports.
class SharedImage {
public:
    SharedImage(const Client& client, VkFormat format, VkExtent3D extent,
                const std::vector<VkSubresourceLayout>& planes, const void* memoryNext)
        : client_(client) {
        const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, nullptr,
                                                       kDmaBuf};
        const VkImageDrmFormatModifierExplicitCreateInfoEXT layout{
            VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, &external, 0, uint32_t(planes.size()),
            planes.data()};
        const VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     &layout,
                                     0,
                                     VK_IMAGE_TYPE_2D,
                                     format,
                                     extent,
                                     1,
                                     1,
                                     VK_SAMPLE_COUNT_1_BIT,
                                     VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
                                     VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
        MUST(vkCreateImage(client.device, &info, nullptr, &image));
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(client.device, image, &needs);
        const VkMemoryAllocateInfo allocation{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, memoryNext, needs.size};
        MUST(vkAllocateMemory(client.device, &allocation, nullptr, &memory));
        MUST(vkBindImageMemory(client.device, image, memory, 0));
    }
    SharedImage(const SharedImage&) = delete;
    ~SharedImage() {
        vkDestroyImage(client_.device, image, nullptr);
        vkFreeMemory(client_.device, memory, nullptr);
    }

    // Takes the image from the device, runs these commands, and gives it back.
    void use(const std::function<void(VkCommandBuffer)>& record) const {
        const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
        VkCommandPool pool = VK_NULL_HANDLE;
        MUST(vkCreateCommandPool(client_.device, &poolInfo, nullptr, &pool));
        const VkCommandBufferAllocateInfo one{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool, {}, 1};
        VkCommandBuffer commands = VK_NULL_HANDLE;
        MUST(vkAllocateCommandBuffers(client_.device, &one, &commands));
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        MUST(vkBeginCommandBuffer(commands, &begin));
        passOwnership(commands, image, VK_QUEUE_FAMILY_FOREIGN_EXT, 0);
        record(commands);
        passOwnership(commands, image, 0, VK_QUEUE_FAMILY_FOREIGN_EXT);
        MUST(vkEndCommandBuffer(commands));
        const VkSubmitInfo submit{
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
        MUST(vkQueueSubmit(client_.queues[0], 1, &submit, VK_NULL_HANDLE));
        MUST(vkQueueWaitIdle(client_.queues[0]));
        vkDestroyCommandPool(client_.device, pool, nullptr);
    }

    VkImage image = VK_NULL_HANDLE;
    VkDeviceMemory memory = VK_NULL_HANDLE;

private:
    const Client& client_;
};

// Leaves the board with nothing that makes dma-bufs, since it has no heap.
struct HiddenUdmabuf {
    HiddenUdmabuf() { CHECK_EQUAL(0, rename("/dev/udmabuf", "/dev/hidden")); }
    HiddenUdmabuf(const HiddenUdmabuf&) = delete;
    ~HiddenUdmabuf() { (void)rename("/dev/hidden", "/dev/udmabuf"); }
};

}  // namespace

TEST_GROUP(DmaBuf){};

TEST(DmaBuf, ACamerasFrameIsImportedAndShown) {
    const auto descriptors = screen::openDescriptors();
    for (const bool packed : {false, true}) {
        const Frame frame(packed ? V4L2_PIX_FMT_YUYV : V4L2_PIX_FMT_NV12);
        const VkFormat format = packed ? VK_FORMAT_G8B8G8R8_422_UNORM : VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
        const uint32_t width = frame.format.width, height = frame.format.height, pitch = frame.format.bytesperline;
        Client client;
        VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
        MUST(vkGetMemoryFdPropertiesKHR(client.device, kDmaBuf, frame.fd, &properties));
        CHECK(properties.memoryTypeBits & 1);
        const VkImportMemoryFdInfoKHR source{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, kDmaBuf, frame.fd};
        const VkMemoryAllocateInfo tooMuch{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &source,
                                           2 * VkDeviceSize{frame.format.sizeimage}};
        VkDeviceMemory none = VK_NULL_HANDLE;
        CHECK_EQUAL(VK_ERROR_INVALID_EXTERNAL_HANDLE, vkAllocateMemory(client.device, &tooMuch, nullptr, &none));

        std::vector<VkSubresourceLayout> planes{{0, 0, pitch}};
        if (!packed) planes.push_back({VkDeviceSize{pitch} * height, 0, pitch});
        const SharedImage shared(client, format, {width, height, 1}, planes, &source);
        Window window(
            client,
            {.extent = {width, height}, .images = 2, .format = format, .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT});
        Chain chain(window);
        const uint32_t index = chain.acquire();
        shared.use([&](VkCommandBuffer commands) {
            for (uint32_t plane = 0; plane < planes.size(); ++plane) {
                const VkImageAspectFlags aspect =
                    packed ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_PLANE_0_BIT << plane;
                const VkImageCopy whole{
                    {aspect, 0, 0, 1}, {}, {aspect, 0, 0, 1}, {}, {width >> plane, height >> plane, 1}};
                vkCmdCopyImage(commands, shared.image, VK_IMAGE_LAYOUT_GENERAL, chain.images[index],
                               VK_IMAGE_LAYOUT_GENERAL, 1, &whole);
            }
        });
        MUST(chain.present(index));
        MUST(chain.wait(chain.lastId));
        CHECK(board::awaitCameraBars());
    }
    CHECK_EQUAL(descriptors, screen::openDescriptors());
}

TEST(DmaBuf, WhatIsWrittenToAnExportedImageIsInItsDmaBuf) {
    const Client client;
    const VkExportMemoryAllocateInfo exported{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr, kDmaBuf};
    const SharedImage shared(client, VK_FORMAT_B8G8R8A8_UNORM, {16, 16, 1}, {{0, 0, 128}}, &exported);
    shared.use([&](VkCommandBuffer commands) {
        const VkClearColorValue red{{1, 0, 0, 1}};
        const VkImageSubresourceRange all{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
        vkCmdClearColorImage(commands, shared.image, VK_IMAGE_LAYOUT_GENERAL, &red, 1, &all);
    });
    const VkMemoryGetFdInfoKHR info{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, shared.memory, kDmaBuf};
    int fd = -1;
    MUST(vkGetMemoryFdKHR(client.device, &info, &fd));
    STRCMP_CONTAINS("exp_name:\tudmabuf", board::readFile("/proc/self/fdinfo/" + std::to_string(fd)).c_str());
    void* pixels = mmap(nullptr, 16 * 128, PROT_READ, MAP_SHARED, fd, 0);
    CHECK(pixels != MAP_FAILED);
    CHECK_EQUAL(kOpaque | screen::kRed, static_cast<uint32_t*>(pixels)[15 * 32 + 15]);
    munmap(pixels, 16 * 128);
    close(fd);
}

TEST(DmaBuf, WhereTheKernelMakesNoneOnlyTheExportFails) {
    const HiddenUdmabuf hidden;
    const Client client;
    const VkExportMemoryAllocateInfo exported{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr, kDmaBuf};
    const SharedImage shared(client, VK_FORMAT_B8G8R8A8_UNORM, {16, 16, 1}, {{0, 0, 128}}, &exported);
    const VkMemoryGetFdInfoKHR info{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, shared.memory, kDmaBuf};
    int fd = 0;
    CHECK_EQUAL(VK_ERROR_TOO_MANY_OBJECTS, vkGetMemoryFdKHR(client.device, &info, &fd));
    CHECK_EQUAL(-1, fd);
}

}  // namespace wsi_test
