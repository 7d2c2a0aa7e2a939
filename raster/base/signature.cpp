#include "raster/base/signature.h"

#include <atomic>

namespace vitrine::raster {

uint64_t uniqueSignature() {
    static std::atomic<uint64_t> issued{0};
    return Signature(0x452821e638d01377).add(issued.fetch_add(1, std::memory_order_relaxed)).value();
}

}  // namespace vitrine::raster
