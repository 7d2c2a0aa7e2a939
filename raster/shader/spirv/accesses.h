// Accesses to images and memory. A stage works on one known descriptor, so an access through an array that is indexed
// at run time becomes one access for each element, each under the mask of the lanes that chose it. Those that no lane
// chose are jumped over.
#pragma once

#include "raster/shader/spirv/context.h"

namespace vitrine::raster::shader {

// The operands and the immediate are as graph.h gives them. An image access has four results, the others one or none.
void addAccess(Context& context, Op op, std::span<const Value> operands, uint32_t immediate, Results results);

inline Value addAccess(Context& context, Op op, std::initializer_list<Value> operands, uint32_t immediate = 0) {
    Value result{};
    addAccess(context, op, {operands.begin(), operands.size()}, immediate, Results({&result, 1}));
    return result;
}

}  // namespace vitrine::raster::shader
