#include "raster/shader/spirv/instructions.h"

#include <spirv/unified1/GLSL.std.450.h>

#include "raster/shader/spirv/arithmetic.h"
#include "raster/shader/spirv/images.h"
#include "raster/shader/spirv/samples.h"
#include "raster/shader/spirv/values.h"

namespace vitrine::raster::shader {
namespace {

void lowerExtended(Context& context, Variables& variables, Instruction instruction) {
    const Instruction set = context.module.definition(instruction[3]);
    if (set.hasString(2, "NonSemantic.", false)) return;
    if (!set.hasString(2, "GLSL.std.450")) {
        context.compilation.fail("only the GLSL.std.450 instruction set is supported");
        return;
    }
    Scalars operands[3];
    for (uint32_t i = 0; i < 3 && 5 + i < instruction.size(); ++i)
        operands[i] = context.ids.scalars(instruction[5 + i]);
    const Results results = context.ids.define(instruction);
    if (instruction[4] == GLSLstd450Modf || instruction[4] == GLSLstd450Frexp) {
        Value halves[8]{};
        const uint32_t count = std::min(results.size(), 4U);
        lowerGlsl(context.graph, instruction[4], operands, Results(halves));
        for (uint32_t i = 0; i < count; ++i) results.set(i, halves[i]);
        variables.store(context.ids.pointer(instruction[6]), {halves + count, count});
    } else if (instruction[4] >= GLSLstd450InterpolateAtCentroid && instruction[4] <= GLSLstd450InterpolateAtOffset) {
        Value inputs[4]{};
        variables.load(context.ids.pointer(instruction[5]), Results(inputs));
        results.fill([&](uint32_t i) { return interpolateAt(context, instruction[4], inputs[i % 4], operands[1]); });
    } else if (!lowerGlsl(context.graph, instruction[4], operands, results)) {
        context.compilation.fail("not supported: it needs a feature that the device does not have");
    }
}

void demote(Context& context) {
    const Unguarded unguarded(context.graph);
    Cells& cells = context.cells;
    const Value demoted = context.graph.either(cells.demoted(), cells.mask());
    cells.demoted() = demoted;
    if (context.helperCell != Id::kNoCell) cells.write(context.helperCell, Value::True, cells.mask());
}

}  // namespace

void lowerInstruction(Context& context, Variables& variables, Instruction instruction) {
    const spv::Op op = instruction.op();
    if (op >= spv::OpSampledImage && op <= spv::OpImageQuerySamples) return lowerImage(context, instruction);
    if (op >= spv::OpAtomicLoad && op <= spv::OpAtomicXor) return variables.lowerAtomic(instruction);
    switch (op) {
        // A workgroup runs in lockstep and in program order, and atomics are sequentially consistent.
        case spv::OpControlBarrier:
        case spv::OpMemoryBarrier:
        case spv::OpNop:
        case spv::OpLine:
        case spv::OpNoLine:
        case spv::OpSelectionMerge:
        case spv::OpLoopMerge: break;
        case spv::OpLoad: {
            const Id pointer = context.ids.pointer(instruction[3]);
            variables.load(pointer, context.ids.define(instruction));
            break;
        }
        case spv::OpStore: {
            const Scalars values = context.ids.scalars(instruction[2]);
            variables.store(context.ids.pointer(instruction[1]), values);
            break;
        }
        case spv::OpCopyMemory: variables.lowerCopyMemory(instruction); break;
        case spv::OpAccessChain:
        case spv::OpPtrAccessChain:
        case spv::OpInBoundsAccessChain: variables.lowerAccessChain(instruction); break;
        case spv::OpArrayLength: variables.lowerArrayLength(instruction); break;
        case spv::OpImageTexelPointer: lowerTexelPointer(context, instruction); break;
        case spv::OpExtInst: lowerExtended(context, variables, instruction); break;
        case spv::OpUndef: context.ids.define(instruction); break;
        case spv::OpGroupNonUniformElect: context.ids.define(instruction).set(0, Value::True); break;
        case spv::OpDemoteToHelperInvocation: demote(context); break;
        case spv::OpIsHelperInvocationEXT: context.ids.define(instruction).set(0, context.isHelper()); break;
        default: lowerValue(context, instruction);
    }
}

}  // namespace vitrine::raster::shader
