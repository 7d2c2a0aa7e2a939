#include "raster/shader/spirv/entry_point.h"

#include "raster/shader/spirv/samples.h"

#include <algorithm>

namespace vitrine::raster::shader {
namespace {

Instruction findEntryPoint(Context& context) {
    const bool isVertex = context.request.stage == VK_SHADER_STAGE_VERTEX_BIT;
    const bool isFragment = context.request.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    if (!isVertex && !isFragment && context.request.stage != VK_SHADER_STAGE_COMPUTE_BIT) {
        context.compilation.fail("only vertex, fragment and compute shaders are supported");
        return {};
    }
    const uint32_t model = isVertex     ? spv::ExecutionModelVertex
                           : isFragment ? spv::ExecutionModelFragment
                                        : spv::ExecutionModelGLCompute;
    for (Instruction at = context.module.begin(); at != context.module.end(); at = at.next()) {
        if (at.op() != spv::OpEntryPoint || at[1] != model || !at.hasString(3, context.request.entryPoint)) continue;
        return at;
    }
    context.compilation.fail("the module has no %s entry point named \"%.40s\"; check pName and the stage",
                             isVertex     ? "vertex"
                             : isFragment ? "fragment"
                                          : "compute",
                             context.request.entryPoint);
    return {};
}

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

EntryPoint::EntryPoint(Context& context, Variables& variables)
    : context_(context), variables_(variables), instruction_(findEntryPoint(context)) {
    std::fill(std::begin(outputCells_), std::end(outputCells_), Id::kNoCell);
}

void EntryPoint::readMode(Instruction instruction) {
    switch (instruction.op()) {
        case spv::OpExecutionMode:
            if (instruction[1] != function()) break;
            if (instruction[2] == spv::ExecutionModeEarlyFragmentTests) dataflow_.earlyFragmentTests = true;
            if (instruction[2] != spv::ExecutionModeLocalSize) break;
            for (uint32_t axis = 0; axis < 3; ++axis) workgroupSize_[axis] = instruction[3 + axis];
            break;
        // Its constants come later.
        case spv::OpExecutionModeId:
            if (instruction[1] == function() && instruction[2] == spv::ExecutionModeLocalSizeId) sizeIds_ = instruction;
            break;
        // A constant decorated WorkgroupSize takes precedence over LocalSize (SPIR-V, "BuiltIn").
        case spv::OpConstantComposite:
        case spv::OpSpecConstantComposite:
            if (context_.module.decorations(instruction[2]).builtIn != spv::BuiltInWorkgroupSize) break;
            if (context_.request.stage != VK_SHADER_STAGE_COMPUTE_BIT) break;
            sizeIds_ = {};
            for (uint32_t axis = 0; axis < 3; ++axis) {
                workgroupSize_[axis] = graph_[ids_.scalars(instruction[2])[axis]].immediate;
            }
            break;
        default: break;
    }
}

void EntryPoint::countInvocations() {
    for (uint32_t axis = 0; axis < 3 && sizeIds_.op() != spv::OpNop; ++axis)
        workgroupSize_[axis] = graph_[ids_.scalars(sizeIds_[3 + axis])[0]].immediate;
    const auto [x, y, z] = workgroupSize_;
    if (std::max({x, y, z}) > kMaxWorkgroupSize || x * y * z - 1 >= kMaxWorkgroupSize) {
        compilation_.failLimit("invocations in a workgroup", kMaxWorkgroupSize);
    }
    dataflow_.invocations = x * y * z;
}

void EntryPoint::declareGlobal(Instruction variable) {
    if (ids_.type(variable[1]).kind != Type::Kind::Pointer) compilation_.failInvalid("a variable is not a pointer");
    if (!compilation_.ok()) return;
    switch (variable[3]) {
        case spv::StorageClassPrivate: return variables_.declareLocal(variable, Value::True, true);
        case spv::StorageClassWorkgroup: return variables_.declareScratch(variable, false);
        case spv::StorageClassUniformConstant:
        case spv::StorageClassUniform:
        case spv::StorageClassStorageBuffer:
        case spv::StorageClassPushConstant: return variables_.declareResource(variable);
        case spv::StorageClassInput:
        case spv::StorageClassOutput: break;
        default: compilation_.fail("storage class %u is not supported", variable[3]); return;
    }
    uint32_t firstCell = cells_.size();
    variables_.declareLocal(variable, Value::True, false);
    if (!compilation_.charge(instruction_.size()) || !lists(instruction_, variable[2])) return;
    uint32_t location = 0;
    connect(*ids_.type(variable[1]).element, context_.module.decorations(variable[2]),
            variable[3] == spv::StorageClassInput, location, firstCell);
}

// Each scalar or vector takes one location, in order, unless it is given its own (Vulkan, "Location Assignment").
void EntryPoint::connect(const Type& type, Decorations decorations, bool isInput, uint32_t& location, uint32_t& cell) {
    if (decorations.location != Decorations::kNone) location = std::exchange(decorations.location, Decorations::kNone);
    if (decorations.sample && isInput) dataflow_.shadesSamples = true;
    if (decorations.builtIn != Decorations::kNone) {
        for (uint32_t i = 0; i < type.scalars && compilation_.ok(); ++i)
            connectBuiltIn(decorations.builtIn, i, isInput, cell++);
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
        const bool isColour = !isInput && context_.request.stage == VK_SHADER_STAGE_FRAGMENT_BIT;
        const uint32_t locations = isColour ? kMaxColourAttachments : kMaxLocations;
        if (location >= locations) compilation_.failLimit(isColour ? "colour outputs" : "locations", locations);
        if (uint64_t(decorations.component) + type.scalars > 4)
            compilation_.failInvalid("a variable overflows its location");
        const bool isInteger = (type.kind == Type::Kind::Vector ? type.element : &type)->kind != Type::Kind::Float;
        const Interpolation interpolation = decorations.flat || isInteger ? Interpolation::Flat
                                            : decorations.noPerspective   ? Interpolation::Linear
                                                                          : Interpolation::Perspective;
        for (uint32_t i = 0; i < type.scalars && compilation_.ok(); ++i) {
            const auto slot = uint8_t((isColour && decorations.index ? kSecondSourceLocation : location) * 4 +
                                      decorations.component + i);
            connectScalar({slot, interpolation, decorations.centroid, isInteger}, isInput, cell++);
        }
        ++location;
    }
}

void EntryPoint::connectScalar(InputMode mode, bool isInput, uint32_t index) {
    if (isInput) {
        const Value value = dataflow_.input(mode);
        cells_.at(index) = value;
    } else {
        outputCells_[mode.slot] = index;
    }
}

void EntryPoint::connectBuiltIn(uint32_t builtIn, uint32_t component, bool isInput, uint32_t index) {
    if (builtIn == spv::BuiltInClipDistance || builtIn == spv::BuiltInCullDistance) {
        if (component >= kMaxDistances) compilation_.failLimit("clip or cull distances", kMaxDistances);
        const uint32_t first = builtIn == spv::BuiltInClipDistance ? kFirstClipDistance : kFirstCullDistance;
        if (compilation_.ok()) connectScalar({uint8_t(first + component)}, isInput, index);
        return;
    }
    if (component >= 4) return;
    if (isInput) {
        if (builtIn == spv::BuiltInHelperInvocation) context_.helperCell = index;
        const Value value = builtInInput(builtIn, component);
        cells_.at(index) = value;
    } else if (builtIn == spv::BuiltInPosition) {
        outputCells_[Position + component] = index;
    } else if (component == 0) {
        if (builtIn == spv::BuiltInPointSize) outputCells_[PointSize] = index;
        if (builtIn == spv::BuiltInFragDepth) outputCells_[FragDepth] = index;
        if (builtIn == spv::BuiltInSampleMask) outputCells_[KeptSamples] = index;
    }
}

Value EntryPoint::localId(uint32_t axis) {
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
Value EntryPoint::builtInInput(uint32_t builtIn, uint32_t component) {
    const uint32_t axis = component % 3;
    switch (builtIn) {
        case spv::BuiltInVertexIndex: return dataflow_.input({VertexIndex});
        case spv::BuiltInInstanceIndex: return dataflow_.input({InstanceIndex});
        case spv::BuiltInFragCoord: return dataflow_.input({uint8_t(FragCoord + component)});
        case spv::BuiltInPointCoord: return dataflow_.input({uint8_t(PointCoord + component % 2)});
        case spv::BuiltInFrontFacing: return dataflow_.input({FrontFacing});
        case spv::BuiltInSampleMask: return dataflow_.input({Coverage});
        case spv::BuiltInSampleId:
        case spv::BuiltInSamplePosition:
            dataflow_.shadesSamples = true;
            return builtIn == spv::BuiltInSampleId ? sampleIndex(context_) : positionInPixel(context_, component % 2);
        case spv::BuiltInHelperInvocation: return context_.isHelper();
        case spv::BuiltInViewIndex: return graph_.node(Op::DrawValue, {}, offsetof(DrawValues, viewIndex));
        case spv::BuiltInBaseVertex: return graph_.node(Op::DrawValue, {}, offsetof(DrawValues, baseVertex));
        case spv::BuiltInBaseInstance: return graph_.node(Op::DrawValue, {}, offsetof(DrawValues, baseInstance));
        case spv::BuiltInDrawIndex: return graph_.node(Op::DrawValue, {}, offsetof(DrawValues, drawIndex));
        case spv::BuiltInWorkgroupId: return dataflow_.input({uint8_t(WorkgroupId + axis)});
        case spv::BuiltInNumWorkgroups: return dataflow_.input({uint8_t(WorkgroupCount + axis)});
        case spv::BuiltInLocalInvocationId: return localId(axis);
        case spv::BuiltInGlobalInvocationId: {
            const Value first =
                graph_.withBits(Op::IntMultiply, dataflow_.input({uint8_t(WorkgroupId + axis)}), workgroupSize_[axis]);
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

void EntryPoint::collectOutputs() {
    if (!compilation_.ok()) return;
    Value* outputs = dataflow_.outputs;
    for (uint32_t slot = 0; slot < OutputSlotCount; ++slot) {
        const bool goesNowhere = slot / 4 <= kSecondSourceLocation && !(context_.request.usedColours >> slot / 4 & 1);
        if (outputCells_[slot] != Id::kNoCell && !goesNowhere) outputs[slot] = cells_.at(outputCells_[slot]);
    }
    for (uint32_t slot = Position; slot < PointSize && context_.request.stage == VK_SHADER_STAGE_VERTEX_BIT; ++slot) {
        if (outputs[slot] == Value::Undefined) outputs[slot] = Value::Zero;
    }
    Value& kept = outputs[KeptSamples];
    dataflow_.writesSampleMask = kept != Value::Undefined;
    const Value discarded = cells_.withoutOutput();
    if (kept == Value::Undefined && discarded == Value::Zero) return;
    compilation_.setPosition(graph_[kept == Value::Undefined ? discarded : kept].origin);
    const Value wanted = graph_.both(kept == Value::Undefined ? Value::True : kept, graph_.opposite(discarded));
    kept = graph_.both(dataflow_.input({Coverage}), wanted);
}

}  // namespace vitrine::raster::shader
