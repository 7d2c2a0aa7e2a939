#include "tests/raster/fragment/random_shader.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <bit>
#include <cmath>
#include <spirv/unified1/spirv.hpp>

namespace vitrine::raster::test {
namespace {

using Words = std::vector<uint32_t>;

enum FixedId : uint32_t {
    Glsl = 1,
    Main,
    Void,
    MainType,
    Bool,
    Float,
    Int,
    Vec2,
    Vec4,
    InVec2,
    InVec4,
    OutVec4,
    Tint,
    Uv,
    FragCoord,
    Colour,
    FirstFree
};

void emit(Words& to, spv::Op op, const Words& operands) {
    to.push_back(uint32_t(operands.size() + 1) << spv::WordCountShift | op);
    to.insert(to.end(), operands.begin(), operands.end());
}

class Generator {
public:
    Generator(vitrine::test::Dice& dice, bool isWild) : dice_(dice), isWild_(isWild) {}

    Words run() {
        emit(body_, spv::OpFunction, {Void, Main, 0, MainType});
        emit(body_, spv::OpLabel, {next_++});
        const uint32_t tint = add(spv::OpLoad, Vec4, {Tint}), uv = add(spv::OpLoad, Vec2, {Uv});
        const uint32_t position = add(spv::OpLoad, Vec4, {FragCoord});
        pool_ = {add(spv::OpCompositeExtract, Float, {tint, dice_.below(4)})};
        for (uint32_t axis = 0; axis < 2; ++axis) {
            pool_.push_back(times(add(spv::OpCompositeExtract, Float, {position, axis}), 1.0F / 128));
            pool_.push_back(add(spv::OpCompositeExtract, Float, {uv, axis}));
        }
        for (int count = dice_.between(2, 24); count; --count)
            pool_.push_back(isWild_ && dice_.oneIn(2) ? wild() : tame());

        if (isWild_ && dice_.oneIn(4)) {
            const uint32_t discards = condition(), then = next_++, merge = next_++;
            emit(body_, spv::OpSelectionMerge, {merge, 0});
            emit(body_, spv::OpBranchConditional, {discards, then, merge});
            emit(body_, spv::OpLabel, {then});
            emit(body_, spv::OpKill, {});
            emit(body_, spv::OpLabel, {merge});
        }
        const uint32_t shared = value();
        const auto channel = [&] { return dice_.oneIn(2) ? times(shared, dice_.real(0, 1)) : operand(); };
        emit(body_, spv::OpStore,
             {Colour, add(spv::OpCompositeConstruct, Vec4, {channel(), channel(), channel(), channel()})});
        emit(body_, spv::OpReturn, {});
        emit(body_, spv::OpFunctionEnd, {});
        return module();
    }

private:
    uint32_t add(spv::Op op, uint32_t type, Words operands) {
        operands.insert(operands.begin(), {type, next_});
        emit(body_, op, operands);
        return next_++;
    }
    uint32_t call(GLSLstd450 function, Words operands) {
        operands.insert(operands.begin(), {Glsl, function});
        return add(spv::OpExtInst, Float, operands);
    }
    uint32_t number(float value) {
        emit(constants_, spv::OpConstant, {Float, next_, std::bit_cast<uint32_t>(value)});
        return next_++;
    }
    uint32_t times(uint32_t id, float factor) { return add(spv::OpFMul, Float, {id, number(factor)}); }

    // Recent values are likelier, so that chains grow long.
    uint32_t value() { return pool_[std::max(dice_.below(pool_.size()), dice_.below(pool_.size()))]; }
    uint32_t operand() {
        if (!dice_.oneIn(3)) return value();
        if (isWild_ && dice_.oneIn(8))
            return number(dice_.pick({INFINITY, -INFINITY, NAN, -0.0F, 3e38F, 1e-30F, -1e20F}));
        return number(dice_.oneIn(2) ? dice_.pick({0.0F, 1.0F, 0.5F}) : dice_.real(-1, 1.5F));
    }
    uint32_t unit(uint32_t id) { return call(GLSLstd450FClamp, {id, number(0), number(1)}); }

    uint32_t condition() {
        const spv::Op op =
            dice_.pick({spv::OpFOrdLessThan, spv::OpFOrdGreaterThanEqual, spv::OpFUnordLessThan, spv::OpFOrdEqual});
        const uint32_t first = add(op, Bool, {value(), operand()});
        if (!dice_.oneIn(4)) return first;
        return add(dice_.pick({spv::OpLogicalAnd, spv::OpLogicalOr, spv::OpLogicalNotEqual}), Bool,
                   {first, condition()});
    }

    uint32_t tame() {
        switch (dice_.between(0, 8)) {
            case 0: return times(add(spv::OpFAdd, Float, {value(), operand()}), 0.5F);
            case 1: return add(spv::OpFSub, Float, {value(), operand()});
            case 2: return add(spv::OpFMul, Float, {unit(value()), operand()});
            case 3: return call(dice_.pick({GLSLstd450FMin, GLSLstd450FMax}), {value(), operand()});
            case 4: return call(GLSLstd450FAbs, {add(spv::OpFSub, Float, {value(), operand()})});
            case 5: return call(GLSLstd450FMix, {operand(), operand(), unit(value())});
            case 6: return call(GLSLstd450Length, {add(spv::OpCompositeConstruct, Vec2, {value(), value()})});
            case 7: {
                const float start = dice_.real(-0.5F, 1);
                return call(GLSLstd450SmoothStep, {number(start), number(start + dice_.real(0.25F, 1)), value()});
            }
            default: return unit(times(value(), dice_.real(-3, 3)));
        }
    }

    uint32_t wild() {
        switch (dice_.between(0, 7)) {
            case 0: return add(spv::OpFDiv, Float, {operand(), value()});
            case 1: return add(spv::OpFMul, Float, {value(), operand()});
            case 2: return add(spv::OpSelect, Float, {condition(), operand(), operand()});
            case 3: return call(dice_.pick({GLSLstd450Step, GLSLstd450Pow, GLSLstd450Atan2}), {operand(), value()});
            case 4:
                return call(dice_.pick({GLSLstd450FClamp, GLSLstd450FMix, GLSLstd450SmoothStep, GLSLstd450Fma}),
                            {operand(), operand(), value()});
            case 5: return add(spv::OpConvertSToF, Float, {add(spv::OpConvertFToS, Int, {times(value(), 3)})});
            default:
                return call(dice_.pick({GLSLstd450Sqrt, GLSLstd450InverseSqrt, GLSLstd450Floor, GLSLstd450Fract,
                                        GLSLstd450Trunc, GLSLstd450RoundEven, GLSLstd450Exp2, GLSLstd450Log2,
                                        GLSLstd450Sin, GLSLstd450Cos, GLSLstd450FSign}),
                            {times(value(), dice_.real(-3, 3))});
        }
    }

    Words module() const {
        Words words{spv::MagicNumber, 0x00010000, 0, next_, 0};
        emit(words, spv::OpCapability, {spv::CapabilityShader});
        emit(words, spv::OpExtInstImport, {Glsl, 0x4c534c47, 0x6474732e, 0x3035342e, 0});  // "GLSL.std.450"
        emit(words, spv::OpMemoryModel, {spv::AddressingModelLogical, spv::MemoryModelGLSL450});
        emit(words, spv::OpEntryPoint,
             {spv::ExecutionModelFragment, Main, 0x6e69616d, 0, Tint, Uv, FragCoord, Colour});  // "main"
        emit(words, spv::OpExecutionMode, {Main, spv::ExecutionModeOriginUpperLeft});
        emit(words, spv::OpDecorate, {Tint, spv::DecorationLocation, 0});
        emit(words, spv::OpDecorate, {Uv, spv::DecorationLocation, 1});
        emit(words, spv::OpDecorate, {FragCoord, spv::DecorationBuiltIn, spv::BuiltInFragCoord});
        emit(words, spv::OpDecorate, {Colour, spv::DecorationLocation, 0});
        emit(words, spv::OpTypeVoid, {Void});
        emit(words, spv::OpTypeFunction, {MainType, Void});
        emit(words, spv::OpTypeBool, {Bool});
        emit(words, spv::OpTypeFloat, {Float, 32});
        emit(words, spv::OpTypeInt, {Int, 32, 1});
        emit(words, spv::OpTypeVector, {Vec2, Float, 2});
        emit(words, spv::OpTypeVector, {Vec4, Float, 4});
        emit(words, spv::OpTypePointer, {InVec2, spv::StorageClassInput, Vec2});
        emit(words, spv::OpTypePointer, {InVec4, spv::StorageClassInput, Vec4});
        emit(words, spv::OpTypePointer, {OutVec4, spv::StorageClassOutput, Vec4});
        emit(words, spv::OpVariable, {InVec4, Tint, spv::StorageClassInput});
        emit(words, spv::OpVariable, {InVec2, Uv, spv::StorageClassInput});
        emit(words, spv::OpVariable, {InVec4, FragCoord, spv::StorageClassInput});
        emit(words, spv::OpVariable, {OutVec4, Colour, spv::StorageClassOutput});
        words.insert(words.end(), constants_.begin(), constants_.end());
        words.insert(words.end(), body_.begin(), body_.end());
        return words;
    }

    vitrine::test::Dice& dice_;
    bool isWild_;
    uint32_t next_ = FirstFree;
    Words constants_, body_, pool_;
};

}  // namespace

std::vector<uint32_t> randomShader(vitrine::test::Dice& dice, bool isWild) { return Generator(dice, isWild).run(); }

}  // namespace vitrine::raster::test
