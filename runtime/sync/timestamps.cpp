// Calibrated timestamps. The device's clock is CLOCK_MONOTONIC, and so is every clock of the present engine.
#include <ctime>

#include "runtime/api/structures.h"
#include "runtime/device/device.h"

namespace vitrine {

VITRINE_ENTRY VkResult vkGetPhysicalDeviceCalibrateableTimeDomainsEXT(VkPhysicalDevice, uint32_t* count,
                                                                      VkTimeDomainEXT* domains) {
    OutputArray out(count, domains);
    for (const VkTimeDomainEXT domain :
         {VK_TIME_DOMAIN_DEVICE_EXT, VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT, VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT,
          VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT, VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT}) {
        out.push(domain);
    }
    return out.result();
}

VITRINE_ENTRY VkResult vkGetCalibratedTimestampsEXT(VkDevice device, uint32_t count,
                                                    const VkCalibratedTimestampInfoEXT* infos, uint64_t* timestamps,
                                                    uint64_t* maxDeviation) {
    const kms::Clock& clock = Device::from(device)->instance().displays().clock();
    const uint64_t before = clock.now();
    timespec raw{};
    clock_gettime(CLOCK_MONOTONIC_RAW, &raw);
    const uint64_t after = clock.now();
    for (uint32_t i = 0; i < count; ++i) {
        const bool isRaw = infos[i].timeDomain == VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT;
        timestamps[i] = isRaw ? uint64_t(raw.tv_sec) * kms::kSecond + uint64_t(raw.tv_nsec) : before;
    }
    *maxDeviation = after - before + 1;
    return VK_SUCCESS;
}

}  // namespace vitrine
