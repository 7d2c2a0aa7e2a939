#include "runtime/device/spare_memory.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {

TEST_GROUP(SpareMemory) {
    static constexpr size_t kLarge = 1 << 20;
    SpareMemory spare;

    uint8_t* useOnce(size_t size) {
        uint8_t* bytes = spare.allocate(size);
        CHECK(bytes);
        spare.free(bytes, size);
        return bytes;
    }
};

TEST(SpareMemory, KeepsABlockOnlyWhenItsSizeComesBack) {
    useOnce(kLarge);
    LONGS_EQUAL(0, spare.keptBytes());
    const uint8_t* kept = useOnce(kLarge);
    LONGS_EQUAL(kLarge, spare.keptBytes());
    POINTERS_EQUAL(kept, useOnce(kLarge));
}

TEST(SpareMemory, GivesItUpBeforeTakingMore) {
    useOnce(kLarge);
    useOnce(kLarge);
    useOnce(100);
    LONGS_EQUAL(kLarge, spare.keptBytes());
    useOnce(2 * kLarge);
    LONGS_EQUAL(0, spare.keptBytes());
}

}  // namespace vitrine::test
