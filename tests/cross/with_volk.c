/* Prints the name of the device that volk finds. With GIVEN, volk is handed Vitrine instead of opening a loader. */
#define VOLK_IMPLEMENTATION
#include <stdio.h>
#include <volk.h>

#ifdef GIVEN
#include <vitrine/commands.h>
#endif

int main(void) {
#ifdef GIVEN
    volkInitializeCustom((PFN_vkGetInstanceProcAddr)vitrine_find_command("vkGetInstanceProcAddr"));
#else
    if (volkInitialize() != VK_SUCCESS) return 1;
#endif
    const char* extension = VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;
    const VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .enabledExtensionCount = 1,
                                       .ppEnabledExtensionNames = &extension};
    VkInstance instance;
    VkPhysicalDevice device;
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS) return 2;
    volkLoadInstance(instance);
    if (vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &device) < 0) return 3;

    /* An alias, which inside the library calls a command whose name is a variable here. */
    VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    vkGetPhysicalDeviceProperties2KHR(device, &properties);
    puts(properties.properties.deviceName);
    vkDestroyInstance(instance, NULL);
    return 0;
}
