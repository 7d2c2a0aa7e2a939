// The rasterizer's front door: passes, draws and dispatches go in, and pixels come out.
#pragma once

#include "raster/draw/pass.h"
#include "raster/draw/slow_path.h"
#include "raster/draw/state.h"
#include "raster/draw/work_counters.h"

namespace vitrine::raster {

struct RendererOptions {
    Isa isa = bestIsa();
    // The calling thread included; zero means one for each core that the process may use.
    uint32_t threads = 0;
    // Nanoseconds that one batch of a shader may run.
    uint64_t shaderTimeLimit = 5'000'000'000;

    // Off, every shader runs as stages. Colours may then differ by rounding.
    bool fixedFunction = true;
    // These never change a pixel.
    bool tileSkip = true, opaqueCover = true, textureClasses = true;
    // Off, shaders run only in quads, or gather every texel. Colours may then differ by rounding.
    bool rowShading = true, rowSampling = true;
    // Nor do these change one.
    bool intervalBounds = true, depthStencilCells = true, sampleCompression = true, textureAreas = true;
};

// Running totals, for tests, traces and performance messages.
struct RenderStatistics {
    // A primitive counts once in each tile that draws it.
    uint64_t fixedPrimitives = 0, stagedPrimitives = 0;
    // Those of the staged ones that were shaded along rows, and the lanes that took.
    uint64_t rowPrimitives = 0, rowLanes = 0;
    // Pairs of triangles that became one rectangle.
    uint64_t rectangles = 0;
    uint64_t tilesDrawn = 0, tilesSkipped = 0, tilesCovered = 0;
    // Each SlowPath that has been taken, by `bitOf`.
    uint32_t slowPaths = 0;
};

// One thread at a time calls it, and works beside the renderer's own. Worker threads start on first need and
// inherit that thread's priority. Vertices are read at once; attachments, textures and buffers that fragment
// shaders use are accessed until `flush` or `endPass` returns.
//
// After a fault the rest of the pass or dispatch is dropped. `endPass` and `dispatch` then give
// VK_ERROR_OUT_OF_HOST_MEMORY, or VK_ERROR_DEVICE_LOST for a shader that ran out of time.
class Renderer {
public:
    // Null when memory runs out.
    static Renderer* create(const Allocator& allocator, const RendererOptions& options);
    void destroy();

    void beginPass(const Pass& pass);
    void draw(const DrawState& state, const DrawRange& range);
    void clear(const VkClearAttachment& attachment, const VkRect2D& area);
    // Draws all that is binned, for a barrier or a query within the pass.
    void flush();
    // In the place of ending the pass and beginning one that loads the same attachments. What follows sees all that
    // came before, but is drawn with it where it cannot tell. Every attachment must have trusted `contents`.
    void chainPass();
    [[nodiscard]] VkResult endPass();

    [[nodiscard]] VkResult dispatch(const Program& program, const Resources& resources, const uint32_t (&firstGroup)[3],
                                    const uint32_t (&groupCount)[3]);

    RenderStatistics statistics() const;
    // Between passes. Those that follow add to `counters`, unless that is null.
    void countWork(WorkCounters* counters);

protected:
    Renderer() = default;
    ~Renderer() = default;
};

}  // namespace vitrine::raster
