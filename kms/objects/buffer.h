#pragma once

#include <cstddef>
#include <cstdint>

#include "kms/base/reference.h"
#include "kms/device/gbm.h"
#include "kms/formats/format.h"

namespace vitrine::kms {

// Owns memory that the card can scan out: a GEM object and its mapping. A Framebuffer says what it holds.
// The memory is usually write-combined: write it in ascending runs and never read it.
class Buffer : public Counted<Buffer> {
public:
    Buffer(const Host& host, Device& device) : Counted(host), device_(device) {}
    ~Buffer();

    // Zeroed rows of this many pixels of the format's first memory plane: a dumb buffer, unless `gbm` is given.
    // Returns a negative errno on failure.
    [[nodiscard]] int allocate(uint32_t width, uint32_t rows, Format format, Gbm* gbm, uint32_t& pitch);

    uint32_t handle() const { return handle_; }
    uint8_t* bytes() const { return bytes_; }

private:
    int map();

    Device& device_;
    Gbm* gbm_ = nullptr;
    void* gbmBuffer_ = nullptr;
    uint32_t handle_ = 0;
    size_t size_ = 0;
    uint8_t* bytes_ = nullptr;
};

}  // namespace vitrine::kms
