// Runs a program's CppUTest tests, and keeps account of those that the hardware under them cannot serve.
#pragma once

namespace vitrine::test {

// Takes CppUTest's options, and returns the exit status.
int runTests(int argc, char** argv);

// Says that the running test leaves out some or all of its checks, so that it counts as skipped instead of passed.
// It fails unless tests/expected_skips.h lists it, and a test that is listed there fails unless it calls this.
void skip(const char* reason);

}  // namespace vitrine::test
