#pragma once

#include <atomic>

#include "kms/base/host.h"
#include "kms/device/device.h"

namespace vitrine::kms {

// A card of the running kernel.
class DrmDevice final : public Device {
public:
    DrmDevice() = default;
    ~DrmDevice() { close(); }

    Error open(const char* path);
    // Uses a duplicate of somebody else's descriptor, which may be a lease.
    Error share(int fd);
    void close() { sever(); }

    int call(unsigned long request, void* argument) override;
    int map(uint64_t offset, size_t size, void*& memory) override;
    void unmap(void* memory, size_t size) override;
    int readEvents(void* records, size_t capacity) override;
    void sever() override;

private:
    Error identify();
    // Framebuffers come and go on any thread, so the descriptor of a severed card is closed by the last call to leave.
    bool enter();
    int leave(int result);

    int fd_ = -1;
    std::atomic<uint32_t> users_ = 0;  // the calls that are running, and one more until it is severed
};

}  // namespace vitrine::kms
