#include "kms/objects/mastership.h"

#include "kms/base/assert.h"

namespace vitrine::kms {

// Only a master may authenticate others, and for a master this magic number is merely invalid.
bool isMaster(Device& device) {
    drm_auth nobody{};
    return device.call(DRM_IOCTL_AUTH_MAGIC, &nobody) != -EACCES;
}

int Mastership::set(bool master) {
    const int result = borrowed_ ? 0 : device_.call(master ? DRM_IOCTL_SET_MASTER : DRM_IOCTL_DROP_MASTER, nullptr);
    // Before Linux 5.8 both calls are for root only. Whoever opened a free card is its master all the same, and stays
    // so.
    return result == -EACCES && master && isMaster(device_) ? 0 : result;
}

Error Mastership::hold() {
    const int result = holds_ == 0 && !away() ? set(true) : 0;
    // EACCES: only root may take a card that had a master when it was opened. Old kernels say EINVAL for EBUSY.
    if (result == -EBUSY || result == -EACCES || result == -EINVAL) {
        return fail(Fault::InUse,
                    "another program is DRM master of %s; stop the compositor or boot splash and start again, run "
                    "from a text console, or pass a lease to vkAcquireDrmDisplayEXT",
                    device_.name());
    }
    if (result != 0) return failCall(result, device_.name(), "become DRM master");
    ++holds_;
    return {};
}

void Mastership::release() {
    KMS_ASSERT(holds_ > 0);
    if (--holds_ == 0 && !away()) set(false);
}

Error Mastership::holdWithTerminal() {
    Error error = hold();
    if (error || borrowed_) return error;
    seat_.holdTerminal();
    if (away()) follow();
    return error;
}

void Mastership::releaseWithTerminal() {
    release();
    if (!borrowed_) seat_.releaseTerminal();
}

void Mastership::follow() {
    if (holds_ > 0) set(!away());
}

}  // namespace vitrine::kms
