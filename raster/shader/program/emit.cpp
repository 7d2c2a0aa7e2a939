// Turns the live, varying nodes of a graph into stages, and packs the program into one allocation.
#include "raster/shader/program/emit.h"

#include <algorithm>

#include "raster/base/assert.h"
#include "raster/shader/analysis/liveness.h"
#include "raster/shader/program/register_allocator.h"
#include "raster/shader/program/tape_recorder.h"
#include "raster/shader/program/uniform_plan.h"

namespace vitrine::raster::shader {
namespace {

template <class T>
std::span<const T> spanOf(const Vector<T>& vector) {
    return {vector.data(), vector.size()};
}

class Emitter {
public:
    Emitter(Compilation& compilation, const CompileRequest& request, const Dataflow& dataflow,
            std::span<const bool> live, std::span<const Value> guards)
        : compilation_(compilation),
          request_(request),
          dataflow_(dataflow),
          graph_(dataflow.graph),
          kernels_(VITRINE_FOR_ISA(request.isa, arithmeticKernels)()),
          live_(live),
          uniforms_(compilation, request, graph_, live),
          registers_(compilation, dataflow, live),
          recorder_(compilation, dataflow, live, guards, uniforms_),
          stages_(compilation.allocator()),
          memory_(compilation.allocator()),
          images_(compilation.allocator()),
          inputs_(compilation.allocator()),
          outputs_(compilation.allocator()) {
        made_.tables.sampling = &VITRINE_FOR_ISA(request.isa, sampleKernels)();
        made_.tables.allocations = request.allocations;
    }

    Executable* run(const Match& match) {
        if (compilation_.ok()) placeInputs();
        for (uint32_t index = 0; index < graph_.size() && compilation_.ok(); ++index) {
            if (live_[index] && graph_[Value(index)].hasStage()) emitNode(Value(index));
            registers_.release(index);
        }
        endSkip();
        if (compilation_.ok()) placeOutputs();
        add({finish});
        if (match.found) keepMatch(match);
        if (request_.stage == VK_SHADER_STAGE_FRAGMENT_BIT && compilation_.ok()) {
            made_.recorded = recorder_.record(spanOf(inputs_), request_.isa);
        }
        return compilation_.ok() ? pack() : nullptr;
    }

private:
    void add(const Stage& stage) { compilation_.push(stages_, stage); }
    uint32_t here() const { return uint32_t(stages_.size()); }

    // The stage gets its distance from `land`.
    uint32_t jumpUnless(Value mask) {
        graph_.isVarying(mask) ? add({kernels_.jumpIfNone, 0, {registers_.of(mask)}})
                               : add({jumpIfZero, 0, {uniforms_.word(mask)}});
        return here() - 1;
    }

    void land(uint32_t jump) {
        if (compilation_.ok()) stages_[jump].result = here() - jump;
    }

    void endSkip() {
        if (skip_ != kAbsent) land(std::exchange(skip_, kAbsent));
    }

    // A run of stages under one guard is jumped over when no lane is in it.
    void beginRun(Value guard) {
        endSkip();
        guard_ = guard;
        if (guard != Value::True) skip_ = jumpUnless(guard);
    }

    uint32_t sourceOf(Value value) { return graph_.isVarying(value) ? registers_.of(value) : uniforms_.word(value); }

    void copy(uint32_t source, bool isUniform, uint32_t to) {
        if (isUniform || source != to) add({kernels_.stage(Op::Copy, isUniform), to, {source}});
    }

    // A uniform value is spread over a temporary register.
    uint32_t inRegister(Value value) {
        if (graph_.isVarying(value)) return registers_.of(value);
        const uint32_t temporary = registers_.temporary();
        copy(uniforms_.word(value), true, temporary);
        return temporary;
    }

    void emitNode(Value value) {
        const Node& node = graph_[value];
        compilation_.setPosition(node.origin);
        if (node.guard != guard_) beginRun(node.guard);
        if (isArithmetic(node.op)) return emitArithmetic(value);
        if (isImageAccess(node.op)) return emitImageAccess(value);
        switch (node.op) {
            case Op::Phi: return emitPhi(value);
            case Op::LoopBegin: loopStarts_[loopDepth_++] = here(); return;
            case Op::LoopEnd: return emitLoopEnd(value);
            case Op::LaneIndex: return add({memoryStage(node.op), registers_.assign(value)});
            case Op::BufferSize: made_.isSignable = false; [[fallthrough]];
            case Op::LevelCount:
            case Op::SampleCount:
                return add(
                    {memoryStage(node.op), registers_.assign(value), {uniforms_.descriptor(graph_.operand(value, 0))}});
            default: return emitMemoryAccess(value);
        }
    }

    // The result may take the register of an operand that dies here.
    void emitArithmetic(Value value) {
        const Op op = graph_[value].op;
        const std::span<const Value> operands = graph_.operands(value);
        uint32_t form = 0;
        for (uint32_t i = 0; i < operands.size(); ++i) form |= uint32_t(!graph_.isVarying(operands[i])) << i;
        if (!hasForm(op, form)) form = 0;
        Stage stage{kernels_.stage(op, form)};
        VITRINE_ASSERT(stage.run);
        for (uint32_t i = 0; i < operands.size(); ++i) {
            stage.operands[i] = form >> i & 1 ? uniforms_.word(operands[i]) : inRegister(operands[i]);
        }
        registers_.release(uint32_t(value));
        stage.result = registers_.assign(value);
        add(stage);
    }

    void emitPhi(Value phi) {
        const Value first = graph_.operand(phi, 0);
        const uint32_t source = sourceOf(first);
        registers_.release(uint32_t(phi));
        copy(source, !graph_.isVarying(first), registers_.assign(phi));
    }

    void emitLoopEnd(Value end) {
        const uint32_t exit = jumpUnless(graph_.operand(end, 0)), begin = graph_[end].immediate;
        for (uint32_t phi = begin - graph_[Value(begin)].immediate; phi < begin; ++phi) {
            const Value next = graph_.operand(Value(phi), 1);
            if (live_[phi]) copy(sourceOf(next), !graph_.isVarying(next), registers_.of(Value(phi)));
        }
        add({repeat, here() - loopStarts_[--loopDepth_]});
        land(exit);
    }

    MemoryAccess locate(Value memory, Op op) {
        using Space = MemoryAccess::Space;
        const Value detail = graph_.operand(memory, 0);
        if (graph_[memory].op == Op::Scratch)
            return {Space::Scratch, {}, graph_[memory].immediate, graph_[detail].immediate};
        if (graph_[memory].op == Op::PushConstants && op == Op::LoadConstant) {
            return {Space::Bound, {}, uniforms_.allPushConstants(), kMaxPushConstantBytes};
        }
        made_.isSignable = false;
        made_.interface_.hasSideEffects |= traitsOf(op).effect == Effect::Writes;
        if (graph_[memory].op == Op::Allocations) return {Space::Allocations};
        if (graph_[memory].op != Op::Texels) return {Space::Buffer, {}, uniforms_.descriptor(memory)};
        return {Space::Texels, {}, uniforms_.descriptor(detail)};
    }

    void emitMemoryAccess(Value value) {
        const Node& node = graph_[value];
        std::span<const Value> operands = graph_.operands(value);
        MemoryAccess access = locate(operands[0], node.op);
        if (access.space == MemoryAccess::Space::Allocations) {
            access.allocation = inRegister(operands.back());
            operands = operands.first(operands.size() - 1);
        }
        if (node.op == Op::Atomic) {
            access.atomic = AtomicKind(node.immediate);
        } else {
            access.displacement = node.immediate;
        }
        uint32_t* const targets[]{&access.offsets, &access.mask, &access.value, &access.comparator};
        for (size_t i = 1; i < operands.size(); ++i) *targets[i - 1] = inRegister(operands[i]);
        add({memoryStage(node.op), node.op == Op::Store ? 0 : registers_.assign(value), {uint32_t(memory_.size())}});
        compilation_.push(memory_, access);
    }

    void emitImageAccess(Value value) {
        const Node& node = graph_[value];
        ImageAccess access{std::bit_cast<SampleMode>(node.immediate)};
        for (uint32_t i = 0; i < ImageOperandCount; ++i) {
            const Value operand = graph_.operand(value, i);
            if (i >= Offset && !graph_.isConstant(operand))
                compilation_.fail("only constant texel offsets are supported");
            access.operands[i] = i < Coordinate                ? uniforms_.descriptor(operand)
                                 : i >= Offset                 ? graph_[operand].immediate
                                 : operand == Value::Undefined ? kAbsent
                                                               : inRegister(operand);
        }
        for (uint32_t i = 0, channel = uint32_t(value) + 1; i < 4; ++i, ++channel) {
            if (live_[channel]) access.results[i] = registers_.assign(Value(channel));
        }
        made_.isSignable &= traitsOf(node.op).effect == Effect::Pure;
        made_.interface_.hasSideEffects |= node.op == Op::WriteTexel;
        add({imageStage(node.op), 0, {uint32_t(images_.size())}});
        compilation_.push(images_, access);
    }

    static RegisterIndex indexOf(uint32_t offset) { return RegisterIndex(offset / sizeof(Register)); }

    void placeInputs() {
        RegisterIndex where[InputSlotCount];
        for (uint8_t slot = 0; slot < InputSlotCount; ++slot) {
            const Value input = dataflow_.inputs[slot];
            where[slot] =
                input != Value::Undefined && live_[uint32_t(input)] ? indexOf(registers_.assign(input)) : kUnused;
            if (slot >= kMaxVaryings || where[slot] == kUnused) continue;
            const auto mode = std::bit_cast<InputMode>(graph_[input].immediate);
            compilation_.push(inputs_, {slot, mode.interpolation, mode.centroid, where[slot]});
        }
        Interface& interface = made_.interface_;
        interface.vertexIndex = where[VertexIndex];
        interface.instanceIndex = where[InstanceIndex];
        std::copy_n(where + FragCoord, 4, interface.fragCoord);
        std::copy_n(where + PointCoord, 2, interface.pointCoord);
        interface.frontFacing = where[FrontFacing];
        interface.coverage = where[Coverage];
        std::copy_n(where + WorkgroupId, 6, made_.workgroupInputs);
    }

    void placeOutputs() {
        const Value* outputs = dataflow_.outputs;
        RegisterIndex where[OutputSlotCount];
        for (uint8_t slot = 0; slot < OutputSlotCount; ++slot) {
            const Value* same = std::find(outputs, outputs + slot, outputs[slot]);
            where[slot] = outputs[slot] == Value::Undefined ? kUnused
                          : same != outputs + slot          ? where[same - outputs]
                                                            : indexOf(inRegister(outputs[slot]));
            if (slot < kMaxVaryings && where[slot] != kUnused)
                compilation_.push(outputs_, {slot, {}, false, where[slot]});
        }
        Interface& interface = made_.interface_;
        std::copy_n(where + Position, 4, interface.position);
        interface.pointSize = where[PointSize];
        interface.fragDepth = where[FragDepth];
        interface.keptSamples = where[KeptSamples];
        interface.shadesSamples = dataflow_.shadesSamples;
        interface.readsInputAttachments = dataflow_.readsInputAttachments;
        interface.hasSecondSource = std::any_of(outputs_.begin(), outputs_.end(),
                                                [](Port port) { return port.slot / 4 == kSecondSourceLocation; });
        interface.earlyFragmentTests = dataflow_.earlyFragmentTests;
    }

    void keepMatch(const Match& match) {
        made_.isFixed = true;
        made_.fixed = match.function;
        const auto toIndex = [&](uint8_t& slot) {
            const Port* port = std::find_if(inputs_.begin(), inputs_.end(), [&](Port p) { return p.slot == slot; });
            slot = port == inputs_.end() ? FixedFunction::kNone : uint8_t(port - inputs_.begin());
        };
        for (uint8_t& slot : made_.fixed.colourInput) toIndex(slot);
        for (uint8_t& slot : made_.fixed.coordinateInput) toIndex(slot);
        for (int i = 0; i < 5; ++i) made_.fixedConstants[i] = uniforms_.word(match.constant[i]);
        if (match.sample == Value::Undefined) return;
        made_.fixedImage = uniforms_.descriptor(graph_.operand(match.sample, Image));
        made_.fixedSampler = uniforms_.descriptor(graph_.operand(match.sample, ImageSampler));
    }

    Executable* pack() {
        uniforms_.describe(made_);
        made_.stages = spanOf(stages_);
        made_.interface_.inputs = spanOf(inputs_);
        made_.interface_.outputs = spanOf(outputs_);
        made_.interface_.invocations = dataflow_.invocations;
        made_.tables.scratch = registers_.bytes() * made_.batchCount();
        made_.workspaceBytes = alignUp(made_.tables.scratch + dataflow_.scratchBytes, sizeof(Register));

        std::span<const MemoryAccess> memory = spanOf(memory_);
        std::span<const ImageAccess> images = spanOf(images_);
        const auto forEachArray = [&](auto visit) {
            [&](auto&... arrays) { (visit(arrays), ...); }(made_.stages, made_.steps, made_.descriptors, made_.copies,
                                                           made_.constants, memory, images, made_.recorded.entries,
                                                           made_.recorded.loads, made_.recorded.images,
                                                           made_.interface_.inputs, made_.interface_.outputs);
        };
        size_t bytes = sizeof(Executable);
        forEachArray([&](auto array) { bytes += array.size_bytes(); });
        auto* const block = static_cast<uint8_t*>(compilation_.allocator().allocate(bytes));
        if (!block) return compilation_.failMemory(), nullptr;

        // The arrays are in descending order of alignment.
        uint8_t* next = block + sizeof(Executable);
        forEachArray([&]<class T>(std::span<T>& array) {
            if (!array.empty()) std::memcpy(next, array.data(), array.size_bytes());
            array = {reinterpret_cast<T*>(std::exchange(next, next + array.size_bytes())), array.size()};
        });
        made_.tables.memory = memory.data();
        made_.tables.images = images.data();
        return new (block) Executable(made_);
    }

    Compilation& compilation_;
    const CompileRequest& request_;
    const Dataflow& dataflow_;
    const Graph& graph_;
    const ArithmeticKernels& kernels_;
    std::span<const bool> live_;
    UniformPlan uniforms_;
    RegisterAllocator registers_;
    TapeRecorder recorder_;

    Executable made_;
    Vector<Stage> stages_;
    Vector<MemoryAccess> memory_;
    Vector<ImageAccess> images_;
    Vector<Port> inputs_, outputs_;

    Value guard_ = Value::True;
    uint32_t skip_ = kAbsent;
    uint32_t loopStarts_[kMaxLoopDepth]{};
    uint32_t loopDepth_ = 0;
};

}  // namespace

Executable* emit(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow, const Match& match) {
    const std::span<Value> guards = compilation.array<Value>(dataflow.graph.size());
    for (uint32_t index = 0; index < guards.size(); ++index) guards[index] = dataflow.graph[Value(index)].guard;
    const std::span<const bool> live = findLive(compilation, dataflow, match.constant);
    return compilation.ok() ? Emitter(compilation, request, dataflow, live, guards).run(match) : nullptr;
}

}  // namespace vitrine::raster::shader
