// vkQueuePresentKHR, and the extensions that are no more than a structure in its chain.
#include "runtime/api/entry.h"
#include "runtime/api/structures.h"
#include "runtime/sync/semaphore.h"
#include "runtime/wsi/swapchain.h"

namespace vitrine {

namespace {

// The element for one swapchain of an array in a structure of the chain. Both may be missing.
template <class Structure, class Element>
const Element* elementOf(const VkPresentInfoKHR& info, VkStructureType type, const Element* Structure::*array,
                         uint32_t index) {
    const auto* structure = findInput<Structure>(info.pNext, type);
    return structure && structure->*array ? structure->*array + index : nullptr;
}

PresentOptions optionsOf(const VkPresentInfoKHR& info, uint32_t i) {
    const uint64_t* presentId = elementOf(info, VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR, &VkPresentId2KHR::pPresentIds, i);
    if (!presentId) presentId = elementOf(info, VK_STRUCTURE_TYPE_PRESENT_ID_KHR, &VkPresentIdKHR::pPresentIds, i);
    const VkFence* fence = elementOf(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
                                     &VkSwapchainPresentFenceInfoEXT::pFences, i);
    return {
        .image = info.pImageIndices[i],
        .presentId = presentId ? *presentId : 0,
        .fence = fence ? *fence : VkFence{},
        .mode = elementOf(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT,
                          &VkSwapchainPresentModeInfoEXT::pPresentModes, i),
        .region = elementOf(info, VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR, &VkPresentRegionsKHR::pRegions, i),
        .where = findInput<VkDisplayPresentInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR),
        .timing =
            elementOf(info, VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, &VkPresentTimingsInfoEXT::pTimingInfos, i),
        .googleTime =
            elementOf(info, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE, &VkPresentTimesInfoGOOGLE::pTimes, i),
    };
}

// The order of precedence among the results of one call, as listed under vkQueuePresentKHR.
int severityOf(VkResult result) {
    if (result == VK_SUCCESS) return 0;
    if (result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) return 1;
    if (result == VK_ERROR_OUT_OF_DATE_KHR) return 2;
    return result == VK_ERROR_DEVICE_LOST ? 4 : 3;
}

}  // namespace

VITRINE_ENTRY VkResult vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR* info) {
    Present* first = nullptr;
    Present** link = &first;
    VkResult failure = VK_SUCCESS;
    for (uint32_t i = 0; i < info->swapchainCount && failure == VK_SUCCESS; ++i) {
        VkResult result = VK_SUCCESS;
        *link = Swapchain::from(info->pSwapchains[i])->prepare(optionsOf(*info, i), result);
        if (*link) {
            link = &(*link)->nextInCall;
        } else {
            failure = result;
        }
    }

    VkResult worst = VK_SUCCESS;
    if (first) {
        // The task takes this mutex too, so it cannot overtake `confirm`.
        const Lock lock(first->swapchain->engine().mutex());
        if (failure == VK_SUCCESS) {
            failure = Queue::from(queue)->enqueue({info->pWaitSemaphores, info->waitSemaphoreCount}, first);
        }
        VkResult* results = info->pResults;
        for (Present* present = first; present; present = present->nextInCall) {
            failure == VK_SUCCESS ? present->swapchain->confirm(*present) : present->swapchain->abandon(*present);
            if (results) *results++ = present->result;
            if (severityOf(present->result) > severityOf(worst)) worst = present->result;
        }
    }
    if (failure == VK_SUCCESS && worst == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) {
        // The waits have been queued, as the specification says. Published programs repeat them with the present.
        for (VkSemaphore wait : std::span(info->pWaitSemaphores, info->waitSemaphoreCount)) {
            Semaphore::from(wait)->allowRepeatedWait();
        }
    }
    if (failure == VK_SUCCESS) return worst;
    if (info->pResults) std::fill_n(info->pResults, info->swapchainCount, failure);
    return failure;
}

}  // namespace vitrine
