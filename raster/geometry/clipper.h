// Cuts the rare primitive that crosses the near or far plane, the guard band or a clip distance's zero.
#pragma once

#include <span>

#include "raster/geometry/vertex_stage.h"

namespace vitrine::raster {

// A triangle gains at most one corner from each plane. Only one that crosses all fourteen would need more.
constexpr uint32_t kMaxClippedCorners = kLaneStep;

// What is left of a line or a triangle, as a vertex shader would have given it.
struct ClippedPolygon {
    uint32_t count;
    float position[4][kLaneStep];
    float varyings[kMaxVaryings][kLaneStep];
};

// `corners` are two or three places in `vertices`. Fewer than that remain when nothing is left.
void clip(const Projection& projection, std::span<const Port> varyings, const ShadedVertices& vertices,
          std::span<const uint32_t> corners, ClippedPolygon& polygon);

}  // namespace vitrine::raster
