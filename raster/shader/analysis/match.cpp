// Recognises fixed-function fragment shaders by splitting each output channel into its factors.
#include "raster/shader/analysis/match.h"

#include <algorithm>

#include "raster/sample/sample.h"

namespace vitrine::raster::shader {
namespace {

constexpr uint8_t kNone = FixedFunction::kNone;
// Products of products can share operands, so the walk is bounded by steps and not only by depth.
constexpr int kMaxSteps = 256;

// At most two factors of one kind, in ascending order: input slots, or texel channels.
struct Pair {
    uint8_t first = kNone, second = kNone;

    bool operator==(const Pair&) const = default;

    bool add(uint8_t factor) {
        if (factor == kNone) return true;
        if (second != kNone) return false;
        second = std::max(first, factor);
        first = std::min(first, factor);
        return true;
    }

    bool remove(uint8_t factor) {
        if (factor == kNone || (first != factor && second != factor)) return false;
        if (first == factor) first = second;
        second = kNone;
        return true;
    }
};

struct Product {
    Value constant{};
    Pair varyings, texels;
};

class Matcher {
public:
    Matcher(Compilation& compilation, Dataflow& dataflow)
        : compilation_(compilation), dataflow_(dataflow), graph_(dataflow.graph) {}

    Match run() {
        Product channels[4];
        if (!hasOnlyOneColour()) return {};
        for (int i = 0; i < 4; ++i) {
            channels[i].constant = graph_.number(1);
            if (!split(dataflow_.outputs[i], channels[i])) return {};
        }
        FixedFunction& function = match_.function;
        if (!takeAlpha(channels, &Product::varyings, function.timesVaryingAlpha)) return {};
        if (!takeAlpha(channels, &Product::texels, function.timesTexelAlpha)) return {};
        for (int i = 0; i < 4; ++i) {
            match_.constant[i] = channels[i].constant;
            function.colourInput[i] = channels[i].varyings.first;
            function.texelChannel[i] = channels[i].texels.first;
        }
        if (!takeAlphaTest()) return {};
        match_.found = true;
        return match_;
    }

private:
    bool refuse(Value culprit, const char* reason) {
        compilation_.setPosition(graph_[culprit].origin);
        compilation_.remark(reason);
        return false;
    }

    bool hasOnlyOneColour() {
        for (uint32_t index = 0; index < graph_.size(); ++index) {
            const Op op = graph_[Value(index)].op;
            if (traitsOf(op).effect != Effect::Writes) continue;
            return refuse(Value(index), op == Op::LoopBegin ? "a loop that cannot be unrolled" : "writes to memory");
        }
        for (uint32_t slot = 4; slot < OutputSlotCount; ++slot) {
            const Value output = dataflow_.outputs[slot];
            if (output == Value::Undefined || slot == KeptSamples) continue;
            return refuse(output, slot == FragDepth ? "computes the depth" : "computes a second colour");
        }
        if (std::count(dataflow_.outputs, dataflow_.outputs + 4, Value::Undefined) == 0) return true;
        return refuse(Value::Undefined, "the shader does not write all four channels of location 0");
    }

    bool isCoverage(Value value) const { return value == dataflow_.inputs[Coverage]; }

    // The samples that a shader keeps are its coverage, and where it discards, a condition.
    bool takeAlphaTest() {
        match_.constant[4] = Value::Zero;
        const Value kept = dataflow_.outputs[KeptSamples];
        if (kept == Value::Undefined) return true;
        const auto refuseIt = [&] {
            return refuse(kept, "discards by something other than alpha being below a uniform");
        };
        if (graph_[kept].op != Op::And || dataflow_.earlyFragmentTests) return refuseIt();
        const bool coverageIsFirst = isCoverage(graph_.operand(kept, 0));
        if (!isCoverage(graph_.operand(kept, !coverageIsFirst))) return refuseIt();

        // It keeps not(alpha < reference), not(alpha <= reference), not(alpha == 0), reference < alpha, or
        // reference <= alpha.
        Value condition = graph_.operand(kept, coverageIsFirst);
        const bool negated = graph_[condition].op == Op::Not;
        if (negated) condition = graph_.operand(condition, 0);
        const Op op = graph_[condition].op;
        if (op != Op::Less && op != Op::LessOrEqual && !(op == Op::Equal && negated)) return refuseIt();
        Value alpha = graph_.operand(condition, !negated), reference = graph_.operand(condition, negated);
        if (op == Op::Equal && alpha == Value::Zero) std::swap(alpha, reference);
        if (graph_.isVarying(reference) || (op == Op::Equal && reference != Value::Zero)) return refuseIt();

        FixedFunction& function = match_.function;
        const bool isTexelAlpha = graph_[alpha].op == Op::Channel && graph_.operand(alpha, 0) == match_.sample &&
                                  graph_[alpha].immediate == function.texelChannel[3];
        if (!isTexelAlpha && alpha != dataflow_.outputs[3]) return refuseIt();
        function.alphaTest = isTexelAlpha ? FixedFunction::AlphaTest::Texel : FixedFunction::AlphaTest::Output;
        function.discardsAtReference = (op == Op::Less) != negated;
        match_.constant[4] = reference;
        return true;
    }

    // Multiplies `product` by `value`.
    bool split(Value value, Product& product) {
        const Node node = graph_[value];
        const Value a = graph_.operand(value, 0), b = graph_.operand(value, 1);
        if (++steps_ > kMaxSteps) return refuse(value, "too many factors");
        if (node.rate != Rate::Varying) {
            product.constant = graph_.make(Op::Multiply, product.constant, value);
            return true;
        }
        if (node.op == Op::Multiply) return split(a, product) && split(b, product);
        if (node.op == Op::Divide && !graph_.isVarying(b)) {
            product.constant = graph_.make(Op::Divide, product.constant, b);
            return split(a, product);
        }
        if (node.op == Op::Select) {
            return graph_.isVarying(a) ? refuse(a, "the colour depends on this condition")
                                       : splitChoice(value, product);
        }
        if (node.op == Op::Input) {
            uint8_t slot = kNone;
            return takeVarying(value, value, slot) && (product.varyings.add(slot) || refuse(value, "too many factors"));
        }
        if (node.op == Op::Channel) {
            return takeSample(a) && (product.texels.add(uint8_t(node.immediate)) || refuse(a, "too many factors"));
        }
        return refuse(value, "the colour is not just a product of varyings, uniforms and one texture sample");
    }

    // A uniform condition may choose between products that differ only in their constant.
    bool splitChoice(Value select, Product& product) {
        Product chosen = product, other = product;
        if (!split(graph_.operand(select, 1), chosen) || !split(graph_.operand(select, 2), other)) return false;
        if (chosen.varyings != other.varyings || chosen.texels != other.texels) {
            return refuse(graph_.operand(select, 0), "this condition chooses between different varyings or texels");
        }
        product = chosen;
        product.constant = graph_.make(Op::Select, graph_.operand(select, 0), chosen.constant, other.constant);
        return true;
    }

    bool takeVarying(Value value, Value user, uint8_t& slot) {
        if (graph_[value].op != Op::Input) {
            return refuse(graph_.isVarying(value) ? value : user, "a texture coordinate is not just a varying");
        }
        const auto mode = std::bit_cast<InputMode>(graph_[value].immediate);
        slot = mode.slot;
        if (mode.slot < kMaxVaryings && !mode.centroid && !mode.isInteger) return true;
        return refuse(user, "uses a built-in, centroid or integer input");
    }

    bool takeSample(Value sample) {
        if (sample == match_.sample) return true;
        if (match_.sample != Value::Undefined) return refuse(sample, "a second texture sample");
        const auto mode = std::bit_cast<SampleMode>(graph_[sample].immediate);
        bool isPlain = graph_[sample].op == Op::Sample && mode.isPlain2D && mode.gatherComponent < 0 &&
                       LevelSource(mode.levelSource) == LevelSource::Implicit;
        for (uint32_t i = Level; i < ImageOperandCount; ++i) {
            const Value operand = graph_.operand(sample, i);
            isPlain &= operand == Value::Undefined || (operand == Value::Zero && i != Reference);
        }
        if (!isPlain) return refuse(sample, "not a plain sample of a 2D texture, without level, offset or comparison");
        match_.sample = sample;
        uint8_t* slots = match_.function.coordinateInput;
        return takeVarying(graph_.operand(sample, Coordinate), sample, slots[0]) &&
               takeVarying(graph_.operand(sample, Coordinate + 1), sample, slots[1]);
    }

    // A second factor of one kind is allowed only as premultiplication: red, green and blue all have alpha's.
    bool takeAlpha(Product (&channels)[4], Pair Product::*kind, bool& premultiplies) {
        for (const Product& channel : channels) premultiplies |= (channel.*kind).second != kNone;
        const Pair alpha = channels[3].*kind;
        for (int i = 0; i < 3 && premultiplies; ++i) {
            if (alpha.second == kNone && (channels[i].*kind).remove(alpha.first)) continue;
            return refuse(dataflow_.outputs[i], "multiplies two varyings or two texel channels, other than by alpha");
        }
        return true;
    }

    Compilation& compilation_;
    Dataflow& dataflow_;
    Graph& graph_;
    Match match_;
    int steps_ = 0;
};

}  // namespace

Match matchFixedFunction(Compilation& compilation, Dataflow& dataflow) { return Matcher(compilation, dataflow).run(); }

}  // namespace vitrine::raster::shader
