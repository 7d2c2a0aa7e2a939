#include "runtime/wsi/canvas.h"

#include "raster/image/surface_ops.h"
#include "raster/image/transform.h"
#include "runtime/wsi/formats.h"

namespace vitrine {
namespace {

raster::Surface surfaceOf(const kms::Framebuffer& buffer, VkFormat format) {
    const size_t size = size_t(buffer.pitch()) * buffer.height();
    return {.data = buffer.pixels(),
            .format = format,
            .texelBytes = kms::bytesPerPixel(buffer.format()),
            .width = buffer.width(),
            .height = buffer.height(),
            .rowPitch = buffer.pitch(),
            .slicePitch = size,
            .samplePitch = size};
}

raster::TransformedCopy copyOf(const raster::Surface& image, const kms::Framebuffer& buffer, const CopyPlan& plan) {
    const VkExtent2D turned =
        transformExtent({uint32_t(plan.from.width()), uint32_t(plan.from.height())}, plan.transform);
    const bool scales = turned.width != uint32_t(plan.to.width()) || turned.height != uint32_t(plan.to.height());
    return {image,
            surfaceOf(buffer, unormFormatOf(buffer.format())),
            plan.from,
            plan.to,
            VkSurfaceTransformFlagBitsKHR(kms::bit(plan.transform)),
            scales ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
            plan.forceOpaque,
            plan.premultiply,
            plan.globalAlpha};
}

void blankAround(const raster::Surface& surface, const raster::Rect& picture) {
    const raster::Rect whole = surface.bounds();
    for (const raster::Rect& side :
         {raster::Rect{0, 0, whole.right, picture.top}, raster::Rect{0, picture.top, picture.left, picture.bottom},
          raster::Rect{picture.right, picture.top, whole.right, picture.bottom},
          raster::Rect{0, picture.bottom, whole.right, whole.bottom}}) {
        const raster::Rect area = side.clippedTo(whole);
        if (!area.empty()) raster::fill(surface, area, {});
    }
}

}  // namespace

Canvas::~Canvas() {
    if (buffer_) buffer_->release();
}

void Canvas::adopt(kms::Framebuffer& buffer, const CopyPlan& plan, bool exclusive) {
    if (&buffer == buffer_ && plan == plan_) return;
    if (exclusive) image_.setScanout(plan.verbatim ? surfaceOf(buffer, image_.cached().format) : raster::Surface{});
    buffer.retain();
    if (buffer_) buffer_->release();
    buffer_ = &buffer;
    plan_ = plan;
    held_.forget();
    blankPadding_ = plan.padded;
}

void Canvas::writeOut(raster::Isa isa) {
    if (image_.isDirect()) return held_.forget();
    const raster::TransformedCopy copy = copyOf(image_.cached(), *buffer_, plan_);
    if (std::exchange(blankPadding_, false)) blankAround(copy.to, plan_.to);
    held_.update(image_.contents(), [&](const raster::Rect& tiles) {
        const raster::Rect area = tiles.clippedTo(plan_.from);
        if (!area.empty()) raster::copyTransformed(isa, copy, copy.affectedBy(area));
    });
}

raster::Rect Canvas::affectedBy(const raster::Rect& area) const {
    const raster::Rect shown = area.clippedTo(plan_.from);
    if (shown.empty()) return {};
    return copyOf(image_.cached(), *buffer_, plan_)
        .affectedBy(shown)
        .clippedTo(rectOf({buffer_->width(), buffer_->height()}));
}

}  // namespace vitrine
