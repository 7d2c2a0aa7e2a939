// VITRINE_ASSERT states what the library's own code relies on. It is never for checking an application's input.
// Sanitizer builds and -Dassertions=enabled check it; otherwise it is compiled but not run, and costs nothing.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace vitrine {

[[noreturn, gnu::cold]] inline void assertionFailed(const char* file, int line, const char* condition) {
    std::fprintf(stderr, "vitrine: %s:%d: assertion failed: %s\n", file, line, condition);
    std::abort();
}

}  // namespace vitrine

#if defined(VITRINE_ASSERTIONS)
#define VITRINE_ASSERT(...) ((__VA_ARGS__) ? void() : ::vitrine::assertionFailed(__FILE__, __LINE__, #__VA_ARGS__))
#else
#define VITRINE_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#endif
