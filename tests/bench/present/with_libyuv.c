/* Converts 720p NV12 to B8G8R8A8 with libyuv: with_libyuv FRAMES [scale-first | convert-first]
 * The two orders scale it bilinearly to 1080p as well. */
#include <libyuv.h>
#include <stdlib.h>
#include <string.h>

enum { kWidth = 1280, kHeight = 720, kLargeWidth = 1920, kLargeHeight = 1080, kLarge = kLargeWidth * kLargeHeight };

static uint8_t luma[kWidth * kHeight], chroma[kWidth * kHeight / 2], between[4 * kLarge], pixels[4 * kLarge];

static int convert(const uint8_t* y, const uint8_t* uv, uint8_t* to, int width, int height) {
    return NV12ToARGBMatrix(y, width, uv, width, to, 4 * width, &kYuvH709Constants, width, height);
}

static int frame(const char* order) {
    if (!order) return convert(luma, chroma, pixels, kWidth, kHeight);
    if (strcmp(order, "scale-first") == 0) {
        return NV12Scale(luma, kWidth, chroma, kWidth, kWidth, kHeight, between, kLargeWidth, between + kLarge,
                         kLargeWidth, kLargeWidth, kLargeHeight, kFilterBilinear) ||
               convert(between, between + kLarge, pixels, kLargeWidth, kLargeHeight);
    }
    return convert(luma, chroma, between, kWidth, kHeight) ||
           ARGBScale(between, 4 * kWidth, kWidth, kHeight, pixels, 4 * kLargeWidth, kLargeWidth, kLargeHeight,
                     kFilterBilinear);
}

int main(int argc, char** argv) {
    for (long frames = argc > 1 ? strtol(argv[1], NULL, 10) : 60; frames > 0; --frames) {
        if (frame(argc > 2 ? argv[2] : NULL) != 0) return 1;
    }
    return 0;
}
