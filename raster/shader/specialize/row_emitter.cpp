#include "raster/shader/specialize/row_emitter.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <new>
#include <utility>

namespace vitrine::raster::shader {
namespace {

// Testing a mask that is empty costs about two stages, so a cheaper run is not worth skipping.
constexpr uint32_t kStagesWorthSkipping = 4;
// Batches are as long as keeps their registers within this, which leaves half of a 32 KB cache for texels and pixels.
constexpr uint32_t kCachedBytes = 18 << 10;

bool isFinite(uint32_t bits) { return std::isfinite(std::bit_cast<float>(bits)); }

}  // namespace

bool RowEmitter::emit(const Specialization& specialization, const Residual& residual) {
    specialization_ = &specialization;
    residual_ = &residual;
    tape_ = specialization.tape;
    program_ = {
        .x = kAbsent, .y = kAbsent, .form = residual.form, .kept = kAbsent, .discardsAll = residual.discardsAll};
    std::memcpy(program_.constants, residual.constants, sizeof program_.constants);
    hasGeneralAccess_ = isTooLarge_ = false;
    const auto samples = residual.rowSamples.all();
    sharesLines_ = std::adjacent_find(samples.begin(), samples.end(),
                                      [](const auto& a, const auto& b) { return a.level == b.level; }) != samples.end();
    registerCount_ = wordBytes_ = runEnd_ = runCost_ = runGuard_ = 0;
    [](auto&... lists) { (lists.clear(), ...); }(freeRegisters_, registerFields_, stages_, meanings_, images_,
                                                 affineSteps_, affineUses_, samplerUses_);

    countUses();
    for (uint32_t i = 0; i < 4; ++i) {
        program_.colour[i] = kAbsent;
        if (residual.colour[i]) use(residual.colour[i], program_.colour[i]);
    }
    if (residual.kept) use(residual.kept, program_.kept);
    for (auto index = NodeIndex(residual.nodes.size() - 1); index && !isTooLarge_; --index) emitNode(index);
    endRun();

    if (isTooLarge_ || registerCount_ > kMaxRegisters || [](auto&... lists) {
            return (lists.overflowed() || ...);
        }(registerFields_, stages_, affineSteps_, affineUses_, samplerUses_)) {
        return false;
    }
    placeRegisters();
    return true;
}

void RowEmitter::countUses() {
    std::fill_n(states_, residual_->nodes.size(), NodeState{0, kNoRegister, 0, {}});
    for (const NodeIndex output : residual_->colour) ++states_[output].uses;
    ++states_[residual_->kept].uses;
    for (auto index = NodeIndex(residual_->nodes.size() - 1); index; --index) {
        const ResidualNode& user = node(index);
        if (!states_[index].uses || user.axes) continue;
        for (const NodeIndex operand : user.operands) ++states_[operand].uses;
        ++states_[user.guard].uses;
        if (user.op != Op::Sample && user.op != Op::Fetch) continue;
        for (const NodeIndex operand : residual_->accesses[user.immediate].operands) ++states_[operand].uses;
    }
}

uint16_t RowEmitter::takeRegister() {
    if (freeRegisters_.size()) return freeRegisters_.takeLast();
    return uint16_t(registerCount_++);
}

void RowEmitter::use(NodeIndex index, uint32_t& field) {
    uint16_t& assigned = states_[index].registerIndex;
    if (assigned == kNoRegister) assigned = takeRegister();
    field = assigned;
    registerFields_.add(&field);
}

// An operand that is met next may take the same register, which every stage allows.
void RowEmitter::define(NodeIndex index, uint32_t& field) {
    use(index, field);
    freeRegisters_.add(states_[index].registerIndex);
}

// The caller fills these before the first stage, so they take a register that no later stage has written.
void RowEmitter::useCoordinate(uint32_t axis, uint32_t& field) {
    uint32_t& coordinate = axis == kAlongX ? program_.x : program_.y;
    if (coordinate == kAbsent) {
        coordinate = registerCount_++;
        registerFields_.add(&coordinate);
    }
    field = coordinate;
    registerFields_.add(&field);
}

template <class T>
T& RowEmitter::addWords(const T& value, uint32_t& offset) {
    offset = (wordBytes_ + alignof(T) - 1) & -alignof(T);
    if (offset + sizeof(T) > kMaxWordBytes) {
        isTooLarge_ = true;
        offset = 0;
    }
    wordBytes_ = offset + sizeof(T);
    return *new (words_ + offset) T(value);
}

void RowEmitter::emitNode(NodeIndex index) {
    if (index == runGuard_) endRun();
    const ResidualNode& emitted = node(index);
    NodeState& state = states_[index];
    const bool hasChannels = state.channels[0] | state.channels[1] | state.channels[2] | state.channels[3];
    if (state.registerIndex == kNoRegister && !hasChannels) return;
    // A channel keeps its register until its access is met.
    if (emitted.op == Op::Channel) {
        states_[emitted.operands[0]].channels[emitted.immediate] = index;
        return;
    }
    if (emitted.guard != runGuard_) endRun();
    runGuard_ = emitted.guard;
    runCost_ += emitted.op != Op::Linear && emitted.op != Op::Constant && traitsOf(emitted.op).usage == Usage::Rare
                    ? kStagesWorthSkipping
                    : 1;

    Stage& stage = stages_[stages_.add({})];
    StageMeaning& meaning = meanings_[meanings_.add({Op::Undefined, 0, false})];
    if (emitted.op == Op::RowSample) return emitRowSample(index, stage);
    if (hasChannels) return emitAccess(index, stage);
    define(index, stage.result);
    if (emitted.axes) return emitAffine(index, stage, meaning);
    if (emitted.op == Op::Linear) return emitLinear(emitted, stage, meaning);
    if (emitted.op != Op::Constant) return emitArithmetic(emitted, stage, meaning);
    addWords(emitted.immediate, stage.operands[0]);
    stage.run = tape_->arithmetic->stage(Op::Copy, 1);
    if (isFinite(emitted.immediate)) meaning = {Op::Copy, 1, false};
}

// The stages come out backwards, so the jump over a run is emitted after it.
void RowEmitter::endRun() {
    if (runGuard_ && runCost_ >= kStagesWorthSkipping) {
        Stage& jump = stages_[stages_.add({tape_->arithmetic->jumpIfNone})];
        meanings_.add({Op::Undefined, 0, true});
        jump.result = stages_.size() - runEnd_;
        use(runGuard_, jump.operands[0]);
    }
    runEnd_ = stages_.size();
    runCost_ = runGuard_ = 0;
}

void RowEmitter::emitArithmetic(const ResidualNode& emitted, Stage& stage, StageMeaning& meaning) {
    const Op op = emitted.op;
    const uint32_t count = traitsOf(op).operands;
    uint32_t form = 0;
    bool canBeBounded = true;
    for (uint32_t i = 0; i < count; ++i) {
        const ResidualNode& operand = node(emitted.operands[i]);
        form |= uint32_t(operand.op == Op::Constant) << i;
        // Masks and numbers are bounded in different ways, so each must be used as what it is.
        const bool wantsMask = op == Op::Select ? i == 0 : op >= Op::And && op <= Op::Not;
        canBeBounded &=
            operand.op == Op::Constant ? !wantsMask && isFinite(operand.immediate) : operand.isMask == wantsMask;
    }
    if (!hasForm(op, form)) form = 0;
    for (uint32_t i = 0; i < count; ++i) {
        if (form >> i & 1) {
            addWords(node(emitted.operands[i]).immediate, stage.operands[i]);
        } else {
            use(emitted.operands[i], stage.operands[i]);
        }
    }
    stage.run = op == Op::DerivativeY ? tape_->rows->derivativeY : tape_->arithmetic->stage(op, form);
    if (op == Op::DerivativeX || op == Op::DerivativeY) program_.needsBlocks = program_.needsQuads = true;
    if (canBeBounded) meaning = {op, uint8_t(form), false};
}

void RowEmitter::emitLinear(const ResidualNode& emitted, Stage& stage, StageMeaning& meaning) {
    NodeIndex operands[LinearTerms::kMost]{emitted.operands[0], emitted.operands[1]};
    LinearTerms terms{emitted.weights[2], {emitted.weights[0], emitted.weights[1]}, {}};
    uint32_t count = operands[1] ? 2 : 1;
    for (uint32_t i = 0; i < count && count < LinearTerms::kMost;) {
        const ResidualNode& inner = node(operands[i]);
        if (inner.op != Op::Linear || inner.axes || states_[operands[i]].uses != 1) {
            ++i;
            continue;
        }
        const float weight = terms.weights[i];
        terms.constant += weight * inner.weights[2];
        for (uint32_t side = 0; side < 2 && inner.operands[side]; ++side) {
            const uint32_t place = side ? count++ : i;
            operands[place] = inner.operands[side];
            terms.weights[place] = weight * inner.weights[side];
        }
    }
    const bool canBeBounded = std::none_of(operands, operands + count, [&](NodeIndex i) { return node(i).isMask; });

    // Plain arithmetic is cheaper where it will do.
    if (count == 2 && terms.weights[0] == 1) {
        std::swap(operands[0], operands[1]);
        std::swap(terms.weights[0], terms.weights[1]);
    }
    if (count == 1 && (terms.constant == 0 || terms.weights[0] == 1)) {
        meaning = {terms.constant == 0 ? Op::Multiply : Op::Add, 2, false};
        use(operands[0], stage.operands[0]);
        addNumber(terms.constant == 0 ? terms.weights[0] : terms.constant, stage.operands[1]);
    } else if (count == 2 && terms.constant == 0 && terms.weights[1] == 1) {
        meaning = {Op::MultiplyAdd, 2, false};
        use(operands[0], stage.operands[0]);
        addNumber(terms.weights[0], stage.operands[1]);
        use(operands[1], stage.operands[2]);
    } else {
        meaning = {Op::Linear, 0, false};
        LinearTerms& kept = addWords(terms, stage.operands[0]);
        for (uint32_t i = 0; i < count; ++i) use(operands[i], kept.registers[i]);
        stage.operands[1] = count;
    }
    stage.run =
        meaning.op == Op::Linear ? tape_->rows->linear[count - 1] : tape_->arithmetic->stage(meaning.op, meaning.form);
    if (!canBeBounded) meaning.op = Op::Undefined;
}

uint16_t RowEmitter::affineValueOf(NodeIndex index) {
    const ResidualNode& value = node(index);
    if (value.op == Op::Input) return uint16_t(value.immediate);
    if (states_[index].affineValue) return states_[index].affineValue;
    const uint16_t first = affineValueOf(value.operands[0]);
    const uint16_t second = value.operands[1] ? affineValueOf(value.operands[1]) : first;
    const uint32_t step = affineSteps_.add({{first, second}, {value.weights[0], value.weights[1]}, value.weights[2]});
    return states_[index].affineValue = uint16_t(tape_->varyingCount + BuiltInInputCount + step);
}

void RowEmitter::emitAffine(NodeIndex index, Stage& stage, StageMeaning& meaning) {
    const uint32_t axes = node(index).axes;
    LinearTerms& terms = addWords(LinearTerms{}, stage.operands[0]);
    uint32_t& count = stage.operands[1];
    for (const uint32_t axis : {kAlongX, kAlongY}) {
        if (axes & axis) useCoordinate(axis, terms.registers[count++]);
    }
    affineUses_.add({affineValueOf(index), stage.operands[0], axes == kAlongY});
    stage.run = tape_->rows->linear[count - 1];
    meaning.op = Op::Linear;
}

void RowEmitter::emitAccess(NodeIndex index, Stage& stage) {
    const ResidualAccess& access = residual_->accesses[node(index).immediate];
    stage = {imageStage(node(index).op), 0, {images_.add({access.mode})}};
    ImageAccess& image = images_[stage.operands[0]];
    addWords(access.descriptor, image.operands[Image]);
    image.operands[ImageSampler] = image.operands[Image];
    for (uint32_t i = Coordinate; i < Offset; ++i) {
        image.operands[i] = kAbsent;
        if (access.operands[i]) use(access.operands[i], image.operands[i]);
    }
    for (uint32_t i = 0; i < 3; ++i) image.operands[Offset + i] = uint32_t(access.offsets[i]);
    for (uint32_t i = 0; i < 4; ++i) {
        if (states_[index].channels[i]) define(states_[index].channels[i], image.results[i]);
    }
    program_.samples = hasGeneralAccess_ = true;
}

void RowEmitter::emitRowSample(NodeIndex index, Stage& stage) {
    const ResidualRowSample& sample = residual_->rowSamples[node(index).immediate];
    stage.run = tape_->rows->sample;
    RowSampleAccess& access = addWords(
        RowSampleAccess{{*sample.level, *sample.sampler, sample.isLinear}, {kAbsent, kAbsent, kAbsent, kAbsent}, 0},
        stage.operands[0]);
    for (uint32_t i = 0; i < 4; ++i) {
        if (states_[index].channels[i]) define(states_[index].channels[i], access.results[i]);
    }
    program_.samples = program_.needsBlocks = true;
    // All or none, since each sample overwrites the lines.
    access.sampler.hasNeighbours = sharesLines_;
    if (!sample.parts[0]) {
        const Term u = sample.coordinates[0], v = sample.coordinates[1];
        // At most one is constant, and its scale of zero makes any value do.
        const auto valueOf = [&](Term term) {
            return affineValueOf(term.isConstant() ? (u.node | v.node) : term.node);
        };
        samplerUses_.add({{valueOf(u), valueOf(v)}, {u.scale, v.scale}, {u.offset, v.offset}, stage.operands[0]});
        return;
    }

    taps_.clear();
    addTaps(sample, 1);
    access.sampler.rowStep = sample.rowStep;
    access.tapCount = taps_.size();
    // Rounding the running sum, and not each weight, keeps the total exact.
    float sum = 0;
    int32_t rounded = 0;
    for (const WeighedTap& tap : taps_.all()) {
        sum += tap.weight;
        const int32_t before = std::exchange(rounded, int32_t(std::floor(sum * 32768 + 0.5F)));
        uint32_t offset = 0;
        addWords(Tap{tap.column, tap.row, std::max(rounded - before, -32767)}, offset);
    }
}

void RowEmitter::addTaps(const ResidualRowSample& sample, float weight) {
    for (uint32_t i = 0; i < 2 && sample.parts[i]; ++i) {
        addTaps(residual_->rowSamples[node(sample.parts[i]).immediate], weight * sample.shares[i]);
    }
    if (sample.parts[0]) return;
    RowSampler aimed(*sample.level, *sample.sampler, sample.isLinear);
    isTooLarge_ |= !aimed.aim(residual_->affineOf(sample.coordinates[0]), residual_->affineOf(sample.coordinates[1]),
                              specialization_->pixels);
    aimed.forEachTap(weight, [&](int32_t column, int32_t row, float share) {
        const std::span<WeighedTap> taps = taps_.all();
        const auto same = std::find_if(taps.begin(), taps.end(),
                                       [&](const WeighedTap& tap) { return tap.column == column && tap.row == row; });
        taps_[same == taps.end() ? taps_.add({column, row, 0}) : uint32_t(same - taps.begin())].weight += share;
    });
}

void RowEmitter::placeRegisters() {
    // The general sampling kernels take no more than one Register.
    uint32_t lanes = hasGeneralAccess_ ? kBatchLanes : RowBlock::kMaxLanes;
    while (lanes > kBatchLanes && registerCount_ * lanes * 4 > kCachedBytes) lanes /= 2;
    program_.maxLanes = lanes;
    for (uint32_t* field : registerFields_.all()) *field *= lanes * 4 + RowBlock::kOvershoot;
}

size_t RowEmitter::bytes() const {
    const size_t arrays = [](const auto&... lists) { return (lists.all().size_bytes() + ...); }(
                              stages_, images_, affineSteps_, affineUses_, samplerUses_, meanings_);
    return (sizeof(RowProgram) + ((wordBytes_ + 7) & -8) + arrays + 15) & -16;
}

// The arrays are in descending order of alignment.
RowProgram* RowEmitter::copyTo(uint8_t* memory) const {
    auto* program = new (memory) RowProgram(program_);
    uint8_t* next = memory + sizeof(RowProgram);
    program->words = static_cast<uint8_t*>(std::memcpy(next, words_, wordBytes_));
    next += (wordBytes_ + 7) & -8;
    const auto copy = [&]<class T>(std::span<const T> array) {
        T* const first = reinterpret_cast<T*>(std::exchange(next, next + array.size_bytes()));
        std::reverse_copy(array.begin(), array.end(), first);
        return std::span<T>(first, array.size());
    };
    const auto copyInOrder = [&]<class T>(std::span<const T> array) {
        void* const first =
            std::memcpy(std::exchange(next, next + array.size_bytes()), array.data(), array.size_bytes());
        return std::span<const T>(static_cast<const T*>(first), array.size());
    };
    program->stages = copy(stages_.all());
    program->tables = {nullptr, copyInOrder(images_.all()).data(), tape_->sampling};
    program->affineSteps = copyInOrder(affineSteps_.all());
    program->affineUses = copyInOrder(affineUses_.all());
    program->samplerUses = copyInOrder(samplerUses_.all());
    program->meanings = copy(meanings_.all()).data();
    return program;
}

}  // namespace vitrine::raster::shader
