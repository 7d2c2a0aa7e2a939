#include "raster/shader/spirv/samples.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <cstddef>

namespace vitrine::raster::shader {
namespace {

// The standard locations of four samples, across and down: a digit for each, in sixteenths, the first sample lowest.
constexpr uint32_t kSampleLocations[2]{0xA2E6, 0xEA62};

Value lastSample(Builder& graph) { return graph.node(Op::DrawValue, {}, offsetof(DrawValues, lastSample)); }

Value locationOf(Builder& graph, Value sample, uint32_t axis) {
    const Value digits = graph.make(Op::ShiftRight, graph.constant(kSampleLocations[axis]),
                                    graph.withBits(Op::ShiftLeft, graph.withBits(Op::And, sample, 3), 2));
    const Value ofFour =
        graph.withNumber(Op::Multiply, graph.make(Op::SignedToFloat, graph.withBits(Op::And, digits, 15)), 1.0F / 16);
    const Value isSingle = graph.make(Op::IntEqual, lastSample(graph), Value::Zero);
    return graph.select(isSingle, graph.number(0.5F), ofFour);
}

// The centroid is where a centroid input lies: the first covered sample, unless all are covered.
Value targetOf(Context& context, uint32_t instruction, Scalars argument, uint32_t axis) {
    Builder& graph = context.graph;
    if (instruction == GLSLstd450InterpolateAtOffset) return graph.withNumber(Op::Add, argument[axis], 0.5F);
    if (instruction == GLSLstd450InterpolateAtSample) return locationOf(graph, argument[0], axis);
    const Value coverage = context.dataflow.input({Coverage});
    const Value first =
        graph.make(Op::HighestBit, graph.both(coverage, graph.make(Op::IntSubtract, Value::Zero, coverage)));
    const Value isFull = graph.withBits(Op::IntEqual, coverage, (1 << kMaxSamples) - 1);
    const Value atFirst = locationOf(graph, first, axis);
    return graph.select(isFull, graph.number(0.5F), atFirst);
}

// Exact for a value that is linear on the screen.
Value extrapolate(Builder& graph, Value value, const Value (&distance)[2]) {
    const Value across = graph.make(Op::MultiplyAdd, graph.make(Op::DerivativeX, value), distance[0], value);
    return graph.make(Op::MultiplyAdd, graph.make(Op::DerivativeY, value), distance[1], across);
}

// An input with perspective is the quotient of two such values: itself over w, and one over w.
Value moveInput(Context& context, Value input, const Value (&distance)[2]) {
    Builder& graph = context.graph;
    const auto mode = std::bit_cast<InputMode>(graph[input].immediate);
    if (graph[input].op != Op::Input || mode.interpolation == Interpolation::Flat) return input;
    // Centroids do not lie evenly across a quad, but one sample of each pixel does.
    if (mode.centroid) context.dataflow.shadesSamples = true;
    if (mode.interpolation == Interpolation::Linear) return extrapolate(graph, input, distance);
    const Value inverseW = context.dataflow.input({FragCoord + 3});
    const Value numerator = extrapolate(graph, graph.multiplyPrecisely(input, inverseW), distance);
    return graph.divide(numerator, extrapolate(graph, inverseW, distance));
}

// An input that is indexed by a variable is a chain of selects, each between one input and the rest.
Value moveChosenInput(Context& context, Value chosen, const Value (&distance)[2], uint32_t depth) {
    Builder& graph = context.graph;
    if (graph[chosen].op != Op::Select || depth == kMaxVaryings || !context.compilation.charge(1))
        return moveInput(context, chosen, distance);
    const Value first = moveChosenInput(context, graph.operand(chosen, 1), distance, depth + 1);
    const Value second = moveChosenInput(context, graph.operand(chosen, 2), distance, depth + 1);
    return graph.select(graph.operand(chosen, 0), first, second);
}

}  // namespace

Value positionInPixel(Context& context, uint32_t axis) {
    return context.graph.make(Op::Fract, context.dataflow.input({uint8_t(FragCoord + axis)}));
}

// Each of four samples lies in its own quarter of the pixel's height, in order.
Value sampleIndex(Context& context) {
    Builder& graph = context.graph;
    const Value quarter = graph.make(Op::FloatToSigned, graph.withNumber(Op::Multiply, positionInPixel(context, 1), 4));
    return graph.both(quarter, lastSample(graph));
}

Value interpolateAt(Context& context, uint32_t instruction, Value input, Scalars argument) {
    Value distance[2];
    for (uint32_t axis = 0; axis < 2; ++axis) {
        const Value target = targetOf(context, instruction, argument, axis);
        distance[axis] = context.graph.make(Op::Subtract, target, positionInPixel(context, axis));
    }
    return moveChosenInput(context, input, distance, 0);
}

}  // namespace vitrine::raster::shader
