// Compiles one shader and runs it on registers, with a buffer, a texture and a sampler behind every binding.
#pragma once

#include <bit>
#include <vector>

#include "raster/image/contents.h"
#include "raster/shader/program.h"

namespace vitrine::test {

class Runner {
public:
    // Sets 0 and 1 have these bindings, of two elements each. Set 1 is dynamic.
    static constexpr uint32_t kBindings = 8;
    static constexpr uint32_t kBufferWords = 256;
    // The texture is RGBA8. Its texel (x, y) is (x, y, 100, 200).
    static constexpr uint32_t kTextureSize = 4;

    static raster::CompileRequest requestFor(std::span<const uint32_t> code, VkShaderStageFlagBits stage,
                                             raster::Isa isa = raster::bestIsa());

    explicit Runner(const raster::CompileRequest& request, const Allocator& allocator = {});
    Runner(const Runner&) = delete;
    ~Runner();

    VkResult result() const { return result_; }
    const char* message() const { return diagnostic_.text; }
    const raster::Program& program() const { return *program_; }
    const raster::Interface& interface() const { return program_->interface(); }

    raster::Descriptor& descriptor(uint32_t binding, uint32_t element = 0) {
        return descriptors_[2 * binding + element];
    }
    uint32_t* buffer(uint32_t binding, uint32_t element = 0) { return buffers_[2 * binding + element].data(); }

    // Inputs that the shader does not read go to a spare register.
    raster::Register& at(raster::RegisterIndex index) { return index == raster::kUnused ? spare_ : workspace_[index]; }
    raster::Register& input(uint32_t slot) { return at(find(interface().inputs, slot)); }
    raster::Register& output(uint32_t slot) { return at(find(interface().outputs, slot)); }

    const void* bind();
    // These bind first.
    bool run(uint32_t lanes = raster::kBatchLanes);
    bool runWorkgroup(const uint32_t (&id)[3] = {0, 0, 0}, const uint32_t (&count)[3] = {1, 1, 1});

    float push[raster::kMaxPushConstantBytes / 4]{};
    uint32_t dynamicOffsets[2 * kBindings]{};
    uint32_t viewIndex = 0;
    uint64_t timeLimit = UINT64_MAX;
    std::vector<uint32_t> texels;
    raster::Texture texture;
    raster::Sampler sampler;

private:
    static raster::RegisterIndex find(std::span<const raster::Port> ports, uint32_t slot);

    Allocator allocator_;
    raster::Diagnostic diagnostic_;
    raster::Program* program_ = nullptr;
    VkResult result_;
    raster::Descriptor descriptors_[2 * kBindings];
    std::vector<uint32_t> buffers_[2 * kBindings];
    std::vector<uint8_t> bound_;
    std::vector<raster::Register> workspace_;
    raster::Register spare_{};
};

// Compiles any words as each kind of shader, and briefly runs what compiles. Returns how many did.
int exercise(std::span<const uint32_t> code);

}  // namespace vitrine::test
