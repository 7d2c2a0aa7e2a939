#define _GNU_SOURCE
#include "scanout.h"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

enum { kIntervalMicroseconds = 300000 };

// Where red, green and blue lie in a pixel.
typedef struct {
    uint32_t formats[2];
    unsigned bytes, shift[3], bits[3];
} Layout;

static const Layout kLayouts[] = {
    {{DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888}, 4, {16, 8, 0}, {8, 8, 8}},
    {{DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888}, 4, {0, 8, 16}, {8, 8, 8}},
    {{DRM_FORMAT_RGB565, DRM_FORMAT_RGB565}, 2, {11, 5, 0}, {5, 6, 5}},
};

static const Layout* layoutOf(uint32_t format) {
    for (size_t i = 0; i < sizeof kLayouts / sizeof *kLayouts; ++i) {
        if (kLayouts[i].formats[0] == format || kLayouts[i].formats[1] == format) return &kLayouts[i];
    }
    return NULL;
}

// Returns whether any pixel is lit.
static bool convert(const drmModeFB2* buffer, const Layout* layout, const uint8_t* pixels, uint8_t* rgb) {
    bool lit = false;
    for (size_t y = 0; y < buffer->height; ++y) {
        for (size_t x = 0; x < buffer->width; ++x) {
            const uint8_t* at = pixels + y * buffer->pitches[0] + x * layout->bytes;
            const uint32_t pixel = layout->bytes == 4 ? *(const uint32_t*)at : *(const uint16_t*)at;
            for (int channel = 0; channel < 3; ++channel) {
                const uint32_t most = (1u << layout->bits[channel]) - 1;
                lit |= (*rgb++ = (pixel >> layout->shift[channel] & most) * 255 / most) != 0;
            }
        }
    }
    return lit;
}

// The file is replaced whole, since the board may stop at any moment. A black picture is not worth keeping.
static void save(const drmModeFB2* buffer, const Layout* layout, const uint8_t* pixels, const char* path) {
    const size_t size = (size_t)buffer->width * buffer->height * 3;
    char draft[256];
    snprintf(draft, sizeof draft, "%s.draft", path);
    uint8_t* rgb = malloc(size);
    FILE* file = rgb && convert(buffer, layout, pixels, rgb) ? fopen(draft, "w") : NULL;
    if (file) {
        fprintf(file, "P6\n%u %u\n255\n", buffer->width, buffer->height);
        fwrite(rgb, 1, size, file);
        if (fclose(file) == 0) rename(draft, path);
    }
    free(rgb);
}

static void copyBuffer(int card, const drmModeFB2* buffer, const char* path) {
    const Layout* layout = layoutOf(buffer->pixel_format);
    struct drm_mode_map_dumb map = {.handle = buffer->handles[0]};
    if (!layout || drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0) return;
    const size_t size = (size_t)buffer->pitches[0] * buffer->height;
    void* mapped = mmap(NULL, size, PROT_READ, MAP_SHARED, card, (off_t)map.offset);
    if (mapped == MAP_FAILED) return;
    // A quick copy first, before the program draws into the buffer again.
    uint8_t* pixels = malloc(size);
    if (pixels) save(buffer, layout, memcpy(pixels, mapped, size), path);
    free(pixels);
    munmap(mapped, size);
}

static void copyScanout(int card, uint32_t crtcId, const char* path) {
    drmModeCrtc* crtc = drmModeGetCrtc(card, crtcId);
    drmModeFB2* buffer = crtc && crtc->buffer_id ? drmModeGetFB2(card, crtc->buffer_id) : NULL;
    if (buffer && buffer->handles[0]) {
        copyBuffer(card, buffer, path);
        drmCloseBufferHandle(card, buffer->handles[0]);
    }
    drmModeFreeFB2(buffer);
    drmModeFreeCrtc(crtc);
}

bool startCopyingScanout(const char* path) {
    // The first to open a card becomes its master, a role that belongs to the program.
    const int card = open("/dev/dri/card0", O_RDWR | O_CLOEXEC);
    const drmModeRes* resources = card >= 0 && drmDropMaster(card) == 0 ? drmModeGetResources(card) : NULL;
    const pid_t child = resources ? fork() : -1;
    while (child == 0) {
        copyScanout(card, resources->crtcs[0], path);
        usleep(kIntervalMicroseconds);
    }
    return child > 0;
}
