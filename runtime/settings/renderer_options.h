// The settings that concern the rasterizer, in its own terms.
#pragma once

#include "raster/renderer.h"
#include "runtime/settings/settings.h"

namespace vitrine {

// What VITRINE_SIMD names, whether or not this processor has it.
inline raster::Isa chosenIsa(const Settings& settings) {
    switch (settings.simd) {
        case SimdSetting::Plain: return raster::Isa::Plain;
        case SimdSetting::Sse2: return raster::Isa::Sse2;
        case SimdSetting::Avx2: return raster::Isa::Avx2;
        case SimdSetting::Neon: return raster::Isa::Neon;
        case SimdSetting::Auto: break;
    }
    return raster::bestIsa();
}

inline raster::RendererOptions rendererOptions(const Settings& settings) {
    return {.isa = chosenIsa(settings),
            .threads = settings.threads,
            .shaderTimeLimit = settings.shaderTimeout ? settings.shaderTimeout : uint64_t(INT64_MAX),
            .fixedFunction = !settings.disabled(Shortcut::FixedFunction),
            .tileSkip = !settings.disabled(Shortcut::TileSkip),
            .opaqueCover = !settings.disabled(Shortcut::OpaqueCover),
            .textureClasses = !settings.disabled(Shortcut::TextureClasses),
            .rowShading = !settings.disabled(Shortcut::RowShading),
            .rowSampling = !settings.disabled(Shortcut::RowSampling),
            .intervalBounds = !settings.disabled(Shortcut::IntervalBounds),
            .depthStencilCells = !settings.disabled(Shortcut::DepthStencilCells),
            .sampleCompression = !settings.disabled(Shortcut::SampleCompression),
            .textureAreas = !settings.disabled(Shortcut::TextureAreas)};
}

}  // namespace vitrine
