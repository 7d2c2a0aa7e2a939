#include "kms/display/lease.h"

namespace vitrine::kms {

Error Lease::begin(int fd, Resources& held) {
    KMS_ASSERT(!active());
    if (Error error = device_.share(fd)) return error;
    if (device_.number() != card_.device.number()) {
        return fail(Fault::NoCard, "%s is not of %s; name its card in VITRINE_DISPLAY", device_.name(),
                    card_.device.name());
    }
    if (!isMaster(device_)) {
        return fail(Fault::InUse, "%s is not DRM master; call drmSetMaster on it, or pass a lease", device_.name());
    }
    int result = card_.hardware.announceClient(device_);
    if (result == 0) result = held.read(device_);
    if (result == 0) result = held.readPlanes(device_);
    if (result == 0 && !card_.seat.poller.watch(device_.eventFd())) result = -errno;
    planes_ = 0;
    for (const Plane* plane : card_.hardware.planes())
        planes_ |= held.planes.contains(plane->id) ? bit(plane->index) : 0;
    return errorOf(result, device_.name(), "read what it controls");
}

void Lease::end() {
    mute();
    device_.close();
    planes_ = ~0u;
}

}  // namespace vitrine::kms
