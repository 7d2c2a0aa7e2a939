// Hardened SDKs and new versions of Meson turn on the standard library's assertions. Their handler is in the C++
// runtime, which a firmware need not link, so the library has its own. Merging makes it local.
#include <version>

#include "raster/base/assert.h"

#if defined(__GLIBCXX__) && defined(_GLIBCXX_ASSERTIONS)
namespace std {

// Weak, for the tests that link the C++ runtime as well.
[[gnu::weak]] void __glibcxx_assert_fail(const char* file, int line, const char*, const char* condition) noexcept {
    vitrine::assertionFailed(file ? file : "", line, condition ? condition : "");
}

}  // namespace std
#endif
