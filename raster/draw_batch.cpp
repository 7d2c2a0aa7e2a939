#include "raster/draw_batch.h"

#include <cstring>

namespace vitrine::raster {
namespace {

// A larger draw pays for its own set-up.
constexpr uint32_t kMostVertices = 96;
// Of a strip or a fan.
constexpr uint32_t kMostCorners = 3 * kMostVertices;

bool isSmall(const DrawState& state, const DrawRange& range) {
    return range.count <= kMostVertices && range.instanceCount == 1 && !state.statistics &&
           !state.vertexShader->interface().hasSideEffects;
}

// Padding can only make equal states seem different, which costs no more than a draw.
bool haveSameBytes(const DrawState& a, const DrawState& b, size_t begin, size_t end) {
    return std::memcmp(reinterpret_cast<const uint8_t*>(&a) + begin, reinterpret_cast<const uint8_t*>(&b) + begin,
                       end - begin) == 0;
}

}  // namespace

void DrawBatch::draw(Renderer& renderer, const DrawState& state, const DrawRange& range) {
    const bool joins = isSmall(state, range);
    if (joins && drawCount_ && continuesWith(state, range)) {
        if (drawCount_++ == 1) append(first_);
        return append(range);
    }
    flush(renderer);
    if (!joins) return renderer.draw(state, range);
    std::memcpy(&state_, &state, sizeof state);
    std::memcpy(pushConstants_, state.resources.pushConstants, sizeof pushConstants_);
    state_.resources.pushConstants = pushConstants_;
    first_ = range;
    drawCount_ = 1;
}

inline bool DrawBatch::continuesWith(const DrawState& state, const DrawRange& range) const {
    constexpr size_t kResources = offsetof(DrawState, resources);
    return range.firstInstance == first_.firstInstance && indexCount_ + kMostCorners <= std::size(indices_) &&
           haveSameBytes(state, state_, 0, kResources) &&
           state.vertexShader->bindsAlike(state.resources, state_.resources) &&
           (!state.fragmentShader || state.fragmentShader->bindsAlike(state.resources, state_.resources)) &&
           haveSameBytes(state, state_, kResources + sizeof(Resources), sizeof state);
}

void DrawBatch::append(const DrawRange& range) {
    CornerList corners;
    if (!Assembler(state_, range).next(corners)) return;
    std::copy_n(corners.indices, corners.count, indices_ + indexCount_);
    indexCount_ += corners.count;
}

void DrawBatch::drawAll(Renderer& renderer) {
    if (std::exchange(drawCount_, 0) == 1) return renderer.draw(state_, first_);
    constexpr VkPrimitiveTopology kLists[]{VK_PRIMITIVE_TOPOLOGY_POINT_LIST, VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
                                           VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    state_.raster.topology = kLists[cornersPerPrimitive(state_.raster.topology) - 1];
    state_.raster.lastVertexProvokes = false;
    state_.indices = reinterpret_cast<const uint8_t*>(indices_);
    state_.indexBytes = sizeof indices_;
    state_.indexType = VK_INDEX_TYPE_UINT32;
    renderer.draw(state_,
                  {.indexed = true, .count = std::exchange(indexCount_, 0), .firstInstance = first_.firstInstance});
}

}  // namespace vitrine::raster
