#include "tests/runner.h"

int main(int argc, char** argv) { return vitrine::test::runTests(argc, argv); }
