#include "raster/tiles/depth_stencil_tile.h"

#include "raster/base/assert.h"
#include "raster/base/four.h"

namespace vitrine::raster {
namespace {

// Rows of attachments are padded to this many texels, and so pixels are tested this many at a time.
constexpr int32_t kGroup = 8;

using GroupBytes = uint8_t __attribute__((vector_size(kGroup)));
using FourHalves = uint16_t __attribute__((vector_size(8)));

template <class Vector>
Vector loadVector(const uint8_t* from) {
    Vector value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

// Which pixels pass, of the groups that hold `wanted`. passes(column) gives a bit for each pixel of one group.
template <class Passes>
RowBits scanRow(RowBits wanted, Passes passes) {
    uint64_t words[2]{};
    for (int32_t column = wanted.first() & -kGroup, end = wanted.end(); column < end; column += kGroup) {
        words[column / 64] |= uint64_t(passes(column)) << column % 64;
    }
    return wanted & RowBits{words[0], words[1]};
}

RowBits scanStencil(const StencilRule rule, const uint8_t* row, RowBits wanted) {
    return scanRow(wanted, [&](int32_t column) {
        // Each byte keeps its own bit, and the multiplication adds the bytes up in the top one.
        const auto passed = __builtin_bit_cast(uint64_t, rule.passes(loadVector<GroupBytes>(row + column)));
        return (passed & 0x8040201008040201) * 0x0101010101010101 >> 56;
    });
}

template <uint32_t Bytes>
RowBits scanDepth(const DepthComparison test, uint32_t depth, const uint8_t* row, RowBits wanted) {
    const auto passesAt = [&](int32_t column) {
        const uint8_t* from = row + Bytes * column;
        return Four(test.passes(
            depth, Bytes == 2 ? __builtin_convertvector(loadVector<FourHalves>(from), Four) : loadFour(from)));
    };
    return scanRow(wanted, [&](int32_t column) {
        const Four bits = (passesAt(column) & Four{1, 2, 4, 8}) | (passesAt(column + 4) & Four{16, 32, 64, 128});
        const auto pairs = __builtin_bit_cast(
            uint64_t, __builtin_shufflevector(bits, bits, 0, 1) | __builtin_shufflevector(bits, bits, 2, 3));
        return uint32_t(pairs | pairs >> 32);
    });
}

void updateStencil(const StencilRule rule, StencilRule::Outcome outcome, uint8_t* row, RowBits columns) {
    if (!rule.writes(outcome)) return;
    for (int32_t left, right; columns;) {
        columns.takeRun(left, right);
        for (; left + kGroup <= right; left += kGroup) {
            const GroupBytes values = rule.updated(loadVector<GroupBytes>(row + left), outcome);
            std::memcpy(row + left, &values, kGroup);
        }
        for (; left < right; ++left) row[left] = rule.updated(row[left], outcome);
    }
}

}  // namespace

FragmentTests::FragmentTests(const Primitive& primitive, bool testsDepth) {
    const Draw& draw = *primitive.draw;
    if (draw.depthStencil.stencilTest) stencil = draw.stencil + primitive.frontFacing;
    if (!testsDepth || !draw.depth.tests) return;
    VITRINE_ASSERT(hasOneDepth(primitive));
    depthTest = &draw.depth;
    const float biased = primitive.corners[0]->depth + primitive.depthBias;
    depth = draw.depth.encode(biased > draw.nearestDepth ? std::min(biased, draw.farthestDepth) : draw.nearestDepth);
}

void DepthStencilTile::begin(const Rect& pixels) {
    pixels_ = pixels;
    inCells_ = 0;
}

void DepthStencilTile::clear(VkImageAspectFlags aspects, const Rect& area, uint32_t depth, uint32_t stencil) {
    if (!inCells_) {
        cells_[0] = {pixels_, 0, 0};
        count_ = 1;
    }
    if (keepsCells_ && area == pixels_) inCells_ |= aspects;
    if (area != pixels_) {
        size_t touched = 0;
        for (size_t i = 0; i < count_; ++i) touched += !cells_[i].area.clippedTo(area).empty();
        if (count_ + 4 * touched > kMaxCells) moveToPixmaps(aspects);
    }
    if (aspects & ~inCells_ & VK_IMAGE_ASPECT_DEPTH_BIT) fill(depth_, area, {{depth}});
    if (aspects & ~inCells_ & VK_IMAGE_ASPECT_STENCIL_BIT) fill(stencil_, area, {{stencil}});
    aspects &= inCells_;
    for (size_t i = count_; aspects && i--;) {
        const Cell& old = cells_[i];
        const Cell cleared{old.area.clippedTo(area), aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? depth : old.depth,
                           uint8_t(aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? stencil : old.stencil)};
        if (!cleared.area.empty()) split(i, cleared);
    }
}

void DepthStencilTile::writeCells(VkImageAspectFlags aspects) {
    for (const Cell& cell : std::span(cells_, count_)) {
        if (aspects & VK_IMAGE_ASPECT_DEPTH_BIT) fill(depth_, cell.area, {{cell.depth}});
        if (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) fill(stencil_, cell.area, {{cell.stencil}});
    }
    inCells_ &= ~aspects;
}

void DepthStencilTile::split(size_t index, const Cell& changed) {
    const Cell old = std::exchange(cells_[index], changed);
    Rect parts[4];
    old.area.splitAround(changed.area, parts);
    for (const Rect& part : parts) {
        if (part.empty()) continue;
        VITRINE_ASSERT(count_ < kMaxCells);
        cells_[count_++] = {part, old.depth, old.stencil};
    }
}

bool DepthStencilTile::testCells(const FragmentTests& tests, const Rect& piece, bool fills, Rects& passed) {
    if (!hasCells(tests.aspects())) return false;
    struct Change {
        size_t index;
        Cell cell;
    };
    union Changes {
        Changes() {}  // NOLINT(modernize-use-equals-default): most primitives change none
        Change list[kMaxCells];
    } changes;
    size_t changeCount = 0;
    bool allPass = true;
    for (size_t i = 0; i < count_; ++i) {
        const Cell& old = cells_[i];
        Cell cell{old.area.clippedTo(piece), old.depth, old.stencil};
        if (cell.area.empty()) continue;
        const StencilRule::Outcome outcome = tests.stencil && !tests.stencil->passes(old.stencil) ? StencilRule::Fails
                                             : tests.depthTest && !tests.depthTest->passes(tests.depth, old.depth)
                                                 ? StencilRule::FailsDepth
                                                 : StencilRule::Passes;
        if (tests.stencil && tests.stencil->writes(outcome))
            cell.stencil = tests.stencil->updated(old.stencil, outcome);
        if (outcome == StencilRule::Passes) {
            passed.rects[passed.count++] = cell.area;
            if (tests.depthTest && tests.depthTest->writes) cell.depth = tests.depth;
        } else {
            allPass = false;
        }
        if (cell.depth != old.depth || cell.stencil != old.stencil) changes.list[changeCount++] = {i, cell};
    }
    if (changeCount && (!fills || count_ + 4 * changeCount > kMaxCells)) return false;
    for (const Change& change : std::span(changes.list, changeCount)) split(change.index, change.cell);
    if (allPass) {
        passed.rects[0] = piece;
        passed.count = 1;
    }
    return true;
}

void DepthStencilTile::testPixels(const FragmentTests& tests, uint32_t sample, PixelMask& mask) {
    moveToPixmaps(tests.aspects());
    for (int32_t y = mask.top(); y < mask.bottom(); ++y) {
        const RowBits covered = mask.row(y);
        if (!covered) continue;
        uint8_t* const stencils = tests.stencil ? stencil_.texel(mask.tileLeft(), y, 0, sample) : nullptr;
        const RowBits passedStencil = tests.stencil ? scanStencil(*tests.stencil, stencils, covered) : covered;
        RowBits& passed = mask.row(y) = passedStencil;
        if (tests.depthTest && passed) {
            const uint8_t* depths = depth_.texel(mask.tileLeft(), y, 0, sample);
            passed =
                (depth_.texelBytes == 2 ? scanDepth<2> : scanDepth<4>)(*tests.depthTest, tests.depth, depths, passed);
        }
        if (!tests.stencil || !tests.stencil->writes()) continue;
        updateStencil(*tests.stencil, StencilRule::Fails, stencils, covered & ~passedStencil);
        updateStencil(*tests.stencil, StencilRule::FailsDepth, stencils, passedStencil & ~passed);
        updateStencil(*tests.stencil, StencilRule::Passes, stencils, passed);
    }
    if (!tests.depthTest || !tests.depthTest->writes) return;
    PixelMask written = mask;
    written.takeRects(
        [&, plane = depth_.samplePlane(sample)](const Rect& area) { fill(plane, area, {{tests.depth}}); });
}

}  // namespace vitrine::raster
