#include "raster/renderer.h"

#include "raster/base/workers.h"
#include "raster/compute.h"
#include "raster/geometry/draw_geometry.h"
#include "raster/tiles/pass_images.h"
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
          workers_(options.threads),
          geometry_(allocator_, options.isa, options.shaderTimeLimit, workers_, bins_) {}

    void destroy() { allocator_.destroy(this); }

    void beginPass(const Pass& pass) {
        pass_ = pass;
        firstRound_ = true;
        result_ = VK_SUCCESS;
        usesSpanKernels_ = options_.fixedFunction && suitsSpanKernels(pass_);
        hasOneColour_ = std::none_of(pass_.colours + 1, std::end(pass_.colours),
                                     [](const Attachment& colour) { return colour.pixmap.data; });
        images_.begin(pass_);
        forgetDraws();
        emptyBins();
    }

    void draw(const DrawState& state, const DrawRange& range) {
        if (range.count == 0 || range.instanceCount == 0) return;
        if (isOverBudget() || (followsChain_ && dependsOnEarlierPass(state))) flush();
        if (result_ != VK_SUCCESS) return;
        const Draw* draw = record(state);
        if (!check(draw)) return;
        const bool rasterizes = !state.raster.discard && !draw->scissor.empty();
        if (!rasterizes && !state.statistics && !state.vertexShader->interface().hasSideEffects) return;
        if (draw->shader) workspaceSize_ = std::max(workspaceSize_, draw->shader->workspaceSize());

        hasSideEffects_ |= draw->mustRun;

        result_ = geometry_.begin(state, range, *draw);
        while (result_ == VK_SUCCESS && !geometry_.isDone()) {
            result_ = geometry_.advance();
            if (bins_.arena().used() > kBinBudget) drawRound(false);
        }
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

    void chainPass() {
        if (hasSideEffects_) return flush();
        followsChain_ = true;
    }

    VkResult endPass() {
        drawRound(true);
        images_.end(result_ == VK_SUCCESS);
        return result_;
    }

    VkResult dispatch(const Program& program, const Resources& resources, const uint32_t (&firstGroup)[3],
                      const uint32_t (&groupCount)[3]) {
        threadMemory_.reset();
        return runWorkgroups({program, resources, firstGroup, groupCount, options_.shaderTimeLimit}, workers_,
                             threadMemory_);
    }

    void countWork(WorkCounters* counters) { work_ = counters; }

    RenderStatistics statistics() const {
        RenderStatistics totals = statistics_;
        totals.rectangles = geometry_.rectangles();
        return totals;
    }

private:
    bool check(bool allocated) {
        if (!allocated) result_ = VK_ERROR_OUT_OF_HOST_MEMORY;
        return allocated;
    }

    // Whether a draw could tell that the passes before it in a chain have not been drawn yet.
    bool dependsOnEarlierPass(const DrawState& state) const {
        for (const Program* shader : {state.vertexShader, state.fragmentShader}) {
            if (!shader) continue;
            if (shader->interface().hasSideEffects) return true;
            for (const ImageContents* attachment : images_.contents()) {
                if (shader->mayRead(state.resources, *attachment)) return true;
            }
        }
        return false;
    }

    // Null when memory runs out.
    const Draw* record(const DrawState& state) {
        Draw* draw = recordDraw(pass_, state, draws_);
        if (!draw) return nullptr;
        // Programs that do not batch bind the same state over and over.
        if (previous_ && draw->signature == previousSignature_ && draw->shader == previous_->shader) return previous_;
        previousSignature_ = draw->signature;
        previous_ = nullptr;
        if (!draw->isSigned && !draw->mustRun) statistics_.slowPaths |= bitOf(SlowPath::UnknownInputs);

        draw->shadesRows = options_.rowShading && RowShader::suits(pass_, *draw);
        draw->joinsRectangles = draw->shadesRows || (usesSpanKernels_ && hasOneColour_);
        shadesRows_ |= draw->shadesRows;
        if (options_.fixedFunction && draw->shader && draw->shader->fixedFunction() && !addFixedState(state, *draw))
            return nullptr;
        return previous_ = draw;
    }

    // False when memory runs out.
    bool addFixedState(const DrawState& state, Draw& draw) {
        // The edges of an outline take their flat varyings from another vertex, whose tint they do not have.
        if (draw.hasFlatVaryings && state.raster.polygonMode != VK_POLYGON_MODE_FILL) return true;
        draw.slowPath = SlowPath::Attachments;
        if (!usesSpanKernels_) return true;
        FixedState* fixed = draws_.copy(FixedState{});
        if (!fixed) return false;
        draw.slowPath = lowerToFixedState(pass_, draw, options_.textureClasses, *fixed);
        if (draw.slowPath != SlowPath::None) return true;
        draw.fixed = fixed;
        draw.joinsRectangles = true;

        const Texture* texture = fixed->texture.view;
        if (!options_.textureAreas || !draw.isSigned || !texture || !texture->contents->hasAreasOf(texture->levels[0]))
            return true;
        leaveOutTextureVersions(pass_, state, draw);
        draw.textureChanges = draws_.copy(texture->contents->areas());
        return draw.textureChanges != nullptr;
    }

    bool isOverBudget() { return draws_.used() + bins_.arena().used() > kBinBudget; }

    void forgetDraws() {
        draws_.reset();
        workspaceSize_ = 0;
        previous_ = nullptr;
        shadesRows_ = hasSideEffects_ = followsChain_ = false;
    }

    void emptyBins() {
        check(bins_.begin(Rect::of(pass_.area), options_.opaqueCover && usesSpanKernels_ && hasOneColour_));
    }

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
        if (work_) {
            work_->counts[WorkCounters::TilesDrawn] += counts.drawn;
            work_->counts[WorkCounters::TilesSkipped] += counts.skipped;
        }
        paintRuns(plan, std::min<uint32_t>(counts.drawn / kTilesPerThread + 1, runs_.size()));
        firstRound_ = false;
        if (!last) emptyBins();
    }

    void paintRuns(const TilePlan& plan, uint32_t usefulThreads) {
        // Every thread gets its memory each time, so that a busier frame does not allocate.
        TilePainter* storage[kMaxThreads];
        const std::span painters(storage, workers_.threads());
        threadMemory_.reset();
        const PainterOptions options{.isa = options_.isa,
                                     .timeLimit = options_.shaderTimeLimit,
                                     .workspaceSize = workspaceSize_,
                                     .shadesRows = shadesRows_,
                                     .rowShader = {options_.rowSampling, options_.intervalBounds},
                                     .testsRuns = options_.fixedFunction,
                                     .keepsCells = options_.depthStencilCells,
                                     .compressesSamples = options_.sampleCompression,
                                     .countsWork = work_ != nullptr};
        for (TilePainter*& painter : painters) {
            painter = TilePainter::create(threadMemory_, options, plan, bins_);
            if (!check(painter)) return;
        }
        std::atomic<size_t> next{0};
        workers_.share(usefulThreads, [&](uint32_t thread) {
            for (size_t run = next++; run < runs_.size(); run = next++) painters[thread]->paint(runs_[run]);
        });
        for (TilePainter* painter : painters) {
            PrimitivePainter& primitives = painter->primitives();
            const PaintCounts& counts = primitives.counts();
            statistics_.fixedPrimitives += counts.fixedPrimitives;
            statistics_.stagedPrimitives += counts.stagedPrimitives;
            statistics_.rowPrimitives += counts.rowPrimitives;
            statistics_.rowLanes += primitives.rowLanes();
            statistics_.slowPaths |= counts.slowPaths & ~bitOf(SlowPath::None);
            for (int i = 0; work_ && i < WorkCounters::Count; ++i) work_->counts[i] += painter->work().counts[i];
            if (primitives.timedOut()) result_ = VK_ERROR_DEVICE_LOST;
        }
    }

    Allocator allocator_;
    RendererOptions options_;
    RenderStatistics statistics_;
    WorkCounters* work_ = nullptr;
    Arena draws_, threadMemory_;
    Bins bins_;
    Vector<TileRun> runs_;
    Workers workers_;
    DrawGeometry geometry_;

    // Of the pass under way.
    Pass pass_;
    PassImages images_;
    bool usesSpanKernels_ = false, hasOneColour_ = false;
    bool firstRound_ = true;
    VkResult result_ = VK_SUCCESS;

    // Of the draws that are in the bins.
    size_t workspaceSize_ = 0;  // the most that one needs
    bool shadesRows_ = false, hasSideEffects_ = false;
    bool followsChain_ = false;  // some are of an earlier pass
    const Draw* previous_ = nullptr;
    uint64_t previousSignature_ = 0;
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
void Renderer::chainPass() { tiled(this).chainPass(); }
VkResult Renderer::endPass() { return tiled(this).endPass(); }

VkResult Renderer::dispatch(const Program& program, const Resources& resources, const uint32_t (&firstGroup)[3],
                            const uint32_t (&groupCount)[3]) {
    return tiled(this).dispatch(program, resources, firstGroup, groupCount);
}

void Renderer::countWork(WorkCounters* counters) { tiled(this).countWork(counters); }

RenderStatistics Renderer::statistics() const { return static_cast<const TiledRenderer*>(this)->statistics(); }

}  // namespace vitrine::raster
