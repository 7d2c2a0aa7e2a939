#include "raster/compute.h"

#include <algorithm>
#include <atomic>

namespace vitrine::raster {
namespace {

// Fewer are done sooner than a sleeping thread wakes.
constexpr uint64_t kGroupsPerThread = 8;

bool runGroup(const Dispatch& dispatch, const void* bound, Register* workspace, uint64_t group) {
    const auto &first = dispatch.firstGroup, &count = dispatch.groupCount;
    const uint64_t row = group / count[0];
    const uint32_t id[3]{first[0] + uint32_t(group % count[0]), first[1] + uint32_t(row % count[1]),
                         first[2] + uint32_t(row / count[1])};
    return dispatch.program.runWorkgroup(bound, workspace, id, count, dispatch.timeLimit);
}

}  // namespace

VkResult runWorkgroups(const Dispatch& dispatch, Workers& workers, Arena& arena) {
    const Program& program = dispatch.program;
    const uint64_t groups = uint64_t(dispatch.groupCount[0]) * dispatch.groupCount[1] * dispatch.groupCount[2];
    const auto threads = uint32_t(std::min<uint64_t>(groups / kGroupsPerThread + 1, workers.threads()));
    const size_t workspaceSize = alignUp(program.workspaceSize(), alignof(Register));
    auto* workspaces = static_cast<uint8_t*>(arena.allocate(workspaceSize * threads, alignof(Register)));
    void* bound = arena.allocate(program.boundSize(), 16);
    if (!workspaces || !bound) return VK_ERROR_OUT_OF_HOST_MEMORY;
    program.bind(dispatch.resources, bound);

    std::atomic<uint64_t> next{0};
    std::atomic<bool> timedOut{false};
    workers.share(threads, [&](uint32_t thread) {
        auto* workspace = reinterpret_cast<Register*>(workspaces + thread * workspaceSize);
        for (uint64_t group = next++; group < groups && !timedOut; group = next++) {
            if (!runGroup(dispatch, bound, workspace, group)) timedOut = true;
        }
    });
    return timedOut ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

}  // namespace vitrine::raster
