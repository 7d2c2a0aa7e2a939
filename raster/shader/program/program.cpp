// Binding and running a compiled shader.
#include <algorithm>

#include "raster/base/assert.h"
#include "raster/image/contents.h"
#include "raster/image/ycbcr.h"
#include "raster/shader/program/executable.h"

namespace vitrine::raster {
namespace {

using shader::Executable;

const Executable& executableOf(const Program* program) { return *static_cast<const Executable*>(program); }

template <class T>
const T& at(const void* bound, uint32_t offset) {
    return *reinterpret_cast<const T*>(static_cast<const uint8_t*>(bound) + offset);
}

Descriptor resolve(const shader::DescriptorSource& source, const Resources& resources) {
    const Descriptor* set = resources.sets[source.set];
    Descriptor descriptor = set ? set[source.index] : Descriptor{};
    if (source.dynamicOffset != BindingLayout::kNotDynamic && descriptor.buffer) {
        descriptor.buffer += resources.dynamicOffsets[source.set][source.dynamicOffset];
    }
    return descriptor;
}

[[gnu::always_inline]] inline void copyUniforms(const shader::UniformCopy& copy, const Resources& resources,
                                                uint8_t* bound) {
    const void* data = resources.pushConstants;
    uint32_t size = data ? kMaxPushConstantBytes : 0;
    if (copy.source == shader::kFromDrawValues) {
        data = &resources.drawValues;
        size = sizeof resources.drawValues;
    } else if (copy.source != shader::kFromPushConstants) {
        data = at<Descriptor>(bound, copy.source).buffer;
        size = at<Descriptor>(bound, copy.source).size;
    }
    const uint32_t inside = copy.from < size ? std::min(copy.bytes, (size - copy.from) & ~3U) : 0;
    if (inside < copy.bytes) std::memset(bound + copy.to, 0, copy.bytes);
    if (inside) std::memcpy(bound + copy.to, static_cast<const uint8_t*>(data) + copy.from, inside);
}

bool signTexture(const Texture& texture, bool withVersion, Signature& signature) {
    if (!texture.contents || !texture.contents->trusted()) return false;
    const Pixmap& first = texture.levels[0];
    const VkComponentMapping& swizzle = texture.swizzle;
    signature.add(withVersion ? texture.contents->version() : 0).add(reinterpret_cast<uintptr_t>(first.data));
    signature.add(first.format, swizzle.r | swizzle.g << 4 | swizzle.b << 8 | swizzle.a << 12 | texture.type << 16 |
                                    texture.levelCount << 20);
    signature.add(first.width | first.height << 16, first.slices);
    if (texture.ycbcr) signature.add(texture.ycbcr->key);
    return true;
}

// Each stage runs for every batch before the next begins, so barriers hold as they do within one batch. Batches differ
// only on whether to jump forward, over stages that are harmless to those that would skip them.
bool runInLockstep(const shader::Stage* stage, std::span<shader::Batch> batches) {
    while (stage) {
        const shader::Stage* next = nullptr;
        for (shader::Batch& batch : batches) {
            const shader::Stage* wanted = stage->run(stage, batch);
            if (batch.timedOut) return false;
            next = next ? std::min(next, wanted) : wanted;
        }
        stage = next;
    }
    return true;
}

}  // namespace

const FixedFunction* Program::fixedFunction() const {
    return executableOf(this).isFixed ? &executableOf(this).fixed : nullptr;
}

const shader::Tape* Program::tape() const {
    return executableOf(this).recorded.entries.empty() ? nullptr : &executableOf(this).recorded;
}

size_t Program::boundSize() const {
    return executableOf(this).constantsBegin + executableOf(this).constants.size_bytes();
}

void Program::bind(const Resources& resources, void* bound) const {
    const Executable& self = executableOf(this);
    auto* const bytes = static_cast<uint8_t*>(bound);
    auto* descriptor = static_cast<Descriptor*>(bound);
    for (const shader::DescriptorSource& source : self.descriptors) *descriptor++ = resolve(source, resources);
    for (const shader::UniformCopy& copy : self.copies) copyUniforms(copy, resources, bytes);
    if (!self.constants.empty())
        std::memcpy(bytes + self.constantsBegin, self.constants.data(), self.constants.size_bytes());
    for (const shader::UniformStep& step : self.steps) {
        const auto word = [&](int operand) { return at<uint32_t>(bound, step.operands[operand]); };
        if (step.function) {
            *reinterpret_cast<uint32_t*>(bytes + step.result) = step.function(word(0), word(1), word(2));
        } else {
            copyUniforms({step.operands[0], step.operands[1] + word(2), step.result, 4}, resources, bytes);
        }
    }
}

FixedUniforms Program::fixedUniforms(const void* bound) const {
    const Executable& self = executableOf(this);
    FixedUniforms uniforms;
    for (int i = 0; i < 4; ++i) uniforms.constant[i] = at<float>(bound, self.fixedConstants[i]);
    uniforms.alphaReference = at<float>(bound, self.fixedConstants[4]);
    if (self.fixedImage != shader::kAbsent) {
        uniforms.texture = at<Descriptor>(bound, self.fixedImage).texture;
        uniforms.sampler = at<Descriptor>(bound, self.fixedSampler).sampler;
    }
    return uniforms;
}

bool Program::sign(const void* bound, Signature& signature, bool withTextureVersions) const {
    const Executable& self = executableOf(this);
    if (!self.isSignable) return false;
    // A local copy stays in a register.
    Signature running = signature;
    running.add(self.identity).addBytes(&at<uint8_t>(bound, self.loadedBegin), self.loadedEnd - self.loadedBegin);
    for (const Descriptor& descriptor : std::span(static_cast<const Descriptor*>(bound), self.descriptors.size())) {
        if (descriptor.texture && !signTexture(*descriptor.texture, withTextureVersions, running)) return false;
        if (descriptor.sampler) running.addBytes(descriptor.sampler, sizeof(Sampler));
    }
    signature = running;
    return true;
}

bool Program::bindsAlike(const Resources& first, const Resources& second) const {
    const Executable& self = executableOf(this);
    for (const shader::DescriptorSource& source : self.descriptors) {
        const Descriptor a = resolve(source, first), b = resolve(source, second);
        if (a.texture != b.texture || a.sampler != b.sampler || a.buffer != b.buffer || a.size != b.size) return false;
    }
    const bool readsDrawValues =
        std::any_of(self.copies.begin(), self.copies.end(),
                    [](const shader::UniformCopy& copy) { return copy.source == shader::kFromDrawValues; });
    if (readsDrawValues && first.drawValues != second.drawValues) return false;
    return std::memcmp(first.pushConstants, second.pushConstants, kMaxPushConstantBytes) == 0;
}

bool Program::mayRead(const Resources& resources, const ImageContents& contents) const {
    for (const shader::DescriptorSource& source : executableOf(this).descriptors) {
        const Texture* texture = resolve(source, resources).texture;
        if (texture && texture->contents == &contents) return true;
    }
    return false;
}

size_t Program::workspaceSize() const { return executableOf(this).workspaceBytes; }

bool Program::run(const void* bound, Register* workspace, uint32_t lanes, uint64_t timeLimit) const {
    const Executable& self = executableOf(this);
    VITRINE_ASSERT(lanes > 0 && lanes <= kBatchLanes);
    shader::Batch batch{reinterpret_cast<uint8_t*>(workspace), static_cast<const uint8_t*>(bound), lanes, &self.tables,
                        timeLimit};
    const shader::Stage* stage = self.stages.data();
    do {
        stage = stage->run(stage, batch);
    } while (stage);
    return !batch.timedOut;
}

bool Program::runWorkgroup(const void* bound, Register* workspace, const uint32_t (&id)[3],
                           const uint32_t (&groupCount)[3], uint64_t timeLimit) const {
    const Executable& self = executableOf(this);
    const uint32_t count = self.batchCount();
    shader::Batch batches[kMaxWorkgroupSize / kBatchLanes];
    for (uint32_t index = 0; index < count; ++index) {
        const uint32_t first = index * kBatchLanes, offset = self.tables.scratch / count * index;
        Register* const registers = workspace + offset / sizeof(Register);
        const uint32_t lanes = std::min(interface_.invocations - first, kBatchLanes);
        for (int i = 0; i < 6; ++i) {
            if (self.workgroupInputs[i] == kUnused) continue;
            std::fill_n(registers[self.workgroupInputs[i]].u, lanes, i < 3 ? id[i] : groupCount[i - 3]);
        }
        if (count == 1) return run(bound, workspace, lanes, timeLimit);
        batches[index] = {reinterpret_cast<uint8_t*>(registers),
                          static_cast<const uint8_t*>(bound),
                          lanes,
                          &self.tables,
                          timeLimit,
                          first,
                          offset};
    }
    return runInLockstep(self.stages.data(), {batches, count});
}

}  // namespace vitrine::raster
