// Registers a scenario as one test for each card: on a board its own, elsewhere two generic virtual cards and every
// model.
#pragma once

#include "tests/kms/rig.h"
#include "tests/runner.h"

// With atomic commits, and again with legacy calls.
#define CONTRACT(name) CONTRACT_FOR(name, true)
// For what legacy KMS does not have at all.
#define ATOMIC_CONTRACT(name) CONTRACT_FOR(name, false)

#define CONTRACT_FOR(name, legacyToo)                                                       \
    static void play##name(Rig& rig);                                                       \
    static const Contract contract##name(#name, play##name, legacyToo, __FILE__, __LINE__); \
    static void play##name(Rig& rig)

namespace vitrine::kms::test {

using vitrine::test::skip;

// The tests are called Name/card and Name/card/legacy, in the group Contract.
struct Contract {
    Contract(const char* name, void (*scenario)(Rig&), bool legacyToo, const char* file, size_t line);
};

}  // namespace vitrine::kms::test
