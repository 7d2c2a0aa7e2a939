// From a vertex shader's outputs to Vertex records.
#pragma once

#include "raster/draw/primitive.h"
#include "raster/fixed/vertex_recipes.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

// Primitives are clipped sideways only when they reach past this many pixels, far outside any target.
constexpr float kGuardBand = 16000;

enum VertexFlag : uint32_t {
    // Outside one plane of the view volume.
    kLeftOfView = 1,
    kRightOfView = 2,
    kAboveView = 4,
    kBelowView = 8,
    kBeforeView = 16,
    kBeyondView = 32,
    // Past the guard band, behind the eye, or not a number: the record's position means nothing.
    kUnprojectable = 64,
    kTintDoesNotFit = 128,
    // One bit for each clip or cull distance that is negative, and one for any of the clip distances.
    kFirstNegativeDistance = 256,
    kNegativeDistances = kFirstNegativeDistance * ((1 << kMaxDistances) - 1),
    kNegativeClipDistance = kFirstNegativeDistance << kMaxDistances,

    kOutsideView =
        kLeftOfView | kRightOfView | kAboveView | kBelowView | kBeforeView | kBeyondView | kNegativeDistances,
    kNeedsClipping = kBeforeView | kBeyondView | kUnprojectable | kNegativeClipDistance,
};

struct Projection {
    // From normalised device coordinates to pixels and depth.
    float scale[3], offset[3];
    bool clipsDepth;
    uint32_t varyingCount;
    // Bytes from one record to the next: a multiple of 16.
    uint32_t stride;
    // Null when the draw is not fixed function, or samples nothing.
    const TintRecipe* tint;
    const TexelRecipe* texels;
};

// One array a scalar, each readable up to the next kLaneStep.
struct VertexColumns {
    const float* position[4];
    const float* varyings[kMaxVaryings];
};

// Records are written in fours, and the other arrays up to the next kLaneStep.
struct ProjectedVertices {
    uint8_t* records;
    uint32_t* flags;
    // The two halves of a digest of each record.
    uint32_t* digests[2];
};

using ProjectKernel = void(const Projection& projection, const VertexColumns& columns, uint32_t count,
                           const ProjectedVertices& out);

VITRINE_DECLARE_FOR_EACH_ISA(ProjectKernel project)

}  // namespace vitrine::raster
