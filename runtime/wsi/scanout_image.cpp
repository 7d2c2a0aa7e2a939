#include "runtime/wsi/scanout_image.h"

#include "raster/image/format.h"
#include "raster/image/pixmap_ops.h"
#include "raster/sample/yuv.h"
#include "runtime/wsi/formats.h"

namespace vitrine {
namespace {

// The framebuffer's memory, in the shape of the image's.
PresentableMemory::Planes planesOf(const kms::Framebuffer& buffer, PresentableMemory::Planes planes) {
    for (uint32_t plane = 0; plane < planes.size() && planes[plane].data; ++plane) {
        planes[plane].data = buffer.pixels(plane);
        planes[plane].rowPitch = buffer.pitch(plane);
        planes[plane].slicePitch = planes[plane].samplePitch = size_t(buffer.pitch(plane)) * planes[plane].height;
    }
    return planes;
}

raster::Pixmap pixmapOf(const kms::Framebuffer& buffer) {
    return {.data = buffer.pixels(),
            .format = unormFormatOf(buffer.format()),
            .texelBytes = kms::bytesPerPixel(buffer.format()),
            .width = buffer.width(),
            .height = buffer.height(),
            .rowPitch = buffer.pitch()};
}

raster::TransformedCopy copyOf(const raster::Pixmap& image, const kms::Framebuffer& buffer, const CopyPlan& copy) {
    const VkExtent2D rotated =
        transformExtent({uint32_t(copy.from.width()), uint32_t(copy.from.height())}, copy.transform);
    const bool scales = rotated.width != uint32_t(copy.to.width()) || rotated.height != uint32_t(copy.to.height());
    return {image,
            pixmapOf(buffer),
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
    if (exclusive) image_.setScanout(copy.verbatim ? planesOf(buffer, image_.cached()) : PresentableMemory::Planes{});
    buffer.retain();
    if (buffer_) buffer_->release();
    buffer_ = &buffer;
    copy_ = copy;
    held_.forget();
    blankPadding_ = copy.padded;
}

void ScanoutImage::writeOut(raster::Isa isa) {
    if (isYuv(buffer_->format())) return writeOutPlanes();
    if (image_.isDirect(0)) return held_.forget();
    const raster::TransformedCopy transfer = copyOf(image_.cached()[0], *buffer_, copy_);
    if (std::exchange(blankPadding_, false)) blankAround(transfer.to, copy_.to);
    const PresentableMemory::Planes& planes = image_.cached();
    if (planes[1].data || raster::formatOf(planes[0].format).isYuv()) {
        // Only transfers write video, and they change all of its tiles.
        const raster::YuvImage video{{planes[0], planes[1], planes[2]}, copy_.coding.model, copy_.coding.range};
        if (held_.catchUp(image_.contents())) raster::convertYuv(isa, video, transfer);
        return;
    }
    // Runs of tiles that lie one under another go together: turned, each alone would give rows of only 32 pixels.
    raster::Rect pending{};
    const auto flush = [&] {
        const raster::Rect area = pending.clippedTo(copy_.from);
        if (!area.empty()) raster::copyTransformed(isa, transfer, transfer.affectedBy(area));
    };
    held_.update(image_.contents(), [&](const raster::Rect& tiles) {
        if (tiles.left == pending.left && tiles.right == pending.right && tiles.top == pending.bottom) {
            pending.bottom = tiles.bottom;
        } else {
            flush();
            pending = tiles;
        }
    });
    flush();
}

void ScanoutImage::writeOutPlanes() {
    if (!held_.catchUp(image_.contents())) return;
    const PresentableMemory::Planes &from = image_.cached(), to = planesOf(*buffer_, from);
    for (uint32_t plane = 0; plane < from.size() && from[plane].data; ++plane) {
        if (!image_.isDirect(plane)) raster::copy(from[plane], to[plane], raster::blocksOf(from[plane]));
    }
}

raster::Rect ScanoutImage::affectedBy(const raster::Rect& area) const {
    const raster::Rect shown = area.clippedTo(copy_.from);
    if (shown.empty()) return {};
    return copyOf(image_.cached()[0], *buffer_, copy_)
        .affectedBy(shown)
        .clippedTo(rectOf({buffer_->width(), buffer_->height()}));
}

}  // namespace vitrine
