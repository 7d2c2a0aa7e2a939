#include "runtime/wsi/scanout_image.h"

#include "raster/image/pixmap_ops.h"
#include "raster/sample/transform.h"
#include "runtime/wsi/formats.h"

namespace vitrine {
namespace {

raster::Pixmap surfaceOf(const kms::Framebuffer& buffer, VkFormat format) {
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

raster::TransformedCopy copyOf(const raster::Pixmap& image, const kms::Framebuffer& buffer, const CopyPlan& copy) {
    const VkExtent2D rotated =
        transformExtent({uint32_t(copy.from.width()), uint32_t(copy.from.height())}, copy.transform);
    const bool scales = rotated.width != uint32_t(copy.to.width()) || rotated.height != uint32_t(copy.to.height());
    return {image,
            surfaceOf(buffer, unormFormatOf(buffer.format())),
            copy.from,
            copy.to,
            VkSurfaceTransformFlagBitsKHR(kms::bit(copy.transform)),
            scales ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
            copy.forceOpaque,
            copy.premultiply,
            copy.globalAlpha,
            copy.dither};
}

void blankAround(const raster::Pixmap& surface, const raster::Rect& picture) {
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

ScanoutImage::~ScanoutImage() {
    if (buffer_) buffer_->release();
}

void ScanoutImage::adopt(kms::Framebuffer& buffer, const CopyPlan& copy, bool exclusive) {
    if (&buffer == buffer_ && copy == copy_) return;
    if (exclusive) image_.setScanout(copy.verbatim ? surfaceOf(buffer, image_.cached().format) : raster::Pixmap{});
    buffer.retain();
    if (buffer_) buffer_->release();
    buffer_ = &buffer;
    copy_ = copy;
    held_.forget();
    blankPadding_ = copy.padded;
}

void ScanoutImage::writeOut(raster::Isa isa) {
    if (image_.isDirect()) return held_.forget();
    const raster::TransformedCopy transfer = copyOf(image_.cached(), *buffer_, copy_);
    if (std::exchange(blankPadding_, false)) blankAround(transfer.to, copy_.to);
    held_.update(image_.contents(), [&](const raster::Rect& tiles) {
        const raster::Rect area = tiles.clippedTo(copy_.from);
        if (!area.empty()) raster::copyTransformed(isa, transfer, transfer.affectedBy(area));
    });
}

raster::Rect ScanoutImage::affectedBy(const raster::Rect& area) const {
    const raster::Rect shown = area.clippedTo(copy_.from);
    if (shown.empty()) return {};
    return copyOf(image_.cached(), *buffer_, copy_)
        .affectedBy(shown)
        .clippedTo(rectOf({buffer_->width(), buffer_->height()}));
}

}  // namespace vitrine
