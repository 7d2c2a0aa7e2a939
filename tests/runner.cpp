#include "tests/runner.h"

#include <algorithm>
#include <cstdio>
#include <string>

#include "tests/board/qemu/host.h"
#include "tests/expected_skips.h"

#include <CppUTest/CommandLineTestRunner.h>
#include <CppUTest/MemoryLeakWarningPlugin.h>
#include <CppUTest/TestPlugin.h>
#include <CppUTest/TestRegistry.h>

namespace vitrine::test {
namespace {

const char* skipReason = nullptr;

// A test that runs on several cards is called Name/card or Name/card/variant. Any other runs on the board.
struct Identity {
    explicit Identity(const UtestShell& shell) : group(shell.getGroup().asCharString()) {
        full = group + "." + shell.getName().asCharString();
        const size_t slash = full.find('/');
        test = full.substr(0, slash);
        place =
            slash == std::string::npos ? board::name() : full.substr(slash + 1, full.find('/', slash + 1) - slash - 1);
    }

    std::string group;
    std::string full;
    std::string test;
    std::string place;
};

bool expectsSkip(const Identity& identity) {
    return std::ranges::any_of(kExpectedSkips, [&](const ExpectedSkip& skip) {
        const std::string places = std::string(" ") + skip.places + " ";
        return identity.test == skip.test && places.find(" " + identity.place + " ") != std::string::npos;
    });
}

class SkipAccount : public TestPlugin {
public:
    SkipAccount() : TestPlugin("SkipAccount") {}

    void preTestAction(UtestShell& /*shell*/, TestResult& result) override {
        skipReason = nullptr;
        earlierFailures_ = result.getFailureCount();
    }

    void postTestAction(UtestShell& shell, TestResult& result) override {
        if (result.getFailureCount() != earlierFailures_) return;
        const Identity identity(shell);
        const bool expected = expectsSkip(identity);
        if (skipReason && expected) {
            // tests/results.py counts these lines.
            std::printf("\nskipped: %s: %s\n", identity.full.c_str(), skipReason);
        } else if (skipReason) {
            result.addFailure(
                {&shell, SimpleString("skipped, which tests/expected_skips.h does not list: ") + skipReason});
        } else if (expected) {
            result.addFailure({&shell, "did not skip; take it out of tests/expected_skips.h"});
        }
    }

private:
    size_t earlierFailures_ = 0;
};

// The list may name other programs' tests, but not one that has left a group of this program.
bool listIsCurrent(TestRegistry& registry) {
    bool current = true;
    for (const ExpectedSkip& skip : kExpectedSkips) {
        bool hasGroup = false;
        bool hasTest = false;
        for (const UtestShell* shell = registry.getFirstTest(); shell; shell = shell->getNext()) {
            const Identity identity(*shell);
            hasGroup |= std::string(skip.test).starts_with(identity.group + ".");
            hasTest |= identity.test == skip.test;
        }
        if (hasTest || !hasGroup) continue;
        std::printf("tests/expected_skips.h lists %s, which does not exist\n", skip.test);
        current = false;
    }
    return current;
}

}  // namespace

void skip(const char* reason) { skipReason = reason; }

int runTests(int argc, char** argv) {
    MemoryLeakWarningPlugin::turnOffNewDeleteOverloads();
    TestRegistry& registry = *TestRegistry::getCurrentRegistry();
    SkipAccount account;
    registry.installPlugin(&account);
    const int failures = CommandLineTestRunner::RunAllTests(argc, argv);
    registry.resetPlugins();
    return failures == 0 && listIsCurrent(registry) ? 0 : 1;
}

}  // namespace vitrine::test
