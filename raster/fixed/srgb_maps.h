// Under one colour, each byte of an sRGB pixel depends on its own old value alone, so the blend is a table.
#pragma once

#include <cstdint>

namespace vitrine::raster {

// The last few tables that a thread has made: a row of tiles meets the same few cards as the row above.
class SrgbMaps {
public:
    using Tables = uint8_t[4][256];

    SrgbMaps() {}  // NOLINT(modernize-use-equals-default): the tables stay untouched until they are needed

    // `key` is not zero. Null when it is not there.
    const Tables* find(uint64_t key) const {
        for (int i = 0; i < kCount; ++i) {
            if (keys_[i] == key) return tables_ + i;
        }
        return nullptr;
    }

    // In the place of the oldest. The caller fills them.
    Tables& add(uint64_t key) {
        oldest_ = (oldest_ + 1) % kCount;
        keys_[oldest_] = key;
        return tables_[oldest_];
    }

private:
    static constexpr int kCount = 8;

    uint64_t keys_[kCount]{};
    int oldest_ = 0;
    Tables tables_[kCount];
};

}  // namespace vitrine::raster
