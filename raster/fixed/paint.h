// Chooses the kernel for one primitive of a fixed-function draw. The choice and its numbers depend on the
// primitive alone, never on the tile, so that pixels do not depend on how the work is divided.
#pragma once

#include "raster/draw/primitive.h"
#include "raster/fixed/fixed_state.h"
#include "raster/sample/filter_weight.h"

namespace vitrine::raster {

class SrgbMaps;

enum class PaintKind : uint8_t {
    // Only the shader's stages can draw it.
    Stages,
    // Every fragment fails the alpha test.
    Discarded,
    // Anything may vary, with perspective. Drawn in strips of one vector; all that follow are drawn in rows.
    Interpolated,
    // No texture: one colour, or a gradient.
    Colour,
    // Texels map to pixels one to one, in any of the eight orientations.
    Copy,
    // The texture's axes run along the target's.
    Scaled,
    // The texture is rotated, sheared or much reduced.
    Affine,
};

// Texels for each pixel, up to which Scaled reads whole rows.
constexpr int kMaxRowScale = 4;

// Pixel (x, y) reads the texel that lies origin + x * alongX + y * alongY bytes into the texture.
struct CopyMap {
    ptrdiff_t offsetOf(int32_t x, int32_t y) const {
        return ptrdiff_t(size_t(origin) + size_t(x) * size_t(alongX) + size_t(y) * size_t(alongY));
    }

    ptrdiff_t origin, alongX, alongY;
};

// The same for the centre of a pixel in texel coordinates, by axis of the texture, with kTexelFractionBits.
struct TexelMap {
    int64_t at(int axis, int32_t x, int32_t y) const { return origin[axis] + x * alongX[axis] + y * alongY[axis]; }

    int64_t origin[2], alongX[2], alongY[2];
};

// A minified pixel is the weighted average of one or two mip levels, each probed at some points along a line.
struct Taps {
    static constexpr int kMaxProbes = 4;

    int count() const { return probes << (nextLevelWeight != 0); }

    uint8_t level;
    // Out of 128.
    uint8_t nextLevelWeight;
    uint8_t probes;
    // From one probe to the next, in texels of the first level.
    float probeStep[2];
};

constexpr Taps kOneTap{0, 0, 1, {}};

struct Paint {
    bool isRowByRow() const { return kind >= PaintKind::Colour; }
    bool replaces() const { return kind > PaintKind::Discarded && blend == BlendMode::Replace && !lowestTexelAlpha; }

    PaintKind kind;
    // The draw's, or Replace where an opaque source makes that the same.
    BlendMode blend;
    // For Stages.
    SlowPath reason;
    bool tintVaries;

    bool textured, filtered;
    // Whether texels come from beyond the texture's edges by repeating it.
    bool repeats;
    // Fragments whose texel has less alpha are discarded.
    uint8_t lowestTexelAlpha;

    // The colour, when there is no texture.
    uint32_t tint;
    // For an sRGB target: the same in 12 linear bits, by byte.
    uint16_t linearTint[4];
    // The painter's, if it has any.
    SrgbMaps* srgbMaps = nullptr;

    TexelLayout layout;
    CopyMap copy;
    // For Scaled and Affine. A transposed one's x runs down the texture, and its y across.
    bool transposed;
    TexelMap map;
    Taps taps;
};

// sRGB colours are decoded before they are filtered, unless they are all white.
inline bool filtersInLinearLight(const Paint& paint) {
    return paint.layout.isSrgb && (paint.filtered || paint.taps.count() > 1) &&
           (paint.layout.fullBytes & kColourBytes) != kColourBytes;
}

void choosePaint(const Primitive& primitive, Paint& paint);

}  // namespace vitrine::raster
