// Private data.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(PrivateData) {
    Gpu gpu;
    VkPrivateDataSlot slot = newSlot();

    VkPrivateDataSlot newSlot() {
        return gpu.create(vkCreatePrivateDataSlotEXT, vkDestroyPrivateDataSlotEXT,
                          {VK_STRUCTURE_TYPE_PRIVATE_DATA_SLOT_CREATE_INFO});
    }

    uint64_t get(VkObjectType type, uint64_t handle, VkPrivateDataSlot from) {
        uint64_t value = 99;
        vkGetPrivateDataEXT(gpu.device, type, handle, from, &value);
        return value;
    }
};

TEST(PrivateData, EachSlotKeepsAValueForEachObject) {
    const VkFence fences[] = {gpu.fence(), gpu.fence(), gpu.fence()};
    for (const int index : {1, 2, 0, 1})
        require(vkSetPrivateDataEXT(gpu.device, VK_OBJECT_TYPE_FENCE, uint64_t(fences[index]), slot, 10 + index));
    for (const int index : {0, 1, 2}) LONGS_EQUAL(10 + index, get(VK_OBJECT_TYPE_FENCE, uint64_t(fences[index]), slot));
    LONGS_EQUAL(0, get(VK_OBJECT_TYPE_FENCE, uint64_t(fences[0]), newSlot()));
    LONGS_EQUAL(0, get(VK_OBJECT_TYPE_DEVICE, uintptr_t(gpu.device), slot));
}

TEST(PrivateData, NewObjectWithAnOldHandleHasNone) {
    VkCommandBuffer commands = gpu.newCommands();
    require(vkSetPrivateDataEXT(gpu.device, VK_OBJECT_TYPE_COMMAND_BUFFER, uintptr_t(commands), slot, 7));
    vkFreeCommandBuffers(gpu.device, gpu.commandPool, 1, &commands);
    POINTERS_EQUAL(commands, gpu.newCommands());
    LONGS_EQUAL(0, get(VK_OBJECT_TYPE_COMMAND_BUFFER, uintptr_t(commands), slot));

    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 3};
    VkDescriptorPool pool = gpu.create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                       {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 1, &size});
    const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                           &gpu.setLayout};
    VkDescriptorSet first, second;
    require(vkAllocateDescriptorSets(gpu.device, &info, &first));
    require(vkSetPrivateDataEXT(gpu.device, VK_OBJECT_TYPE_DESCRIPTOR_SET, uint64_t(first), slot, 7));
    require(vkResetDescriptorPool(gpu.device, pool, 0));
    require(vkAllocateDescriptorSets(gpu.device, &info, &second));
    CHECK(first == second);
    LONGS_EQUAL(0, get(VK_OBJECT_TYPE_DESCRIPTOR_SET, uint64_t(second), slot));
}

}  // namespace vitrine::test
