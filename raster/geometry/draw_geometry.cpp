#include "raster/geometry/draw_geometry.h"

#include "raster/fixed/fixed_state.h"

namespace vitrine::raster {

bool DrawGeometry::Cursor::next(CornerList& corners, uint32_t& instance) {
    // An instance without a whole primitive means that all the others lack one too.
    const bool isFirstOfInstance = assembler.isAtStart();
    const bool found = instancesLeft && assembler.next(corners);
    instance = nextInstance;
    if (!found && isFirstOfInstance) instancesLeft = 0;
    if (instancesLeft && (!found || assembler.isAtEnd())) {
        assembler.restart();
        ++nextInstance;
        --instancesLeft;
    }
    return found;
}

DrawGeometry::DrawGeometry(const Allocator& allocator, Isa isa, uint64_t timeLimit, Workers& workers, Bins& bins)
    : allocator_(allocator),
      isa_(isa),
      timeLimit_(timeLimit),
      workers_(workers),
      bins_(bins),
      own_(allocator, isa, timeLimit) {}

DrawGeometry::~DrawGeometry() {
    for (Workspace* workspace : others_) allocator_.destroy(workspace);
}

VkResult DrawGeometry::beginStage(Workspace& workspace) {
    const FixedState* fixed = draw_->fixed;
    return workspace.stage.begin(*state_, fixed ? &fixed->tint : nullptr,
                                 fixed && fixed->texture.base.data ? &fixed->texture.coordinates : nullptr);
}

VkResult DrawGeometry::begin(const DrawState& state, const DrawRange& range, const Draw& draw) {
    state_ = &state;
    draw_ = &draw;
    cursor_ = {Assembler(state, range), range.firstInstance, range.instanceCount};
    if (state.statistics)
        state.statistics->add(PipelineStatistics::Vertices, uint64_t(range.count) * range.instanceCount);
    // A shared list has room for one primitive a triangle, and is shaded again if it needs clipping.
    isShared_ = range.count > CornerList::kCapacity && workers_.threads() > 1 &&
                cornersPerPrimitive(state.raster.topology) == 3 && state.raster.polygonMode == VK_POLYGON_MODE_FILL &&
                !state.vertexShader->interface().hasSideEffects && !state.statistics;
    for (Workspace*& other : std::span(others_, isShared_ ? workers_.threads() - 1 : 0)) {
        if (!other) other = allocator_.create<Workspace>(allocator_, isa_, timeLimit_);
        if (!other || beginStage(*other) != VK_SUCCESS) return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    return beginStage(own_);
}

VkResult DrawGeometry::advance() { return isShared_ ? binSharedLists() : binNext(cursor_); }

VkResult DrawGeometry::binNext(Cursor& cursor) {
    uint32_t instance = 0;
    if (!cursor.next(own_.corners, instance)) return VK_SUCCESS;
    const Projection& projection = own_.stage.projection();
    if (!own_.vertices.allocate(bins_.arena(), projection, own_.stage.vertexCount(own_.corners)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (state_->statistics) countList();
    if (!own_.stage.shade(own_.corners, instance, own_.vertices)) return VK_ERROR_DEVICE_LOST;
    // It has then run for the vertex shader's side effects alone.
    if (state_->raster.discard || draw_->scissor.empty()) return VK_SUCCESS;
    PrimitiveBuilder builder(isa_, state_->raster, projection, *draw_, own_.vertices, bins_);
    const bool built = builder.build(own_.corners);
    rectangles_ += builder.rectangles();
    return built ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

// Nearly all clipping is done by the scissor, so every primitive counts as having passed it ("Pipeline Statistics
// Queries").
[[gnu::cold]] void DrawGeometry::countList() const {
    PipelineStatistics& statistics = *state_->statistics;
    const uint32_t primitives = own_.corners.count / cornersPerPrimitive(state_->raster.topology);
    statistics.add(PipelineStatistics::VertexShaders, own_.stage.vertexCount(own_.corners));
    statistics.add(PipelineStatistics::Primitives, primitives);
    if (state_->raster.discard) return;
    statistics.add(PipelineStatistics::ClippingInputs, primitives);
    statistics.add(PipelineStatistics::ClippingOutputs, primitives);
}

VkResult DrawGeometry::binSharedLists() {
    listCount_ = 0;
    sharedResult_ = VK_SUCCESS;
    workers_.share(workers_.threads(),
                   [&](uint32_t thread) { buildSharedLists(thread ? *others_[thread - 1] : own_); });
    for (SharedList& list : std::span(lists_, listCount_)) {
        if (sharedResult_ != VK_SUCCESS) break;
        if (list.primitives.needsClipping) {
            sharedResult_ = binNext(list.start);
            continue;
        }
        rectangles_ += list.rectangles;
        for (uint32_t i = 0; i < list.primitives.count; ++i)
            bins_.add(list.primitives.primitives[i], list.primitives.digests[i]);
    }
    return bins_.outOfMemory() ? VK_ERROR_OUT_OF_HOST_MEMORY : sharedResult_;
}

void DrawGeometry::buildSharedLists(Workspace& workspace) {
    const Projection& projection = workspace.stage.projection();
    const Lock lock(mutex_);
    while (sharedResult_ == VK_SUCCESS && listCount_ < kMaxSharedLists && !cursor_.isDone()) {
        const Cursor start = cursor_;
        uint32_t instance = 0;
        if (!cursor_.next(workspace.corners, instance)) continue;
        Arena& arena = bins_.arena();
        const uint32_t triangles = workspace.corners.count / 3;
        SharedList& list =
            lists_[listCount_++] = {start, {arena.array<Primitive>(triangles), arena.array<uint64_t>(triangles)}};
        if (!list.primitives.primitives || !list.primitives.digests ||
            !workspace.vertices.allocate(arena, projection, workspace.stage.vertexCount(workspace.corners))) {
            sharedResult_ = VK_ERROR_OUT_OF_HOST_MEMORY;
            return;
        }

        mutex_.unlock();
        // A copy keeps the count that grows off the cache line of the next thread's list.
        PrimitiveList built = list.primitives;
        PrimitiveBuilder builder(isa_, state_->raster, projection, *draw_, workspace.vertices, bins_, &built);
        const bool shaded =
            workspace.stage.shade(workspace.corners, instance, workspace.vertices) && builder.build(workspace.corners);
        mutex_.lock();
        list.primitives = built;
        list.rectangles = builder.rectangles();
        if (!shaded) sharedResult_ = VK_ERROR_DEVICE_LOST;
    }
}

}  // namespace vitrine::raster
