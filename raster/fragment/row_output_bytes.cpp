// Rows onto UNORM targets of four bytes, through the blenders that fixed-function draws use.
#include "raster/blend/integer_blend.h"
#include "raster/fixed/row_walk.h"
#include "raster/fragment/byte_planes.h"
#include "raster/fragment/row_output.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using shader::ColourForm;

Pixels packConstants(const float* colour, int red) {
    return packUnorm8(splat(colour[red]), splat(colour[1]), splat(colour[2 - red]), splat(colour[3]));
}

// Pixels one after another, or one vector of them over and over.
struct PixelSource {
    VITRINE_INLINE PixelSource from(ptrdiff_t x) const { return {pixels + (step ? 4 * x : 0), step}; }
    VITRINE_INLINE Pixels next() { return load<Pixels>(std::exchange(pixels, pixels + step)); }

    const uint8_t* pixels;
    ptrdiff_t step;
};

// The pixels right of a patch may be another thread's, so none of them is read.
template <bool ReadsTarget, class Blend>
VITRINE_INLINE void walkPatch(const RowJob& job, const Patch& patch, Blend blend) {
    const Pixmap& target = job.output.target;
    uint8_t* row = target.texel(patch.area.left, patch.area.top);
    const uint32_t* source = job.pixels + patch.firstLane;
    const ptrdiff_t width = patch.area.width(), pitch = patch.pitch, rowPitch = target.rowPitch;
    const ptrdiff_t step = patch.alongX ? sizeof(Pixels) : 0;
    for (int32_t rows = patch.area.height(); rows; --rows, row += rowPitch, source += pitch) {
        Pixels repeated;
        const void* first = source;
        if (!step) {
            repeated = splat(*source);
            first = &repeated;
        }
        walkRow<ReadsTarget, 2>(row, width, 0, PixelSource{static_cast<const uint8_t*>(first), step}, blend);
    }
}

template <int Vectors, class Blend>
VITRINE_INLINE void walkNarrowPatch(const RowJob& job, const Patch& patch, Blend blend) {
    uint8_t* row = job.output.target.texel(patch.area.left, patch.area.top);
    const auto* source = reinterpret_cast<const uint8_t*>(job.pixels + patch.firstLane);
    const ptrdiff_t width = patch.area.width(), pitch = 4 * patch.pitch, rowPitch = job.output.target.rowPitch;
    for (int32_t rows = patch.area.height(); rows; --rows, row += rowPitch, source += pitch)
        walkShortRow<Vectors>(row, width, TexelSource<4>{source}, blend);
}

template <BlendMode Mode>
[[gnu::noinline]] void blendInMode(const RowJob& job, const Patch& patch) {
    const Blender<Mode> blend(job.output.blend);
    const int32_t width = patch.area.width();
    if (Mode != BlendMode::Replace && patch.alongX && width >= kLanes) {
        if (width <= 2 * kLanes) return walkNarrowPatch<2>(job, patch, blend);
        if (width <= 3 * kLanes) return walkNarrowPatch<3>(job, patch, blend);
        if (width <= 4 * kLanes) return walkNarrowPatch<4>(job, patch, blend);
    }
    walkPatch<Mode != BlendMode::Replace>(job, patch, blend);
}

VkPipelineColorBlendAttachmentState asFactors(const VkPipelineColorBlendAttachmentState& state) {
    if (state.blendEnable) return state;
    return {.srcColorBlendFactor = VK_BLEND_FACTOR_ONE, .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE};
}

[[gnu::noinline]] void blendByFactors(const RowJob& job, const Patch& patch) {
    const RowOutput& output = job.output;
    const FactorBlender blend(asFactors(*output.state),
                              packConstants(output.constants, output.format->isBlueFirst() ? 2 : 0));
    const I32 written = splat(int32_t(output.blend.writtenBits));
    const auto shade = [&](Pixels source, Pixels target) __attribute__((always_inline)) {
        return select(written, blend(source, target), target);
    };
    const int32_t width = patch.area.width();
    if (patch.alongX && width >= kLanes && width <= 2 * kLanes) return walkNarrowPatch<2>(job, patch, shade);
    walkPatch<true>(job, patch, shade);
}

// Calls `blend` for each run of pixels that were not discarded.
void forEachKeptRun(const RowJob& job, const Patch& patch, void (*blend)(const RowJob&, const Patch&)) {
    const auto* kept = reinterpret_cast<const uint32_t*>(job.workspace + job.program->kept);
    const int32_t width = patch.area.width();
    for (int32_t y = patch.area.top, lane = patch.firstLane; y < patch.area.bottom; ++y, lane += patch.pitch) {
        for (int32_t x = 0, end; x < width; x = end) {
            const bool isKept = kept[lane + x];
            for (end = patch.alongX ? x + 1 : width; end < width && (kept[lane + end] != 0) == isKept;) ++end;
            if (isKept) blend(job, {{patch.area.left + x, y, patch.area.left + end, y + 1}, lane + x, 0, patch.alongX});
        }
    }
}

// Rows of pixels, whose width is rounded up to whole planes, from rows of lanes.
struct Packing {
    ptrdiff_t firstLane, lanePitch;
    uint8_t* pixels;
    ptrdiff_t pixelPitch, width, height;
};

// Calls step(pixels, lanes of each register) for each plane's worth.
template <int Registers, class Step>
VITRINE_INLINE void walkPlanes(const RowJob& job, Packing packing, const int (&channels)[Registers], Step step) {
    const uint8_t* lanes[Registers];
#pragma GCC unroll 4
    for (int i = 0; i < Registers; ++i)
        lanes[i] = job.workspace + job.program->colour[channels[i]] + 4 * packing.firstLane;
    for (; packing.height; --packing.height, packing.pixels += packing.pixelPitch) {
        for (uint8_t *to = packing.pixels, *end = to + 4 * packing.width; to < end;) step(to, lanes);
#pragma GCC unroll 4
        for (const uint8_t*& next : lanes) next += 4 * (packing.lanePitch - packing.width);
    }
}

void pack(const RowJob& job, const Packing& packing) {
    const shader::RowProgram& program = *job.program;
    const int red = job.output.format->isBlueFirst() ? 2 : 0;
    if (program.form == ColourForm::Channels) {
        return walkPlanes(
            job, packing, {red, 1, 2 - red, 3}, [](uint8_t * &to, auto& lanes) __attribute__((always_inline)) {
                storePlanesNext(to, loadPlaneNext(lanes[0]), loadPlaneNext(lanes[1]), loadPlaneNext(lanes[2]),
                                loadPlaneNext(lanes[3]));
            });
    }
    const Pixels constant = packConstants(program.constants[0], red);
    const Pixels planes[4]{spreadByte<0>(constant), spreadByte<1>(constant), spreadByte<2>(constant),
                           spreadByte<3>(constant)};
    if (program.form == ColourForm::ConstantAlpha) {
        walkPlanes(
            job, packing, {red, 1, 2 - red}, [&](uint8_t * &to, auto& lanes) __attribute__((always_inline)) {
                storePlanesNext(to, loadPlaneNext(lanes[0]), loadPlaneNext(lanes[1]), loadPlaneNext(lanes[2]),
                                planes[3]);
            });
    } else if (program.form == ColourForm::ConstantColour) {
        walkPlanes(
            job, packing, {0}, [&](uint8_t * &to, auto& lanes) __attribute__((always_inline)) {
                storePlanesNext(to, planes[0], planes[1], planes[2], loadPlaneNext(lanes[0]));
            });
    } else if (program.form == ColourForm::Ramp) {
        const Pixels last = packConstants(program.constants[1], red);
        const Pixels ends[4]{spreadByte<0>(last), spreadByte<1>(last), spreadByte<2>(last), spreadByte<3>(last)};
        walkPlanes(
            job, packing, {0}, [&](uint8_t * &to, auto& lanes) __attribute__((always_inline)) {
                const Pixels weight = loadPlaneNext(lanes[0]);
                storePlanesNext(to, mix(planes[0], ends[0], weight), mix(planes[1], ends[1], weight),
                                mix(planes[2], ends[2], weight), mix(planes[3], ends[3], weight));
            });
    } else {
        for (ptrdiff_t y = 0; y < packing.height; ++y) {
            for (ptrdiff_t x = 0; x < packing.width; x += kLanes)
                store(packing.pixels + y * packing.pixelPitch + 4 * x, constant);
        }
    }
}

#if defined(VITRINE_ISA_NEON)
// Eight pixels at a time, by channel. source(weights, byte) is one channel of them. The last eight overlap.
template <BlendMode Mode, class Source>
VITRINE_INLINE void blendByChannel(const RowJob& job, const Patch& patch, Source source) {
    const uint8x8_t fullAlpha = vdup_n_u8(Mode == BlendMode::Over && job.output.blend.fullAlpha ? 255 : 0);
    const auto blended = [&](const uint8_t* pixels, const float* lanes) __attribute__((always_inline)) {
        const uint8x8_t weights = toUnorm8(load<F32>(lanes), load<F32>(lanes + kLanes)), alpha = source(weights, 3);
        const uint8x8x4_t target = vld4_u8(pixels);
        const auto channel = [&](int byte) {
            return blendChannel<Mode>(source(weights, byte), alpha, target.val[byte]);
        };
        return uint8x8x4_t{
            {channel(0), channel(1), channel(2), blendChannel<Mode>(alpha | fullAlpha, alpha, target.val[3])}};
    };
    uint8_t* row = job.output.target.texel(patch.area.left, patch.area.top);
    const float* lanes = reinterpret_cast<const float*>(job.workspace + job.program->colour[0]) + patch.firstLane;
    const ptrdiff_t last = patch.area.width() - 8, pitch = patch.pitch, rowPitch = job.output.target.rowPitch;
    for (int32_t rows = patch.area.height(); rows; --rows, row += rowPitch, lanes += pitch) {
        const uint8x8x4_t tail = blended(row + 4 * last, lanes + last);
        if (last > 0 && last <= 8) [[likely]] {
            vst4_u8(row, blended(row, lanes));
        } else {
            for (ptrdiff_t x = 0; x < last; x += 8) vst4_u8(row + 4 * x, blended(row + 4 * x, lanes + x));
        }
        vst4_u8(row + 4 * last, tail);
    }
}
#endif

}  // namespace

bool blendWeights([[maybe_unused]] const RowJob& job, [[maybe_unused]] const Patch& patch) {
#if defined(VITRINE_ISA_NEON)
    const shader::RowProgram& program = *job.program;
    const ByteBlend& blend = job.output.blend;
    if (patch.area.width() < 8 || blend.writtenBits != kWhite) return false;
    const auto channelsOf = [&](const float* colour) {
        const auto bytes = as<U8>(packConstants(colour, job.output.format->isBlueFirst() ? 2 : 0));
        return uint8x8x4_t{{vdup_n_u8(bytes[0]), vdup_n_u8(bytes[1]), vdup_n_u8(bytes[2]), vdup_n_u8(bytes[3])}};
    };
    if (program.form == ColourForm::ConstantColour && blend.mode == BlendMode::Over) {
        const uint8x8x4_t colour = channelsOf(program.constants[0]);
        blendByChannel<BlendMode::Over>(
            job, patch, [&](uint8x8_t weights, int byte) { return byte == 3 ? weights : colour.val[byte]; });
        return true;
    }
    if (program.form == ColourForm::Ramp && blend.mode == BlendMode::Premultiplied) {
        const uint8x8x4_t first = channelsOf(program.constants[0]), last = channelsOf(program.constants[1]);
        blendByChannel<BlendMode::Premultiplied>(
            job, patch, [&](uint8x8_t weights, int byte) { return mix(first.val[byte], last.val[byte], weights); });
        return true;
    }
#endif
    return false;
}

void packPixels(RowJob& job, int32_t lanes) { pack(job, {0, 0, reinterpret_cast<uint8_t*>(job.pixels), 0, lanes, 1}); }

void replacePixels(const RowJob& job, const Patch& patch) {
    const Pixmap& target = job.output.target;
    pack(job, {patch.firstLane, patch.pitch, target.texel(patch.area.left, patch.area.top), ptrdiff_t(target.rowPitch),
               patch.area.width(), patch.area.height()});
}

bool ignoresZero(const RowOutput& output) {
    return output.blend.mode != BlendMode::Replace && output.blend.mode != BlendMode::Other;
}

void blendPixels(const RowJob& job, const Patch& patch) {
    const ByteBlend& blend = job.output.blend;
    BlendMode mode = blend.mode;
    if (!patch.alongX && ignoresZero(job.output)) {
        // A colour a row is often all transparent or all opaque.
        uint32_t common = kWhite, any = 0;
        for (int32_t row = patch.pitch ? patch.area.height() : 1; row--;) {
            common &= job.pixels[patch.firstLane + row];
            any |= job.pixels[patch.firstLane + row];
        }
        if (!(mode == BlendMode::Over ? any & kAlphaByte : any)) return;
        if (common >= kAlphaByte && mode != BlendMode::Add && blend.writtenBits == kWhite) mode = BlendMode::Replace;
    }
    auto* kernel = blendByFactors;
    if (mode == BlendMode::Over) {
        kernel = blendInMode<BlendMode::Over>;
    } else if (blend.writtenBits == kWhite) {
        if (mode == BlendMode::Replace) kernel = blendInMode<BlendMode::Replace>;
        if (mode == BlendMode::Premultiplied) kernel = blendInMode<BlendMode::Premultiplied>;
    }
    if (job.program->kept != shader::kAbsent && !ignoresZero(job.output)) return forEachKeptRun(job, patch, kernel);
    kernel(job, patch);
}

}  // namespace vitrine::raster::VITRINE_ISA
