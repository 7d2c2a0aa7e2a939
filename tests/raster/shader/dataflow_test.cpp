#include "raster/shader/program/dump.h"
#include "tests/raster/shader/variants.h"

using namespace vitrine::raster;
using namespace vitrine::test;

namespace {

void checkDump(const char* name, const char* expected) {
    STRCMP_EQUAL(expected, ("\n" + shader::dump(requestFor(name))).c_str());
}

}  // namespace

TEST_GROUP(ShaderDataflow){};

TEST(ShaderDataflow, HoistsUniformWorkAndFusesProducts) {
    checkDump("placed.vert", R"(
u0 = LoadConstant push 0 +0
u1 = LoadConstant push 0 +4
u2 = Divide 2.0 u0
u3 = Divide 2.0 u1
u4 = LoadConstant push 0 +8
v0 = MultiplyAdd in0.x u2 -1.0
v1 = MultiplyAdd in0.y u3 -1.0
position.x = v0
position.y = v1
position.z = u4
position.w = 1.0
)");
}

TEST(ShaderDataflow, MergesABranchWithOneSelectAndGuardsItsCostlySide) {
    checkDump("branches.frag", R"(
v0 = Less in0.x 0.5
v1 = Sin in0.x if v0
v2 = Multiply in0.x in0.x
v3 = Select v0 v1 v2
v4 = Add v3 1.0
out0.x = v3
out0.y = v4
)");
}

TEST(ShaderDataflow, UnrollsACountedLoop) {
    checkDump("unrolled.frag", R"(
v0 = Add in0.x 0.25
v1 = MultiplyAdd in0.x v0 0.5
v2 = MultiplyAdd in0.x v1 3.0
out0.x = v2
)");
}

TEST(ShaderDataflow, KeepsWhatALoopDoesNotChangeUniform) {
    checkDump("repeated.frag", R"(
u0 = LoadConstant push 0 +0
u1 = Multiply u0 u0
v0 = Phi in0.x v4
v1 = Phi -1 v6
v2 = LoopBegin
v3 = Add v0 u1
v4 = Select v1 v3 v0
v5 = Less v3 1.0
v6 = And v1 v5
v7 = LoopEnd v6
out0.x = v4
)");
}

TEST(ShaderDataflow, LeavesPreciseArithmeticUnfused) {
    checkDump("precise.frag", R"(
v0 = Multiply in0.x in0.y
v1 = Add in0.z v0
v2 = Multiply in0.z in0.z
v3 = MultiplyAdd in0.y in0.z in0.x
v4 = Add v2 1.0
out0.x = v1
out0.y = v3
out0.z = v4
)");
}

TEST(ShaderDataflow, DropsUnusedInputsAndReusesRegisters) {
    const Runner runner(requestFor("placed.vert"));
    UNSIGNED_LONGS_EQUAL(2, runner.interface().inputs.size());
    UNSIGNED_LONGS_EQUAL(4 * sizeof(Register), runner.program().workspaceSize());
}

TEST(ShaderDataflow, PositionDoesNotDependOnWhatElseIsComputed) {
    Runner alone(requestFor("transformed.vert")), lit(requestFor("transformed_and_lit.vert"));
    for (Runner* runner : {&alone, &lit}) {
        for (uint32_t i = 0; i < 16; ++i) runner->buffer(0)[i] = std::bit_cast<uint32_t>(1.0F / float(i + 3));
        for (uint32_t i = 0; i < 3 * kBatchLanes; ++i) runner->input(i % 3).f[i / 3] = float(i) * 0.37F - 50;
        CHECK(runner->run());
    }
    for (int i = 0; i < 4; ++i) {
        MEMCMP_EQUAL(alone.at(alone.interface().position[i]).u, lit.at(lit.interface().position[i]).u,
                     sizeof(Register));
    }
}
