// Decides which pixels of an area to shade, and runs the row program on them.
//
// Where the program can be bounded (intervals.h), the area is cut into coarse cells, and those that change in both
// directions into fine ones. Of a cell that changes along one axis only one row or column is shaded, and of a constant
// one only one pixel. The rest are copies, which are exactly what shading them would have given.
#include <algorithm>
#include <cstring>
#include <utility>

#include "raster/base/assert.h"
#include "raster/base/tile_grid.h"
#include "raster/fragment/byte_planes.h"
#include "raster/fragment/row_output.h"
#include "raster/shader/specialize/intervals.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

using shader::kAbsent;

constexpr int32_t kCoarseCell = 32, kFineCell = 8;
constexpr int32_t kMaxCoarseCells = (kTileWidth / kCoarseCell) * (kTileHeight / kCoarseCell);
constexpr int32_t kMaxFineCells = (kTileWidth / kFineCell) * (kTileHeight / kFineCell);
// Bounding a stage once costs about as much as running it on fifty pixels.
constexpr int32_t kPixelsWorthBounding = 256;
// Of the blocks of a triangle, which waste lanes along its edges.
constexpr int32_t kTriangleRows = 8;

struct Cell {
    // In place of axes: nothing of it is drawn.
    static constexpr uint32_t kInvisible = 4;

    Rect area;
    uint32_t axes;
};

class AreaShader {
public:
    AreaShader(RowJob& job, const Spans* spans) : job_(job), program_(*job.program), spans_(spans) {}

    void shadeAll(const Rect& area) {
        // Quads lie at even pixels, whatever the area.
        const int32_t odd = program_.needsQuads;
        const int32_t widest = std::min(alignUp(area.width() + 2 * odd, kLanes), RowBlock::kMaxWidth);
        const int32_t rows =
            std::min(int32_t(program_.maxLanes) / widest, spans_ ? kTriangleRows : RowBlock::kMaxHeight) & ~odd;
        for (int32_t top = area.top & ~odd; top < area.bottom; top += rows) {
            const Rect band =
                covered({area.left, std::max(top, area.top), area.right, std::min(top + rows, area.bottom)});
            for (int32_t left = band.left & ~odd; left < band.right; left += RowBlock::kMaxWidth) {
                const Rect visible{std::max(left, band.left), band.top,
                                   std::min(left + RowBlock::kMaxWidth, band.right), band.bottom};
                shadeBlock({left, top, (visible.right + odd) & ~odd, (visible.bottom + odd) & ~odd}, visible);
            }
        }
    }

    void shadeCells(const Rect& area) {
        Cell coarse[kMaxCoarseCells], fine[kMaxFineCells];
        const int32_t coarseCount = cut(area, kCoarseCell, coarse);
        classify(coarse, coarseCount);
        int32_t fineCount = 0;
        for (int32_t i = 0; i < coarseCount; ++i) {
            if (coarse[i].axes != kAlongBoth) continue;
            fineCount += cut(coarse[i].area, kFineCell, fine + fineCount);
            coarse[i].axes = Cell::kInvisible;
        }
        for (int32_t first = 0; first < fineCount; first += IntervalRegister::kMaxCells) {
            classify(fine + first, std::min<int32_t>(fineCount - first, IntervalRegister::kMaxCells));
        }
        addCells(coarse, coarseCount);
        addCells(fine, fineCount);
        finishCells();
    }

private:
    float* lanesOf(uint32_t offset) const { return reinterpret_cast<float*>(job_.workspace + offset); }

    // The columns of `area` that the spans reach in any of its rows.
    Rect covered(const Rect& area) const {
        if (!spans_) return area;
        int32_t left = area.right, right = area.left;
        for (int32_t y = area.top - spans_->top; y < area.bottom - spans_->top; ++y) {
            if (spans_->left[y] >= spans_->right[y]) continue;
            left = std::min(left, spans_->left[y]);
            right = std::max(right, spans_->right[y]);
        }
        const Rect reached = area.clippedTo({left, area.top, right, area.bottom});
        return reached.empty() ? Rect{} : reached;
    }

    // The pixels of `rows` rows from (left, top) on, each row `stride` lanes after the last.
    void fillCoordinates(int32_t left, int32_t top, int32_t rows, int32_t stride, int32_t firstLane) const {
        const F32 counting = toFloat(laneIndex());
        const auto fill = [&](uint32_t offset, F32 first, F32 alongRow, F32 perRow) {
            if (offset == kAbsent) return;
            float* row = lanesOf(offset) + firstLane;
            for (int32_t y = 0; y < rows; ++y, row += stride, first += perRow) {
                F32 values = first;
                for (float *to = row, *end = row + stride; to < end; to += kLanes, values += alongRow)
                    store(to, values);
            }
        };
        const F32 x = splat(float(left - job_.originX)), y = splat(float(top - job_.originY));
        // A column is filled as one row, in which y counts.
        const bool isColumn = stride == 1;
        if (isColumn) stride = std::exchange(rows, 1);
        fill(program_.x, isColumn ? x : x + counting, splat(isColumn ? 0.0F : kLanes), F32{});
        fill(program_.y, isColumn ? y + counting : y, splat(isColumn ? kLanes : 0.0F), splat(1.0F));
    }

    void shadeBlock(const Rect& shaded, const Rect& visible) {
        const RowBlock block{shaded.left - job_.originX,
                             shaded.top - job_.originY,
                             shaded.width(),
                             shaded.height(),
                             alignUp(shaded.width(), kLanes),
                             job_.scratch};
        const int32_t lanes = block.stride * block.height;
        if (program_.x != kAbsent || program_.y != kAbsent)
            fillCoordinates(shaded.left, shaded.top, block.height, block.stride, 0);
        program_.run(job_.workspace, lanes, &block);
        job_.shadedLanes += lanes;

        const Patch patch{visible, (visible.top - shaded.top) * block.stride + visible.left - shaded.left, block.stride,
                          true};
        const RowOutput& output = job_.output;
        if (output.takesBytes && !spans_ && program_.kept == kAbsent) {
            const bool replaces = output.blend.mode == BlendMode::Replace && output.blend.writtenBits == kWhite;
            if (replaces && visible.width() % kPlanePixels == 0) return replacePixels(job_, patch);
            if (blendWeights(job_, patch)) return;
        }
        pack(lanes);
        write(patch);
    }

    void pack(int32_t lanes) const {
        if (!job_.output.takesBytes) return;
        packPixels(job_, lanes);
        if (program_.kept == kAbsent || !ignoresZero(job_.output)) return;
        for (int32_t lane = 0; lane < lanes; lane += kLanes) {
            store(job_.pixels + lane, load<U32>(job_.pixels + lane) & load<U32>(lanesOf(program_.kept) + lane));
        }
    }

    void write(const Patch& patch) const {
        const auto writer = job_.output.takesBytes ? blendPixels : writeFloats;
        if (!spans_) return writer(job_, patch);
        // Rows that are covered alike go together.
        const auto coveredIn = [&](int32_t y) {
            return patch.area.clippedTo({spans_->left[y - spans_->top], y, spans_->right[y - spans_->top], y + 1});
        };
        for (int32_t y = patch.area.top; y < patch.area.bottom;) {
            Rect part = coveredIn(y);
            while (++y < patch.area.bottom && coveredIn(y).left == part.left && coveredIn(y).right == part.right)
                ++part.bottom;
            if (part.empty()) continue;
            const int32_t skipped =
                (part.top - patch.area.top) * patch.pitch + (patch.alongX ? part.left - patch.area.left : 0);
            writer(job_, {part, patch.firstLane + skipped, patch.pitch, patch.alongX});
        }
    }

    int32_t cut(const Rect& area, int32_t size, Cell* cells) const {
        Cell* next = cells;
        for (int32_t top = area.top; top < area.bottom; top += size) {
            const int32_t bottom = std::min(top + size, area.bottom);
            const Rect band = covered({area.left, top, area.right, bottom});
            for (int32_t left = band.left; left < band.right; left += size) {
                *next++ = {{left, top, std::min(left + size, band.right), bottom}, kAlongBoth};
            }
        }
        return int32_t(next - cells);
    }

    void classify(Cell* cells, int32_t count) const {
        if (count == 0) return;
        const int32_t lanes = alignUp(count, kLanes);
        const auto fill = [&](uint32_t offset, uint32_t axis, int32_t Rect::*first, int32_t Rect::*end,
                              int32_t origin) {
            if (offset == kAbsent) return;
            IntervalRegister& coordinate = IntervalRegister::at(job_.workspace, offset);
            for (int32_t i = 0; i < lanes; ++i) {
                const Rect& area = cells[std::min(i, count - 1)].area;
                coordinate.bounds[i] = float(area.*first - origin);
                coordinate.bounds[lanes + i] = float(area.*end - 1 - origin);
                coordinate.axes[i] = axis;
            }
        };
        fill(program_.x, kAlongX, &Rect::left, &Rect::right, job_.originX);
        fill(program_.y, kAlongY, &Rect::top, &Rect::bottom, job_.originY);
        boundCells(program_, job_.workspace, lanes);

        // Packing is monotonic in each channel, so bounds that give the same pixel leave room for no other.
        const bool takesBytes = job_.output.takesBytes;
        if (takesBytes) packPixels(job_, 2 * lanes);
        uint32_t axes[IntervalRegister::kMaxCells];
        for (int32_t i = 0; i < lanes; i += kLanes) {
            U32 all{};
            for (const uint32_t channel : program_.colour) {
                if (channel != kAbsent) all |= load<U32>(IntervalRegister::at(job_.workspace, channel).axes + i);
            }
            const U32 low = load<U32>(job_.pixels + i), high = load<U32>(job_.pixels + lanes + i);
            const I32 isKnown = all < IntervalRegister::kUnknown;
            if (takesBytes) all &= ~as<U32>(isKnown & (low == high));
            all &= kAlongBoth;
            if (takesBytes && job_.output.blend.mode == BlendMode::Over) {
                all |= as<U32>(isKnown & (((low | high) & kAlphaByte) == 0U)) & Cell::kInvisible;
            }
            if (program_.kept != kAbsent) {
                const IntervalRegister& kept = IntervalRegister::at(job_.workspace, program_.kept);
                all |= (load<U32>(kept.axes + i) & kAlongBoth) |
                       (as<U32>(load<U32>(kept.bounds + lanes + i) == 0U) & Cell::kInvisible);
            }
            store(axes + i, all);
        }
        for (int32_t i = 0; i < count; ++i) cells[i].axes = axes[i];
    }

    void addCells(const Cell* cells, int32_t count) {
        for (int32_t i = 0; i < count;) {
            Cell run = cells[i++];
            if (run.axes & Cell::kInvisible) continue;
            // Where every column is shaded anyway, neighbours may as well be one.
            for (; i < count && (run.axes & kAlongX) && cells[i].axes == run.axes && isBeside(run.area, cells[i].area);
                 ++i) {
                run.area.right = cells[i].area.right;
            }
            addCell(run);
        }
    }

    static bool isBeside(const Rect& left, const Rect& right) {
        return left.right == right.left && left.top == right.top && left.bottom == right.bottom;
    }

    void addCell(Cell cell) {
        const bool alongX = cell.axes & kAlongX, alongY = cell.axes & kAlongY;
        const int32_t stride = alongX ? cell.area.width() : 1;
        while (!cell.area.empty()) {
            const int32_t wanted = alongY ? cell.area.height() : 1;
            if (usedLanes_ + wanted * stride > int32_t(program_.maxLanes)) finishCells();
            const int32_t rows = std::min(wanted, int32_t(program_.maxLanes) / stride);
            Rect part = cell.area;
            if (alongY) part.bottom = part.top + rows;
            fillCoordinates(part.left, part.top, rows, stride, usedLanes_);
            patches_[patchCount_++] = {part, usedLanes_, alongY ? stride : 0, alongX};
            usedLanes_ += rows * stride;
            cell.area.top = part.bottom;
            if (patchCount_ == kMaxFineCells) finishCells();
        }
    }

    // Whether the second has the same colours a row as the first, and goes on from it.
    bool continues(const Patch& first, const Patch& second) const {
        if (first.alongX || second.alongX || first.pitch != second.pitch || !isBeside(first.area, second.area))
            return false;
        const uint32_t *left = job_.pixels + first.firstLane, *right = job_.pixels + second.firstLane;
        return first.pitch ? std::memcmp(left, right, 4 * size_t(first.area.height())) == 0 : *left == *right;
    }

    void finishCells() {
        if (!usedLanes_) return;
        program_.run(job_.workspace, usedLanes_, nullptr);
        job_.shadedLanes += usedLanes_;
        pack(usedLanes_);
        const bool mayJoin = job_.output.takesBytes && program_.kept == kAbsent;
        for (int32_t i = 0; i < patchCount_;) {
            Patch patch = patches_[i++];
            for (; mayJoin && i < patchCount_ && continues(patch, patches_[i]); ++i)
                patch.area.right = patches_[i].area.right;
            write(patch);
        }
        usedLanes_ = patchCount_ = 0;
    }

    RowJob& job_;
    const shader::RowProgram& program_;
    const Spans* spans_;
    // The cells whose lanes wait to be shaded.
    int32_t usedLanes_ = 0, patchCount_ = 0;
    union {
        Patch patches_[kMaxFineCells];
    };
};

}  // namespace

void shadeRows(RowJob& job, const Rect& area, const Spans* spans) {
    VITRINE_ASSERT(area.width() <= kTileWidth && area.height() <= kTileHeight);
    const Rect rows = spans ? area.clippedTo({area.left, spans->top, area.right, spans->bottom}) : area;
    if (rows.empty() || job.program->discardsAll || !job.output.writeMask) return;
    bool isWhole = true;
    for (int32_t y = rows.top; spans && isWhole && y < rows.bottom; ++y) {
        isWhole = spans->left[y - spans->top] <= rows.left && spans->right[y - spans->top] >= rows.right;
    }
    AreaShader shader(job, isWhole ? nullptr : spans);
    const bool isConstant = job.program->stages.empty();
    if (isConstant || (job.boundsCells && rows.area() >= kPixelsWorthBounding)) return shader.shadeCells(rows);
    shader.shadeAll(rows);
}

}  // namespace vitrine::raster::VITRINE_ISA
