#include "runtime/wsi/scanout_plan.h"

#include <cmath>

#include "raster/base/allocator.h"

namespace vitrine {
namespace {

constexpr unsigned kMirror = unsigned(kms::Transform::Mirror);
// A buffer that is cropped anyway grows in steps, so that a zooming picture does not need a new one for each frame.
constexpr uint32_t kBufferStep = 128;

VkExtent2D extentOf(const raster::Rect& rect) { return {uint32_t(rect.width()), uint32_t(rect.height())}; }
VkExtent2D extentOf(const kms::Mode& mode) { return {mode.width, mode.height}; }
bool operator==(VkExtent2D first, VkExtent2D second) {
    return first.width == second.width && first.height == second.height;
}

kms::Rect planeRect(const raster::Rect& rect) {
    return {rect.left, rect.top, uint32_t(rect.width()), uint32_t(rect.height())};
}

int32_t gravitate(int32_t room, VkPresentGravityFlagsEXT gravity) {
    if (gravity == VK_PRESENT_GRAVITY_MIN_BIT_EXT) return 0;
    return gravity == VK_PRESENT_GRAVITY_MAX_BIT_EXT ? room : room / 2;
}

// Tries to show the image's alpha in buffers of one layout.
bool chooseBlending(const ScanoutConfig& config, kms::Format layout, bool needsAlpha, ScanoutPlan& plan) {
    const kms::Plane& plane = *config.plane;
    const bool opaque = config.blend == kms::Blend::Opaque;
    const bool fadesInSoftware = config.globalAlpha < 1 && !plane.globalAlpha;
    if (opaque && !fadesInSoftware && !needsAlpha && plane.supports(layout)) {
        plan.bufferFormat = layout;
        return true;
    }
    if (layout == kms::Format::Rgb565 || !plane.supports(withAlpha(layout))) return false;
    if (!fadesInSoftware && !(opaque && needsAlpha) && plane.supports(config.blend)) {
        plan.update.blend = config.blend;
    } else if (opaque && !fadesInSoftware) {
        // With every pixel either solid or blank, it does not matter how the plane blends.
        plan.update.blend = kms::Blend::Cutout;
        plan.copy.forceOpaque = true;
    } else if (plane.supports(kms::Blend::Premultiplied)) {
        plan.update.blend = kms::Blend::Premultiplied;
        plan.copy.forceOpaque = opaque;
        plan.copy.premultiply = config.blend == kms::Blend::Coverage;
        plan.copy.globalAlpha = fadesInSoftware ? config.globalAlpha : 1;
    } else {
        return false;
    }
    plan.bufferFormat = withAlpha(layout);
    return true;
}

bool chooseFormat(const ScanoutConfig& config, bool needsAlpha, ScanoutPlan& plan) {
    const bool deep = isTenBit(config.layout);
    plan.copy.dither = config.dither && !deep && config.layout != kms::Format::Rgb565 &&
                       chooseBlending(config, kms::Format::Rgb565, needsAlpha, plan);
    if (plan.copy.dither) return true;
    for (const kms::Format layout : {config.layout, deep ? kms::Format::Xrgb2101010 : config.layout,
                                     deep ? kms::Format::Xbgr2101010 : config.layout, kms::Format::Xrgb8888,
                                     kms::Format::Xbgr8888, kms::Format::Rgb565}) {
        if (!isYuv(layout) && chooseBlending(config, layout, needsAlpha, plan)) return true;
    }
    return false;
}

bool chooseVideoFormat(const ScanoutConfig& config, ScanoutPlan& plan) {
    const kms::Plane& plane = *config.plane;
    const VkSamplerYcbcrModelConversion model = config.coding.model;
    plan.bufferFormat = config.layout;
    plan.update.encoding = model == VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601   ? kms::YuvEncoding::Bt601
                           : model == VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709 ? kms::YuvEncoding::Bt709
                                                                                  : kms::YuvEncoding::Bt2020;
    plan.update.range =
        config.coding.range == VK_SAMPLER_YCBCR_RANGE_ITU_FULL ? kms::YuvRange::Full : kms::YuvRange::Limited;
    // Many controllers round a crop to whole chroma samples without a word.
    const kms::Rect& source = plan.update.source;
    const kms::FormatInfo& format = formatInfo(config.layout);
    const bool aligned = (source.x | config.extent.width) % format.chromaWidth == 0 &&
                         (source.y | config.extent.height) % format.chromaHeight == 0;
    return isYuv(config.layout) && aligned && plane.supports(config.layout) &&
           plane.supports(plan.update.encoding, plan.update.range) && (config.globalAlpha == 1 || plane.globalAlpha);
}

bool planByPlane(const ScanoutConfig& config, const PresentRects& rects, ScanoutPlan& plan) {
    const bool crops = rects.source != rectOf(config.extent);
    const bool scales = !(transformExtent(extentOf(rects.source), config.transform) == extentOf(rects.destination));
    plan.bufferExtent = config.extent;
    plan.copy.from = plan.copy.to = rectOf(config.extent);
    plan.update.source = planeRect(rects.source);
    plan.update.transform = config.transform;
    return config.plane->supports(config.transform) && (!crops || config.capabilities.crops) &&
           (!scales || config.capabilities.scales);
}

void planPositioned(const ScanoutConfig& config, const PresentRects& rects, ScanoutPlan& plan) {
    const VkExtent2D extent = extentOf(rects.destination);
    plan.bufferExtent = extent;
    if (config.capabilities.crops) {
        plan.bufferExtent = {
            std::max(extent.width, std::min(alignUp(extent.width, kBufferStep), config.mode->width)),
            std::max(extent.height, std::min(alignUp(extent.height, kBufferStep), config.mode->height))};
    }
    plan.copy.to = rectOf(extent);
    plan.update.source = planeRect(plan.copy.to);
}

// A cursor plane often takes one size only, and a primary plane must often cover the mode.
bool planPadded(const ScanoutConfig& config, const PresentRects& rects, ScanoutPlan& plan) {
    const bool cursor = config.plane->kind == kms::PlaneKind::Cursor;
    plan.bufferExtent = cursor ? VkExtent2D{config.plane->maxWidth, config.plane->maxHeight} : extentOf(*config.mode);
    plan.copy.to = cursor ? rectOf(extentOf(rects.destination)) : rects.destination;
    plan.copy.padded = !plan.copy.to.contains(rectOf(plan.bufferExtent));
    plan.update.source = plan.update.destination = planeRect(rectOf(plan.bufferExtent));
    if (!cursor) return true;
    plan.update.destination.x = rects.destination.left;
    plan.update.destination.y = rects.destination.top;
    return rectOf(plan.bufferExtent).contains(plan.copy.to);
}

}  // namespace

// A mirror reverses the sense of the turn that came before it.
kms::Transform combine(kms::Transform first, kms::Transform second) {
    const unsigned turns = unsigned(second) + (unsigned(second) & kMirror ? 0u - unsigned(first) : unsigned(first));
    return kms::Transform((turns & 3) | ((unsigned(first) ^ unsigned(second)) & kMirror));
}

kms::Transform inverse(kms::Transform transform) {
    return unsigned(transform) & kMirror ? transform : kms::Transform((0u - unsigned(transform)) & 3);
}

VkExtent2D transformExtent(VkExtent2D extent, kms::Transform transform) {
    return kms::swapsAxes(transform) ? VkExtent2D{extent.height, extent.width} : extent;
}

raster::Rect transformRect(const raster::Rect& rect, VkExtent2D extent, kms::Transform transform) {
    auto width = int32_t(extent.width), height = int32_t(extent.height);
    raster::Rect result = rect;
    if (unsigned(transform) & kMirror) result = {width - rect.right, rect.top, width - rect.left, rect.bottom};
    for (unsigned turn = 0; turn < (unsigned(transform) & 3); ++turn) {
        result = {height - result.bottom, result.left, height - result.top, result.right};
        std::swap(width, height);
    }
    return result;
}

PresentRects scaledRects(const ScanoutConfig& config, VkPresentScalingFlagsEXT scaling,
                         VkPresentGravityFlagsEXT gravityX, VkPresentGravityFlagsEXT gravityY) {
    const VkExtent2D screen = transformExtent(extentOf(*config.mode), config.transform);
    const VkExtent2D image = config.extent;
    VkExtent2D size = screen;
    if (scaling == VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT) {
        size = {std::min(image.width, screen.width), std::min(image.height, screen.height)};
    } else if (scaling == VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT) {
        size.width = std::clamp((image.width * screen.height + image.height / 2) / image.height, 1u, screen.width);
        size.height = std::clamp((image.height * screen.width + image.width / 2) / image.width, 1u, screen.height);
    }
    const auto placedIn = [&](VkExtent2D whole) {
        return raster::Rect::of({{gravitate(int32_t(whole.width - size.width), gravityX),
                                  gravitate(int32_t(whole.height - size.height), gravityY)},
                                 size});
    };
    return {scaling == VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT ? placedIn(image) : rectOf(image),
            transformRect(placedIn(screen), screen, config.transform)};
}

std::optional<ScanoutPlan> planScanout(const ScanoutConfig& config, const PresentRects& rects, ScanoutMethod method) {
    ScanoutPlan plan;
    plan.copy = {.from = rects.source, .transform = config.transform};
    plan.update = {.plane = config.plane, .destination = planeRect(rects.destination), .stackIndex = config.stackIndex};
    if (method == ScanoutMethod::Padded) {
        if (!planPadded(config, rects, plan)) return std::nullopt;
    } else if (rects.destination != rectOf(extentOf(*config.mode)) && !config.capabilities.moves) {
        return std::nullopt;
    } else if (method == ScanoutMethod::Positioned) {
        planPositioned(config, rects, plan);
    } else {
        plan.copy.transform = kms::Transform::Identity;
        if (!planByPlane(config, rects, plan)) return std::nullopt;
    }
    const VkExtent2D buffer = plan.bufferExtent;
    if (buffer.width > config.plane->maxWidth || buffer.height > config.plane->maxHeight) return std::nullopt;

    // The planes below show through the padding.
    const bool seeThrough = plan.copy.padded && config.plane->kind != kms::PlaneKind::Primary;
    const bool chosen = method == ScanoutMethod::VideoPlane
                            ? chooseVideoFormat(config, plan)
                            : chooseFormat(config, seeThrough, plan) || chooseFormat(config, false, plan);
    if (!chosen) return std::nullopt;
    if (config.plane->globalAlpha) plan.update.alpha = uint16_t(std::lround(config.globalAlpha * kms::kOpaqueAlpha));
    const CopyPlan whole = {.from = rectOf(config.extent), .to = rectOf(config.extent)};
    plan.copy.verbatim = plan.copy == whole && buffer == config.extent &&
                         unormFormatOf(plan.bufferFormat) == unormFormatOf(config.layout);
    plan.copy.coding = config.coding;
    return plan;
}

}  // namespace vitrine
