// Any bytes, as a SPIR-V module: compiling them, and running what compiles, must be safe.
#include "tests/raster/shader/runner.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    std::vector<uint32_t> words(size / sizeof(uint32_t));
    if (!words.empty()) std::memcpy(words.data(), data, words.size() * sizeof(uint32_t));
    vitrine::test::exercise(words);
    return 0;
}
