#include "raster/tiles/pass_images.h"

#include <algorithm>

namespace vitrine::raster {

void PassImages::begin(Pass& pass) {
    count_ = 0;
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        Attachment& attachment = pass.at(slot);
        if (attachment.contents) attachment.signatures = borrow(attachment.contents, slot);
        if (attachment.resolveContents) attachment.resolveSignatures = borrow(attachment.resolveContents, slot);
    }
}

// Depth and stencil may be one image.
uint64_t* PassImages::borrow(ImageContents* contents, uint32_t slot) {
    const size_t index = std::find(contents_, contents_ + count_, contents) - contents_;
    if (index == count_) {
        contents_[count_] = contents;
        signatures_[count_++] = contents->beginRendering();
    }
    return contents->signaturesOfAspect(signatures_[index], slot == kStencilSlot);
}

void PassImages::end(bool wasDrawn) {
    for (ImageContents* image : contents()) {
        if (!wasDrawn) image->changed();
        image->endRendering();
    }
}

}  // namespace vitrine::raster
