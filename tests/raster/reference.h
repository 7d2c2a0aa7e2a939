// The slow, obvious renderer: one pixel at a time, in doubles, from the specification's formulas.
#pragma once

#include <string>

#include "tests/raster/scene.h"

namespace vitrine::raster::test {

// Whether a sample lies in the triangle, by the top-left rule. All are in subpixels.
bool covers(const int64_t (&x)[3], const int64_t (&y)[3], int64_t sampleX, int64_t sampleY);

class ReferencePicture {
public:
    ReferencePicture(const Picture& start, double depth);

    // Triangle lists only, within the depth range.
    void draw(const Shapes& shapes);
    // Describes the first pixel that is further off than rounding explains; empty when there is none.
    std::string differenceFrom(const Picture& actual) const;

private:
    struct Outcome {
        bool explains(const Colour& actual, const Format& format) const;

        Colour colour;
        double depth;
        int layers = 0;
    };
    // Where rounding could tip a depth test, an alpha test or the choice of a nearest texel, each way is followed, and
    // the pixel must be one of the outcomes. Empty until something covers it.
    using Pixel = std::vector<Outcome>;

    void drawTriangle(const Shapes& shapes, const Corner* corners);
    static void shade(const Shapes& shapes, const Corner* corners, const double (&weights)[3], Pixel& pixel);

    const Picture& start_;
    double startDepth_;
    std::vector<uint32_t> before_;
    std::vector<Pixel> pixels_;
};

}  // namespace vitrine::raster::test
