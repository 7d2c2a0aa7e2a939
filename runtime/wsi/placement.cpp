#include "runtime/wsi/placement.h"

#include <cmath>

#include "raster/base/allocator.h"
#include "runtime/wsi/formats.h"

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
bool chooseBlending(const Look& look, kms::Format layout, bool needsAlpha, Placement& placement) {
    const kms::Plane& plane = *look.plane;
    const bool opaque = look.blend == kms::Blend::Opaque;
    const bool fadesInSoftware = look.globalAlpha < 1 && !plane.globalAlpha;
    if (opaque && !fadesInSoftware && !needsAlpha && plane.supports(layout)) {
        placement.bufferFormat = layout;
        return true;
    }
    if (layout == kms::Format::Rgb565 || !plane.supports(withAlpha(layout))) return false;
    if (!fadesInSoftware && !(opaque && needsAlpha) && plane.supports(look.blend)) {
        placement.picture.blend = look.blend;
    } else if (plane.supports(kms::Blend::Premultiplied)) {
        placement.picture.blend = kms::Blend::Premultiplied;
        placement.copy.forceOpaque = opaque;
        placement.copy.premultiply = look.blend == kms::Blend::Coverage;
        placement.copy.globalAlpha = fadesInSoftware ? look.globalAlpha : 1;
    } else {
        return false;
    }
    placement.bufferFormat = withAlpha(layout);
    return true;
}

bool chooseFormat(const Look& look, bool needsAlpha, Placement& placement) {
    if (look.plane->globalAlpha) placement.picture.alpha = uint16_t(std::lround(look.globalAlpha * kms::kOpaqueAlpha));
    const bool deep = isTenBit(look.layout);
    for (const kms::Format layout :
         {look.layout, deep ? kms::Format::Xrgb2101010 : look.layout, deep ? kms::Format::Xbgr2101010 : look.layout,
          kms::Format::Xrgb8888, kms::Format::Xbgr8888, kms::Format::Rgb565}) {
        if (chooseBlending(look, layout, needsAlpha, placement)) return true;
    }
    return false;
}

bool planByPlane(const Look& look, const Geometry& geometry, Placement& placement) {
    const bool crops = geometry.source != rectOf(look.extent);
    const bool scales = !(transformExtent(extentOf(geometry.source), look.transform) == extentOf(geometry.destination));
    placement.bufferExtent = look.extent;
    placement.copy.from = placement.copy.to = rectOf(look.extent);
    placement.picture.source = planeRect(geometry.source);
    placement.picture.transform = look.transform;
    return look.plane->supports(look.transform) && (!crops || look.freedom.crops) && (!scales || look.freedom.scales);
}

void planPositioned(const Look& look, const Geometry& geometry, Placement& placement) {
    const VkExtent2D extent = extentOf(geometry.destination);
    placement.bufferExtent = extent;
    if (look.freedom.crops) {
        placement.bufferExtent = {
            std::max(extent.width, std::min(alignUp(extent.width, kBufferStep), look.mode->width)),
            std::max(extent.height, std::min(alignUp(extent.height, kBufferStep), look.mode->height))};
    }
    placement.copy.to = rectOf(extent);
    placement.picture.source = planeRect(placement.copy.to);
}

// A cursor plane often takes one size only, and a primary plane must often cover the mode.
bool planPadded(const Look& look, const Geometry& geometry, Placement& placement) {
    const bool cursor = look.plane->kind == kms::PlaneKind::Cursor;
    placement.bufferExtent = cursor ? VkExtent2D{look.plane->maxWidth, look.plane->maxHeight} : extentOf(*look.mode);
    placement.copy.to = cursor ? rectOf(extentOf(geometry.destination)) : geometry.destination;
    placement.copy.padded = !placement.copy.to.contains(rectOf(placement.bufferExtent));
    placement.picture.source = placement.picture.destination = planeRect(rectOf(placement.bufferExtent));
    if (!cursor) return true;
    placement.picture.destination.x = geometry.destination.left;
    placement.picture.destination.y = geometry.destination.top;
    return rectOf(placement.bufferExtent).contains(placement.copy.to);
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

Geometry scaledGeometry(const Look& look, VkPresentScalingFlagsEXT scaling, VkPresentGravityFlagsEXT gravityX,
                        VkPresentGravityFlagsEXT gravityY) {
    const VkExtent2D screen = transformExtent(extentOf(*look.mode), look.transform);
    const VkExtent2D image = look.extent;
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
            transformRect(placedIn(screen), screen, look.transform)};
}

std::optional<Placement> planPlacement(const Look& look, const Geometry& geometry, Method method) {
    Placement placement;
    placement.copy = {.from = geometry.source, .transform = look.transform};
    placement.picture = {
        .plane = look.plane, .destination = planeRect(geometry.destination), .stackIndex = look.stackIndex};
    if (method == Method::Padded) {
        if (!planPadded(look, geometry, placement)) return std::nullopt;
    } else if (geometry.destination != rectOf(extentOf(*look.mode)) && !look.freedom.moves) {
        return std::nullopt;
    } else if (method == Method::Positioned) {
        planPositioned(look, geometry, placement);
    } else {
        placement.copy.transform = kms::Transform::Identity;
        if (!planByPlane(look, geometry, placement)) return std::nullopt;
    }
    const VkExtent2D buffer = placement.bufferExtent;
    if (buffer.width > look.plane->maxWidth || buffer.height > look.plane->maxHeight) return std::nullopt;

    // The planes below show through the padding.
    const bool seeThrough = placement.copy.padded && look.plane->kind != kms::PlaneKind::Primary;
    if (!chooseFormat(look, seeThrough, placement) && !chooseFormat(look, false, placement)) return std::nullopt;
    const CopyPlan whole = {.from = rectOf(look.extent), .to = rectOf(look.extent)};
    placement.copy.verbatim = placement.copy == whole && buffer == look.extent &&
                              unormFormatOf(placement.bufferFormat) == unormFormatOf(look.layout);
    return placement;
}

}  // namespace vitrine
