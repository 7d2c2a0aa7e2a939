#include "kms/virtual/png_writer.h"

#include <endian.h>
#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <cstdio>

#include "kms/base/descriptor.h"

namespace vitrine::kms {
namespace {

constexpr uint32_t kAdlerModulus = 65521;
constexpr uint32_t kLongestRun = 258;

uint32_t extendCrc(uint32_t crc, const void* bytes, size_t size) {
    for (size_t i = 0; i < size; ++i) {
        crc ^= static_cast<const uint8_t*>(bytes)[i];
        for (int step = 0; step < 8; ++step) crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));
    }
    return crc;
}

}  // namespace

PngWriter::PngWriter(const char* path, uint32_t width, uint32_t height) : path_(path), width_(width) {
    std::snprintf(draft_, sizeof draft_, "%s.part", path);
    fd_ = aboveStdio(open(draft_, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (fd_ < 0) error_ = errno;
    write("\x89PNG\r\n\x1a\n", 8);
    putWord(width);
    putWord(height);
    putWord(0x08020000);  // 8 bits, RGB, the only compression and filter methods
    putBits(0, 8);        // not interlaced
    endChunk("IHDR");
    putBits(0x0178, 16);  // zlib header
    putBits(3, 3);        // the last deflate block, with the fixed codes
}

void PngWriter::addRow(const uint32_t* row, const uint32_t* above) {
    constexpr uint8_t kUpFilter = 2;
    addByte(kUpFilter);
    for (uint32_t x = 0; x < width_; ++x) {
        const uint32_t base = above ? above[x] : 0;
        for (int shift = 16; shift >= 0; shift -= 8) addByte(uint8_t((row[x] >> shift) - (base >> shift)));
    }
}

int PngWriter::finish() {
    constexpr uint32_t kEndOfBlock = 256;
    endRun();
    putSymbol(kEndOfBlock);
    putBits(0, -bitCount_ & 7);
    putWord(adlerHigh_ << 16 | adlerLow_);
    endChunk("IDAT");
    endChunk("IEND");
    if (fd_ >= 0 && (close(fd_) != 0 || (!error_ && std::rename(draft_, path_) != 0))) error_ = errno;
    if (fd_ >= 0 && error_) unlink(draft_);
    return error_;
}

void PngWriter::addByte(uint8_t byte) {
    adlerLow_ += byte;
    if (adlerLow_ >= kAdlerModulus) adlerLow_ -= kAdlerModulus;
    adlerHigh_ += adlerLow_;
    if (adlerHigh_ >= kAdlerModulus) adlerHigh_ -= kAdlerModulus;
    if (byte == previous_) {
        if (++repeats_ == kLongestRun) endRun();
        return;
    }
    endRun();
    putSymbol(byte);
    previous_ = byte;
}

// A run is a match one byte back (RFC 1951, 3.2.5).
void PngWriter::endRun() {
    if (repeats_ < 3) {
        for (; repeats_ > 0; --repeats_) putSymbol(previous_);
        return;
    }
    const uint32_t excess = repeats_ - 3;
    const uint32_t extraBits = excess < 8 || repeats_ == kLongestRun ? 0 : std::bit_width(excess) - 3;
    putSymbol(repeats_ == kLongestRun ? 285 : 257 + 4 * extraBits + (excess >> extraBits));
    putBits(excess & ((1u << extraBits) - 1), extraBits);
    putBits(0, 5);
    repeats_ = 0;
}

// The fixed Huffman codes (RFC 1951, 3.2.6), which go out highest bit first.
void PngWriter::putSymbol(uint32_t symbol) {
    uint32_t code = 0xc0 + symbol - 280;
    uint32_t length = 8;
    if (symbol < 144) {
        code = 0x30 + symbol;
    } else if (symbol < 256) {
        code = 0x190 + symbol - 144;
        length = 9;
    } else if (symbol < 280) {
        code = symbol - 256;
        length = 7;
    }
    uint32_t reversed = 0;
    for (uint32_t i = 0; i < length; ++i) reversed = reversed << 1 | (code >> i & 1);
    putBits(reversed, length);
}

void PngWriter::putBits(uint32_t bits, uint32_t count) {
    bits_ |= bits << bitCount_;
    for (bitCount_ += count; bitCount_ >= 8; bitCount_ -= 8, bits_ >>= 8) {
        if (size_ == kChunkSize) endChunk("IDAT");
        chunk_[size_++] = uint8_t(bits_);
    }
}

void PngWriter::putWord(uint32_t word) {
    for (int shift = 24; shift >= 0; shift -= 8) putBits(word >> shift & 255, 8);
}

void PngWriter::endChunk(const char* type) {
    const uint32_t length = htobe32(size_);
    const uint32_t crc = htobe32(~extendCrc(extendCrc(~0u, type, 4), chunk_, size_));
    write(&length, 4);
    write(type, 4);
    write(chunk_, size_);
    write(&crc, 4);
    size_ = 0;
}

void PngWriter::write(const void* bytes, size_t size) {
    for (size_t done = 0; done < size && !error_;) {
        const ssize_t written = ::write(fd_, static_cast<const uint8_t*>(bytes) + done, size - done);
        if (written >= 0) done += written;
        if (written < 0 && errno != EINTR) error_ = errno;
    }
}

}  // namespace vitrine::kms
