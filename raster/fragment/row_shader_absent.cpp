// Takes the place of row_shader.cpp with -Drow_shading=false. No draw suits, so all go to quads, and the linker drops
// the specialiser and its kernels.
#include "raster/fragment/row_shader.h"

namespace vitrine::raster {

bool RowShader::isBuilt() { return false; }

bool RowShader::suits(const Pass&, const Draw&) { return false; }

bool RowShader::prepare(const Primitive&, const Pixmap&) { return false; }

void RowShader::shade(const Rect&, const Spans*) { VITRINE_ASSERT(false); }

}  // namespace vitrine::raster
