#include "runtime/commands/executor.h"

#include <bit>

#include "raster/base/assert.h"
#include "runtime/commands/layer_pass.h"
#include "runtime/settings/renderer_options.h"
#include "runtime/sync/query.h"

namespace vitrine {
namespace {

constexpr uint32_t kNoLayer = UINT32_MAX;

// The first layer from `layer` on that the rendering has.
uint32_t layerFrom(const Rendering& rendering, uint32_t layer) {
    if (!rendering.viewMask) return layer < rendering.layerCount ? layer : kNoLayer;
    const uint32_t remaining = layer < 32 ? rendering.viewMask >> layer : 0;
    return remaining ? layer + uint32_t(std::countr_zero(remaining)) : kNoLayer;
}

}  // namespace

Executor::Executor(Device& device)
    : device_(device),
      isa_(chosenIsa(device.instance().settings())),
      joinsDraws_(!device.instance().settings().disabled(Shortcut::DrawBatches)) {
    state_.draw.resources.pushConstants = state_.graphicsConstants;
    state_.computeResources.pushConstants = state_.computeConstants;
}

bool Executor::initialise() {
    // The rasterizer grows its bins on the queue's thread, where the application's callbacks must not be called.
    renderer_ = raster::Renderer::create(Allocator(), rendererOptions(device_.instance().settings()));
    return renderer_ != nullptr;
}

Executor::~Executor() {
    if (renderer_) renderer_->destroy();
}

void Executor::submit(const CommandBuffer& primary) {
    VITRINE_ASSERT(!next_ && !rendering_);
    if (device_.lost()) return;
    execute(primary);
    // A device that is lost halfway leaves its pass open, and the application is then free to destroy what that uses.
    rendering_ = nullptr;
    if (openPass_) endPass();
}

void Executor::execute(const CommandBuffer& commands) {
    const Command* afterwards = std::exchange(next_, commands.first());
    while (next_ && !device_.lost()) {
        const Command& command = *std::exchange(next_, next_->next);
        if (command.reach == Reach::Memory && openPass_ && !rendering_) [[unlikely]]
            endPass();
        command.run(command, *this);
    }
    next_ = afterwards;
}

void Executor::beginRendering(const Rendering& rendering) {
    rendering_ = &rendering;
    if (openPass_ && continues(*openPass_, rendering)) return continuePass();
    if (openPass_) endPass();
    renderingStart_ = next_;
    const uint32_t first = rendering.viewMask ? layerFrom(rendering, 0) : 0;
    if (layerFrom(rendering, first + 1) != kNoLayer) stateAtRenderingStart_ = state_;
    beginLayer(first);
}

void Executor::endRendering() {
    if (!rendering_) return;
    batch_.flush(*renderer_);
    const uint32_t following = layerFrom(*rendering_, layer_ + 1);
    if (following == kNoLayer) {
        rendering_ = nullptr;
        if (endedQueries_ || device_.instance().settings().disabled(Shortcut::PassChains)) endPass();
        return publishQueries();
    }
    endPass();
    state_ = stateAtRenderingStart_;
    next_ = renderingStart_;
    beginLayer(following);
}

void Executor::beginLayer(uint32_t layer) {
    VITRINE_ASSERT(rendering_ && layer != kNoLayer);
    layer_ = state_.draw.resources.drawValues.viewIndex = layer;
    openPass_ = rendering_;
    renderer_->beginPass(beginLayerPass(*rendering_, layer));
    if (rendering_->readsAttachments) renderer().flush();
}

// A backdrop in one rendering and the rest in another then make one picture, whose unchanged tiles can be skipped.
void Executor::continuePass() {
    renderer().chainPass();
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        const RenderTarget& target = rendering_->targets[slot];
        if (!target.view || target.operations.keeps(1)) continue;
        // A pass of its own would have cleared contents that do not matter to zero.
        renderer().clear({aspectOfSlot(slot), slot, target.operations.clearedViews & 1 ? target.clear : VkClearValue{}},
                         rendering_->area);
    }
}

void Executor::endPass() {
    check(renderer().endPass());
    endLayerPass(*std::exchange(openPass_, nullptr), layer_);
    reportSlowPaths();
}

void Executor::reportSlowPaths() {
    for (uint32_t fresh = renderer_->statistics().slowPaths & ~reportedSlowPaths_; fresh; fresh &= fresh - 1) {
        const auto path = raster::SlowPath(std::countr_zero(fresh));
        reportedSlowPaths_ |= raster::bitOf(path);
        log(device_.instance(), Severity::Performance, "a draw is several times dearer than it might be: %s",
            raster::describe(path));
    }
}

void Executor::clear(const VkClearAttachment& attachment, const VkClearRect& rect) {
    if (!rendering_ || (!rendering_->viewMask && layer_ - rect.baseArrayLayer >= rect.layerCount)) return;
    VkClearAttachment present = attachment;
    present.aspectMask = 0;
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        const bool named = slot >= kDepthSlot || slot == attachment.colorAttachment;
        if (named && rendering_->targets[slot].view) present.aspectMask |= attachment.aspectMask & aspectOfSlot(slot);
    }
    if (present.aspectMask) renderer().clear(present, rect.rect);
}

void Executor::barrier() {
    if (rendering_) renderer().flush();
}

void Executor::dispatch(const uint32_t (&firstGroup)[3], const uint32_t (&groupCount)[3]) {
    if (raster::PipelineStatistics* statistics = state_.draw.statistics) {
        const uint64_t groups = uint64_t(groupCount[0]) * groupCount[1] * groupCount[2];
        statistics->add(raster::PipelineStatistics::ComputeShaders,
                        groups * state_.computeShader->interface().invocations);
    }
    check(renderer_->dispatch(*state_.computeShader, state_.computeResources, firstGroup, groupCount));
}

Query* Executor::queryOfThisView(Query* first) const {
    if (!rendering_) return first;
    if (!drawsThisLayer()) return nullptr;
    return first + std::popcount(rendering_->viewMask & ((1U << layer_) - 1));
}

void Executor::beginQuery(Query* first) {
    Query* query = queryOfThisView(first);
    if (!query) return;
    if (query->statistics) {
        state_.draw.statistics = query->statistics;
    } else if (query->work) {
        renderer().countWork(query->work);
    } else {
        state_.draw.samplesPassed = &query->value;
    }
}

void Executor::endQuery(Query* first) {
    Query* query = queryOfThisView(first);
    if (!query) return;
    if (query->statistics) {
        state_.draw.statistics = nullptr;
    } else if (query->work) {
        renderer().countWork(nullptr);
    } else if (!query->isTimestamp) {
        state_.draw.samplesPassed = nullptr;
    }
    query->nextEnded = std::exchange(endedQueries_, query);
    if (!rendering_) publishQueries();
}

void Executor::publishQueries() {
    if (!endedQueries_) return;
    const uint64_t now = device_.instance().displays().clock().now();
    device_.signal([&] {
        while (endedQueries_) {
            Query& query = *std::exchange(endedQueries_, endedQueries_->nextEnded);
            if (query.isTimestamp) query.value = now;
            query.available = true;
        }
    });
}

void Executor::check(VkResult result) {
    if (result == VK_SUCCESS) return;
    device_.lose(
        result == VK_ERROR_DEVICE_LOST
            ? "a shader ran past its time limit; fix the loop that does not end, or raise VITRINE_SHADER_TIMEOUT"
            : "memory ran out while drawing; free some, then create the device again");
}

}  // namespace vitrine
