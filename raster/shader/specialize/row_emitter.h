// Turns a residual into a row program, in one pass from its last node to its first. A node gets its register when
// its last user is met, and gives it up when it is met itself; one that has none by then is dead. Sums that only
// another sum uses are folded into it.
#pragma once

#include "raster/shader/specialize/residual.h"

namespace vitrine::raster::shader {

class RowEmitter {
public:
    static constexpr uint32_t kMaxStages = 1536, kMaxWordBytes = 24 << 10;

    // False when the program would be too large.
    [[nodiscard]] bool emit(const Specialization& specialization, const Residual& residual);
    // Copies the program, with all that it refers to, into `bytes()` bytes aligned to 16.
    size_t bytes() const;
    RowProgram* copyTo(uint8_t* memory) const;

private:
    static constexpr uint16_t kNoRegister = UINT16_MAX;
    static constexpr uint32_t kMaxRegisters = RowProgram::kWorkspaceBytes / (sizeof(Register) + RowBlock::kOvershoot);

    struct NodeState {
        uint16_t uses, registerIndex, affineValue;
        // Of an access or a row sample: its channels that have registers.
        NodeIndex channels[4];
    };

    const ResidualNode& node(NodeIndex index) const { return residual_->nodes[index]; }
    void countUses();
    void emitNode(NodeIndex index);
    void emitArithmetic(const ResidualNode& node, Stage& stage, StageMeaning& meaning);
    void emitLinear(const ResidualNode& node, Stage& stage, StageMeaning& meaning);
    void emitAffine(NodeIndex index, Stage& stage, StageMeaning& meaning);
    void emitAccess(NodeIndex index, Stage& stage);
    void emitRowSample(NodeIndex index, Stage& stage);
    void addTaps(const ResidualRowSample& sample, float weight);
    void endRun();
    void placeRegisters();

    // These put a register's index in `field`, which `placeRegisters` turns into its offset.
    void use(NodeIndex index, uint32_t& field);
    void define(NodeIndex index, uint32_t& field);
    void useCoordinate(uint32_t axis, uint32_t& field);
    uint16_t takeRegister();
    uint16_t affineValueOf(NodeIndex index);

    template <class T>
    T& addWords(const T& value, uint32_t& offset);
    void addNumber(float number, uint32_t& offset) { addWords(number, offset); }

    const Specialization* specialization_;
    const Residual* residual_;
    const Tape* tape_;
    RowProgram program_;
    bool hasGeneralAccess_, sharesLines_;

    NodeState states_[Residual::kMaxNodes];
    uint32_t registerCount_;
    BoundedList<uint16_t, kMaxRegisters> freeRegisters_;
    BoundedList<uint32_t*, 4 * kMaxStages> registerFields_;

    // The stages under one guard that were emitted last.
    NodeIndex runGuard_;
    uint32_t runEnd_, runCost_;

    // Last first.
    BoundedList<Stage, kMaxStages> stages_;
    BoundedList<StageMeaning, kMaxStages> meanings_;
    BoundedList<ImageAccess, Residual::kMaxAccesses> images_;
    BoundedList<AffineStep, RowProgram::kMaxAffineSteps> affineSteps_;
    BoundedList<AffineUse, 256> affineUses_;
    BoundedList<SamplerUse, 64> samplerUses_;
    struct WeighedTap {
        int32_t column, row;
        float weight;
    };
    BoundedList<WeighedTap, RowSampler::kMaxTaps> taps_;
    uint32_t wordBytes_;
    bool isTooLarge_;
    alignas(16) uint8_t words_[kMaxWordBytes];
};

}  // namespace vitrine::raster::shader
