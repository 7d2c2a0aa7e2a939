// How kms/ reports failure. Close to the kernel, a negative errno stands for one.
#pragma once

#include <cerrno>
#include <cstdint>

namespace vitrine::kms {

enum class Fault : uint8_t {
    None,
    OutOfMemory,         // host memory or descriptors
    OutOfScanoutMemory,  // the driver's pool
    NoCard,
    NoPermission,
    InUse,    // another DRM master, or a plane that another display holds
    Refused,  // the hardware cannot do what was asked
    Failed,   // a kernel call failed for another reason, which may pass
    CardGone,
};

struct Error {
    // Most are none, so the message is not cleared beyond its end.
    Error(Fault kind = Fault::None) : fault(kind) { message[0] = 0; }

    Fault fault;
    char message[255];  // one line: the cause, then the remedy

    explicit operator bool() const { return fault != Fault::None; }
    // Whether a question to the driver got no answer, rather than a no.
    bool interrupts() const { return fault != Fault::None && fault != Fault::Refused; }
};

[[gnu::format(printf, 2, 3)]] Error fail(Fault fault, const char* format, ...);
Error outOfMemory();
// Whether a kernel call's negative errno blames the request, rather than the moment.
bool isRefusal(int result);
// Whether it says that the kernel or the driver lacks the call.
inline bool meansUnsupported(int result) { return result == -EINVAL || result == -EOPNOTSUPP; }
// For a kernel call that returned this negative errno: "subject: cannot action (cause); remedy".
Error failCall(int result, const char* subject, const char* action);
// The same, or no error for a result of 0.
Error errorOf(int result, const char* subject, const char* action);

}  // namespace vitrine::kms
