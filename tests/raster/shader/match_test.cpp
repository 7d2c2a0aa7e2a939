#include <string>

#include "tests/raster/shader/variants.h"

using namespace vitrine;
using namespace vitrine::raster;
using namespace vitrine::test;

namespace {

// Each channel's factors: "v2" is the varying in slot 2, "t0" the texel's first channel.
std::string describe(const Runner& runner) {
    const FixedFunction* fixed = runner.program().fixedFunction();
    if (!fixed) return runner.message();
    const auto varying = [&](uint8_t input) {
        return input == FixedFunction::kNone ? "" : "v" + std::to_string(runner.interface().inputs[input].slot);
    };
    std::string text;
    for (int i = 0; i < 4; ++i) {
        text += "(" + varying(fixed->colourInput[i]);
        text +=
            fixed->texelChannel[i] == FixedFunction::kNone ? ")" : "t" + std::to_string(fixed->texelChannel[i]) + ")";
    }
    if (fixed->coordinateInput[0] != FixedFunction::kNone) {
        text += " at " + varying(fixed->coordinateInput[0]) + varying(fixed->coordinateInput[1]);
    }
    if (fixed->alphaTest != FixedFunction::AlphaTest::None) {
        text += fixed->alphaTest == FixedFunction::AlphaTest::Texel ? " unless ta" : " unless a";
        text += fixed->discardsAtReference ? " <=" : " <";
    }
    return text + (fixed->timesVaryingAlpha ? " *va" : "") + (fixed->timesTexelAlpha ? " *ta" : "");
}

void checkMatch(const char* name, const char* expected) {
    forEachVariant(name, [&](Runner& runner) { STRCMP_EQUAL_TEXT(expected, describe(runner).c_str(), name); });
}

void checkConstant(Runner& runner, const float (&expected)[4]) {
    const FixedUniforms uniforms = runner.program().fixedUniforms(runner.bind());
    for (int i = 0; i < 4; ++i) DOUBLES_EQUAL(expected[i], uniforms.constant[i], 0);
}

void checkMiss(const char* name, const char* instruction, const char* reason) {
    Runner asWritten(requestFor(name));
    STRCMP_CONTAINS(instruction, asWritten.message());
    forEachVariant(name, [&](Runner& runner) {
        CHECK_TEXT(!runner.program().fixedFunction(), name);
        STRCMP_CONTAINS(reason, runner.message());
    });
}

// Zero when the shader cannot be signed.
uint64_t signatureOf(Runner& runner) {
    Signature signature;
    return runner.program().sign(runner.bind(), signature) ? signature.value() : 0;
}

}  // namespace

TEST_GROUP(ShaderMatch){};

TEST(ShaderMatch, SpellingDoesNotMatter) {
    for (const char* name :
         {"tinted.frag", "tinted_block.frag", "tinted_helpers.frag", "tinted_separate.frag", "tinted_hlsl.frag"}) {
        checkMatch(name, "(v0t0)(v1t1)(v2t2)(v3t3) at v4v5");
        forEachVariant(name, [](Runner& runner) { checkConstant(runner, {1, 1, 1, 1}); });
    }
}

TEST(ShaderMatch, FactorsMayBeMissingOrSwizzled) {
    checkMatch("solid.frag", "()()()()");
    checkMatch("faded.frag", "(t2)(t1)(t0)(t3) at v4v5");
    checkMatch("glyphs.frag", "(v0)(v1)(v2)(v3t0) at v4v5");
    checkMatch("premultiplied.frag", "(v0t0)(v1t1)(v2t2)(v3t3) at v4v5 *va *ta");
}

TEST(ShaderMatch, ADiscardByAlphaIsAnAlphaTest) {
    checkMatch("cut_out.frag", "(v0)(v1)(v2)(v3) unless a <");
    checkMatch("cut_out_early.frag", "(v0t0)(v1t1)(v2t2)(v3t3) at v4v5 unless ta <=");
    forEachVariant("cut_out_early.frag", [](Runner& runner) {
        runner.push[4] = 0.25F;
        DOUBLES_EQUAL(0.25, runner.program().fixedUniforms(runner.bind()).alphaReference, 0);
    });
}

TEST(ShaderMatch, UniformFactorsAndChoicesBecomeTheConstant) {
    forEachVariant("faded.frag", [](Runner& runner) {
        std::copy_n(std::data({2.0F, 3.0F, 4.0F, 5.0F, 0.5F}), 5, runner.push);
        checkConstant(runner, {0.5, 0.5, 0.5, 0.5});
        runner.push[5] = std::bit_cast<float>(1);
        checkConstant(runner, {1, 1.5, 2, 0.5});
    });
}

TEST(ShaderMatch, TakesTextureAndSamplerFromTheirOwnBindings) {
    forEachVariant("tinted_separate.frag", [](Runner& runner) {
        const Sampler other;
        runner.descriptor(1) = {nullptr, &other};
        const FixedUniforms uniforms = runner.program().fixedUniforms(runner.bind());
        POINTERS_EQUAL(&runner.texture, uniforms.texture);
        POINTERS_EQUAL(&other, uniforms.sampler);
    });
}

TEST(ShaderMatch, NamesTheInstructionThatPreventsIt) {
    checkMiss("added.frag", "OpFAdd at word", "not just a product");
    checkMiss("rooted.frag", "OpExtInst Sqrt at word", "not just a product");
    checkMiss("scaled_coordinates.frag", "OpVectorTimesScalar", "texture coordinate");
    checkMiss("two_samples.frag", "OpImageSampleImplicitLod", "second texture sample");
    checkMiss("explicit_level.frag", "OpImageSampleExplicitLod", "not a plain sample");
    checkMiss("squared.frag", "OpFMul", "two varyings");
    checkMiss("chosen.frag", "OpFOrdGreaterThan", "condition");
    checkMiss("keyed.frag", "OpFOrdLessThan", "discards");
    checkMiss("with_depth.frag", "OpFMul", "depth");
    checkMiss("repeated.frag", "OpLoopMerge", "loop");
}

TEST_GROUP(ShaderSignature){};

TEST(ShaderSignature, FollowsEverythingThatIsRead) {
    const Allocator allocator;
    ImageContents contents(allocator);
    Runner runner(requestFor("faded.frag"));
    runner.texture.contents = &contents;
    uint64_t last = signatureOf(runner);
    const auto changed = [&] {
        const uint64_t before = std::exchange(last, signatureOf(runner));
        return last != before && last != 0;
    };
    runner.push[3] = 1;  // never read
    CHECK(signatureOf(runner) == last);
    runner.push[4] = 1;
    CHECK(changed());
    runner.sampler.magFilter = VK_FILTER_LINEAR;
    CHECK(changed());
    runner.texture.swizzle.a = VK_COMPONENT_SWIZZLE_ONE;
    CHECK(changed());
    contents.changed();
    CHECK(changed());
    contents.setTrusted(false);
    CHECK(signatureOf(runner) == 0);
}

TEST(ShaderSignature, TellsShadersApart) {
    Runner rooted(requestFor("rooted.frag")), squared(requestFor("squared.frag"));
    CHECK(signatureOf(rooted) != signatureOf(squared));
}

TEST(ShaderSignature, IsRefusedForSideEffectsAndUncopiedReads) {
    const Allocator allocator;
    const ImageContents contents(allocator);
    for (const char* name : {"discards_in_loop.frag", "layouts.vert", "images.frag"}) {
        Runner runner(requestFor(name));
        runner.texture.contents = &contents;
        CHECK_TEXT(signatureOf(runner) == 0, name);
    }
}
