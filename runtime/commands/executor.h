#pragma once

#include "raster/draw_batch.h"
#include "runtime/commands/bound_state.h"
#include "runtime/commands/command_buffer.h"
#include "runtime/device/device.h"
#include "runtime/pipeline/rendering.h"

namespace vitrine {

struct Query;

// Runs one queue's command buffers. Outside rendering each command is complete before the next begins, so barriers
// there have nothing to do. The rasterizer draws one layer at a time: the commands of a rendering are run again
// for each further view or layer.
class Executor {
public:
    explicit Executor(Device& device);
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;
    [[nodiscard]] bool initialise();
    ~Executor();

    void submit(const CommandBuffer& primary);
    void execute(const CommandBuffer& commands);

    Device& device() const { return device_; }
    raster::Isa isa() const { return isa_; }
    BoundState& state() { return state_; }

    void beginRendering(const Rendering& rendering);
    void endRendering();
    // `index` counts the draws of one indirect command.
    void draw(const raster::DrawRange& range, uint32_t index) {
        raster::DrawValues& values = state_.draw.resources.drawValues;
        values.baseVertex = range.indexed ? uint32_t(range.vertexOffset) : range.first;
        values.baseInstance = range.firstInstance;
        values.drawIndex = index;
        if (!drawsThisLayer()) return;
        batch_.draw(*renderer_, state_.drawState(), range);
        if (!joinsDraws_) batch_.flush(*renderer_);
    }
    void clear(const VkClearAttachment& attachment, const VkClearRect& rect);
    void barrier();
    void dispatch(const uint32_t (&firstGroup)[3], const uint32_t (&groupCount)[3]);

    // With multiview, each view has a query of its own, counting from the one given ("Query Operation").
    void beginQuery(Query* first);
    void endQuery(Query* first);

private:
    // Only multiview can send primitives to another layer than the first.
    bool drawsThisLayer() const { return rendering_ && (rendering_->viewMask || layer_ == 0); }
    // Once it has been given every draw so far.
    raster::Renderer& renderer() {
        batch_.flush(*renderer_);
        return *renderer_;
    }
    Query* queryOfThisView(Query* first) const;
    void beginLayer(uint32_t layer);
    void continuePass();
    void endPass();
    void reportSlowPaths();
    void publishQueries();
    void check(VkResult result);

    Device& device_;
    raster::Isa isa_;
    raster::Renderer* renderer_ = nullptr;
    bool joinsDraws_;
    raster::DrawBatch batch_;
    const Command* next_ = nullptr;
    BoundState state_;

    const Rendering* rendering_ = nullptr;
    // The one that began the rasterizer's pass, which stays open after `endRendering`.
    const Rendering* openPass_ = nullptr;
    uint32_t layer_ = 0;
    const Command* renderingStart_ = nullptr;
    BoundState stateAtRenderingStart_;
    Query* endedQueries_ = nullptr;
    uint32_t reportedSlowPaths_ = 0;
};

}  // namespace vitrine
