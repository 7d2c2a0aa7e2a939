// How shaders and vertex input read and write texels, a batch at a time.
#pragma once

#include "raster/base/register.h"
#include "raster/image/texture.h"
#include "raster/simd/isa.h"

namespace vitrine::raster {

// Red, green, blue and alpha: floats, or integers for an integer format. A null result is not wanted.
// A result may be the same register as an input.
using Results = Register* const[4];

enum class LevelSource : uint8_t {
    // From the differences within each 2x2 quad of lanes, plus `level` as a bias when it is given.
    Implicit,
    Explicit,
    Gradients,
};

struct SampleRequest {
    // Floats, as SPIR-V orders them: the array layer follows the last coordinate. Any projection is already done.
    const Register* coordinates[4]{};
    LevelSource levelSource = LevelSource::Implicit;
    // With Explicit, null means zero.
    const Register* level = nullptr;
    const Register *gradientX[3]{}, *gradientY[3]{};
    // Given for a depth comparison, whose result is red.
    const Register* reference = nullptr;
    int32_t offset[3]{};
    // 0 to 3 gathers that component (or the comparisons) of four texels of the first level.
    int32_t gatherComponent = -1;
};

struct TexelRequest {
    // Integers, with the layer after the last coordinate; a cube's face is its layer. Null means zero throughout.
    const Register* coordinates[3]{};
    const Register *level = nullptr, *sample = nullptr;
    int32_t offset[3]{};
};

// Every kernel is safe for any value in any lane, and for a null texture or sampler, which reads as zero.
// Results are written for `lanes` rounded up to at most the next kLaneStep.
struct SampleKernels {
    static constexpr uint32_t kOutside = UINT32_MAX;

    void (*sample)(const Texture* texture, const Sampler* sampler, const SampleRequest& request, uint32_t lanes,
                   const Results& results);
    // OpImageQueryLod, into the first two results.
    void (*queryLevel)(const Texture* texture, const Sampler* sampler, const SampleRequest& request, uint32_t lanes,
                       const Results& results);
    // OpImageQuerySize and OpImageQuerySizeLod; `level` may be null. The counts of levels and samples are
    // Texture::levelCount and Pixmap::samples.
    void (*querySize)(const Texture* texture, const Register* level, uint32_t lanes, const Results& results);

    // OpImageFetch and OpImageRead, of images, input attachments and texel buffers. A texel outside is all zero bits.
    void (*fetch)(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Results& results);
    // Writes those of exactly `lanes` lanes whose `mask` is not zero and whose texel is inside. Null values are zero.
    void (*write)(const Texture* texture, const TexelRequest& request, uint32_t lanes, const Register& mask,
                  const Register* const (&values)[4]);
    // For atomics: the byte offset from levels[0].data of each texel, or kOutside where there is no four-byte texel.
    void (*locate)(const Texture* texture, const TexelRequest& request, uint32_t lanes, Register& offsets);

    // Vertex input: the element at base + offsets[lane], for exactly `lanes` offsets. Absent channels are 0, 0, 0, 1.
    // Sixteen bytes must be readable at each element.
    void (*readElements)(VkFormat format, const uint8_t* base, const uint32_t* offsets, uint32_t lanes,
                         const Results& results);
};

VITRINE_DECLARE_FOR_EACH_ISA(const SampleKernels& sampleKernels())

}  // namespace vitrine::raster
