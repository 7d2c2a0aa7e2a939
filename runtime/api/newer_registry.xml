<?xml version="1.0" encoding="UTF-8"?>
<!-- What generate_tables.py needs of the extensions in vulkan_extensions.h, in vk.xml's form. Each entry is used only
     where the installed vk.xml lacks it. Of a command without aliases, only the first parameter's type matters. -->
<registry>
    <types>
        <type name="VkPhysicalDeviceAntiLagFeaturesAMD" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ANTI_LAG_FEATURES_AMD"/>
            <member><name>antiLag</name></member>
        </type>
        <type name="VkPhysicalDevicePresentId2FeaturesKHR" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR"/>
            <member><name>presentId2</name></member>
        </type>
        <type name="VkPhysicalDevicePresentModeFifoLatestReadyFeaturesEXT" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_EXT"/>
            <member><name>presentModeFifoLatestReady</name></member>
        </type>
        <type name="VkPhysicalDevicePresentTimingFeaturesEXT" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT"/>
            <member><name>presentTiming</name></member>
            <member><name>presentAtAbsoluteTime</name></member>
            <member><name>presentAtRelativeTime</name></member>
        </type>
        <type name="VkPhysicalDevicePresentWait2FeaturesKHR" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR"/>
            <member><name>presentWait2</name></member>
        </type>
        <type name="VkPhysicalDeviceMaintenance5FeaturesKHR" structextends="VkPhysicalDeviceFeatures2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR"/>
            <member><name>maintenance5</name></member>
        </type>
        <type name="VkPhysicalDeviceMaintenance5PropertiesKHR" structextends="VkPhysicalDeviceProperties2">
            <member values="VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_PROPERTIES_KHR"/>
            <member><name>earlyFragmentMultisampleCoverageAfterSampleCounting</name></member>
            <member><name>earlyFragmentSampleMaskTestBeforeSampleCounting</name></member>
            <member><name>depthStencilSwizzleOneSupport</name></member>
            <member><name>polygonModePointSize</name></member>
            <member><name>nonStrictSinglePixelWideLinesUseParallelogram</name></member>
            <member><name>nonStrictWideLinesUseParallelogram</name></member>
        </type>
    </types>
    <commands>
        <command name="vkGetCalibratedTimestampsKHR" alias="vkGetCalibratedTimestampsEXT"/>
        <command name="vkGetPhysicalDeviceCalibrateableTimeDomainsKHR"
                 alias="vkGetPhysicalDeviceCalibrateableTimeDomainsEXT"/>
        <command name="vkReleaseSwapchainImagesKHR" alias="vkReleaseSwapchainImagesEXT"/>
        <command><proto><name>vkAntiLagUpdateAMD</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkWaitForPresent2KHR</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkSetSwapchainPresentTimingQueueSizeEXT</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkGetSwapchainTimingPropertiesEXT</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkGetSwapchainTimeDomainPropertiesEXT</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkGetPastPresentationTimingEXT</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkCmdBindIndexBuffer2KHR</name></proto>
            <param><type>VkCommandBuffer</type></param></command>
        <command><proto><name>vkGetRenderingAreaGranularityKHR</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkGetDeviceImageSubresourceLayoutKHR</name></proto>
            <param><type>VkDevice</type></param></command>
        <command name="vkGetImageSubresourceLayout2KHR" alias="vkGetImageSubresourceLayout2EXT"/>
        <command><proto><name>vkSetLatencySleepModeNV</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkLatencySleepNV</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkSetLatencyMarkerNV</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkGetLatencyTimingsNV</name></proto>
            <param><type>VkDevice</type></param></command>
        <command><proto><name>vkQueueNotifyOutOfBandNV</name></proto>
            <param><type>VkQueue</type></param></command>
    </commands>
    <extensions>
        <extension name="VK_EXT_present_timing" number="209" type="device">
            <require>
                <type name="VkPhysicalDevicePresentTimingFeaturesEXT"/>
                <command name="vkSetSwapchainPresentTimingQueueSizeEXT"/>
                <command name="vkGetSwapchainTimingPropertiesEXT"/>
                <command name="vkGetSwapchainTimeDomainPropertiesEXT"/>
                <command name="vkGetPastPresentationTimingEXT"/>
            </require>
        </extension>
        <extension name="VK_EXT_present_mode_fifo_latest_ready" number="362" type="device">
            <require>
                <type name="VkPhysicalDevicePresentModeFifoLatestReadyFeaturesEXT"/>
            </require>
        </extension>
        <extension name="VK_KHR_maintenance5" number="471" type="device" depends="VK_KHR_dynamic_rendering">
            <require>
                <type name="VkPhysicalDeviceMaintenance5FeaturesKHR"/>
                <type name="VkPhysicalDeviceMaintenance5PropertiesKHR"/>
                <command name="vkCmdBindIndexBuffer2KHR"/>
                <command name="vkGetRenderingAreaGranularityKHR"/>
                <command name="vkGetDeviceImageSubresourceLayoutKHR"/>
                <command name="vkGetImageSubresourceLayout2KHR"/>
            </require>
        </extension>
        <extension name="VK_AMD_anti_lag" number="477" type="device">
            <require>
                <type name="VkPhysicalDeviceAntiLagFeaturesAMD"/>
                <command name="vkAntiLagUpdateAMD"/>
            </require>
        </extension>
        <extension name="VK_KHR_present_id2" number="480" type="device">
            <require>
                <type name="VkPhysicalDevicePresentId2FeaturesKHR"/>
            </require>
        </extension>
        <extension name="VK_KHR_present_wait2" number="481" type="device">
            <require>
                <type name="VkPhysicalDevicePresentWait2FeaturesKHR"/>
                <command name="vkWaitForPresent2KHR"/>
            </require>
        </extension>
        <extension name="VK_KHR_surface_maintenance1" number="487" type="instance"/>
        <extension name="VK_KHR_swapchain_maintenance1" number="488" type="device">
            <require>
                <command name="vkReleaseSwapchainImagesKHR"/>
            </require>
        </extension>
        <extension name="VK_NV_low_latency2" number="506" type="device">
            <require>
                <command name="vkSetLatencySleepModeNV"/>
                <command name="vkLatencySleepNV"/>
                <command name="vkSetLatencyMarkerNV"/>
                <command name="vkGetLatencyTimingsNV"/>
                <command name="vkQueueNotifyOutOfBandNV"/>
            </require>
        </extension>
        <extension name="VK_KHR_calibrated_timestamps" number="544" type="device">
            <require>
                <command name="vkGetCalibratedTimestampsKHR"/>
                <command name="vkGetPhysicalDeviceCalibrateableTimeDomainsKHR"/>
            </require>
        </extension>
        <extension name="VK_KHR_present_mode_fifo_latest_ready" number="622" type="device"/>
    </extensions>
</registry>
