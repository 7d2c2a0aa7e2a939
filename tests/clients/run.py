"""Run the tests that need the Khronos loader or another Debian suite: every tests/clients/test_*.py."""
import argparse
import unittest

from cross import build, packages, shell
from tests.results import Results
from tests.run import OPTIONS, python_tests


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.clients.run", description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of the tests' names; by default all")
    unittest.defaultTestLoader.testNamePatterns = [f"*{name}*" for name in parser.parse_args().names] or None
    packages.install("clients")
    build.build("host", "libvulkan_vitrine.so", options=OPTIONS)
    results = Results()
    python_tests("tests/clients", results)
    return results.close()


if __name__ == "__main__":
    shell.main(main)
