// A compute dispatch, shared among the renderer's threads.
#pragma once

#include "raster/base/arena.h"
#include "raster/base/workers.h"
#include "raster/shader/program.h"

namespace vitrine::raster {

struct Dispatch {
    const Program& program;
    const Resources& resources;
    const uint32_t (&firstGroup)[3];
    const uint32_t (&groupCount)[3];
    // Nanoseconds for each workgroup.
    uint64_t timeLimit;
};

// The threads' workspaces go into `arena`. Fails as Renderer::dispatch does.
[[nodiscard]] VkResult runWorkgroups(const Dispatch& dispatch, Workers& workers, Arena& arena);

}  // namespace vitrine::raster
