// A swapchain's life, and handing out its images. swapchain_present.cpp takes them back.
#include "runtime/wsi/swapchain.h"

#include <memory>

#include "raster/base/limits.h"
#include "runtime/api/log.h"
#include "runtime/api/structures.h"
#include "runtime/device/instance.h"
#include "runtime/sync/semaphore.h"
#include "runtime/wsi/formats.h"

namespace vitrine {
namespace {

constexpr uint32_t kGoogleHistory = 64;
// Beyond one for each image: presents of a shared image, and refused ones, that the queue has not reached yet.
constexpr uint32_t kSparePresents = 4;
// One on screen, one in the flip, one waiting (a newer one replaces it), and one being copied by each queue.
constexpr uint32_t kRefreshes = 3 + PhysicalDevice::kQueueCount;
constexpr uint64_t kLongestDrain = 1'000'000'000;

VkResult check(const Instance& instance, const VkSwapchainCreateInfoKHR& info) {
    const Surface& surface = *Surface::from(info.surface);
    if (surface.status() != VK_SUCCESS) return surface.status();
    const auto refuse = [&](const char* what, const char* query) {
        return fail(instance, VK_ERROR_INITIALIZATION_FAILED,
                    "the surface does not offer the swapchain's %s; see vkGetPhysicalDeviceSurface%sKHR", what, query);
    };
    const VkExtent2D extent = info.imageExtent;
    if (std::min(extent.width, extent.height) == 0 || std::max(extent.width, extent.height) > raster::kMaxImageSize) {
        return refuse("imageExtent", "Capabilities");
    }
    if (info.minImageCount > present::SwapchainState::kMaxImages) return refuse("minImageCount", "Capabilities");
    if (info.imageArrayLayers != 1) return refuse("imageArrayLayers", "Capabilities");
    if (!surface.offers(info.imageFormat, info.imageColorSpace)) return refuse("format and colour space", "Formats");
    if (!surface.offers(info.presentMode)) return refuse("presentMode", "PresentModes");
    if (isYuv(layoutOf(info.imageFormat))) {
        if (info.imageUsage & ~(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)) {
            return fail(instance, VK_ERROR_INITIALIZATION_FAILED,
                        "a Y'CbCr swapchain is filled by copies; give it transfer usage alone");
        }
        const VkSamplerYcbcrModelConversion model = codingOf(info).model;
        if (model < VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709 ||
            model > VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_2020) {
            return fail(instance, VK_ERROR_INITIALIZATION_FAILED,
                        "a swapchain cannot show ycbcrModel %d; choose YCBCR_601, YCBCR_709 or YCBCR_2020", model);
        }
    }

    const kms::Mode* mode = surface.destination().mode;
    if (mode && mode->display->info().connected && !mode->display->hasMode(*mode)) {
        return fail(instance, VK_ERROR_INITIALIZATION_FAILED,
                    "%s no longer has the surface's %ux%u mode; list its modes again and make a new surface",
                    mode->display->info().connectorName, mode->width, mode->height);
    }
    return VK_SUCCESS;
}

bool sameImages(const VkSwapchainCreateInfoKHR& first, const VkSwapchainCreateInfoKHR& second) {
    return first.imageFormat == second.imageFormat && first.imageExtent.width == second.imageExtent.width &&
           first.imageExtent.height == second.imageExtent.height && first.imageUsage == second.imageUsage &&
           first.minImageCount == second.minImageCount && isShared(first.presentMode) == isShared(second.presentMode);
}

}  // namespace

VkResult Swapchain::create(const Allocator& allocator, Device& device, std::span<const VkSwapchainCreateInfoKHR> infos,
                           VkSwapchainKHR* handles) {
    std::fill_n(handles, infos.size(), VkSwapchainKHR{});
    // VkSwapchainCreateInfoKHR: oldSwapchain is retired even if the creation fails.
    for (const VkSwapchainCreateInfoKHR& info : infos) {
        if (Swapchain* old = from(info.oldSwapchain)) {
            const Lock lock(old->engine().mutex());
            old->engine().retire(old->state_);
        }
    }
    if (device.lost()) return VK_ERROR_DEVICE_LOST;
    for (const VkSwapchainCreateInfoKHR& info : infos) {
        if (const VkResult result = check(device.instance(), info)) return result;
        if (!sameImages(info, infos[0])) {
            return fail(device.instance(), VK_ERROR_INCOMPATIBLE_DISPLAY_KHR,
                        "shared swapchains differ in their images; give all one format, extent, usage and count");
        }
    }

    Presenter* presenter = nullptr;
    SwapchainImages* images = nullptr;
    VkResult result = Presenter::of(device, presenter);
    if (result == VK_SUCCESS) result = SwapchainImages::create(allocator, device, infos[0], infos.size() > 1, images);
    if (result != VK_SUCCESS) return result;
    for (size_t i = 0; i < infos.size() && result == VK_SUCCESS; ++i) {
        result = createObject<Swapchain>(allocator, &handles[i], *presenter, device, *images, infos[i]);
    }
    for (size_t i = 0; i < infos.size() && result != VK_SUCCESS; ++i) {
        allocator.destroy(from(std::exchange(handles[i], VkSwapchainKHR{})));
    }
    images->release();
    return result;
}

Swapchain::Swapchain(const Allocator& allocator, Presenter& presenter, Device& device, SwapchainImages& images,
                     const VkSwapchainCreateInfoKHR& info)
    : allocator_(allocator),
      presenter_(presenter),
      device_(device),
      images_(images),
      state_(allocator_, Surface::from(info.surface)->destination()),
      mode_(info.presentMode),
      colour_{.space = signalOf(info.imageColorSpace)} {
    images.retain();
    state_.setImages(images.count(), isShared(mode_));
}

VkResult Swapchain::initialise(Presenter&, Device&, SwapchainImages&, const VkSwapchainCreateInfoKHR& info) {
    refreshCount_ = isShared(mode_) ? kRefreshes : 0;
    const size_t count = images_.count() + kSparePresents + refreshCount_;
    auto* presents = static_cast<Present*>(allocator_.allocate(count * sizeof(Present), alignof(Present)));
    if (!presents) return VK_ERROR_OUT_OF_HOST_MEMORY;
    std::uninitialized_default_construct_n(presents, count);
    presents_ = {presents, count};
    if (device_.extensions().has(VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME)) {
        if (const VkResult result = state_.googleTimings.setCapacity(kGoogleHistory)) return result;
    }
    if (device_.extensions().has(VK_NV_LOW_LATENCY_2_EXTENSION_NAME)) {
        lowLatency_ = allocator_.create<LowLatency>(state_);
        if (!lowLatency_) return VK_ERROR_OUT_OF_HOST_MEMORY;
    }

    const auto* barrier = findInput<VkSwapchainPresentBarrierCreateInfoNV>(
        info.pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV);
    {
        const Lock lock(engine().mutex());
        // A shared image is on screen all the time, so there is nothing for a barrier to hold back.
        const bool usesBarrier = barrier && barrier->presentBarrierEnable && !isShared(mode_);
        if (const VkResult result = engine().attach(state_, usesBarrier)) return result;
        presenter_.add(*this);
        if (lowLatency_) engine().observers().append(*lowLatency_);
    }
    if (!state_.destination().display()) return VK_SUCCESS;
    scanout_ = allocator_.create<Scanout>(allocator_, device_.instance(), images_);
    return scanout_ ? scanout_->initialise(*Surface::from(info.surface), info) : VK_ERROR_OUT_OF_HOST_MEMORY;
}

Swapchain::~Swapchain() {
    if (state_.window) {
        const Lock lock(engine().mutex());
        drain();
        for (Present& present : presents_) {
            if (!present.is(present::Frame::State::Idle)) engine().withdraw(present.request);
        }
        if (lowLatency_) {
            lowLatency_->wake(engine().now());
            engine().observers().remove(*lowLatency_);
        }
        presenter_.remove(*this);
        engine().detach(state_);
    }
    allocator_.destroy(lowLatency_);
    allocator_.destroy(scanout_);
    allocator_.free(presents_.data());
    images_.release();
}

// A program that presents and then leaves still gets its last frames seen.
void Swapchain::drain() {
    engine().waitUntil(kForever, [&] {
        return std::none_of(presents_.begin(), presents_.end(), [](const Present& present) { return present.inCall; });
    });
    continuous_ = false;
    engine().retire(state_);
    if (!scanout_ || !engine().timePasses()) return;
    const uint64_t horizon = engine().now() + kLongestDrain / 2;
    for (Present& present : presents_) {
        const uint64_t due = present.request.target + (present.request.relative ? engine().now() : 0);
        if (present.is(present::Frame::State::Queued) && due > horizon) engine().withdraw(present.request);
    }
    engine().step();
    engine().waitUntil(deadlineAfter(kLongestDrain),
                       [&] { return state_.framesUnshown() == 0 || status() != VK_SUCCESS; });
}

// Only an image that the display has let go of is handed out, so the semaphore and the fence are signalled at once.
VkResult Swapchain::acquire(uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t& index) {
    int32_t image = -1;
    {
        const Lock lock(engine().mutex());
        const auto usable = [&] { return status() == VK_SUCCESS && state_.window->active == &state_; };
        engine().waitUntil(deadlineAfter(timeout), [&] { return !usable() || (image = state_.freeImage()) >= 0; });
        if (!usable()) return status() != VK_SUCCESS ? status() : VK_ERROR_OUT_OF_DATE_KHR;
        if (image < 0) return timeout ? VK_TIMEOUT : VK_NOT_READY;
        state_.setAcquired(image, true);
    }
    index = uint32_t(image);
    if (const VkResult result = scanout_ ? scanout_->provide(index) : VK_SUCCESS) {
        releaseImages({&index, 1});
        return result;
    }
    if (semaphore) Semaphore::from(semaphore)->signalNow();
    if (fence) Fence::from(fence)->signal();
    return VK_SUCCESS;
}

VkResult Swapchain::releaseImages(std::span<const uint32_t> indices) {
    const Lock lock(engine().mutex());
    for (const uint32_t index : indices) {
        if (state_.acquired(index)) state_.setAcquired(index, false);
    }
    return state_.status == VK_ERROR_SURFACE_LOST_KHR ? state_.status : VK_SUCCESS;
}

VkResult Swapchain::waitForPresent(uint64_t presentId, uint64_t timeout) {
    const Lock lock(engine().mutex());
    // A later present on the other queue may have overtaken this one.
    const auto isUnshown = [&](const Present& present) {
        return present.request.frame.presentId == presentId && !present.is(present::Frame::State::Idle) &&
               !present.is(present::Frame::State::Shown);
    };
    const auto reached = [&] {
        return state_.completedPresentId() >= presentId &&
               (!presentId || std::none_of(presents_.begin(), presents_.end(), isUnshown));
    };
    // Another thread may retire the swapchain meanwhile, and then the id may never be presented.
    const auto hopeless = [&] { return state_.window->active != &state_ && state_.framesUnshown() == 0; };
    engine().waitUntil(deadlineAfter(timeout), [&] { return reached() || status() != VK_SUCCESS || hopeless(); });
    if (device_.lost()) return VK_ERROR_DEVICE_LOST;
    if (reached()) return VK_SUCCESS;
    if (status() != VK_SUCCESS) return status();
    return hopeless() ? VK_ERROR_OUT_OF_DATE_KHR : VK_TIMEOUT;
}

// The counter starts with the first present.
VkResult Swapchain::countVblanks(uint64_t& count) {
    const Lock lock(engine().mutex());
    count = state_.firstVblank ? state_.destination().display()->lastVblank().sequence - *state_.firstVblank + 1 : 0;
    return status() == VK_ERROR_SURFACE_LOST_KHR ? VK_ERROR_OUT_OF_DATE_KHR : status();
}

void Swapchain::setHdrMetadata(const VkHdrMetadataEXT& metadata) {
    const Lock lock(engine().mutex());
    colour_.metadataSerial = engine().newFrameId();
    colour_.metadata = {{metadata.displayPrimaryRed.x, metadata.displayPrimaryRed.y},
                        {metadata.displayPrimaryGreen.x, metadata.displayPrimaryGreen.y},
                        {metadata.displayPrimaryBlue.x, metadata.displayPrimaryBlue.y},
                        {metadata.whitePoint.x, metadata.whitePoint.y},
                        metadata.maxLuminance,
                        metadata.minLuminance,
                        metadata.maxContentLightLevel,
                        metadata.maxFrameAverageLightLevel};
}

PresentableMemory* presentableMemory(VkSwapchainKHR swapchain, uint32_t index) {
    return &Swapchain::from(swapchain)->images().memory(index);
}

}  // namespace vitrine
