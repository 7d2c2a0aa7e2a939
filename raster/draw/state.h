// Everything that a draw depends on, as plain values: pipeline state with the dynamic state already merged in.
#pragma once

#include <atomic>

#include "raster/blend/state.h"
#include "raster/shader/program.h"

namespace vitrine::raster {

struct VertexAttribute {
    // Undefined where the pipeline has no attribute at this location.
    VkFormat format = VK_FORMAT_UNDEFINED;
    uint32_t binding = 0, offset = 0;
};

struct VertexBinding {
    // Reads past `size` give zero.
    const uint8_t* data = nullptr;
    size_t size = 0;
    uint32_t stride = 0;
    bool perInstance = false;
};

// No padding, so that it can be hashed as it lies.
struct RasterState {
    VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    VkBool32 primitiveRestart = VK_FALSE;
    VkBool32 discard = VK_FALSE;
    VkCullModeFlags cullMode = VK_CULL_MODE_NONE;
    VkFrontFace frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE;
    VkBool32 depthClamp = VK_FALSE;
    // All zero when depth bias is off.
    float depthBiasConstant = 0, depthBiasSlope = 0, depthBiasClamp = 0;
    uint32_t samples = 1;
    uint32_t sampleMask = UINT32_MAX;
    VkBool32 alphaToCoverage = VK_FALSE, alphaToOne = VK_FALSE;
    VkViewport viewport{};
    float lineWidth = 1;
    // A VkPolygonMode.
    uint16_t polygonMode = VK_POLYGON_MODE_FILL;
    bool lastVertexProvokes = false;
    bool sampleShading = false;
};

// The counts of a pipeline statistics query.
struct PipelineStatistics {
    // By the place of their bits in VkQueryPipelineStatisticFlags.
    enum Counter {
        Vertices,
        Primitives,
        VertexShaders,
        ClippingInputs = 5,
        ClippingOutputs,
        FragmentShaders,
        ComputeShaders = 10,
        Count
    };

    void add(Counter counter, uint64_t amount) { counts[counter].fetch_add(amount, std::memory_order_relaxed); }

    std::atomic<uint64_t> counts[Count];
};

struct DrawState {
    const Program* vertexShader = nullptr;
    // May be null.
    const Program* fragmentShader = nullptr;
    Resources resources;

    // By location.
    VertexAttribute attributes[kMaxVertexAttributes];
    VertexBinding bindings[kMaxVertexBindings];
    // Indices past `indexBytes` read as zero.
    const uint8_t* indices = nullptr;
    size_t indexBytes = 0;
    VkIndexType indexType = VK_INDEX_TYPE_UINT16;

    RasterState raster;
    VkRect2D scissor{};
    DepthStencilState depthStencil;
    BlendState blend;
    // An occlusion query's count of samples. It is complete after the next `flush` or `endPass`.
    std::atomic<uint64_t>* samplesPassed = nullptr;
    // Likewise.
    PipelineStatistics* statistics = nullptr;
};

struct DrawRange {
    bool indexed = false;
    // Of indices, or of vertices.
    uint32_t first = 0, count = 0;
    int32_t vertexOffset = 0;
    uint32_t firstInstance = 0, instanceCount = 1;
};

}  // namespace vitrine::raster
