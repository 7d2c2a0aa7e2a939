#include "raster/shader/compilation.h"

#include <cstdarg>
#include <cstdio>
#include <spirv/unified1/spirv.hpp>

#include "raster/shader/spirv_names.inc"

namespace vitrine::raster::shader {
namespace {

struct Name {
    const char* text;
    int length;
};

Name lookUp(const char* lines, uint32_t number) {
    for (; number && *lines; ++lines) number -= *lines == '\n';
    return {lines, int(std::strcspn(lines, "\n"))};
}

}  // namespace

void Compilation::remark(const char* text) {
    char subject[80] = "";
    if (position_) {
        const uint32_t opcode = code_[position_] & spv::OpCodeMask, words = code_[position_] >> spv::WordCountShift;
        const bool isExtended = opcode == spv::OpExtInst && words > 4;
        const Name name = lookUp(kOpcodeNames, opcode);
        const Name extended = lookUp(isExtended ? kGlslNames : "", isExtended ? code_[position_ + 4] : 0);
        if (name.length) {
            std::snprintf(subject, sizeof subject, "Op%.*s%s%.*s at word %u: ", name.length, name.text,
                          extended.length ? " " : "", extended.length, extended.text, position_);
        } else {
            std::snprintf(subject, sizeof subject, "opcode %u at word %u: ", opcode, position_);
        }
    }
    std::snprintf(diagnostic_.text, sizeof diagnostic_.text, "%s%.120s", subject, text);
}

bool Compilation::fail(const char* format, ...) {
    if (!ok()) return false;
    result_ = VK_ERROR_UNKNOWN;
    char text[sizeof diagnostic_.text];
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    remark(text);
    return false;
}

bool Compilation::failLimit(const char* what, uint32_t limit) {
    return fail("the shader exceeds the limit of %u %s; simplify or split it", limit, what);
}

bool Compilation::failInvalid(const char* what) { return fail("%s; check the module with spirv-val", what); }

bool Compilation::failMemory() {
    if (!ok()) return false;
    fail("out of memory");
    result_ = VK_ERROR_OUT_OF_HOST_MEMORY;
    return false;
}

bool Compilation::charge(size_t work) {
    if (work > kMaxWork - work_) return failLimit("compilation steps", kMaxWork);
    work_ += work;
    return ok();
}

}  // namespace vitrine::raster::shader
