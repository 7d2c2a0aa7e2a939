#include "raster/shader/specialize/partial_evaluator.h"

#include <cmath>
#include <cstring>
#include <utility>

#include "raster/shader/specialize/sample_planner.h"

namespace vitrine::raster::shader {
namespace {

class PartialEvaluator {
public:
    PartialEvaluator(const Specialization& specialization, Term* values, Residual& residual)
        : specialization_(specialization),
          tape_(*specialization.tape),
          bound_(static_cast<const uint8_t*>(specialization.bound)),
          values_(values),
          residual_(residual),
          algebra_(specialization, residual),
          planner_(specialization, residual, algebra_) {}

    Evaluation run(uint32_t& steps) {
        const uint32_t most = std::exchange(steps, 0);
        values_[0] = {};
        for (uint32_t index = 1; index < tape_.entries.size(); ++index) {
            if (++steps > most) return Evaluation::OutOfSteps;
            if (!visit(index) || residual_.nodes.overflowed()) return Evaluation::Unsuitable;
        }
        algebra_.setGuard(0);
        placeOutputs();
        return residual_.overflowed() ? Evaluation::Unsuitable : Evaluation::Done;
    }

private:
    Term operand(const TapeEntry& entry, int which) const {
        return algebra_.underGuard(values_[entry.operands[which]]);
    }

    // It may move `index` on, or back to the start of a loop.
    bool visit(uint32_t& index) {
        const TapeEntry& entry = tape_.entries[index];
        Term& value = values_[index];
        if (entry.op == Op::Constant) {
            value = Term::ofBits(*reinterpret_cast<const uint32_t*>(bound_ + entry.immediate));
            return true;
        }
        const Term guard = values_[entry.guard];
        if (entry.guard && guard.hasBits(0) && entry.op != Op::Input) {
            value = {};
            return true;
        }
        algebra_.setGuard(guard.isPlain() && entry.op != Op::Input ? guard.node : 0);
        if (isArithmetic(entry.op)) {
            value = algebra_.apply(entry.op, operand(entry, 0), operand(entry, 1), operand(entry, 2), entry.isDelicate);
            if (residual_.rowSamples.size() > 1 && !entry.isDelicate) value = planner_.convolve(value);
            return true;
        }
        switch (entry.op) {
            case Op::Input: value = algebra_.input(entry.immediate); return true;
            case Op::Phi: value = values_[entry.operands[0]]; return true;
            case Op::LoopBegin: return true;
            case Op::LoopEnd: repeat(entry, index); return true;
            case Op::Load: return load(tape_.loads[entry.immediate], operand(entry, 0), value);
            case Op::LevelCount: {
                const Texture* texture = descriptorAt(entry.immediate).texture;
                value = Term::ofBits(texture ? texture->levelCount : 0);
                return true;
            }
            // Its access has filled it in, unless no lane needed that.
            case Op::Channel:
                if (values_[entry.operands[0]].hasBits(0)) value = {};
                return true;
            default: return access(index);
        }
    }

    // Another round for no lanes changes nothing, so a loop is unrolled until its mask is known to be empty.
    void repeat(const TapeEntry& end, uint32_t& index) {
        if (values_[end.operands[0]].hasBits(0)) return;
        for (index = end.immediate; tape_.entries[index].op == Op::Phi; ++index) {
            values_[index] = values_[tape_.entries[index].operands[1]];
        }
    }

    const Descriptor& descriptorAt(uint32_t offset) const {
        return *reinterpret_cast<const Descriptor*>(bound_ + offset);
    }

    bool load(const TapeLoad& load, Term offset, Term& value) const {
        if (!offset.isConstant()) return false;
        const uint8_t* data = load.isPushConstants ? bound_ + load.source : descriptorAt(load.source).buffer;
        const uint32_t size = load.isPushConstants ? kMaxPushConstantBytes : descriptorAt(load.source).size & ~3U;
        const uint32_t address = (offset.bits() + load.displacement) & ~3U;
        const auto* word = address < size ? reinterpret_cast<const uint32_t*>(data + address) : nullptr;
        value = Term::ofBits(word ? __atomic_load_n(word, __ATOMIC_RELAXED) : 0);
        return true;
    }

    // The channels that are used follow their access on the tape.
    bool access(uint32_t index) {
        const TapeEntry& entry = tape_.entries[index];
        const TapeImage& image = tape_.images[entry.immediate];
        Term operands[ImageOperandCount], channels[4]{};
        for (uint32_t i = 0; i < ImageOperandCount; ++i) operands[i] = algebra_.underGuard(values_[image.operands[i]]);
        uint32_t wanted = 0, end = index + 1;
        for (; end < tape_.entries.size() && tape_.entries[end].op == Op::Channel; ++end) {
            wanted |= 1U << tape_.entries[end].immediate;
        }
        if (!planner_.plan(entry.op, image, operands, wanted, channels)) return false;
        values_[index] = Term::ofBits(1);
        while (++index < end) values_[index] = channels[tape_.entries[index].immediate];
        return true;
    }

    // Without what storing it does anyway, or cannot show.
    Term asStored(Term term) const {
        constexpr float kUnnoticedInAByte = 1.0F / 4096;
        if (term.isConstant() || !specialization_.targetClamps) return term;
        if (specialization_.targetTakesBytes &&
            std::fabs(term.scale - 1) + std::fabs(term.offset) < kUnnoticedInAByte) {
            term = Term::ofNode(term.node);
        }
        const ResidualNode& node = algebra_.nodeOf(term);
        const auto limitIs = [&](int which, float limit) {
            const ResidualNode& operand = residual_.nodes[node.operands[which]];
            return operand.op == Op::Constant && operand.immediate == Term::ofNumber(limit).bits();
        };
        return term.isPlain() && node.op == Op::Clamp && limitIs(1, 0) && limitIs(2, 1) ? Term::ofNode(node.operands[0])
                                                                                        : term;
    }

    // The one weight from 0 to 1 that all channels follow, between colours that need no clamping; or none.
    NodeIndex findRamp(const Term (&colour)[4]) const {
        NodeIndex weight = 0;
        for (const Term& channel : colour) {
            if (channel.isConstant()) continue;
            const float low = channel.offset + std::min(channel.scale, 0.0F),
                        high = channel.offset + std::max(channel.scale, 0.0F);
            if ((weight && channel.node != weight) || !algebra_.nodeOf(channel).isUnit || low < 0 || high > 1) return 0;
            weight = channel.node;
        }
        return weight;
    }

    void placeOutputs() {
        Term colour[4];
        uint32_t varying = 0;
        for (uint32_t i = 0; i < 4; ++i) {
            // What the shader does not write is opaque to the blend.
            colour[i] = tape_.writtenChannels >> i & 1 ? values_[tape_.colour[i]] : Term::ofNumber(1);
            varying |= uint32_t(!colour[i].isConstant()) << i;
            residual_.constants[0][i] = colour[i].offset;
            residual_.constants[1][i] = colour[i].offset + colour[i].scale;
            residual_.colour[i] = 0;
        }
        const auto place = [&](ColourForm form, uint32_t first, uint32_t count) {
            residual_.form = form;
            for (uint32_t i = 0; i < count; ++i)
                residual_.colour[i] = algebra_.materialize(asStored(colour[first + i]));
        };
        constexpr uint32_t kAlpha = 1 << 3;
        if (!specialization_.targetTakesBytes) {
            place(ColourForm::Channels, 0, 4);
        } else if (!varying) {
            place(ColourForm::Constant, 0, 0);
        } else if (varying == kAlpha) {
            place(ColourForm::ConstantColour, 3, 1);
        } else if ((residual_.colour[0] = findRamp(colour))) {
            residual_.form = ColourForm::Ramp;
        } else {
            varying& kAlpha ? place(ColourForm::Channels, 0, 4) : place(ColourForm::ConstantAlpha, 0, 3);
        }

        const Term kept = values_[tape_.kept];
        residual_.discardsAll = tape_.kept && kept.hasBits(0);
        residual_.kept = kept.isConstant() ? 0 : algebra_.materialize(kept);
    }

    const Specialization& specialization_;
    const Tape& tape_;
    const uint8_t* bound_;
    Term* values_;
    Residual& residual_;
    Algebra algebra_;
    SamplePlanner planner_;
};

}  // namespace

Evaluation evaluatePartially(const Specialization& specialization, Term* values, Residual& residual, uint32_t& steps) {
    return PartialEvaluator(specialization, values, residual).run(steps);
}

}  // namespace vitrine::raster::shader
