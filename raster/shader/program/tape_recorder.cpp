#include "raster/shader/program/tape_recorder.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

// Whether the operation's result can jump, or stop being a number, when an operand moves by its last bit.
bool isDiscontinuous(Op op) {
    switch (op) {
        case Op::Sqrt:
        case Op::InverseSqrt:
        case Op::Log2:
        case Op::Floor:
        case Op::Fract:
        case Op::Truncate:
        case Op::RoundEven:
        case Op::Atan2: return true;
        default: return op >= Op::Equal && op != Op::Select && op != Op::And && isArithmetic(op);
    }
}

}  // namespace

Tape TapeRecorder::record(std::span<const Port> inputs, Isa isa) {
    const Value* outputs = dataflow_.outputs;
    const auto isWritten = [](Value value) { return value != Value::Undefined; };
    Value kept{};
    if (dataflow_.isPrecise || std::any_of(outputs + 4, outputs + KeptSamples, isWritten) || !findKeptLanes(kept)) {
        return {};
    }
    // The tape is optional, so it must never be what exhausts a limit.
    if (compilation_.work() > kMaxWork / 2) return {};
    indices_ = compilation_.array<TapeIndex>(graph_.size());
    if (!compilation_.ok() || !compilation_.push(entries_, {Op::Undefined})) return {};

    for (uint32_t index = 0; index < graph_.size(); ++index) {
        const auto value = Value(index);
        // The lanes of a row are all covered, so the coverage and its last use drop out.
        const bool isCoverage = value == dataflow_.inputs[Coverage] || value == outputs[KeptSamples];
        if (live_[index] && graph_.isVarying(value) && !isCoverage && !add(value, inputs)) return {};
        if (entries_.size() > Tape::kMaxEntries - 2 * ImageOperandCount || !compilation_.ok()) return {};
    }
    for (uint32_t channel = 0; channel < 4; ++channel) {
        tape_.colour[channel] = indexOf(outputs[channel]);
        tape_.writtenChannels |= uint32_t(isWritten(outputs[channel])) << channel;
    }
    if (isWritten(kept)) tape_.kept = indexOf(kept);
    markDelicate();

    tape_.entries = {entries_.data(), entries_.size()};
    tape_.loads = {loads_.data(), loads_.size()};
    tape_.images = {images_.data(), images_.size()};
    tape_.varyingCount = uint32_t(inputs.size());
    tape_.arithmetic = &VITRINE_FOR_ISA(isa, arithmeticKernels)();
    tape_.sampling = &VITRINE_FOR_ISA(isa, sampleKernels)();
    tape_.rows = &VITRINE_FOR_ISA(isa, rowKernels)();
    return tape_;
}

// The kept samples must be the coverage under a mask, and nothing else may use the coverage.
bool TapeRecorder::findKeptLanes(Value& kept) const {
    const Value coverage = dataflow_.inputs[Coverage], samples = dataflow_.outputs[KeptSamples];
    if (coverage == Value::Undefined) return samples == Value::Undefined;
    if (dataflow_.writesSampleMask || std::count(dataflow_.outputs, dataflow_.outputs + 4, coverage)) return false;
    for (uint32_t index = 0; index < graph_.size(); ++index) {
        const std::span<const Value> operands = graph_.operands(Value(index));
        if (live_[index] && Value(index) != samples && std::count(operands.begin(), operands.end(), coverage)) {
            return false;
        }
    }
    if (samples == Value::Undefined) return true;
    kept = graph_.operand(samples, graph_.operand(samples, 0) == coverage);
    return graph_[samples].op == Op::And;
}

// Constants and uniforms get an entry when they are first used.
TapeIndex TapeRecorder::indexOf(Value value) {
    TapeIndex& index = indices_[uint32_t(value)];
    if (index || value == Value::Undefined || graph_.isVarying(value)) return index;
    compilation_.push(entries_, {Op::Constant, false, 0, {}, uniforms_.word(value)});
    return index = TapeIndex(entries_.size() - 1);
}

bool TapeRecorder::add(Value value, std::span<const Port> inputs) {
    const Node& node = graph_[value];
    const Value first = graph_.operand(value, 0), guard = guards_[uint32_t(value)];
    TapeEntry entry{node.op};
    if (guard != Value::True && live_[uint32_t(guard)] && node.op != Op::Channel) entry.guard = indexOf(guard);
    switch (node.op) {
        case Op::Input:
            if (!addInput(std::bit_cast<InputMode>(node.immediate), inputs, entry)) return false;
            break;
        case Op::LoadConstant:
        case Op::Load: {
            const bool isPushConstants = graph_[first].op == Op::PushConstants;
            if (!isPushConstants && graph_[first].op != Op::Descriptor) return false;
            entry = {Op::Load, true, entry.guard, {indexOf(graph_.operand(value, 1))}, uint32_t(loads_.size())};
            compilation_.push(loads_, {isPushConstants ? uniforms_.allPushConstants() : uniforms_.descriptor(first),
                                       node.immediate, isPushConstants});
            break;
        }
        case Op::LevelCount: entry.immediate = uniforms_.descriptor(first); break;
        case Op::Sample:
        case Op::Fetch:
        case Op::QuerySize: {
            TapeImage image{std::bit_cast<SampleMode>(node.immediate),
                            uniforms_.descriptor(first),
                            uniforms_.descriptor(graph_.operand(value, ImageSampler)),
                            {}};
            for (uint32_t i = Coordinate; i < ImageOperandCount; ++i)
                image.operands[i] = indexOf(graph_.operand(value, i));
            entry.immediate = uint32_t(images_.size());
            compilation_.push(images_, image);
            break;
        }
        case Op::Channel: entry = {node.op, false, 0, {indexOf(first)}, node.immediate}; break;
        // The phis of a loop are taken together at its LoopBegin, after the entries of their first values.
        case Op::Phi: indexOf(first); return true;
        case Op::LoopBegin:
            for (uint32_t phi = uint32_t(value) - node.immediate; phi < uint32_t(value); ++phi) {
                if (!live_[phi] || entries_.size() >= Tape::kMaxEntries) continue;
                indices_[phi] = TapeIndex(entries_.size());
                compilation_.push(entries_, {Op::Phi, false, 0, {indexOf(graph_.operand(Value(phi), 0))}});
            }
            break;
        case Op::LoopEnd: {
            entry.operands[0] = indexOf(first);
            entry.immediate = indices_[node.immediate];
            for (uint32_t phi = node.immediate - graph_[Value(node.immediate)].immediate; phi < node.immediate; ++phi) {
                if (!live_[phi] || entries_.size() >= Tape::kMaxEntries) continue;
                const TapeIndex next = indexOf(graph_.operand(Value(phi), 1));
                entries_[indices_[phi]].operands[1] = next;
                entry.immediate = std::min<uint32_t>(entry.immediate, indices_[phi]);
            }
            break;
        }
        default:
            if (!isArithmetic(node.op)) return false;
            for (uint32_t i = 0; i < node.operandCount; ++i) entry.operands[i] = indexOf(graph_.operand(value, i));
            tape_.needsNeighbours |=
                (node.op == Op::DerivativeX || node.op == Op::DerivativeY) && graph_[first].op != Op::Input;
    }
    indices_[uint32_t(value)] = TapeIndex(entries_.size());
    return compilation_.push(entries_, entry);
}

bool TapeRecorder::addInput(InputMode mode, std::span<const Port> inputs, TapeEntry& entry) {
    if (mode.slot < kMaxVaryings) {
        const auto port = std::find_if(inputs.begin(), inputs.end(), [&](Port p) { return p.slot == mode.slot; });
        entry.immediate = uint32_t(port - inputs.begin());
        return true;
    }
    const bool isFragCoord = mode.slot >= FragCoord && mode.slot < FragCoord + 4;
    entry.immediate = uint32_t(inputs.size()) + (isFragCoord ? mode.slot - FragCoord : int(InputFrontFacing));
    tape_.usesBuiltIns = true;
    return isFragCoord || mode.slot == FrontFacing;
}

// Backwards from each discontinuity. The second pass carries it round loops.
void TapeRecorder::markDelicate() {
    for (int pass = 0; pass < 2; ++pass) {
        for (size_t index = entries_.size(); index--;) {
            const TapeEntry entry = entries_[index];
            // A sum of squares is never negative, however its operands round.
            const bool passesOn = (entry.isDelicate && entry.op != Op::SumOfSquares) || isDiscontinuous(entry.op);
            for (const TapeIndex operand : entry.operands) entries_[operand].isDelicate |= passesOn;
            if (entry.op == Op::Divide) entries_[entry.operands[1]].isDelicate = true;
        }
    }
}

}  // namespace vitrine::raster::shader
