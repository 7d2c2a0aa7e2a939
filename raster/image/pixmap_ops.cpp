#include "raster/image/pixmap_ops.h"

#include <cstring>

#include "raster/base/stepping.h"
#include "raster/image/transfer_kernels.h"

namespace vitrine::raster {
namespace {

// Holds a whole number of texels of any format.
using Chunk = uint32_t __attribute__((vector_size(16)));
// Through `memcpy`, GCC would move chunks in pairs of general registers.
// Clang lowers the alignment only for a typedef.
typedef uint32_t UnalignedChunk __attribute__((vector_size(16), aligned(1), may_alias));
constexpr size_t kChunk = sizeof(Chunk);
constexpr size_t kChunksAtOnce = 8;

// `memcpy` writes the ends of a run out of order and twice, which write-combined memory punishes.
// A `Step` of zero repeats the first chunk of `from`.
template <size_t Step>
[[gnu::always_inline]] inline void writeRun(uint8_t* to, const uint8_t* from, size_t bytes) {
    const Chunk pattern = Step ? Chunk{} : *reinterpret_cast<const UnalignedChunk*>(from);
    const auto move = [&](size_t count) __attribute__((always_inline)) {
        Chunk chunks[kChunksAtOnce];
#if defined(__arm__)
        // Here only a stepping access takes a single instruction.
#pragma GCC unroll 8
        for (size_t index = 0; index < count; ++index) chunks[index] = Step ? loadNext<Chunk>(from) : pattern;
#pragma GCC unroll 8
        for (size_t index = 0; index < count; ++index) storeNext(to, chunks[index]);
#else
#pragma GCC unroll 8
        for (size_t index = 0; index < count; ++index) {
            chunks[index] = Step ? reinterpret_cast<const UnalignedChunk*>(from)[index] : pattern;
        }
#pragma GCC unroll 8
        for (size_t index = 0; index < count; ++index) reinterpret_cast<UnalignedChunk*>(to)[index] = chunks[index];
        from += count * Step;
        to += count * kChunk;
#endif
    };
    const uint8_t* const end = to + bytes;
    const uint8_t* const bulkEnd = end - bytes % (kChunksAtOnce * kChunk);
    while (to != bulkEnd) move(kChunksAtOnce);
    if (to == end) return;
    while (size_t(end - to) >= kChunk) move(1);
    if (to != end) std::memcpy(to, from, size_t(end - to));
}

Chunk repeated(const PackedTexel& texel, uint32_t bytes) {
    const uint32_t* words = texel.words;
    if (bytes == 16) return Chunk{words[0], words[1], words[2], words[3]};
    if (bytes == 8) return Chunk{words[0], words[1], words[0], words[1]};
    return Chunk{} + words[0] * (bytes == 1 ? 0x01010101U : bytes == 2 ? 0x00010001U : 1U);
}

// Rows that follow one another without a gap make one run.
struct Runs {
    size_t bytes;
    int32_t count;

    Runs(const Rect& area, const Pixmap& first, const Pixmap& second)
        : bytes(size_t(area.width()) * first.texelBytes), count(area.height()) {
        if (first.rowPitch != bytes || second.rowPitch != bytes) return;
        bytes *= size_t(count);
        count = 1;
    }
};

}  // namespace

PackedTexel packClearValue(VkFormat format, const VkClearValue& value) {
    const Format& known = formatOf(format);
    uint32_t channels[4];
    std::memcpy(channels, &value, sizeof channels);
    if (known.aspects == VK_IMAGE_ASPECT_STENCIL_BIT) channels[0] = value.depthStencil.stencil & 0xff;
    return VITRINE_FOR_ISA(Isa::Plain, packTexel)(known, channels);
}

Rect blocksOf(const Pixmap& pixmap) {
    const Format& format = formatOf(pixmap.format);
    return {0, 0, int32_t(format.blocksAcross(pixmap.width)), int32_t(format.blocksFor(pixmap.height))};
}

void fill(const Pixmap& to, const Rect& area, const PackedTexel& texel) {
    if (area.empty()) return;
    const Chunk pattern = repeated(texel, to.texelBytes);
    const Runs runs(area, to, to);
    const size_t pitch = to.rowPitch;
    for (uint32_t sample = 0; sample < to.samples; ++sample) {
        uint8_t* row = to.texel(area.left, area.top, 0, sample);
        for (int32_t run = 0; run < runs.count; ++run, row += pitch) {
            writeRun<0>(row, reinterpret_cast<const uint8_t*>(&pattern), runs.bytes);
        }
    }
}

void copy(const Pixmap& from, const Pixmap& to, const Rect& area) {
    if (area.empty()) return;
    const Runs runs(area, from, to);
    const size_t fromPitch = from.rowPitch, toPitch = to.rowPitch;
    for (uint32_t sample = 0; sample < std::min(from.samples, to.samples); ++sample) {
        const uint8_t* source = from.texel(area.left, area.top, 0, sample);
        uint8_t* target = to.texel(area.left, area.top, 0, sample);
        for (int32_t run = 0; run < runs.count; ++run, source += fromPitch, target += toPitch) {
            writeRun<kChunk>(target, source, runs.bytes);
        }
    }
}

void resolve(Isa isa, const Pixmap& from, const Pixmap& to, const Rect& area, VkResolveModeFlagBits mode) {
    const bool averagesIntegers = mode == VK_RESOLVE_MODE_AVERAGE_BIT && formatOf(from.format).isInteger();
    if (mode == VK_RESOLVE_MODE_SAMPLE_ZERO_BIT || averagesIntegers) return copy(from, to, area);
    VITRINE_FOR_ISA(isa, combineSamples)(from, to, area, mode);
}

}  // namespace vitrine::raster
