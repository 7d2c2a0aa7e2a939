#include "runtime/wsi/scanout.h"

#include <bit>

#include "kms/display/card.h"
#include "raster/base/assert.h"
#include "runtime/api/log.h"
#include "runtime/api/structures.h"
#include "runtime/device/instance.h"
#include "runtime/settings/renderer_options.h"
#include "runtime/wsi/formats.h"

namespace vitrine {
namespace {

kms::Transform transformOf(VkSurfaceTransformFlagBitsKHR flag, kms::Transform inherited) {
    return (flag & kms::kAllTransforms) ? kms::Transform(std::countr_zero(unsigned(flag))) : inherited;
}

// The surface's alpha mode comes first: most applications pass an opaque compositeAlpha without a thought.
kms::Blend blendOf(const VkDisplaySurfaceCreateInfoKHR& surface, const VkSwapchainCreateInfoKHR& info) {
    if (!hasAlpha(withAlpha(layoutOf(info.imageFormat)))) return kms::Blend::Opaque;
    if (surface.alphaMode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_BIT_KHR) return kms::Blend::Coverage;
    if (surface.alphaMode == VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) return kms::Blend::Premultiplied;
    if (info.compositeAlpha == VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR) return kms::Blend::Coverage;
    if (info.compositeAlpha == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR) return kms::Blend::Premultiplied;
    return kms::Blend::Opaque;
}

// Cut down to where the arithmetic on it cannot overflow.
raster::Rect boundedRect(const VkRect2D& rect) {
    constexpr auto kFar = int32_t(2 * kms::kMaxModeSize);
    return raster::Rect::of(rect).clippedTo({-kFar, -kFar, kFar, kFar});
}

}  // namespace

Scanout::Scanout(const Allocator& allocator, Instance& instance, SwapchainImages& images)
    : allocator_(allocator), instance_(instance), images_(images) {}

Scanout::~Scanout() {
    for (uint32_t i = 0; i < images_.count(); ++i) {
        allocator_.destroy(scanoutImages_[i]);
        if (buffers_[i]) buffers_[i]->release();
    }
    if (claimed_) claimed_->unclaim();
}

VkResult Scanout::initialise(const Surface& surface, const VkSwapchainCreateInfoKHR& info) {
    const present::Destination& destination = surface.destination();
    kms::Display& display = *destination.display();
    if (const kms::Error error = display.claim()) return instance_.displays().report(error);
    claimed_ = &display;

    // The application has applied `preTransform`. The picture needs the surface's transform, then the panel's.
    const kms::Transform orientation = display.info().orientation;
    const kms::Transform wanted = combine(transformOf(surface.info().transform, kms::Transform::Identity), orientation);
    preTransform_ = transformOf(info.preTransform, orientation);
    const bool fades = surface.info().alphaMode == VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR;
    config_ = {destination.mode,
               destination.plane,
               display.capabilities(*destination.plane, *destination.mode),
               info.imageExtent,
               layoutOf(info.imageFormat),
               combine(inverse(preTransform_), wanted),
               blendOf(surface.info(), info),
               fades ? std::min(1.0f, std::max(0.0f, surface.info().globalAlpha)) : 1,
               surface.info().planeStackIndex,
               instance_.settings().dither,
               codingOf(info)};

    const auto* scaling = findInput<VkSwapchainPresentScalingCreateInfoEXT>(
        info.pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_EXT);
    const PresentRects natural = scaledRects(config_, VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT,
                                             VK_PRESENT_GRAVITY_MIN_BIT_EXT, VK_PRESENT_GRAVITY_MIN_BIT_EXT);
    wholeImage_ = config_.plane->kind == kms::PlaneKind::Cursor ? natural : scaledRects(config_, 0, 0, 0);
    const bool scaled = scaling && scaling->scalingBehavior;
    if (scaled) {
        wholeImage_ =
            scaledRects(config_, scaling->scalingBehavior, scaling->presentGravityX, scaling->presentGravityY);
    }

    if (!lastTiles_.allocate(images_.memory(0).contents())) return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < images_.count(); ++i) {
        scanoutImages_[i] = allocator_.create<ScanoutImage>(allocator_, images_.memory(i));
        if (!scanoutImages_[i] || !scanoutImages_[i]->allocate()) return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    // An overlay will most likely be shown at its own size: do not make buffers for the whole screen on a guess.
    VkResult result = choose(0, scaled || config_.plane->kind == kms::PlaneKind::Primary ? wholeImage_ : natural);
    const uint32_t needed = info.flags & VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_EXT ? 1 : images_.count();
    for (uint32_t i = 0; i < needed && result == VK_SUCCESS; ++i) result = provide(i);
    return result == VK_ERROR_OUT_OF_DATE_KHR ? VK_ERROR_INITIALIZATION_FAILED : result;
}

VkResult Scanout::fitBuffer(uint32_t image, const ScanoutPlan& plan) {
    kms::Framebuffer*& buffer = buffers_[image];
    const VkExtent2D extent = plan.bufferExtent;
    if (buffer && buffer->width() == extent.width && buffer->height() == extent.height &&
        buffer->format() == plan.bufferFormat) {
        return VK_SUCCESS;
    }
    if (buffer) std::exchange(buffer, nullptr)->release();
    const kms::Error error = claimed_->card().createFramebuffer(extent.width, extent.height, plan.bufferFormat, buffer);
    return error ? instance_.displays().report(error) : VK_SUCCESS;
}

// A plane's properties do not tell all of its limits, so the driver is asked about each method in turn.
VkResult Scanout::choose(uint32_t image, const PresentRects& rects) {
    // Where each change of size hides the plane for a frame, a zoom goes on inside a buffer of one size.
    const bool keepsSize = resizesInARow_ > 1 && !config_.capabilities.resizes;
    for (const ScanoutMethod method :
         {ScanoutMethod::VideoPlane, ScanoutMethod::Plane, ScanoutMethod::Positioned, ScanoutMethod::Padded}) {
        const std::optional<ScanoutPlan> plan = planScanout(config_, rects, method);
        if (!plan || (keepsSize && method != ScanoutMethod::Padded)) continue;
        if (const VkResult result = fitBuffer(image, *plan)) {
            // A driver may list a video format and still have no framebuffer of it in this size.
            if (method == ScanoutMethod::VideoPlane && result == VK_ERROR_INITIALIZATION_FAILED) continue;
            return result;
        }
        kms::PlaneUpdate update = plan->update;
        update.framebuffer = buffers_[image];
        if (claimed_->test({config_.mode, {&update, 1}}).fault == kms::Fault::Refused) continue;
        if (!plan->copy.verbatim) images_.memory(image).noteRead();
        rects_ = rects;
        plan_ = *plan;
        return VK_SUCCESS;
    }
    return fail(instance_, VK_ERROR_OUT_OF_DATE_KHR,
                "%s refuses a %dx%d picture on plane %u in its %ux%u mode; try another mode or plane, or fewer planes",
                claimed_->info().connectorName, rects.destination.width(), rects.destination.height(),
                config_.plane->index, config_.mode->width, config_.mode->height);
}

VkResult Scanout::provide(uint32_t image) {
    const Lock lock(writing_);
    if (scanoutImages_[image]->buffer()) return VK_SUCCESS;
    if (const VkResult result = fitBuffer(image, plan_)) return result;
    scanoutImages_[image]->adopt(*buffers_[image], plan_.copy, !images_.mirrored());
    return VK_SUCCESS;
}

PresentRects Scanout::rectsFor(const VkDisplayPresentInfoKHR* where) const {
    if (!where) return wholeImage_;
    const PresentRects rects = {boundedRect(where->srcRect).clippedTo(rectOf(config_.extent)),
                                boundedRect(where->dstRect)};
    return rects.source.empty() || rects.destination.empty() ? wholeImage_ : rects;
}

VkResult Scanout::planPresent(uint32_t image, const VkDisplayPresentInfoKHR* where, ScanoutPlan& plan) {
    const PresentRects rects = rectsFor(where);
    const bool resized = rects.destination.width() != rects_.destination.width() ||
                         rects.destination.height() != rects_.destination.height();
    resizesInARow_ = resized ? std::min(resizesInARow_ + 1, 2u) : 0;
    if (const VkResult result = rects == rects_ ? fitBuffer(image, plan_) : choose(image, rects)) {
        return result;
    }
    plan = plan_;
    plan.update.framebuffer = buffers_[image];
    buffers_[image]->retain();
    return VK_SUCCESS;
}

void Scanout::translate(const VkPresentRegionKHR& region, present::Damage& damage) const {
    if (isYuv(config_.layout)) return;  // shared chroma reaches beyond a rectangle
    const VkExtent2D upright = transformExtent(config_.extent, preTransform_);
    for (const VkRectLayerKHR& rect : std::span(region.pRectangles, region.pRectangles ? region.rectangleCount : 0)) {
        const raster::Rect inside = raster::Rect::of({rect.offset, rect.extent}).clippedTo(rectOf(upright));
        if (!inside.empty()) damage.add(transformRect(inside, upright, preTransform_));
    }
}

void Scanout::writeOut(present::Frame& frame, const ScanoutPlan* plan) {
    images_.memory(frame.image).betweenWrites([&] { copyOut(frame, plan); });
}

void Scanout::copyOut(present::Frame& frame, const ScanoutPlan* plan) {
    const Lock lock(writing_);
    ScanoutImage& image = *scanoutImages_[frame.image];
    VITRINE_ASSERT(plan || image.buffer());
    bool comparable = !instance_.settings().disabled(Shortcut::Damage) || !frame.damage.rects().empty();
    if (plan) {
        comparable &= plan->copy == lastWritten_.copy && plan->update.source == lastWritten_.update.source &&
                      plan->update.destination == lastWritten_.update.destination;
        lastWritten_ = *plan;
        image.adopt(*plan->update.framebuffer, plan->copy, !images_.mirrored());
    } else {
        image.buffer()->retain();
    }
    frame.update = lastWritten_.update;
    frame.update.framebuffer = image.buffer();
    image.writeOut(chosenIsa(instance_.settings()));

    const present::Damage declared = std::exchange(frame.damage, {});
    for (const raster::Rect& rect : declared.rects()) frame.damage.add(image.affectedBy(rect));
    lastTiles_.update(image.contents(), [&](const raster::Rect& tiles) {
        if (declared.rects().empty()) frame.damage.add(image.affectedBy(tiles));
    });
    frame.damageBase = comparable ? lastFrame_ : 0;
    lastFrame_ = frame.id;
}

}  // namespace vitrine
