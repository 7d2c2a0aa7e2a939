#pragma once

#include <pthread.h>

#include <cstdint>

#include "kms/base/host.h"
#include "kms/device/device.h"
#include "kms/formats/format.h"

struct gbm_device;

namespace vitrine::kms {

// Scanout memory from Mesa's allocator, for drivers whose dumb buffers will not do.
class Gbm {
public:
    Gbm() = default;
    Gbm(const Gbm&) = delete;
    Gbm& operator=(const Gbm&) = delete;
    ~Gbm();

    // Fails in builds without the gbm option.
    Error open(const Device& device);
    bool isOpen() const { return device_ != nullptr; }

    // A linear buffer with its GEM handle, or null.
    void* allocate(uint32_t width, uint32_t height, Format format, uint32_t& handle, uint32_t& pitch);
    void free(void* buffer);

private:
    gbm_device* device_ = nullptr;
    pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
};

}  // namespace vitrine::kms
