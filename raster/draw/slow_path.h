// Why a draw, or one of its primitives, costs several times what it might.
#pragma once

#include <cstdint>

namespace vitrine::raster {

enum class SlowPath : uint8_t {
    None,
    Attachments,
    Query,
    SampleState,
    SampleShading,
    LogicOrSecondSource,
    AttachmentFeedback,
    BlendState,
    TextureFormat,
    SamplerState,
    Interpolation,
    ColourRange,
    LevelOfDetail,
    AddressMode,
    SrgbInterpolation,
    SlopedDepth,
    DiscardWithWrites,
    Perspective,
    ShaderEffects,
    NoRowShading,
    UnknownInputs,
    Count,
};

constexpr uint32_t bitOf(SlowPath path) { return 1U << uint32_t(path); }

// One line for a person, with the cause and a way round it.
const char* describe(SlowPath path);

}  // namespace vitrine::raster
