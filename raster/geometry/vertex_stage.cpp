#include "raster/geometry/vertex_stage.h"

#include <algorithm>
#include <numeric>

#include "raster/base/constant_registers.h"
#include "raster/base/four.h"
#include "raster/image/format.h"

namespace vitrine::raster {
namespace {

Projection projectionOf(const DrawState& state, const TintRecipe* tint, const TexelRecipe* texels) {
    const VkViewport& viewport = state.raster.viewport;
    const auto varyings = uint32_t(state.fragmentShader ? state.fragmentShader->interface().inputs.size() : 0);
    return {.scale = {viewport.width / 2, viewport.height / 2, viewport.maxDepth - viewport.minDepth},
            .offset = {viewport.x + viewport.width / 2, viewport.y + viewport.height / 2, viewport.minDepth},
            .clipsDepth = !state.raster.depthClamp,
            .varyingCount = varyings,
            .stride = alignUp(uint32_t(sizeof(Vertex)) + 4 * varyings, 16),
            .tint = tint,
            .texels = texels};
}

}  // namespace

VertexStage::VertexStage(const Allocator& allocator, Isa isa, uint64_t timeLimit)
    : scratch_(allocator),
      sampleKernels_(VITRINE_FOR_ISA(isa, sampleKernels)()),
      project_(VITRINE_FOR_ISA(isa, project)),
      timeLimit_(timeLimit) {}

VkResult VertexStage::begin(const DrawState& state, const TintRecipe* tint, const TexelRecipe* texels) {
    const Program& program = *state.vertexShader;
    scratch_.reset();
    workspace_ = static_cast<Register*>(scratch_.allocate(program.workspaceSize(), alignof(Register)));
    bound_ = scratch_.allocate(program.boundSize(), 16);
    if (!workspace_ || !bound_) return VK_ERROR_OUT_OF_HOST_MEMORY;
    program.bind(state.resources, bound_);
    state_ = &state;
    projection_ = projectionOf(state, tint, texels);
    linkVaryings();
    return VK_SUCCESS;
}

void VertexStage::linkVaryings() {
    const uint64_t vertex = state_->vertexShader->serial(),
                   fragment = state_->fragmentShader ? state_->fragmentShader->serial() : 0;
    if (vertex == linkedShaders_[0] && fragment == linkedShaders_[1] && workspace_ == linkedWorkspace_) return;
    linkedShaders_[0] = vertex;
    linkedShaders_[1] = fragment;
    linkedWorkspace_ = workspace_;
    const Interface& interface = state_->vertexShader->interface();
    for (int i = 0; i < 4; ++i) columns_.position[i] = workspace_[interface.position[i]].f;
    auto output = interface.outputs.begin();
    for (uint32_t i = 0; i < projection_.varyingCount; ++i) {
        const uint8_t slot = state_->fragmentShader->interface().inputs[i].slot;
        while (output != interface.outputs.end() && output->slot < slot) ++output;
        const bool written = output != interface.outputs.end() && output->slot == slot;
        columns_.varyings[i] = written ? workspace_[output->where].f : kZeros.f;
    }
}

bool VertexStage::shade(CornerList& corners, uint32_t instance, ShadedVertices& vertices) {
    const Program& program = *state_->vertexShader;
    const Interface& interface = program.interface();
    const bool asRange = shadesRange(corners);
    const uint32_t count = vertexCount(corners);
    const bool hasDistances = !interface.outputs.empty() && interface.outputs.back().slot >= kFirstClipDistance;
    vertices.clipDistanceCount = 0;
    for (uint32_t done = 0; done < count; done += kBatchLanes) {
        const uint32_t lanes = std::min(count - done, kBatchLanes);
        Register range;
        Four next = Four{0, 1, 2, 3} + (corners.lowest + done);
        for (size_t lane = 0; asRange && lane < lanes; lane += 4, next += 4) storeFour(range.u + lane, next);
        const uint32_t* indices = asRange ? range.u : corners.indices + done;
        fetch(indices, corners.highest, lanes, instance);
        if (!program.run(bound_, workspace_, lanes, timeLimit_)) return false;
        project_(projection_, columns_, lanes, vertices.from(done));
        for (int i = 0; i < 4; ++i) std::memcpy(vertices.clipPosition[i] + done, columns_.position[i], lanes * 4);
        if (hasDistances) keepDistances(vertices, done, lanes);
        if (state_->raster.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST) {
            const float* sizes = interface.pointSize == kUnused ? kZeros.f : workspace_[interface.pointSize].f;
            std::memcpy(vertices.pointSize + done, sizes, lanes * 4);
        }
    }
    vertices.firstIndex = asRange ? corners.lowest : 0;
    if (!asRange) std::iota(corners.indices, corners.indices + count, 0U);
    return true;
}

// The clip distances come before the cull distances, which need only their flags.
void VertexStage::keepDistances(ShadedVertices& vertices, uint32_t first, uint32_t lanes) const {
    uint32_t index = 0;
    for (const Port& output : state_->vertexShader->interface().outputs) {
        if (output.slot < kFirstClipDistance || index == kMaxDistances) continue;
        const float* distances = workspace_[output.where].f;
        uint32_t flags = kFirstNegativeDistance << index++;
        if (output.slot < kFirstCullDistance) {
            flags |= kNegativeClipDistance;
            vertices.clipDistanceCount = index;
            std::memcpy(vertices.clipDistances[index - 1] + first, distances, lanes * sizeof(float));
        }
        for (uint32_t lane = 0; lane < lanes; ++lane) vertices.flags[first + lane] |= distances[lane] < 0 ? flags : 0;
    }
}

void VertexStage::fetch(const uint32_t* indices, uint32_t highest, uint32_t lanes, uint32_t instance) {
    const Interface& interface = state_->vertexShader->interface();
    if (interface.vertexIndex != kUnused) std::memcpy(workspace_[interface.vertexIndex].u, indices, lanes * 4);
    if (interface.instanceIndex != kUnused) std::fill_n(workspace_[interface.instanceIndex].u, lanes, instance);
    for (auto input = interface.inputs.begin(); input != interface.inputs.end();) {
        const uint32_t location = input->slot / 4;
        Register* results[4]{};
        for (; input != interface.inputs.end() && input->slot / 4U == location; ++input) {
            results[input->slot % 4] = workspace_ + input->where;
        }
        const VertexAttribute attribute =
            location < kMaxVertexAttributes ? state_->attributes[location] : VertexAttribute{};
        fetchAttribute(attribute, indices, highest, lanes, instance, results);
    }
}

void VertexStage::fetchAttribute(const VertexAttribute& attribute, const uint32_t* indices, uint32_t highest,
                                 uint32_t lanes, uint32_t instance, const Results& results) const {
    const VertexBinding& binding = state_->bindings[attribute.binding];
    const uint64_t elementEnd = uint64_t(attribute.offset) + formatOf(attribute.format).bytes;
    const uint64_t size = attribute.format == VK_FORMAT_UNDEFINED ? 0 : std::min<uint64_t>(binding.size, UINT32_MAX);
    const auto fits = [&](uint32_t index) { return size && uint64_t(index) * binding.stride + elementEnd <= size; };
    const auto indexOf = [&](uint32_t lane) { return binding.perInstance ? instance : indices[lane]; };

    Register offsets;
    if (!binding.perInstance && fits(highest)) {
        const uint32_t stride = binding.stride;
        for (size_t lane = 0; lane < lanes; lane += 4) {
            storeFour(offsets.u + lane, loadFour(indices + lane) * stride);
        }
        sampleKernels_.readElements(attribute.format, binding.data + attribute.offset, offsets.u, lanes, results);
        return;
    }
    if (fits(0)) {
        for (uint32_t lane = 0; lane < lanes; ++lane) {
            offsets.u[lane] = fits(indexOf(lane)) ? indexOf(lane) * binding.stride : 0;
        }
        sampleKernels_.readElements(attribute.format, binding.data + attribute.offset, offsets.u, lanes, results);
    }
    for (uint32_t lane = 0; lane < lanes; ++lane) {
        if (fits(indexOf(lane))) continue;
        for (Register* result : results) {
            if (result) result->u[lane] = 0;
        }
    }
}

}  // namespace vitrine::raster
