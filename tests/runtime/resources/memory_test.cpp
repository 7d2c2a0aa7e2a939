// Requirements, binding at offsets, and the layout that the host sees.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(Memory) {
    static constexpr VkDeviceSize kSize = 8192;
    Gpu gpu;
    VkDeviceMemory memory =
        gpu.create(vkAllocateMemory, vkFreeMemory, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, kSize, 1});
    VkMappedMemoryRange everything{VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, nullptr, memory, 0, VK_WHOLE_SIZE};
    VkMemoryDedicatedRequirements dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS, nullptr, VK_TRUE, VK_TRUE};
    VkMemoryRequirements2 needs{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated};

    uint32_t* map() {
        void* bytes;
        require(vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, &bytes));
        return static_cast<uint32_t*>(bytes);
    }
};

TEST(Memory, BufferLiesAtTheOffsetThatItIsBoundTo) {
    VkBuffer buffer =
        gpu.create(vkCreateBuffer, vkDestroyBuffer,
                   {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, 8, VK_BUFFER_USAGE_TRANSFER_DST_BIT});
    const VkBufferMemoryRequirementsInfo2 which{VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, nullptr, buffer};
    vkGetBufferMemoryRequirements2KHR(gpu.device, &which, &needs);
    CHECK(needs.memoryRequirements.size >= 8 && (needs.memoryRequirements.memoryTypeBits & 2));
    CHECK_FALSE(dedicated.requiresDedicatedAllocation || dedicated.prefersDedicatedAllocation);
    const VkDeviceSize offset = 3 * needs.memoryRequirements.alignment;
    const VkBindBufferMemoryInfo bind{VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, nullptr, buffer, memory, offset};
    require(vkBindBufferMemory2KHR(gpu.device, 1, &bind));

    uint32_t* words = map() + offset / 4;
    std::fill(words - 1, words + 3, 1);
    require(vkFlushMappedMemoryRanges(gpu.device, 1, &everything));
    vkCmdFillBuffer(gpu.begin(), buffer, 0, VK_WHOLE_SIZE, 7);
    gpu.finish();
    require(vkInvalidateMappedMemoryRanges(gpu.device, 1, &everything));
    CHECK_WORDS(Words({1, 7, 7, 1}), Words(words - 1, words + 3));

    VkDeviceSize committed = 0;
    vkGetDeviceMemoryCommitment(gpu.device, memory, &committed);
    LONGS_EQUAL(kSize, committed);
}

TEST(Memory, LinearImageIsLaidOutAsReported) {
    constexpr VkExtent2D kExtent{5, 3};
    VkImage image = gpu.create(vkCreateImage, vkDestroyImage,
                               {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                .imageType = VK_IMAGE_TYPE_2D,
                                .format = VK_FORMAT_R8G8B8A8_UNORM,
                                .extent = {kExtent.width, kExtent.height, 1},
                                .mipLevels = 1,
                                .arrayLayers = 2,
                                .samples = VK_SAMPLE_COUNT_1_BIT,
                                .tiling = VK_IMAGE_TILING_LINEAR,
                                .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
    const VkImageMemoryRequirementsInfo2 which{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, nullptr, image};
    vkGetImageMemoryRequirements2KHR(gpu.device, &which, &needs);
    CHECK_FALSE(dedicated.requiresDedicatedAllocation);
    const VkDeviceSize offset = needs.memoryRequirements.alignment;
    const VkBindImageMemoryInfo bind{VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, nullptr, image, memory, offset};
    require(vkBindImageMemory2KHR(gpu.device, 1, &bind));

    const VkImageSubresource secondLayer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1};
    VkSubresourceLayout layout{};
    vkGetImageSubresourceLayout(gpu.device, image, &secondLayer, &layout);
    CHECK(layout.offset + layout.size <= needs.memoryRequirements.size);
    uint32_t* texels = map() + (offset + layout.offset) / 4;
    const Words written =
        picture(kExtent, [&](uint32_t x, uint32_t y) { return texels[y * layout.rowPitch / 4 + x] = 100 * y + x; });
    CHECK_WORDS(written, gpu.read({.image = image, .extent = kExtent}, 1));
}

TEST(Memory, NothingIsSparse) {
    VkImage image = gpu.image().image;
    uint32_t counts[] = {9, 9, 9, 9};
    vkGetImageSparseMemoryRequirements(gpu.device, image, &counts[0], nullptr);
    const VkImageSparseMemoryRequirementsInfo2 which{VK_STRUCTURE_TYPE_IMAGE_SPARSE_MEMORY_REQUIREMENTS_INFO_2, nullptr,
                                                     image};
    vkGetImageSparseMemoryRequirements2KHR(gpu.device, &which, &counts[1], nullptr);
    const VkPhysicalDeviceSparseImageFormatInfo2 kind{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SPARSE_IMAGE_FORMAT_INFO_2,
                                                      nullptr,
                                                      VK_FORMAT_R8_UNORM,
                                                      VK_IMAGE_TYPE_2D,
                                                      VK_SAMPLE_COUNT_1_BIT,
                                                      VK_IMAGE_USAGE_SAMPLED_BIT};
    vkGetPhysicalDeviceSparseImageFormatProperties(gpu.physicalDevice, kind.format, kind.type, kind.samples, kind.usage,
                                                   kind.tiling, &counts[2], nullptr);
    vkGetPhysicalDeviceSparseImageFormatProperties2KHR(gpu.physicalDevice, &kind, &counts[3], nullptr);
    CHECK_WORDS(Words(4, 0), Words(counts, counts + 4));
    LONGS_EQUAL(VK_ERROR_FEATURE_NOT_PRESENT, vkQueueBindSparse(gpu.queue, 0, nullptr, VK_NULL_HANDLE));
    STRCMP_CONTAINS("sparse binding is not supported", gpu.messages().c_str());
}

TEST(Memory, TextureWrittenBetweenMapAndUnmapIsDrawnAnew) {
    const TestImage texture = gpu.image({.extent = {1, 1}, .hostVisible = true, .memory = memory}),
                    target = gpu.image();
    VkPipeline pipeline = gpu.pipeline({.textured = true});
    VkDescriptorSet set = gpu.descriptors(texture.view);
    for (const uint32_t colour : {kRed, kGreen}) {
        *map() = colour;
        vkUnmapMemory(gpu.device, memory);
        gpu.begin();
        gpu.beginRendering(target, &kClearBlack.color);
        gpu.draw(pipeline, {}, set);
        vkCmdEndRenderingKHR(gpu.commands);
        gpu.finish();
        CHECK_WORDS(Words(256, colour), gpu.read(target));
    }
}

TEST(Memory, RequirementsAndLayoutAreKnownBeforeCreation) {
    const VkBufferCreateInfo bufferInfo{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, 100,
                                        VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    const VkDeviceBufferMemoryRequirements buffer{VK_STRUCTURE_TYPE_DEVICE_BUFFER_MEMORY_REQUIREMENTS, nullptr,
                                                  &bufferInfo};
    VkMemoryRequirements made{};
    vkGetBufferMemoryRequirements(gpu.device, gpu.create(vkCreateBuffer, vkDestroyBuffer, bufferInfo), &made);
    vkGetDeviceBufferMemoryRequirementsKHR(gpu.device, &buffer, &needs);
    CHECK(made.size == needs.memoryRequirements.size && made.alignment == needs.memoryRequirements.alignment);

    const VkImageCreateInfo imageInfo{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                      nullptr,
                                      0,
                                      VK_IMAGE_TYPE_2D,
                                      VK_FORMAT_R8_UNORM,
                                      {33, 9, 1},
                                      3,
                                      2,
                                      VK_SAMPLE_COUNT_1_BIT,
                                      VK_IMAGE_TILING_LINEAR,
                                      VK_IMAGE_USAGE_SAMPLED_BIT};
    const VkDeviceImageMemoryRequirements planned{VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, nullptr,
                                                  &imageInfo};
    VkImage image = gpu.create(vkCreateImage, vkDestroyImage, imageInfo);
    vkGetImageMemoryRequirements(gpu.device, image, &made);
    vkGetDeviceImageMemoryRequirementsKHR(gpu.device, &planned, &needs);
    CHECK(made.size == needs.memoryRequirements.size && made.alignment == needs.memoryRequirements.alignment);
    uint32_t sparse = 9;
    vkGetDeviceImageSparseMemoryRequirementsKHR(gpu.device, &planned, &sparse, nullptr);
    LONGS_EQUAL(0, sparse);

    const VkImageSubresource2KHR part{
        VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_KHR, nullptr, {VK_IMAGE_ASPECT_COLOR_BIT, 2, 1}};
    const VkDeviceImageSubresourceInfoKHR plannedPart{VK_STRUCTURE_TYPE_DEVICE_IMAGE_SUBRESOURCE_INFO_KHR, nullptr,
                                                      &imageInfo, &part};
    VkSubresourceLayout expected{};
    VkSubresourceLayout2KHR ofImage{VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_KHR}, ofPlan = ofImage;
    vkGetImageSubresourceLayout(gpu.device, image, &part.imageSubresource, &expected);
    vkGetImageSubresourceLayout2KHR(gpu.device, image, &part, &ofImage);
    vkGetDeviceImageSubresourceLayoutKHR(gpu.device, &plannedPart, &ofPlan);
    MEMCMP_EQUAL(&expected, &ofImage.subresourceLayout, sizeof expected);
    MEMCMP_EQUAL(&expected, &ofPlan.subresourceLayout, sizeof expected);
}

}  // namespace vitrine::test
