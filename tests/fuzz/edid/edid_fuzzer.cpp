#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <vector>

#include "kms/formats/edid.h"

namespace {

using vitrine::kms::kEdidBlockSize;

void readAndCheck(std::span<const uint8_t> bytes) {
    const vitrine::kms::Edid edid = vitrine::kms::readEdid(bytes);
    const char* end = std::find(edid.name, std::end(edid.name), 0);
    const auto harmless = [](char letter) { return letter >= ' ' && letter <= '~' && !std::strchr("\"\\%", letter); };
    if (end == std::end(edid.name) || !std::all_of(edid.name, end, harmless) || edid.minHertz > edid.maxHertz) abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    readAndCheck({data, size});
    // Chance alone would seldom get past the header and the checksums.
    std::vector<uint8_t> sealed(data, data + size);
    for (size_t at = 0; at < std::min<size_t>(size, 8); ++at) sealed[at] = at % 7 ? 0xff : 0;
    for (size_t at = 0; at + kEdidBlockSize <= size; at += kEdidBlockSize) {
        sealed[at + kEdidBlockSize - 1] -= std::accumulate(&sealed[at], &sealed[at] + kEdidBlockSize, 0);
    }
    readAndCheck(sealed);
    return 0;
}
