#include "raster/shader/spirv/lower.h"

#include "raster/shader/spirv/control_flow.h"
#include "raster/shader/spirv/declarations.h"
#include "raster/shader/spirv/entry_point.h"

namespace vitrine::raster::shader {
namespace {

template <class Visit>
void forEachDeclaration(Context& context, Visit visit) {
    const Module& module = context.module;
    for (Instruction at = module.begin(); at != module.end() && at.op() != spv::OpFunction && context.compilation.ok();
         at = at.next()) {
        context.compilation.pointAt(at.words());
        visit(at);
    }
    context.compilation.setPosition(0);
}

}  // namespace

void lower(Compilation& compilation, const CompileRequest& request, Dataflow& dataflow) {
    Module module(compilation);
    if (!module.read()) return;
    Context context{compilation, request, module, dataflow};
    Variables variables(context);
    EntryPoint entryPoint(context, variables);

    // Variables wait for a second pass: built-in inputs depend on the workgroup size, which may come later.
    forEachDeclaration(context, [&](Instruction instruction) {
        declareTypeOrConstant(context, instruction);
        entryPoint.readMode(instruction);
    });
    entryPoint.countInvocations();
    forEachDeclaration(context, [&](Instruction instruction) {
        if (instruction.op() == spv::OpVariable) entryPoint.declareGlobal(instruction);
    });
    if (!compilation.ok()) return;

    compilation.pointAt(entryPoint.instruction().words());
    ControlFlow(context, variables).call(entryPoint.function(), {});
    entryPoint.collectOutputs();
}

}  // namespace vitrine::raster::shader
