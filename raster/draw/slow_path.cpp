#include "raster/draw/slow_path.h"

namespace vitrine::raster {

const char* describe(SlowPath path) {
    switch (path) {
        case SlowPath::Attachments: return "its first colour attachment is not RGBA8, BGRA8 or single-sampled RGB565";
        case SlowPath::Query:
            return "an occlusion or statistics query is running; end it after the draws that it is about";
        case SlowPath::SampleState: return "it uses a sample mask, alpha to coverage, alpha to one or centroid inputs";
        case SlowPath::SampleShading: return "its shader runs for each sample; turn sample shading off";
        case SlowPath::LogicOrSecondSource: return "it uses a logic operation, or a second source for blending";
        case SlowPath::AttachmentFeedback: return "it writes depth or stencil while it reads an input attachment";
        case SlowPath::BlendState:
            return "its blend state or write mask is not replace, straight alpha, premultiplied alpha or add";
        case SlowPath::TextureFormat:
            return "its texture is not a 2D RGBA8, BGRA8 or R8 one, or is sRGB while the target is not";
        case SlowPath::SamplerState: return "its sampler compares, or has a level-of-detail bias or a minimum level";
        case SlowPath::Interpolation:
            return "it has a noperspective input, or a colour that is partly flat or varies together with its "
                   "premultiplying alpha";
        case SlowPath::ColourRange: return "a vertex colour lies outside 0 to 1";
        case SlowPath::LevelOfDetail:
            return "it uses mipmaps or anisotropy in perspective, on small triangles, or with more than four probes; "
                   "set maxLod to 0 and anisotropy off where they are not needed";
        case SlowPath::AddressMode:
            return "it samples past the edge of a texture that mirrors or has a border, or repeats one with mipmaps";
        case SlowPath::SrgbInterpolation:
            return "it draws a gradient, a slanted picture or a 3D shape onto an sRGB target; prefer a UNORM one";
        case SlowPath::SlopedDepth:
            return "it tests a depth that varies across a primitive, under multisampling, stencil operations or a "
                   "general shader";
        case SlowPath::DiscardWithWrites:
            return "its shader discards while it writes depth or stencil, or tests a varying alpha; blend instead";
        case SlowPath::Perspective: return "a general shader runs on primitives that are thin, or in perspective";
        case SlowPath::ShaderEffects:
            return "its shader writes depth or memory, reads storage, or is too large to be specialised";
        case SlowPath::NoRowShading: return "it is not fixed function, and this build has -Drow_shading=false";
        case SlowPath::UnknownInputs:
            return "its tiles are drawn again in every frame, since it reads a buffer, or a texture that is a storage "
                   "image, is aliased, or is linear and mapped";
        default: return "";
    }
}

}  // namespace vitrine::raster
