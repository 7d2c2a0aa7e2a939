// Between directions and the faces of a cube map.
#pragma once

#include "raster/image/codec.h"

namespace vitrine::raster::VITRINE_ISA {

struct Direction {
    F32 x, y, z;
};

// A direction as one face sees it: across, down and outwards.
struct FaceCoordinates {
    F32 s, t, major;
};

class CubeFace {
public:
    explicit CubeFace(I32 index) : index_(index) {}

    static CubeFace facing(const Direction& to) {
        const I32 isZ = (abs(to.z) >= abs(to.x)) & (abs(to.z) >= abs(to.y));
        const I32 isY = abs(to.y) >= abs(to.x);
        const F32 major = select(isZ, to.z, select(isY, to.y, to.x));
        return CubeFace(select(isZ, splat(4), isY & 2) - (major < 0.0F));
    }

    I32 index() const { return index_; }

    // Linear, so it serves for derivatives too.
    FaceCoordinates project(const Direction& to) const {
        return {select(isX(), -outwards(to.z), select(isZ(), outwards(to.x), to.x)),
                select(isX() | isZ(), -to.y, outwards(to.z)), outwards(select(isX(), to.x, select(isZ(), to.z, to.y)))};
    }

    Direction directionOf(const FaceCoordinates& at) const {
        const F32 major = outwards(at.major);
        return {select(isX(), major, select(isZ(), outwards(at.s), at.s)), select(isX() | isZ(), -at.t, major),
                select(isX(), -outwards(at.s), select(isZ(), major, outwards(at.t)))};
    }

private:
    I32 isX() const { return index_ < 2; }
    I32 isZ() const { return index_ >= 4; }
    F32 outwards(F32 value) const { return as<F32>(as<U32>(value) ^ as<U32>(index_) << 31); }

    I32 index_;
};

// A texel just beyond the edge of its face is on the edge of the neighbouring face. `slice` is the face.
inline TexelPosition acrossEdge(const TexelPosition& at, int32_t size) {
    // In half texels from the centre of the cube, where all is exact.
    const auto centred = [size](I32 texel) { return toFloat(2 * texel + (1 - size)); };
    const auto texelAt = [size](F32 halves) { return clamp((truncateToInt(halves) + (size - 1)) >> 1, 0, size - 1); };
    const Direction direction = CubeFace(at.slice).directionOf({centred(at.x), centred(at.y), splat(float(size))});
    const CubeFace face = CubeFace::facing(direction);
    const FaceCoordinates moved = face.project(direction);
    return {texelAt(moved.s), texelAt(moved.t), face.index()};
}

}  // namespace vitrine::raster::VITRINE_ISA
