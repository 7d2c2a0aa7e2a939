// Takes the place of gbm.cpp in builds without libgbm. Nothing is allocated, because open() always fails.
#include "kms/device/gbm.h"

namespace vitrine::kms {

Gbm::~Gbm() { pthread_mutex_destroy(&mutex_); }

Error Gbm::open(const Device&) {
    return fail(Fault::NoCard, "this build has no GBM; configure with -Dgbm=enabled, or set VITRINE_BUFFERS=dumb");
}

void* Gbm::allocate(uint32_t, uint32_t, Format, uint32_t&, uint32_t&) { return nullptr; }

void Gbm::free(void*) {}

}  // namespace vitrine::kms
