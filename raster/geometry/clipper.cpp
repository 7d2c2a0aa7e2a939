// Sutherland and Hodgman's algorithm: the polygon is cut by one plane after another. Corners carry the weights of
// the original ones, so that varyings are worked out once, at the end. Vulkan, "Primitive Clipping".
#include "raster/geometry/clipper.h"

namespace vitrine::raster {
namespace {

// Doubles, since a cut near the eye divides small differences of large numbers.
struct Corner {
    double position[4];
    // Of the primitive's original corners.
    double weights[3];
};

struct Polygon {
    void add(const Corner& corner) {
        // Rounding can make a sliver cross one plane more than twice.
        if (count < kMaxClippedCorners) corners[count++] = corner;
    }

    uint32_t count = 0;
    Corner corners[kMaxClippedCorners];
};

// The inside is where scale * position[axis] + offset * w is not negative or, for a clip distance, where its mean by
// the corner's weights is not.
struct ClipPlane {
    static constexpr int kByWeights = -1;

    double distanceTo(const Corner& corner) const {
        if (axis == kByWeights)
            return atCorners[0] * corner.weights[0] + atCorners[1] * corner.weights[1] +
                   atCorners[2] * corner.weights[2];
        return scale * corner.position[axis] + offset * corner.position[3];
    }

    int axis;
    double scale, offset;
    float atCorners[3]{};
};

// Always measured from the inside, so that two triangles cut the edge that they share at the same point.
Corner crossing(const ClipPlane& plane, const Corner& inside, const Corner& outside) {
    const double distance = plane.distanceTo(inside);
    const double share = distance / (distance - plane.distanceTo(outside));
    Corner corner = inside;
    for (int i = 0; i < 4; ++i) corner.position[i] += share * (outside.position[i] - inside.position[i]);
    for (int i = 0; i < 3; ++i) corner.weights[i] += share * (outside.weights[i] - inside.weights[i]);
    return corner;
}

Polygon cut(const Polygon& polygon, const ClipPlane& plane, bool closed) {
    Polygon rest;
    for (uint32_t i = 0; i < polygon.count; ++i) {
        const Corner &corner = polygon.corners[i], &next = polygon.corners[i + 1 < polygon.count ? i + 1 : 0];
        const bool inside = plane.distanceTo(corner) >= 0;
        if (inside) rest.add(corner);
        if (inside == (plane.distanceTo(next) >= 0) || (!closed && i + 1 == polygon.count)) continue;
        rest.add(inside ? crossing(plane, corner, next) : crossing(plane, next, corner));
    }
    return rest;
}

float varyingAt(const Corner& corner, const ShadedVertices& vertices, std::span<const uint32_t> corners, size_t varying,
                Interpolation interpolation) {
    const float first = vertices.record(corners[0])->varyings()[varying];
    if (interpolation == Interpolation::Flat) return first;
    double value = first;
    for (size_t i = 1; i < corners.size(); ++i) {
        double weight = corner.weights[i];
        if (interpolation == Interpolation::Linear) weight *= vertices.clipPosition[3][corners[i]] / corner.position[3];
        value += weight * (double(vertices.record(corners[i])->varyings()[varying]) - first);
    }
    return float(value);
}

}  // namespace

void clip(const Projection& projection, std::span<const Port> varyings, const ShadedVertices& vertices,
          std::span<const uint32_t> corners, ClippedPolygon& polygon) {
    Polygon rest;
    for (size_t i = 0; i < corners.size(); ++i) {
        Corner corner{};
        for (int axis = 0; axis < 4; ++axis) corner.position[axis] = vertices.clipPosition[axis][corners[i]];
        corner.weights[i] = 1;
        rest.add(corner);
    }

    // Opposite sides of the guard band meet at the eye, so they also remove all that lies behind it.
    const ClipPlane planes[]{{2, 1, 0},
                             {2, -1, 1},
                             {0, projection.scale[0], kGuardBand + projection.offset[0]},
                             {0, -projection.scale[0], kGuardBand - projection.offset[0]},
                             {1, projection.scale[1], kGuardBand + projection.offset[1]},
                             {1, -projection.scale[1], kGuardBand - projection.offset[1]}};
    for (const ClipPlane& plane : std::span(planes).subspan(projection.clipsDepth ? 0 : 2)) {
        rest = cut(rest, plane, corners.size() == 3);
    }
    for (uint32_t index = 0; index < vertices.clipDistanceCount; ++index) {
        ClipPlane plane{ClipPlane::kByWeights, 0, 0};
        for (size_t i = 0; i < corners.size(); ++i) plane.atCorners[i] = vertices.clipDistances[index][corners[i]];
        rest = cut(rest, plane, corners.size() == 3);
    }

    polygon.count = rest.count;
    for (uint32_t i = 0; i < rest.count; ++i) {
        for (int axis = 0; axis < 4; ++axis) polygon.position[axis][i] = float(rest.corners[i].position[axis]);
        for (size_t varying = 0; varying < varyings.size(); ++varying) {
            polygon.varyings[varying][i] =
                varyingAt(rest.corners[i], vertices, corners, varying, varyings[varying].interpolation);
        }
    }
}

}  // namespace vitrine::raster
