#define SPV_ENABLE_UTILITY_CODE
#include "raster/shader/spirv/module.h"

namespace vitrine::raster::shader {
namespace {

// Magic number, version, generator, id bound and a reserved word (SPIR-V, "Physical Layout").
constexpr uint32_t kHeaderWords = 5;
constexpr uint32_t kNewestVersion = 0x00010600;
// In place of a member's index.
constexpr uint32_t kWhole = UINT32_MAX;

void apply(Decorations& to, uint32_t decoration, uint32_t literal) {
    switch (decoration) {
        case spv::DecorationLocation: to.location = literal; break;
        case spv::DecorationComponent: to.component = literal; break;
        case spv::DecorationIndex: to.index = literal; break;
        case spv::DecorationSample: to.sample = true; break;
        case spv::DecorationBuiltIn: to.builtIn = literal; break;
        case spv::DecorationDescriptorSet: to.set = literal; break;
        case spv::DecorationBinding: to.binding = literal; break;
        case spv::DecorationSpecId: to.specId = literal; break;
        case spv::DecorationOffset: to.offset = literal; break;
        case spv::DecorationArrayStride: to.arrayStride = literal; break;
        case spv::DecorationMatrixStride: to.matrixStride = literal; break;
        case spv::DecorationRowMajor: to.rowMajor = true; break;
        case spv::DecorationBufferBlock: to.bufferBlock = true; break;
        case spv::DecorationNoContraction: to.noContraction = true; break;
        case spv::DecorationFlat: to.flat = true; break;
        case spv::DecorationNoPerspective: to.noPerspective = true; break;
        case spv::DecorationCentroid: to.centroid = true; break;
        default: break;
    }
}

}  // namespace

bool Instruction::hasString(uint32_t index, const char* text, bool whole) const {
    const size_t bytes = std::strlen(text) + whole;
    return index < size() && bytes <= (size() - index) * sizeof(uint32_t) &&
           std::memcmp(words_ + index, text, bytes) == 0;
}

uint32_t Instruction::resultWord() const {
    bool hasResult = false, hasType = false;
    spv::HasResultAndType(op(), &hasResult, &hasType);
    return hasResult ? 1 + hasType : 0;
}

bool checkFraming(Compilation& compilation) {
    const std::span<const uint32_t> code = compilation.code();
    if (code.size() < kHeaderWords || code[0] != spv::MagicNumber) {
        return compilation.fail(
            "the code is not SPIR-V; compile the shader with glslangValidator -V and pass all of it");
    }
    if (code.size_bytes() > kMaxModuleBytes) return compilation.failLimit("bytes", kMaxModuleBytes);
    for (size_t at = kHeaderWords; at < code.size();) {
        const uint32_t size = Instruction(&code[at]).size();
        if (size == 0 || size > code.size() - at) {
            return compilation.fail("the SPIR-V is cut short or corrupt at word %zu; check codeSize", at);
        }
        at += size;
    }
    return true;
}

bool Module::read() {
    if (!checkFraming(compilation_)) return false;
    const uint32_t version = compilation_.code()[1], bound = compilation_.code()[3];
    if (version > kNewestVersion) {
        return compilation_.fail("SPIR-V %u.%u is newer than 1.6; compile with --target-env vulkan1.3", version >> 16,
                                 version >> 8 & 0xff);
    }
    if (bound > kMaxIdBound) return compilation_.failLimit("as its id bound", kMaxIdBound);
    slots_ = compilation_.array<uint32_t>(bound);
    if (!compilation_.push(ids_, {})) return false;
    for (Instruction at = begin(); at != end() && compilation_.ok(); at = at.next()) index(at);
    compilation_.setPosition(0);
    return compilation_.ok();
}

Instruction Module::begin() const { return Instruction(compilation_.code().data() + kHeaderWords); }

void Module::index(Instruction instruction) {
    compilation_.pointAt(instruction.words());
    if (const uint32_t word = instruction.resultWord()) {
        Id* const id = enter(instruction[word]);
        if (!id) return;
        if (id->definition)
            compilation_.fail("id %u is defined twice; check the module with spirv-val", instruction[word]);
        id->definition = compilation_.position();
    }
    switch (instruction.op()) {
        case spv::OpDecorate: link(instruction[1], {0, kWhole, 0, instruction[2], instruction[3]}); break;
        case spv::OpMemberDecorate: link(instruction[1], {0, instruction[2], 0, instruction[3], instruction[4]}); break;
        case spv::OpGroupDecorate:
            for (uint32_t i = 2; i < instruction.size(); ++i) link(instruction[i], {0, kWhole, instruction[1], 0, 0});
            break;
        case spv::OpGroupMemberDecorate:
            for (uint32_t i = 2; i < instruction.size(); i += 2) {
                link(instruction[i], {0, instruction[i + 1], instruction[1], 0, 0});
            }
            break;
        default: break;
    }
}

Module::Id* Module::enter(uint32_t id) {
    if (id == 0 || id >= slots_.size()) {
        compilation_.fail("id %u is out of bounds; check the module with spirv-val", id);
    } else if (!slots_[id] && ids_.size() > kMaxIds) {
        compilation_.failLimit("ids", kMaxIds);
    } else if (!slots_[id] && compilation_.push(ids_, {})) {
        slots_[id] = slotCount() - 1;
    }
    return compilation_.ok() ? &ids_[slots_[id]] : nullptr;
}

void Module::link(uint32_t id, Link link) {
    if (link.group >= slots_.size()) {
        compilation_.fail("decoration group %u is out of bounds; check the module with spirv-val", link.group);
        return;
    }

    Id* const target = enter(id);
    if (!target) return;
    link.previous = target->lastLink;
    if (compilation_.push(links_, link)) target->lastLink = uint32_t(links_.size());
}

Instruction Module::definition(uint32_t id) const {
    const uint32_t position = ids_[slotOf(id)].definition;
    return position ? Instruction(&compilation_.code()[position]) : Instruction();
}

Decorations Module::decorations(uint32_t id, std::span<Decorations> members) const {
    Decorations whole;
    for (uint32_t at = ids_[slotOf(id)].lastLink; at && compilation_.charge(1);) {
        const Link& link = links_[at - 1];
        at = link.previous;
        if (link.member != kWhole && link.member >= members.size()) continue;
        Decorations& target = link.member == kWhole ? whole : members[link.member];
        if (!link.group) apply(target, link.decoration, link.literal);
        for (uint32_t inner = ids_[slotOf(link.group)].lastLink; inner && compilation_.charge(1);) {
            const Link& grouped = links_[inner - 1];
            apply(target, grouped.decoration, grouped.literal);
            inner = grouped.previous;
        }
    }
    return whole;
}

}  // namespace vitrine::raster::shader
