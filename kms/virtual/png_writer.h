#pragma once

#include <cstddef>
#include <cstdint>

namespace vitrine::kms {

// Writes an RGB picture row by row. It only packs what repeats from the row above, which is most of an interface,
// and so spares the library a dependency on zlib. The file appears under its name once it is whole.
class PngWriter {
public:
    // Borrows the path.
    PngWriter(const char* path, uint32_t width, uint32_t height);
    PngWriter(const PngWriter&) = delete;
    PngWriter& operator=(const PngWriter&) = delete;

    // Pixels are 0xRRGGBB; `above` is null for the first row.
    void addRow(const uint32_t* row, const uint32_t* above);
    // 0 or an errno.
    [[nodiscard]] int finish();

private:
    static constexpr uint32_t kChunkSize = 8192;

    void addByte(uint8_t byte);
    void endRun();
    void putSymbol(uint32_t symbol);
    void putBits(uint32_t bits, uint32_t count);
    void putWord(uint32_t word);
    void endChunk(const char* type);
    void write(const void* bytes, size_t size);

    const char* path_;
    char draft_[330];
    int fd_;
    int error_ = 0;
    uint32_t width_;
    uint32_t adlerLow_ = 1;
    uint32_t adlerHigh_ = 0;
    int32_t previous_ = -1;
    uint32_t repeats_ = 0;
    uint32_t bits_ = 0;
    uint32_t bitCount_ = 0;
    uint32_t size_ = 0;
    uint8_t chunk_[kChunkSize];
};

}  // namespace vitrine::kms
