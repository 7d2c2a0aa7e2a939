#pragma once

#include "raster/shader/spirv/module.h"

namespace vitrine::raster::shader {

struct Type;

struct Member {
    const Type* type = nullptr;
    uint32_t firstScalar = 0;
};

// A value is the flat list of its scalars: columns, elements and members in order. An image or a sampler is one
// scalar, its descriptor; a sampled image is both; a pointer is its byte offset and its memory; an address,
// which is a PhysicalStorageBuffer pointer, is its low and high words.
struct Type {
    enum class Kind : uint8_t { Void, Bool, Integer, Float, Vector, Matrix, Array, Struct, Pointer, Address, Opaque };

    Kind kind = Kind::Void;
    uint8_t depth = 0;
    bool bufferBlock = false;
    // Saturates, far above kMaxValueScalars.
    uint32_t scalars = 0;
    // Of components, columns, elements or members; zero for a runtime array.
    uint32_t length = 0;
    uint32_t arrayStride = 0;
    // Also what a pointer points to, and an image's sampled type.
    const Type* element = nullptr;
    const Member* members = nullptr;
    const Decorations* memberDecorations = nullptr;
    // The OpTypeImage of an image or a sampled image.
    Instruction image;

    bool isComposite() const { return kind >= Kind::Vector && kind <= Kind::Struct; }
};

// A part of a variable, and what finding the parts within it takes.
struct Place {
    const Type* type = nullptr;
    uint32_t offset = 0;
    // Buffers are laid out by decorations. Anything else is packed, four bytes to a scalar.
    bool isDecorated = false;
    bool rowMajor = false;
    uint32_t matrixStride = 0;
    uint32_t componentStride = 4;

    // These two are for composites, and `index` must name a member if it is a structure.
    uint32_t stride() const;
    Place part(uint32_t index) const;
};

}  // namespace vitrine::raster::shader
