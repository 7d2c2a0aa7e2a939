// Notes which entry points a test program calls, in the file that ENTRY_POINT_LOG names. The linker's --wrap sends
// each call here first, so the library itself is built as always.
#include <fcntl.h>
#include <unistd.h>
#include <vulkan/vk_icd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "entry_point_list.h"
#include "runtime/include/vitrine/commands.h"
#include "runtime/include/vitrine/display.h"
#include "runtime/include/vitrine/vulkan_extensions.h"

namespace {

thread_local std::string_view runningEntryPoint;

// What the library calls on its own behalf does not count, except that an alias such as vkFooKHR stands for vkFoo.
bool isCalledByTest(std::string_view name, std::string_view caller) {
    return caller.empty() || (caller.starts_with(name) && caller.size() == name.size() + 3);
}

class Call {
public:
    Call(const char* name, std::atomic<bool>& noted) : caller_(std::exchange(runningEntryPoint, name)) {
        if (!isCalledByTest(name, caller_) || noted.exchange(true)) return;
        const char* path = getenv("ENTRY_POINT_LOG");
        const int file = path ? open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644) : -1;
        if (file < 0) return;
        dprintf(file, "%s\n", name);
        close(file);
    }
    Call(const Call&) = delete;
    ~Call() { runningEntryPoint = caller_; }

private:
    std::string_view caller_;
};

}  // namespace

// A friend is the one kind of plain function that can take its parameters from a template.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name
#define WRAP(name)                                          \
    extern "C" decltype(name) __real_##name, __wrap_##name; \
    template <class Signature>                              \
    struct Wrapper_##name;                                  \
    template <class Result, class... Parameters>            \
    struct Wrapper_##name<Result(Parameters...)> {          \
        friend Result __wrap_##name(Parameters... values) { \
            static std::atomic<bool> noted;                 \
            const Call call(#name, noted);                  \
            return __real_##name(values...);                \
        }                                                   \
    };                                                      \
    template struct Wrapper_##name<decltype(name)>;         \
    auto* emitted_##name = &__wrap_##name;
// NOLINTEND(bugprone-macro-parentheses)

ENTRY_POINTS
