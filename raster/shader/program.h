// A compiled shader, as the rest of the rasterizer uses it.
#pragma once

#include <span>

#include "raster/base/allocator.h"
#include "raster/base/register.h"
#include "raster/base/signature.h"
#include "raster/shader/resources.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

namespace shader {
struct Tape;
}

// An index into a workspace, which begins with an array of registers.
using RegisterIndex = uint16_t;
constexpr RegisterIndex kUnused = UINT16_MAX;

enum class Interpolation : uint8_t { Perspective, Linear, Flat };

// One scalar of an input or an output that has a location.
struct Port {
    // Location * 4 + component.
    uint8_t slot = 0;
    Interpolation interpolation = Interpolation::Perspective;
    bool centroid = false;
    RegisterIndex where = kUnused;
};

// Only what the shader really reads or writes appears. The caller fills the inputs before every run, and `run`
// may overwrite them. After it, each output holds a value in every lane; two outputs may share a register.
struct Interface {
    // In ascending order of slot.
    std::span<const Port> inputs, outputs;

    // Vertex shaders.
    RegisterIndex vertexIndex = kUnused, instanceIndex = kUnused;
    RegisterIndex position[4]{kUnused, kUnused, kUnused, kUnused};
    RegisterIndex pointSize = kUnused;

    // Fragment shaders. `frontFacing` is all ones or zero.
    RegisterIndex fragCoord[4]{kUnused, kUnused, kUnused, kUnused};
    RegisterIndex pointCoord[2]{kUnused, kUnused};
    RegisterIndex frontFacing = kUnused;
    // In: the covered samples, zero in helper lanes. For SampleMask, HelperInvocation and side effects.
    RegisterIndex coverage = kUnused;
    // Out: the samples that survive, zero where the fragment was discarded. Unused when all always do.
    RegisterIndex keptSamples = kUnused;
    RegisterIndex fragDepth = kUnused;
    bool earlyFragmentTests = false;
    bool hasSideEffects = false;
    // Whether it must run for each sample. Then `fragCoord` and all varyings are those of the sample.
    bool shadesSamples = false;
    // Whether it has an output at kSecondSourceLocation.
    bool hasSecondSource = false;
    bool readsInputAttachments = false;

    // Compute shaders: of one workgroup.
    uint32_t invocations = 1;
};

// A fragment shader whose only output, at location 0, is in each channel
//     constant * varying * texel channel,
// where any factor may be missing, the constant is uniform over the draw, and there is at most one plain
// implicit-level sample of a 2D texture at two varyings. No varying is centroid or of integer type.
struct FixedFunction {
    static constexpr uint8_t kNone = UINT8_MAX;

    // Indices into Interface::inputs.
    uint8_t colourInput[4]{kNone, kNone, kNone, kNone};
    uint8_t coordinateInput[2]{kNone, kNone};
    uint8_t texelChannel[4]{kNone, kNone, kNone, kNone};
    // Red, green and blue are then multiplied by the fourth channel's varying, or by its texel channel, or both.
    bool timesVaryingAlpha = false, timesTexelAlpha = false;

    // The shader may also discard where an alpha, its output's or its texel's, is below a uniform reference.
    enum class AlphaTest : uint8_t { None, Output, Texel };
    AlphaTest alphaTest = AlphaTest::None;
    bool discardsAtReference = false;
};

// The part of a FixedFunction that is known once a draw's resources are.
struct FixedUniforms {
    float constant[4]{1, 1, 1, 1};
    float alphaReference = 0;
    const Texture* texture = nullptr;
    const Sampler* sampler = nullptr;
};

struct CompileRequest {
    std::span<const uint32_t> code;
    const char* entryPoint = "main";
    VkShaderStageFlagBits stage = VK_SHADER_STAGE_VERTEX_BIT;
    const VkSpecializationInfo* specialization = nullptr;
    std::span<const BindingLayout> bindings;
    Isa isa = Isa::Plain;
    // It must outlive the program, and may change between draws.
    std::span<const Allocation> allocations;
    // One bit for each location whose colour output goes anywhere. The others are not computed.
    uint32_t usedColours = UINT32_MAX;
};

// One line for a person: why a shader cannot run, or why it is not fixed function.
struct Diagnostic {
    char text[200]{};
};

// The checks that a module must pass at creation: header, size limit, and instructions that end where it does.
// With the `validate_spirv` option, all of SPIRV-Tools' too.
[[nodiscard]] bool checkModule(std::span<const uint32_t> code, Diagnostic& diagnostic);

class Program {
public:
    // Fails with VK_ERROR_OUT_OF_HOST_MEMORY, or with VK_ERROR_UNKNOWN and a diagnostic. For a fragment shader
    // that compiles but is not fixed function, the diagnostic names the instruction that prevents it.
    static VkResult compile(const Allocator& allocator, const CompileRequest& request, Program*& program,
                            Diagnostic& diagnostic);
    static void destroy(const Allocator& allocator, Program* program);

    // No other program has had it, though one may have had this address.
    uint64_t serial() const { return serial_; }
    const Interface& interface() const { return interface_; }
    // Null for other shaders. A fixed-function shader can still be run as stages.
    const FixedFunction* fixedFunction() const;

    // What a fragment shader is specialised from, to run along rows. Null when only quads can run it.
    const shader::Tape* tape() const;

    // Once a draw: resolves descriptors and does the uniform work, into `boundSize` bytes aligned to 16.
    size_t boundSize() const;
    void bind(const Resources& resources, void* bound) const;
    FixedUniforms fixedUniforms(const void* bound) const;
    // Adds all that the outputs depend on besides the inputs: the code, uniform values, samplers, views and
    // texture versions. False when that cannot be known: a side effect, an untrusted texture, a read of a buffer
    // that `bind` did not copy.
    [[nodiscard]] bool sign(const void* bound, Signature& signature, bool withTextureVersions = true) const;
    // Whether `bind` would make the same of both.
    bool bindsAlike(const Resources& first, const Resources& second) const;
    // Whether it might read the image that has these contents.
    bool mayRead(const Resources& resources, const ImageContents& contents) const;

    // A workspace belongs to one thread, and carries nothing from one run to the next.
    size_t workspaceSize() const;
    // Runs `lanes` vertices or fragments; the lanes up to the next kLaneStep hold arbitrary inputs. False when
    // the shader was still looping `timeLimit` nanoseconds after it began.
    [[nodiscard]] bool run(const void* bound, Register* workspace, uint32_t lanes, uint64_t timeLimit) const;
    [[nodiscard]] bool runWorkgroup(const void* bound, Register* workspace, const uint32_t (&id)[3],
                                    const uint32_t (&groupCount)[3], uint64_t timeLimit) const;

protected:
    Program() = default;

    Interface interface_;
    uint64_t serial_ = uniqueSignature();
};

}  // namespace vitrine::raster
