// The pixel formats that Vitrine scans out.
#pragma once

#include <drm_fourcc.h>

#include <cstdint>
#include <iterator>
#include <optional>

#include "kms/base/geometry.h"

namespace vitrine::kms {

// Under their DRM names: channels from the highest bit of a little-endian word down.
// Xrgb8888 is Vulkan's B8G8R8A8, Xbgr8888 its R8G8B8A8, Xrgb2101010 its A2R10G10B10.
enum class Format : uint8_t {
    Xrgb8888,
    Argb8888,
    Xbgr8888,
    Abgr8888,
    Xrgb2101010,
    Argb2101010,
    Xbgr2101010,
    Abgr2101010,
    Rgb565,
    Nv12,
    Yuv420,
    Yuyv,
};

// A memory plane is one array of samples in a framebuffer, such as its luma. It has nothing to do with a Plane.
constexpr uint32_t kMaxMemoryPlanes = 3;

enum class Channels : uint8_t { Rgb, Bgr, Yuv };

struct FormatInfo {
    uint32_t fourcc;
    Format twin;  // the same bits, with alpha heeded where this format ignores it and the other way round
    Channels channels;
    uint8_t depth;  // bits of the narrowest colour channel
    bool hasAlpha;
    uint8_t bytes[kMaxMemoryPlanes];  // from one sample to the next in each memory plane; 0 past the last
    // Pixels that share their chroma.
    uint8_t chromaWidth = 1;
    uint8_t chromaHeight = 1;

    constexpr uint32_t memoryPlanes() const { return bytes[2] ? 3 : bytes[1] ? 2 : 1; }
    constexpr uint32_t rows(uint32_t memoryPlane, uint32_t height) const {
        return memoryPlane ? (height + chromaHeight - 1) / chromaHeight : height;
    }
};

// In the order of Format.
inline constexpr FormatInfo kFormats[] = {
    {DRM_FORMAT_XRGB8888, Format::Argb8888, Channels::Rgb, 8, false, {4}},
    {DRM_FORMAT_ARGB8888, Format::Xrgb8888, Channels::Rgb, 8, true, {4}},
    {DRM_FORMAT_XBGR8888, Format::Abgr8888, Channels::Bgr, 8, false, {4}},
    {DRM_FORMAT_ABGR8888, Format::Xbgr8888, Channels::Bgr, 8, true, {4}},
    {DRM_FORMAT_XRGB2101010, Format::Argb2101010, Channels::Rgb, 10, false, {4}},
    {DRM_FORMAT_ARGB2101010, Format::Xrgb2101010, Channels::Rgb, 10, true, {4}},
    {DRM_FORMAT_XBGR2101010, Format::Abgr2101010, Channels::Bgr, 10, false, {4}},
    {DRM_FORMAT_ABGR2101010, Format::Xbgr2101010, Channels::Bgr, 10, true, {4}},
    {DRM_FORMAT_RGB565, Format::Rgb565, Channels::Rgb, 5, false, {2}},
    {DRM_FORMAT_NV12, Format::Nv12, Channels::Yuv, 8, false, {1, 2}, 2, 2},
    {DRM_FORMAT_YUV420, Format::Yuv420, Channels::Yuv, 8, false, {1, 1, 1}, 2, 2},
    {DRM_FORMAT_YUYV, Format::Yuyv, Channels::Yuv, 8, false, {2}, 2, 1},
};
constexpr uint32_t kFormatCount = std::size(kFormats);

constexpr const FormatInfo& formatInfo(Format format) { return kFormats[unsigned(format)]; }
constexpr uint32_t fourcc(Format format) { return formatInfo(format).fourcc; }
constexpr bool hasAlpha(Format format) { return formatInfo(format).hasAlpha; }
constexpr bool isYuv(Format format) { return formatInfo(format).channels == Channels::Yuv; }
// Of the first memory plane.
constexpr uint32_t bytesPerPixel(Format format) { return formatInfo(format).bytes[0]; }
// A format that has no twin stays as it is.
constexpr Format withAlpha(Format format) { return hasAlpha(format) ? format : formatInfo(format).twin; }

constexpr std::optional<Format> formatOf(uint32_t code) {
    for (uint32_t index = 0; index < kFormatCount; ++index) {
        if (kFormats[index].fourcc == code) return Format(index);
    }
    return std::nullopt;
}

// As a set of bit(Format).
constexpr uint32_t formatsThat(bool (*qualifies)(Format)) {
    uint32_t set = 0;
    for (uint32_t index = 0; index < kFormatCount; ++index) set |= qualifies(Format(index)) ? bit(index) : 0;
    return set;
}
constexpr uint32_t kAlphaFormats = formatsThat(hasAlpha);
constexpr uint32_t kYuvFormats = formatsThat(isYuv);
constexpr uint32_t kRgbFormats = (bit(kFormatCount) - 1) & ~kYuvFormats;

}  // namespace vitrine::kms
