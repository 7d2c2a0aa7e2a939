#include "raster/shader/spirv/type.h"

namespace vitrine::raster::shader {

uint32_t Place::stride() const {
    if (!isDecorated) return type->element->scalars * 4;
    if (type->kind == Type::Kind::Array) return type->arrayStride;
    if (type->kind == Type::Kind::Matrix) return rowMajor ? 4 : matrixStride;
    return componentStride;
}

Place Place::part(uint32_t index) const {
    Place inner = *this;
    if (type->kind == Type::Kind::Struct) {
        const Decorations& decorations = type->memberDecorations[index];
        inner.type = type->members[index].type;
        inner.offset += isDecorated ? decorations.offset : type->members[index].firstScalar * 4;
        inner.rowMajor = decorations.rowMajor;
        inner.matrixStride = decorations.matrixStride;
        return inner;
    }
    inner.type = type->element;
    inner.offset += index * stride();
    if (type->kind == Type::Kind::Matrix && rowMajor) inner.componentStride = matrixStride;
    return inner;
}

}  // namespace vitrine::raster::shader
