// VK_EXT_debug_utils.
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(DebugUtils) { Gpu gpu; };

TEST(DebugUtils, MessengerHearsOnlyTheSeveritiesAndTypesThatItAskedFor) {
    const auto submit = [&](VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
                            const char* text) {
        const VkDebugUtilsMessengerCallbackDataEXT data{
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT, .pMessage = text};
        vkSubmitDebugUtilsMessageEXT(gpu.instance, severity, type, &data);
    };
    submit(VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, "too mild");
    submit(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, "other type");
    submit(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT, VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT, "heard");
    STRCMP_EQUAL("heard\n", gpu.messages().c_str());
}

TEST(DebugUtils, NamesAndLabelsLeaveTheWorkAlone) {
    const TestBuffer buffer = gpu.buffer(4);
    const VkDebugUtilsObjectNameInfoEXT name{VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr,
                                             VK_OBJECT_TYPE_BUFFER, uint64_t(buffer.buffer), "till"};
    const VkDebugUtilsObjectTagInfoEXT tag{
        VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_TAG_INFO_EXT, nullptr, name.objectType, name.objectHandle, 1, 4, "tag"};
    require(vkSetDebugUtilsObjectNameEXT(gpu.device, &name));
    require(vkSetDebugUtilsObjectTagEXT(gpu.device, &tag));
    const VkDebugUtilsLabelEXT label{VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, "frame"};
    vkQueueBeginDebugUtilsLabelEXT(gpu.queue, &label);
    vkQueueInsertDebugUtilsLabelEXT(gpu.queue, &label);
    vkCmdBeginDebugUtilsLabelEXT(gpu.begin(), &label);
    vkCmdInsertDebugUtilsLabelEXT(gpu.commands, &label);
    vkCmdFillBuffer(gpu.commands, buffer.buffer, 0, 4, 7);
    vkCmdEndDebugUtilsLabelEXT(gpu.commands);
    gpu.finish();
    vkQueueEndDebugUtilsLabelEXT(gpu.queue);
    LONGS_EQUAL(7, *buffer.as<uint32_t>());
    STRCMP_EQUAL("", gpu.messages().c_str());
}

}  // namespace vitrine::test
