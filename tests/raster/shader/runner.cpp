#include "tests/raster/shader/runner.h"

#include <array>

namespace vitrine::test {

using namespace raster;

CompileRequest Runner::requestFor(std::span<const uint32_t> code, VkShaderStageFlagBits stage, Isa isa) {
    static constexpr auto kLayout = [] {
        std::array<BindingLayout, 2 * kBindings> layout;
        for (uint32_t binding = 0; binding < kBindings; ++binding) {
            layout[binding] = {0, binding, 2 * binding, 2};
            layout[kBindings + binding] = {1, binding, 2 * binding, 2, 2 * binding};
        }
        return layout;
    }();
    return {code, "main", stage, nullptr, kLayout, isa};
}

Runner::Runner(const CompileRequest& request, const Allocator& allocator)
    : allocator_(allocator), result_(Program::compile(allocator, request, program_, diagnostic_)) {
    if (!program_) return;
    bound_.resize(std::max<size_t>(program_->boundSize(), 1));  // never null
    // No shader may depend on what an earlier one left behind.
    Register litter;
    std::memset(&litter, 0xa5, sizeof litter);
    workspace_.resize(program_->workspaceSize() / sizeof(Register), litter);

    texels.resize(kTextureSize * kTextureSize + kReadSlack / 4);
    for (uint32_t i = 0; i < kTextureSize * kTextureSize; ++i) {
        texels[i] = i % kTextureSize | i / kTextureSize << 8 | 100 << 16 | 200U << 24;
    }
    texture.levels[0] = {reinterpret_cast<uint8_t*>(texels.data()), VK_FORMAT_R8G8B8A8_UNORM, 4, kTextureSize,
                         kTextureSize};
    texture.levels[0].rowPitch = size_t{4} * kTextureSize;
    for (uint32_t i = 0; i < 2 * kBindings; ++i) {
        buffers_[i].resize(kBufferWords);
        descriptors_[i] = {&texture, &sampler, reinterpret_cast<uint8_t*>(buffers_[i].data()), 4 * kBufferWords};
    }
}

Runner::~Runner() { Program::destroy(allocator_, program_); }

RegisterIndex Runner::find(std::span<const Port> ports, uint32_t slot) {
    for (const Port& port : ports) {
        if (port.slot == slot) return port.where;
    }
    return kUnused;
}

const void* Runner::bind() {
    const Resources resources{
        {descriptors_, descriptors_}, {nullptr, dynamicOffsets}, reinterpret_cast<const uint8_t*>(push), {viewIndex}};
    program_->bind(resources, bound_.data());
    return bound_.data();
}

bool Runner::run(uint32_t lanes) { return program_->run(bind(), workspace_.data(), lanes, timeLimit); }

bool Runner::runWorkgroup(const uint32_t (&id)[3], const uint32_t (&count)[3]) {
    return program_->runWorkgroup(bind(), workspace_.data(), id, count, timeLimit);
}

int exercise(std::span<const uint32_t> code) {
    int compiled = 0;
    for (const auto stage : {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT, VK_SHADER_STAGE_COMPUTE_BIT}) {
        std::vector<uint8_t> memory(250);
        const Allocation allocations[]{{memory.data(), uint32_t(memory.size())}, {}};
        CompileRequest request = Runner::requestFor(code, stage);
        request.allocations = allocations;
        Runner runner(request);
        if (runner.result() != VK_SUCCESS) continue;
        ++compiled;
        runner.timeLimit = 0;
        stage == VK_SHADER_STAGE_COMPUTE_BIT ? runner.runWorkgroup() : runner.run(8);
        if (runner.program().fixedFunction()) runner.program().fixedUniforms(runner.bind());
    }
    return compiled;
}

}  // namespace vitrine::test
