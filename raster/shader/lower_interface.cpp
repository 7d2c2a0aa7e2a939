// Global variables, and the inputs and outputs among them.
#include "raster/shader/lowering.h"

namespace vitrine::raster::shader {
namespace {

// The variables that an entry point lists follow its name, which ends in the first word whose top byte is zero.
bool lists(Instruction entryPoint, uint32_t variable) {
    uint32_t word = 3;
    while (entryPoint[word] >> 24) ++word;
    while (++word < entryPoint.size()) {
        if (entryPoint[word] == variable) return true;
    }
    return false;
}

}  // namespace

void Lowering::declareGlobal(Instruction variable) {
    if (type(variable[1]).kind != Type::Kind::Pointer) failInvalid("a variable is not a pointer");
    if (!ok()) return;
    switch (variable[3]) {
        case spv::StorageClassPrivate: return declareLocal(variable, true);
        case spv::StorageClassWorkgroup: return declareScratch(variable, false);
        case spv::StorageClassUniformConstant:
        case spv::StorageClassUniform:
        case spv::StorageClassStorageBuffer:
        case spv::StorageClassPushConstant: return declareResource(variable);
        case spv::StorageClassInput:
        case spv::StorageClassOutput: break;
        default: compilation_.fail("storage class %u is not supported", variable[3]); return;
    }
    auto firstCell = uint32_t(cells_.size());
    declareLocal(variable, false);
    if (!compilation_.charge(entryPoint_.size()) || !lists(entryPoint_, variable[2])) return;
    uint32_t location = 0;
    connect(*type(variable[1]).element, module_.decorations(variable[2]), variable[3] == spv::StorageClassInput,
            location, firstCell);
}

// Each scalar or vector takes one location, in order, unless it is given its own.
void Lowering::connect(const Type& type, Decorations decorations, bool isInput, uint32_t& location, uint32_t& cell) {
    if (decorations.location != Decorations::kNone) location = std::exchange(decorations.location, Decorations::kNone);
    if (decorations.builtIn != Decorations::kNone) {
        for (uint32_t i = 0; i < type.scalars && ok(); ++i) connectBuiltIn(decorations.builtIn, i, isInput, cell++);
    } else if (type.kind == Type::Kind::Struct) {
        for (uint32_t i = 0; i < type.length && compilation_.charge(1); ++i) {
            Decorations member = type.memberDecorations[i];
            member.flat |= decorations.flat;
            member.noPerspective |= decorations.noPerspective;
            member.centroid |= decorations.centroid;
            connect(*type.members[i].type, member, isInput, location, cell);
        }
    } else if (type.kind == Type::Kind::Array || type.kind == Type::Kind::Matrix) {
        for (uint32_t i = 0; i < type.length && compilation_.charge(1); ++i) {
            connect(*type.element, decorations, isInput, location, cell);
        }
    } else {
        const bool isColour = !isInput && request_.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
        const uint32_t locations = isColour ? kMaxColourAttachments : kMaxVaryings / 4;
        if (location >= locations) compilation_.failLimit(isColour ? "colour outputs" : "locations", locations);
        if (uint64_t(decorations.component) + type.scalars > 4) failInvalid("a variable overflows its location");
        const bool isInteger = (type.kind == Type::Kind::Vector ? type.element : &type)->kind != Type::Kind::Float;
        const Interpolation interpolation = decorations.flat || isInteger ? Interpolation::Flat
                                            : decorations.noPerspective   ? Interpolation::Linear
                                                                          : Interpolation::Perspective;
        for (uint32_t i = 0; i < type.scalars && ok(); ++i) {
            const auto slot = uint8_t(location * 4 + decorations.component + i);
            connectScalar({slot, interpolation, decorations.centroid, isInteger}, isInput, cell++);
        }
        ++location;
    }
}

void Lowering::connectScalar(InputMode mode, bool isInput, uint32_t index) {
    if (isInput) {
        const Value value = input(mode);
        cell(index) = value;
    } else {
        outputCells_[mode.slot] = index;
    }
}

void Lowering::connectBuiltIn(uint32_t builtIn, uint32_t component, bool isInput, uint32_t index) {
    if (component >= 4) return;
    if (isInput) {
        const Value value = builtInInput(builtIn, component);
        cell(index) = value;
    } else if (builtIn == spv::BuiltInPosition) {
        outputCells_[Position + component] = index;
    } else if (component == 0) {
        // Clip and cull distances are declared by most vertex shaders, but their features are off.
        if (builtIn == spv::BuiltInPointSize) outputCells_[PointSize] = index;
        if (builtIn == spv::BuiltInFragDepth) outputCells_[FragDepth] = index;
        if (builtIn == spv::BuiltInSampleMask) outputCells_[KeptSamples] = index;
    }
}

Value Lowering::input(InputMode mode) {
    Value& known = dataflow_.inputs[mode.slot];
    if (known == Value::Undefined) known = graph_.node(Op::Input, {}, std::bit_cast<uint32_t>(mode));
    return known;
}

Value Lowering::localId(uint32_t axis) {
    uint32_t below = 1;
    for (uint32_t i = 0; i < axis; ++i) below *= workgroupSize_[i];
    const uint32_t size = workgroupSize_[axis];
    if (size == 1) return Value::Zero;
    const Value steps = graph_.withBits(Op::UnsignedDivide, graph_.node(Op::LaneIndex, {}), below);
    if (below * size == dataflow_.invocations) return steps;
    const Value wraps = graph_.withBits(Op::UnsignedDivide, steps, size);
    return graph_.make(Op::IntSubtract, steps, graph_.withBits(Op::IntMultiply, wraps, size));
}

// A subgroup is one invocation.
Value Lowering::builtInInput(uint32_t builtIn, uint32_t component) {
    const uint32_t axis = component % 3;
    switch (builtIn) {
        case spv::BuiltInVertexIndex: return input({VertexIndex});
        case spv::BuiltInInstanceIndex: return input({InstanceIndex});
        case spv::BuiltInFragCoord: return input({uint8_t(FragCoord + component)});
        case spv::BuiltInPointCoord: return input({uint8_t(PointCoord + component % 2)});
        case spv::BuiltInFrontFacing: return input({FrontFacing});
        case spv::BuiltInSampleMask: return input({Coverage});
        case spv::BuiltInHelperInvocation: return graph_.make(Op::IntEqual, input({Coverage}), Value::Zero);
        case spv::BuiltInViewIndex: return graph_.node(Op::ViewIndex, {});
        case spv::BuiltInWorkgroupId: return input({uint8_t(WorkgroupId + axis)});
        case spv::BuiltInNumWorkgroups: return input({uint8_t(WorkgroupCount + axis)});
        case spv::BuiltInLocalInvocationId: return localId(axis);
        case spv::BuiltInGlobalInvocationId: {
            const Value first =
                graph_.withBits(Op::IntMultiply, input({uint8_t(WorkgroupId + axis)}), workgroupSize_[axis]);
            return graph_.make(Op::IntAdd, first, localId(axis));
        }
        case spv::BuiltInLocalInvocationIndex:
        case spv::BuiltInSubgroupId: return graph_.node(Op::LaneIndex, {});
        case spv::BuiltInNumSubgroups: return graph_.constant(dataflow_.invocations);
        case spv::BuiltInSubgroupSize: return graph_.constant(1);
        case spv::BuiltInSubgroupLocalInvocationId:
        case spv::BuiltInDeviceIndex: return Value::Zero;
        default: compilation_.fail("built-in input %u needs a feature that the device does not have", builtIn);
    }
    return Value::Undefined;
}

void Lowering::collectOutputs() {
    if (!ok()) return;
    Value* outputs = dataflow_.outputs;
    for (uint32_t slot = 0; slot < OutputSlotCount; ++slot) {
        if (outputCells_[slot] != kNoCell && outputCells_[slot] < cells_.size())
            outputs[slot] = cells_[outputCells_[slot]];
    }
    for (uint32_t slot = Position; slot < PointSize && request_.stage == VK_SHADER_STAGE_VERTEX_BIT; ++slot) {
        if (outputs[slot] == Value::Undefined) outputs[slot] = Value::Zero;
    }
    Value& kept = outputs[KeptSamples];
    const Value discarded = cell(kDiscardedCell);
    if (kept == Value::Undefined && discarded == Value::Zero) return;
    compilation_.setPosition(graph_[kept == Value::Undefined ? discarded : kept].origin);
    const Value wanted = graph_.both(kept == Value::Undefined ? Value::True : kept, graph_.opposite(discarded));
    kept = graph_.both(input({Coverage}), wanted);
}

}  // namespace vitrine::raster::shader
