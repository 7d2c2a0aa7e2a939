// The ImageContents of a pass's attachments, which lend it their tile signatures while it lasts.
#pragma once

#include <span>

#include "raster/draw/pass.h"

namespace vitrine::raster {

class PassImages {
public:
    // Fills in the pass's `signatures`. Sampling an attachment from now on relies on nothing that was known of it.
    void begin(Pass& pass);
    void end(bool wasDrawn);

    // Each once.
    std::span<ImageContents* const> contents() const { return {contents_, count_}; }

private:
    uint64_t* borrow(ImageContents* contents, uint32_t slot);

    ImageContents* contents_[2 * kSlotCount];
    uint64_t* signatures_[2 * kSlotCount];
    size_t count_ = 0;
};

}  // namespace vitrine::raster
