#pragma once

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
    // Without this, or where the kernel forbids it, there is no hotplug.
    void listenForUevents();
    void close();

    int call(unsigned long request, void* argument) override;
    int map(uint64_t offset, size_t size, void*& memory) override;
    void unmap(void* memory, size_t size) override;
    int readEvents(void* records, size_t capacity) override;
    Hotplug takeHotplug() override;

private:
    Error identify();
};

// What one kernel uevent, a run of zero-ended strings, means for the card with this device number.
Hotplug readUevent(const char* message, size_t size, uint64_t number);

}  // namespace vitrine::kms
