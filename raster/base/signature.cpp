#include "raster/base/signature.h"

#include <atomic>

namespace vitrine::raster {

uint64_t uniqueSignature() {
    static std::atomic<uint64_t> issued{0};
    constexpr uint64_t kOtherSeed = 0x452821e638d01377;  // so that these differ from the digests of small numbers
    return Signature(kOtherSeed).add(issued.fetch_add(1, std::memory_order_relaxed)).value();
}

}  // namespace vitrine::raster
