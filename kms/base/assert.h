// KMS_ASSERT states what this folder's own code relies on, never what the kernel or an application should do.
// It is checked in the same builds as the rasterizer's assertions, and costs nothing in the others.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace vitrine::kms {

[[noreturn, gnu::cold]] inline void assertionFailed(const char* file, int line, const char* condition) {
    std::fprintf(stderr, "vitrine: %s:%d: assertion failed: %s\n", file, line, condition);
    std::abort();
}

}  // namespace vitrine::kms

#if defined(VITRINE_ASSERTIONS)
#define KMS_ASSERT(...) ((__VA_ARGS__) ? void() : ::vitrine::kms::assertionFailed(__FILE__, __LINE__, #__VA_ARGS__))
#else
#define KMS_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#endif
