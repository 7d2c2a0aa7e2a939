// The colour of one multisampled tile. A pixel keeps one colour, in the plane of sample 0, until an edge crosses it.
// Only then is it split: the other planes get their copies, and are drawn too. Elsewhere they hold nothing.
#pragma once

#include "raster/draw/pixel_mask.h"
#include "raster/image/pixmap.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

class MultisampleTile {
public:
    // Without `compresses`, every pixel is split all the time.
    MultisampleTile(const Pixmap& colour, bool compresses) : colour_(colour), compresses_(compresses) {}

    bool compresses() const { return compresses_; }
    // A tile that was loaded has all its samples.
    void begin(const Rect& pixels, bool isLoaded);

    bool hasSplitPixels(const Rect& area) const;
    // Before all samples of `area` get one colour, in the first plane.
    void join(const Rect& area);
    // Before anything reads or writes the other planes there.
    void split(const Rect& area);
    // Takes each sample's coverage, and leaves what is to be drawn in its plane. `replaces` says that the colour of a
    // covered sample does not depend on the one before.
    void prepare(PixelMask (&coverage)[kMaxSamples], bool replaces);

    // Leaves the tile's samples undefined.
    void resolveTo(Isa isa, const Pixmap& target);

private:
    // Takes pixels that are not split yet.
    void copyToOtherPlanes(PixelMask& pixels);

    const Pixmap& colour_;
    bool compresses_;
    Rect pixels_;
    PixelMask split_;
    // False when there is none for certain.
    bool mayHaveSplits_ = false;
};

}  // namespace vitrine::raster
