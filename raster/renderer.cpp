#include "raster/renderer.h"

#include "raster/base/workers.h"
#include "raster/compute.h"
#include "raster/geometry/primitive_builder.h"
#include "raster/tiles/tile_choice.h"

namespace vitrine::raster {
namespace {

// Past this many bytes of draws and primitives, the bins are drawn and emptied before the pass goes on.
constexpr size_t kBinBudget = size_t(8) << 20;
// Less than this is done sooner than a sleeping thread wakes.
constexpr uint32_t kTilesPerThread = 8;

// Renderer's one implementation; its header is spared all that this includes.
class TiledRenderer final : public Renderer {
public:
    TiledRenderer(const Allocator& allocator, const RendererOptions& options)
        : allocator_(allocator),
          options_(options),
          draws_(allocator_),
          threadMemory_(allocator_, size_t(64) * 1024),
          bins_(allocator_),
          runs_(allocator_),
          vertexStage_(allocator_, options.isa, options.shaderTimeLimit),
          workers_(options.threads) {}

    void destroy() { allocator_.destroy(this); }

    void beginPass(const Pass& pass) {
        pass_ = pass;
        firstRound_ = true;
        result_ = VK_SUCCESS;
        usesSpanKernels_ = options_.fixedFunction && suitsSpanKernels(pass_);
        // Sampling the target within the pass must not rely on what was known of it before.
        for (Attachment& colour : pass_.colours) {
            if (colour.contents) colour.signatures = colour.contents->beginRendering();
        }
        forgetDraws();
        emptyBins();
    }

    void draw(const DrawState& state, const DrawRange& range) {
        if (range.count == 0 || range.instanceCount == 0) return;
        if (isOverBudget()) flush();
        if (result_ != VK_SUCCESS) return;
        const Draw* draw = record(state);
        if (!check(draw)) return;
        const bool rasterizes = !state.raster.discard && !draw->scissor.empty();
        if (!rasterizes && !state.vertexShader->interface().hasSideEffects) return;
        if (draw->shader) workspaceSize_ = std::max(workspaceSize_, draw->shader->workspaceSize());

        const FixedState* fixed = draw->fixed;
        result_ = vertexStage_.begin(state, fixed ? &fixed->tint : nullptr,
                                     fixed && fixed->texture.data ? &fixed->texture.coordinates : nullptr);
        PrimitiveBuilder builder(options_.isa, state.raster, vertexStage_.projection(), *draw, vertices_, bins_);
        for (uint32_t instance = 0; instance < range.instanceCount && result_ == VK_SUCCESS; ++instance) {
            for (Assembler assembler(state, range); result_ == VK_SUCCESS && assembler.next(corners_);) {
                result_ = vertexStage_.shade(corners_, range.firstInstance + instance, bins_.arena(), vertices_);
                if (result_ == VK_SUCCESS && rasterizes) check(builder.build(corners_));
                if (bins_.arena().used() > kBinBudget) drawRound(false);
            }
        }
        statistics_.rectangles += builder.rectangles();
    }

    void clear(const VkClearAttachment& attachment, const VkRect2D& area) {
        if (isOverBudget()) flush();
        if (result_ != VK_SUCCESS) return;
        const Draw* draw = recordClear(pass_, attachment, area, draws_);
        Primitive* primitive = bins_.newPrimitive();
        if (!check(draw && primitive) || draw->scissor.empty()) return;
        *primitive = {.draw = draw, .bounds = draw->scissor, .shape = Shape::Clear};
        bins_.add(*primitive, 0);
        check(!bins_.outOfMemory());
    }

    void flush() {
        drawRound(false);
        forgetDraws();
    }

    VkResult endPass() {
        drawRound(true);
        for (const Attachment& colour : pass_.colours) {
            if (!colour.contents) continue;
            if (result_ != VK_SUCCESS) colour.contents->changed();
            colour.contents->endRendering();
        }
        return result_;
    }

    VkResult dispatch(const Program& program, const Resources& resources, const uint32_t (&firstGroup)[3],
                      const uint32_t (&groupCount)[3]) {
        threadMemory_.reset();
        return runWorkgroups({program, resources, firstGroup, groupCount, options_.shaderTimeLimit}, workers_,
                             threadMemory_);
    }

    RenderStatistics statistics() const { return statistics_; }

private:
    bool check(bool allocated) {
        if (!allocated) result_ = VK_ERROR_OUT_OF_HOST_MEMORY;
        return allocated;
    }

    // Null when memory runs out.
    const Draw* record(const DrawState& state) {
        Draw* draw = recordDraw(pass_, state, draws_);
        if (!draw) return nullptr;
        draw->shadesRows = options_.rowShading && draw->samples == 1 && RowShader::suits(pass_, *draw);
        draw->joinsRectangles = draw->shadesRows;
        shadesRows_ |= draw->shadesRows;
        if (!usesSpanKernels_) return draw;
        draw->joinsRectangles = true;
        if (!draw->shader || !draw->shader->fixedFunction()) return draw;
        FixedState* fixed = draws_.copy(FixedState{});
        if (!fixed) return nullptr;
        if (lowerToFixedState(pass_, *draw, options_.textureClasses, *fixed)) draw->fixed = fixed;
        return draw;
    }

    bool isOverBudget() { return draws_.used() + bins_.arena().used() > kBinBudget; }

    void forgetDraws() {
        draws_.reset();
        workspaceSize_ = 0;
        shadesRows_ = false;
    }

    void emptyBins() { check(bins_.begin(Rect::of(pass_.area), options_.opaqueCover && usesSpanKernels_)); }

    void drawRound(bool last) {
        if (result_ != VK_SUCCESS) return;
        const TilePlan plan(pass_, firstRound_, last);
        // Between rounds the picture lies in `pixmap`, which need not be what the signatures speak of.
        const bool skips = options_.tileSkip && firstRound_ && last;
        TileCounts counts;
        if (!check(chooseTiles(plan, bins_, skips, runs_, counts))) return;
        statistics_.tilesDrawn += counts.drawn;
        statistics_.tilesSkipped += counts.skipped;
        statistics_.tilesCovered += counts.covered;
        paintRuns(plan, std::min<uint32_t>(counts.drawn / kTilesPerThread + 1, runs_.size()));
        firstRound_ = false;
        if (!last) emptyBins();
    }

    void paintRuns(const TilePlan& plan, uint32_t usefulThreads) {
        // Every thread gets its memory each time, so that a busier frame does not allocate.
        TilePainter* storage[kMaxThreads];
        const std::span painters(storage, workers_.threads());
        threadMemory_.reset();
        for (TilePainter*& painter : painters) {
            painter =
                TilePainter::create(threadMemory_, options_.isa, options_.shaderTimeLimit, plan, bins_, workspaceSize_);
            if (!check(painter)) return;
            const RowShaderOptions rowOptions{options_.rowSampling, options_.intervalBounds};
            if (shadesRows_ && !check(painter->allowRowShading(threadMemory_, rowOptions))) return;
        }
        std::atomic<size_t> next{0};
        workers_.share(usefulThreads, [&](uint32_t thread) {
            for (size_t run = next++; run < runs_.size(); run = next++) painters[thread]->paint(runs_[run]);
        });
        for (const TilePainter* painter : painters) {
            statistics_.fixedPrimitives += painter->fixedPrimitives();
            statistics_.stagedPrimitives += painter->stagedPrimitives();
            statistics_.rowPrimitives += painter->rowPrimitives();
            statistics_.rowLanes += painter->rowLanes();
            if (painter->timedOut()) result_ = VK_ERROR_DEVICE_LOST;
        }
    }

    Allocator allocator_;
    RendererOptions options_;
    RenderStatistics statistics_;
    Arena draws_, threadMemory_;
    Bins bins_;
    Vector<TileRun> runs_;
    VertexStage vertexStage_;
    Workers workers_;

    // Of the pass under way.
    Pass pass_;
    bool usesSpanKernels_ = false;
    bool firstRound_ = true;
    VkResult result_ = VK_SUCCESS;
    // The most that a binned draw needs.
    size_t workspaceSize_ = 0;
    bool shadesRows_ = false;

    CornerList corners_;
    ShadedVertices vertices_;
};

TiledRenderer& tiled(Renderer* renderer) { return *static_cast<TiledRenderer*>(renderer); }

}  // namespace

Renderer* Renderer::create(const Allocator& allocator, const RendererOptions& options) {
    return allocator.create<TiledRenderer>(allocator, options);
}

void Renderer::destroy() { tiled(this).destroy(); }
void Renderer::beginPass(const Pass& pass) { tiled(this).beginPass(pass); }
void Renderer::draw(const DrawState& state, const DrawRange& range) { tiled(this).draw(state, range); }
void Renderer::clear(const VkClearAttachment& attachment, const VkRect2D& area) { tiled(this).clear(attachment, area); }
void Renderer::flush() { tiled(this).flush(); }
VkResult Renderer::endPass() { return tiled(this).endPass(); }

VkResult Renderer::dispatch(const Program& program, const Resources& resources, const uint32_t (&firstGroup)[3],
                            const uint32_t (&groupCount)[3]) {
    return tiled(this).dispatch(program, resources, firstGroup, groupCount);
}

RenderStatistics Renderer::statistics() const { return static_cast<const TiledRenderer*>(this)->statistics(); }

}  // namespace vitrine::raster
