// Rows onto any other target, in any blend state.
#include "raster/blend/float_blend.h"
#include "raster/fixed/row_walk.h"
#include "raster/fragment/output_loops.h"
#include "raster/fragment/row_output.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

// The registers of one row of a patch.
class ColourRow {
public:
    VITRINE_INLINE ColourRow(const RowJob& job, const Patch& patch, int32_t y)
        : lanes_(job.workspace + 4 * ptrdiff_t(patch.firstLane + (y - patch.area.top) * patch.pitch)),
          program_(*job.program),
          alongX_(patch.alongX) {}

    VITRINE_INLINE Colour colourAt(ptrdiff_t x) const {
        const auto channel = [&](int index) { return as<F32>(read(program_.colour[index], x)); };
        return {{channel(0), channel(1), channel(2), channel(3)}};
    }
    VITRINE_INLINE I32 keptAt(ptrdiff_t x) const {
        return program_.kept == shader::kAbsent ? splat(-1) : read(program_.kept, x);
    }

private:
    VITRINE_INLINE I32 read(uint32_t offset, ptrdiff_t x) const {
        return alongX_ ? load<I32>(lanes_ + offset + 4 * x) : splat(load<int32_t>(lanes_ + offset));
    }

    const uint8_t* lanes_;
    const shader::RowProgram& program_;
    bool alongX_;
};

// Unblended UNORM channels that share four bytes, as a display of ten bits has them.
class WordPacker {
public:
    VITRINE_INLINE WordPacker(const RowJob& job, const Patch& patch) {
        const Format& format = *job.output.format;
        for (int channel = 0; channel < 4; ++channel) {
            lanes_[channel] = job.workspace + job.program->colour[channel] + 4 * ptrdiff_t(patch.firstLane);
            largest_[channel] = float((1 << format.bits[channel]) - 1);
            shifts_[channel] = splat(uint32_t(format.shift[channel]));
        }
    }

    VITRINE_INLINE WordPacker from(ptrdiff_t x) const {
        WordPacker moved = *this;
        moved.offset_ += 4 * x;
        return moved;
    }
    VITRINE_INLINE Pixels next() {
        const ptrdiff_t offset = std::exchange(offset_, offset_ + ptrdiff_t(sizeof(F32)));
        const auto field = [&](int channel) {
            return as<U32>(toUnorm(load<F32>(lanes_[channel] + offset), largest_[channel])) << shifts_[channel];
        };
        return field(0) | field(1) | field(2) | field(3);
    }

private:
    const uint8_t* lanes_[4];
    ptrdiff_t offset_ = 0;
    float largest_[4];
    U32 shifts_[4];
};

void replaceWords(const RowJob& job, const Patch& patch) {
    const WordPacker packer(job, patch);
    for (int32_t y = 0; y < patch.area.height(); ++y) {
        walkRow<false, 1>(job.output.target.texel(patch.area.left, patch.area.top + y), patch.area.width(), 0,
                          packer.from(y * patch.pitch), [](Pixels words, Pixels) { return words; });
    }
}

}  // namespace

void writeFloats(const RowJob& job, const Patch& patch) {
    const RowOutput& output = job.output;
    const Format& format = *output.format;
    const TexelWriter writer(*output.state, output.writeMask, output.constants, format);
    const bool readsTarget = writer.readsTarget() || job.program->kept != shader::kAbsent;
    if (!readsTarget && patch.alongX && format.bytes == 4 && format.numeric == Numeric::Unorm)
        return replaceWords(job, patch);

    const int32_t width = patch.area.width();
    const uint32_t bytes = format.bytes;
    const bool isSrgb = format.is8888() && format.numeric == Numeric::Srgb && output.blend.mode < BlendMode::Add;
    for (int32_t y = patch.area.top; y < patch.area.bottom; ++y) {
        const ColourRow row(job, patch, y);
        uint8_t* const first = output.target.texel(patch.area.left, y);
        // A row of one colour that hides the target is one texel over and over.
        bool repeats = !patch.alongX && !readsTarget;
        if (!patch.alongX && isSrgb && output.blend.mode != BlendMode::Replace) {
            const float alpha = row.colourAt(0).channels[3][0];
            if (alpha <= 0 && output.blend.mode == BlendMode::Over) continue;
            repeats = alpha >= 1 && output.blend.writtenBits == kWhite && row.keptAt(0)[0];
        }
        Texels texels{};
        for (int32_t x = 0; x < width; x += kLanes) {
            uint8_t* const to = first + size_t(x) * bytes;
            if (x == 0 || !repeats) {
                const Texels old = readsTarget ? loadTexels(to, width - x, bytes) : Texels{};
                Colour colour = row.colourAt(x);
                if (isSrgb) {
                    if (format.isBlueFirst()) std::swap(colour.channels[0], colour.channels[2]);
                    texels.words[0] = select(splat(int32_t(output.blend.writtenBits)),
                                             blendSrgb(output.blend, colour, old.words[0]), old.words[0]);
                } else {
                    texels = writer(colour, old);
                }
                for (uint32_t word = 0; 4 * word < bytes; ++word) {
                    texels.words[word] = select(row.keptAt(x), texels.words[word], old.words[word]);
                }
            }
            storeTexels(to, width - x, bytes, texels);
        }
    }
}

}  // namespace vitrine::raster::VITRINE_ISA
