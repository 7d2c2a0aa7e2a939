#include "kms/device/gbm.h"

#include <gbm.h>

#include "kms/base/guard.h"

namespace vitrine::kms {

Gbm::~Gbm() {
    if (device_) gbm_device_destroy(device_);
}

Error Gbm::open(const Device& device) {
    if (device.number()) device_ = gbm_create_device(device.eventFd());
    if (device_) return {};
    return fail(Fault::NoCard, "GBM has no driver for %s; install Mesa's, or set VITRINE_BUFFERS=dumb", device.name());
}

void* Gbm::allocate(uint32_t width, uint32_t height, Format format, uint32_t& handle, uint32_t& pitch) {
    const Guard guard(mutex_);
    gbm_bo* buffer = gbm_bo_create(device_, width, height, fourcc(format), GBM_BO_USE_SCANOUT | GBM_BO_USE_LINEAR);
    if (!buffer) return nullptr;
    handle = gbm_bo_get_handle(buffer).u32;
    pitch = gbm_bo_get_stride(buffer);
    return buffer;
}

void Gbm::free(void* buffer) {
    const Guard guard(mutex_);
    gbm_bo_destroy(static_cast<gbm_bo*>(buffer));
}

}  // namespace vitrine::kms
