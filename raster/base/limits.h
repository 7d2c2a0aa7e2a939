// The sizes that the rasterizer's fixed arrays are built for. The device reports these as its limits.
#pragma once

#include <cstdint>

namespace vitrine::raster {

constexpr uint32_t kMaxImageSize = 8192;
constexpr uint32_t kMaxColourAttachments = 8;
constexpr uint32_t kMaxSamples = 4;
constexpr uint32_t kMaxVertexAttributes = 16;
constexpr uint32_t kMaxVertexBindings = 16;
// Of clip and cull distances together.
constexpr uint32_t kMaxDistances = 8;
// The slots of the scalars passed from the vertex shader to the fragment shader: four for each location, then the clip
// distances, then the cull distances.
constexpr uint32_t kMaxLocations = 32;
constexpr uint32_t kFirstClipDistance = 4 * kMaxLocations, kFirstCullDistance = kFirstClipDistance + kMaxDistances;
constexpr uint32_t kMaxVaryings = kFirstCullDistance + kMaxDistances;
// The location that a fragment shader's second source for blending is given.
constexpr uint32_t kSecondSourceLocation = kMaxColourAttachments;
constexpr uint32_t kMaxDescriptorSets = 4;
constexpr uint32_t kMaxPushConstantBytes = 256;
constexpr uint32_t kMaxThreads = 16;
constexpr int kSubpixelBits = 8;
constexpr float kMaxPointSize = 256, kMaxLineWidth = 256;

// Invocations that a stage program runs at once.
constexpr uint32_t kBatchLanes = 128;
// Invocations of one compute workgroup, which runs as several batches in lockstep.
constexpr uint32_t kMaxWorkgroupSize = 1024;
// Kernels may round a lane count up to a multiple of this.
constexpr uint32_t kLaneStep = 16;

// Kernels load whole vectors, so this many bytes past the end of every image and buffer must be readable.
constexpr uint32_t kReadSlack = 64;

}  // namespace vitrine::raster
