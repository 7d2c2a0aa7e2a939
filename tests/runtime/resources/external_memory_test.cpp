// Memory that is shared through descriptors. Real dma-bufs need a kernel: tests/board/qemu/dma_buf_test.cpp has those.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/descriptors.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr auto kOpaque = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
constexpr auto kDmaBuf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
constexpr VkDeviceSize kSize = 4096;
constexpr VkExtent2D kExtent{6, 4};

GpuOptions sharing() {
    return {.deviceExtensions = {
                VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME, VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME,
                VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME, VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME,
                VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME, VK_EXT_IMAGE_COMPRESSION_CONTROL_EXTENSION_NAME}};
}

int exportNewMemory(Gpu& gpu) {
    const VkExportMemoryAllocateInfo exported{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr, kOpaque};
    const VkMemoryGetFdInfoKHR info{
        VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr,
        gpu.create(vkAllocateMemory, vkFreeMemory, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &exported, kSize}),
        kOpaque};
    int fd = -1;
    require(vkGetMemoryFdKHR(gpu.device, &info, &fd));
    return fd;
}

VkResult import(Gpu& gpu, VkExternalMemoryHandleTypeFlagBits type, int fd, VkDeviceSize size, VkDeviceMemory& memory) {
    const VkImportMemoryFdInfoKHR source{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, type, fd};
    const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &source, size};
    const VkResult result = vkAllocateMemory(gpu.device, &info, nullptr, &memory);
    if (result == VK_SUCCESS) gpu.own(vkFreeMemory, memory);
    return result;
}

VkResult createPlaced(Gpu& gpu, VkFormat format, VkImageUsageFlags usage,
                      const std::vector<VkSubresourceLayout>& planes, VkImage& image, uint64_t modifier = 0) {
    const VkImageDrmFormatModifierExplicitCreateInfoEXT layout{
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, nullptr, modifier,
        uint32_t(planes.size()), planes.data()};
    const VkImageCreateInfo info{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 &layout,
                                 0,
                                 VK_IMAGE_TYPE_2D,
                                 format,
                                 {kExtent.width, kExtent.height, 1},
                                 1,
                                 1,
                                 VK_SAMPLE_COUNT_1_BIT,
                                 VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
                                 usage};
    const VkResult result = vkCreateImage(gpu.device, &info, nullptr, &image);
    if (result == VK_SUCCESS) gpu.own(vkDestroyImage, image);
    return result;
}

}  // namespace

TEST_GROUP(ExternalMemory) { Gpu gpu{sharing()}; };

TEST(ExternalMemory, ATextureThatAnotherWritesIsNeverTakenForUnchanged) {
    constexpr uint32_t kOffset = 128, kPitch = 64;
    const int fd = exportNewMemory(gpu);
    auto* const theirs = static_cast<uint32_t*>(mmap(nullptr, kSize, PROT_WRITE, MAP_SHARED, fd, 0));
    VkDeviceMemory memory{};
    require(import(gpu, kOpaque, fd, kSize, memory));
    LONGS_EQUAL(-1, fcntl(fd, F_GETFD));
    VkImage image{};
    require(createPlaced(gpu, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_SAMPLED_BIT, {{kOffset, 0, kPitch}}, image));
    require(vkBindImageMemory(gpu.device, image, memory, 0));
    const VkDescriptorSet set = gpu.descriptors(gpu.wrap(image, VK_FORMAT_R8G8B8A8_UNORM, kExtent).view);
    const VkPipeline pipeline = gpu.pipeline({.textured = true});
    const TestImage target = gpu.image({kExtent});
    for (const uint32_t ground : {kRed, kBlue}) {
        const auto texel = [ground](uint32_t x, uint32_t y) { return ground | (x + 8 * y) << 8; };
        for (uint32_t y = 0; y < kExtent.height; ++y) {
            for (uint32_t x = 0; x < kExtent.width; ++x) theirs[(kOffset + y * kPitch) / 4 + x] = texel(x, y);
        }
        gpu.begin();
        gpu.beginRendering(target, &kClearBlack.color);
        gpu.draw(pipeline, {}, set);
        vkCmdEndRendering(gpu.commands);
        gpu.finish();
        CHECK_WORDS(picture(kExtent, texel), gpu.read(target));
    }
    munmap(theirs, kSize);
}

TEST(ExternalMemory, ADecodersPlanesLieWhereItSays) {
    const int fd = exportNewMemory(gpu);
    CHECK(pwrite(fd, "luma!!", 6, 1001 + 3 * 7) == 6 && pwrite(fd, "chroma", 6, 2 + 10) == 6);
    VkDeviceMemory memory{};
    require(import(gpu, kOpaque, fd, kSize, memory));
    VkImage image{};
    require(createPlaced(gpu, VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
                         {{1001, 0, 7}, {2, 0, 10}}, image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image, &needs);
    LONGS_EQUAL(1001 + 4 * 7, needs.size);
    require(vkBindImageMemory(gpu.device, image, memory, 0));
    const TestBuffer out = gpu.buffer(64);
    const VkBufferImageCopy lastRows[] = {{0, 0, 0, {VK_IMAGE_ASPECT_PLANE_0_BIT, 0, 0, 1}, {0, 3, 0}, {6, 1, 1}},
                                          {6, 0, 0, {VK_IMAGE_ASPECT_PLANE_1_BIT, 0, 0, 1}, {0, 1, 0}, {3, 1, 1}}};
    vkCmdCopyImageToBuffer(gpu.begin(), image, VK_IMAGE_LAYOUT_GENERAL, out.buffer, 2, lastRows);
    gpu.finish();
    MEMCMP_EQUAL("luma!!chroma", out.bytes, 12);

    VkImageDrmFormatModifierPropertiesEXT modifier{VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT, nullptr,
                                                   9};
    require(vkGetImageDrmFormatModifierPropertiesEXT(gpu.device, image, &modifier));
    LONGS_EQUAL(0, modifier.drmFormatModifier);
    VkImageCompressionPropertiesEXT compression{VK_STRUCTURE_TYPE_IMAGE_COMPRESSION_PROPERTIES_EXT, nullptr, 0, 7};
    VkSubresourceLayout2EXT layout{VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_EXT, &compression};
    const VkImageSubresource2EXT second{
        VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_EXT, nullptr, {VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT}};
    vkGetImageSubresourceLayout2EXT(gpu.device, image, &second, &layout);
    CHECK(layout.subresourceLayout.offset == 2 && layout.subresourceLayout.rowPitch == 10);
    CHECK(compression.imageCompressionFlags == VK_IMAGE_COMPRESSION_DISABLED_EXT &&
          !compression.imageCompressionFixedRateFlags);
}

TEST(ExternalMemory, ALayoutThatCannotWorkIsRefused) {
    VkImage image{};
    for (const std::vector<VkSubresourceLayout>& planes :
         std::vector<std::vector<VkSubresourceLayout>>{{},
                                                       {{0, 0, 32}, {0, 0, 32}},
                                                       {{0, 0, 0}},
                                                       {{0, 0, 24}},
                                                       {{4, 0, 32}},
                                                       {{0, 0, 1ULL << 31}},
                                                       {{1ULL << 32, 0, 32}}}) {
        LONGS_EQUAL(VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT,
                    createPlaced(gpu, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, planes, image));
    }
    constexpr uint64_t kTiled = 1ULL << 56 | 1;
    LONGS_EQUAL(VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT,
                createPlaced(gpu, VK_FORMAT_R8G8B8A8_UNORM, VK_IMAGE_USAGE_SAMPLED_BIT, {{0, 0, 32}}, image, kTiled));
}

TEST(ExternalMemory, AWrongOrShortDescriptorIsRefusedAndStaysTheCallers) {
    const int exported = exportNewMemory(gpu), other = open("/dev/null", O_RDWR | O_CLOEXEC);
    const auto descriptors = openDescriptors();
    VkDeviceMemory memory{};
    for (const int fd : {-1, other, exported}) {
        LONGS_EQUAL(VK_ERROR_INVALID_EXTERNAL_HANDLE, import(gpu, kDmaBuf, fd, kSize, memory));
        LONGS_EQUAL(VK_ERROR_INVALID_EXTERNAL_HANDLE, import(gpu, kOpaque, fd, kSize + 1, memory));
        VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
        LONGS_EQUAL(VK_ERROR_INVALID_EXTERNAL_HANDLE, vkGetMemoryFdPropertiesKHR(gpu.device, kDmaBuf, fd, &properties));
    }
    STRCMP_CONTAINS("is not a dma-buf", gpu.messages().c_str());
    STRCMP_CONTAINS("holds 4096 bytes, too few for 4097", gpu.messages().c_str());
    LONGS_EQUAL(descriptors, openDescriptors());
    CHECK(close(exported) == 0 && close(other) == 0);
}

}  // namespace vitrine::test
