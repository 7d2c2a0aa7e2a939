#include "kms/base/error.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "kms/base/host.h"

namespace vitrine::kms {

Error fail(Fault fault, const char* format, ...) {
    Error error{fault};
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    return error;
}

void warn(const Host& host, const char* format, ...) {
    char message[sizeof Error::message];
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    host.warn(host.context, message);
}

Error outOfMemory() { return fail(Fault::OutOfMemory, "out of host memory; free some and try again"); }

bool isRefusal(int result) { return result == -EINVAL || result == -ERANGE || result == -ENOSPC || result == -E2BIG; }

Error failCall(int result, const char* subject, const char* action) {
    Fault fault = isRefusal(result) ? Fault::Refused : Fault::Failed;
    const char* remedy = "boot with drm.debug=0x16 and read the kernel log for the driver's reason";
    switch (-result) {
        case ENOMEM:
        case EMFILE:
        case ENFILE:
            fault = Fault::OutOfMemory;
            remedy = "free some memory or descriptors and try again";
            break;
        case ENODEV:
            fault = Fault::CardGone;
            remedy = "the card is gone, so list the displays again once it is back";
            break;
        case EACCES:
            fault = Fault::InUse;
            remedy = "another program is DRM master, so stop it or ask it for a lease";
            break;
        default: break;
    }
    return fail(fault, "%s: cannot %s (%s); %s", subject, action, std::strerror(-result), remedy);
}

Error errorOf(int result, const char* subject, const char* action) {
    return result == 0 ? Error{} : failCall(result, subject, action);
}

}  // namespace vitrine::kms
