#pragma once

#include <cstdint>
#include <spirv/unified1/spirv.hpp>

namespace vitrine::raster::shader {

// One instruction of a module whose framing has been checked. Words that it lacks read as zero, which is no id.
class Instruction {
public:
    Instruction() = default;
    explicit Instruction(const uint32_t* words) : words_(words) {}

    spv::Op op() const { return spv::Op(words_[0] & spv::OpCodeMask); }
    uint32_t size() const { return words_[0] >> spv::WordCountShift; }
    uint32_t operator[](uint32_t index) const { return index < size() ? words_[index] : 0; }
    const uint32_t* words() const { return words_; }
    Instruction next() const { return Instruction(words_ + size()); }
    bool operator==(const Instruction&) const = default;

    // Whether the literal string at word `index` is `text`, or begins with it.
    bool hasString(uint32_t index, const char* text, bool whole = true) const;
    // The word that holds the result id, or zero.
    uint32_t resultWord() const;

private:
    static constexpr uint32_t kNop = 1U << spv::WordCountShift;

    const uint32_t* words_ = &kNop;
};

}  // namespace vitrine::raster::shader
