// Modules that are unsupported, too large or broken.
#include <spirv/unified1/spirv.hpp>

#include "raster/shader/limits.h"
#include "tests/counting_allocator.h"
#include "tests/dice.h"
#include "tests/raster/shader/variants.h"

using namespace vitrine;
using namespace vitrine::raster;
using namespace vitrine::test;

namespace {

// Writes compute shaders that no compiler would. Function 1 is the entry point.
class Assembler {
public:
    static constexpr uint32_t kMain = 1, kVoid = 2, kFunction = 3, kBool = 4, kTrue = 5;

    Assembler() {
        add(spv::OpEntryPoint, {spv::ExecutionModelGLCompute, kMain, 0x6e69616d, 0});
        add(spv::OpTypeVoid, {kVoid});
        add(spv::OpTypeFunction, {kFunction, kVoid});
        add(spv::OpTypeBool, {kBool});
        add(spv::OpConstantTrue, {kBool, kTrue});
    }

    // The first of `count` new ids.
    uint32_t ids(uint32_t count = 1) { return std::exchange(words_[3], words_[3] + count); }

    void add(spv::Op op, std::initializer_list<uint32_t> operands = {}) {
        words_.push_back(uint32_t(operands.size() + 1) << spv::WordCountShift | op);
        words_.insert(words_.end(), operands);
    }

    template <class Body>
    void function(uint32_t id, Body body) {
        add(spv::OpFunction, {kVoid, id, 0, kFunction});
        add(spv::OpLabel, {ids()});
        body();
        add(spv::OpReturn);
        add(spv::OpFunctionEnd);
    }

    void goTo(uint32_t label) {
        add(spv::OpBranch, {label});
        add(spv::OpLabel, {label});
    }

    // Each function calls the next `calls` times.
    Assembler& callChain(uint32_t depth, int calls) {
        const uint32_t first = ids(depth);
        for (uint32_t level = 0; level <= depth; ++level) {
            function(level ? first + level - 1 : kMain, [&] {
                for (int i = 0; i < calls && level < depth; ++i)
                    add(spv::OpFunctionCall, {kVoid, ids(), first + level});
            });
        }
        return *this;
    }

    Assembler& nest(uint32_t depth, bool loops) {
        const uint32_t merges = ids(depth);
        function(kMain, [&] {
            for (uint32_t level = 0; level < depth; ++level) {
                const uint32_t header = ids();
                goTo(header);
                loops ? add(spv::OpLoopMerge, {merges + level, header, 0})
                      : add(spv::OpSelectionMerge, {merges + level, 0});
                goTo(ids());
            }
            for (uint32_t level = depth; level-- > 0;) goTo(merges + level);
        });
        return *this;
    }

    CompileRequest request() const { return Runner::requestFor(words_, VK_SHADER_STAGE_COMPUTE_BIT); }

private:
    std::vector<uint32_t> words_{spv::MagicNumber, 0x00010000, 0, kTrue + 1, 0};
};

void checkRefused(const CompileRequest& request, const char* message) {
    const Runner runner(request);
    LONGS_EQUAL(VK_ERROR_UNKNOWN, runner.result());
    STRCMP_CONTAINS(message, runner.message());
}

void checkAccepted(const CompileRequest& request) {
    const Runner runner(request);
    CHECK_TEXT(runner.result() == VK_SUCCESS, runner.message());
}

std::vector<uint32_t> wordsOf(const char* name) {
    return {shaderNamed(name).plain.begin(), shaderNamed(name).plain.end()};
}

}  // namespace

TEST_GROUP(ShaderRefusal){};

TEST(ShaderRefusal, NamesWhatIsUnsupported) {
    checkRefused(requestFor("doubles.vert"), "64-bit numbers are not supported");
    checkRefused(requestFor("ballot.comp"), "OpGroupNonUniformBallot at word");
    checkRefused(requestFor("unbound.frag"), "set 2 binding 5 element 0 is not in the pipeline layout");
    checkAccepted(requestFor("picks_texture.frag"));
    checkRefused(requestFor("wide.comp"), "limit of 1024 invocations");
}

TEST(ShaderRefusal, NamesAMissingEntryPoint) {
    CompileRequest request = requestFor("solid.frag");
    request.entryPoint = "mai";
    checkRefused(request, "no fragment entry point named \"mai\"");
    checkRefused(Runner::requestFor(request.code, VK_SHADER_STAGE_VERTEX_BIT), "no vertex entry point");
}

TEST(ShaderRefusal, ChecksFramingWhenAModuleIsCreated) {
    std::vector<uint32_t> words = wordsOf("solid.frag");
    Diagnostic diagnostic;
    CHECK(checkModule(words, diagnostic));
    CHECK_FALSE(checkModule(std::span(words).first(6), diagnostic));
    STRCMP_CONTAINS("cut short", diagnostic.text);
    CHECK_FALSE(checkModule(std::span(words).subspan(1), diagnostic));
    STRCMP_CONTAINS("not SPIR-V", diagnostic.text);
    CHECK_FALSE(checkModule({}, diagnostic));
    words.resize(shader::kMaxModuleBytes / 4 + 1, 1U << spv::WordCountShift);
    CHECK_FALSE(checkModule(words, diagnostic));
    STRCMP_CONTAINS("limit of 4194304 bytes", diagnostic.text);
}

TEST(ShaderRefusal, ChecksTheHeader) {
    std::vector<uint32_t> words = wordsOf("solid.frag");
    const CompileRequest request = Runner::requestFor(words, VK_SHADER_STAGE_FRAGMENT_BIT);
    words[3] = shader::kMaxIdBound + 1;
    checkRefused(request, "limit of 4194303 as its id bound");
    words[1] = 0x00010700;
    checkRefused(request, "SPIR-V 1.7 is newer than 1.6");
}

TEST(ShaderRefusal, LimitsHowManyIdsThereAreButNotHowFarApart) {
    Assembler sparse, crowded;
    sparse.ids(shader::kMaxIdBound - 100);
    checkAccepted(sparse.nest(3, true).request());
    for (uint32_t i = 0; i < shader::kMaxIds; ++i) crowded.add(spv::OpConstantTrue, {Assembler::kBool, crowded.ids()});
    checkRefused(crowded.request(), "limit of 262144 ids");
}

TEST(ShaderRefusal, RefusesADecorationGroupPastTheBound) {
    Assembler module;
    module.add(spv::OpGroupDecorate, {1000, Assembler::kTrue});
    checkRefused(module.nest(1, false).request(), "decoration group 1000 is out of bounds");
}

TEST(ShaderRefusal, LimitsNestingAndCalls) {
    checkAccepted(Assembler().callChain(shader::kMaxCallDepth, 1).request());
    checkRefused(Assembler().callChain(shader::kMaxCallDepth + 1, 1).request(), "32 nested calls");
    checkAccepted(Assembler().nest(shader::kMaxNesting, false).request());
    checkRefused(Assembler().nest(shader::kMaxNesting + 1, false).request(), "1024 nested branches");
    checkAccepted(Assembler().nest(shader::kMaxLoopDepth, true).request());
    checkRefused(Assembler().nest(shader::kMaxLoopDepth + 1, true).request(), "64 nested loops");
}

TEST(ShaderRefusal, StopsInliningThatExplodes) {
    checkRefused(Assembler().callChain(30, 4).request(), "compilation steps");
}

TEST(ShaderRefusal, RefusesRecursionAndUnstructuredLoops) {
    Assembler recursive, unstructured;
    recursive.function(Assembler::kMain, [&] {
        recursive.add(spv::OpFunctionCall, {Assembler::kVoid, recursive.ids(), Assembler::kMain});
    });
    checkRefused(recursive.request(), "calls itself");

    unstructured.function(Assembler::kMain, [&] {
        const uint32_t top = unstructured.ids(), after = unstructured.ids();
        unstructured.goTo(top);
        unstructured.add(spv::OpBranchConditional, {Assembler::kTrue, top, after});
        unstructured.add(spv::OpLabel, {after});
    });
    checkRefused(unstructured.request(), "not structured");
}

// Half of the changes are to a small number, which is likely to be another id.
TEST(ShaderRefusal, SurvivesDamagedModules) {
    Dice dice(1);
    int compiled = 0, tried = 0;
    for (const TestShader& shader : testShaders()) {
        for (int round = 0; round < 20; ++round, ++tried) {
            const std::span<const uint32_t> code = round % 2 ? shader.plain : shader.optimised;
            std::vector<uint32_t> words(code.begin(), code.end());
            uint32_t& word = words[5 + dice.below(words.size() - 5)];
            word = dice.oneIn(2) ? dice.below(words[3]) : word ^ 1U << dice.below(32);
            compiled += exercise(words);
        }
    }
    CHECK(compiled > tried / 10 && compiled < tried - tried / 10);
}

TEST(ShaderRefusal, ReportsEachFailedAllocationAndLeaksNothing) {
    for (const char* name : {"faded.frag", "images.frag", "sums.comp", "discards_in_loop.frag"}) {
        for (int allocation = 0;; ++allocation) {
            CountingAllocator heap;
            heap.failAt(allocation);
            const VkResult result =
                Runner(requestFor(name), {heap.callbacks(), VK_SYSTEM_ALLOCATION_SCOPE_OBJECT}).result();
            LONGS_EQUAL(0, heap.live());
            LONGS_EQUAL(heap.hasFailed() ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS, result);
            if (result == VK_SUCCESS) break;
        }
    }
}
