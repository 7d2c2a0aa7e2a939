"""Build and run the tests, and close with one line that counts them."""
import argparse
import json
import os
import platform
import subprocess
import time
import unittest
from collections.abc import Callable
from functools import partial

from board.qemu.boards import BOARDS, STAGINGS
from cross import build, debian, packages, shell
from cross.shell import SOURCE, Failure, say
from tests.board.qemu import run as boards
from tests.results import Results
from tests.runtime.entry_points.check import record_uncalled

# A time limit is there to end a hang. Emulation, sanitizers and a busy machine must stay far inside it.
TIMEOUT_FACTOR = 20
OPTIONS = {"tests": "enabled", "programs": "enabled"}
SANITIZER_SETTINGS = {"ASAN_OPTIONS": "detect_stack_use_after_return=1:allocator_may_return_null=1",
                      "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1",
                      "TSAN_OPTIONS": "halt_on_error=1:allocator_may_return_null=1"}


def meson_tests(tree: str, results: Results, *selection: str) -> None:
    folder = build.folder(tree)
    log = folder / "meson-logs/testlog-unit.json"
    log.unlink(missing_ok=True)
    calls = folder / "called_entry_points.txt"
    calls.unlink(missing_ok=True)
    # Clang 14's sanitizers cannot start under the wider address randomisation of newer kernels.
    launcher = ["setarch", platform.machine(), "--addr-no-randomize"] if build.TREES[tree].sanitizers else []
    say(f"running the unit tests of build/{tree}")
    meson = subprocess.run([*launcher, "meson", "test", "-C", str(folder), "--no-rebuild", "--setup=unit",
                            f"--num-processes={build.jobs()}", f"--timeout-multiplier={TIMEOUT_FACTOR}", *selection],
                           env={**os.environ, **SANITIZER_SETTINGS, "ENTRY_POINT_LOG": str(calls)},
                           capture_output=True, text=True, errors="replace")
    tests = [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []
    for test in tests:
        problem = None if test["result"] == "OK" else f"ended with {test['result']}, status {test['returncode']}"
        results.record(f"{tree}: {test['name'].rpartition(' / ')[2]}", problem,
                       test["stdout"] + test.get("stderr", ""), test["duration"])
    if not tests or (meson.returncode and all(test["result"] == "OK" for test in tests)):
        raise Failure(f"meson test did not run through:\n{meson.stdout}{meson.stderr}")
    if tree == "host":
        record_uncalled(calls, results)


def unit_tests(tree: str, results: Results) -> None:
    build.build(tree, "all", options=OPTIONS)
    meson_tests(tree, results)


def build_tests_of(tree: str, is_wanted: Callable[[set[str]], bool]) -> None:
    """Build only the programs of the tests whose suites are wanted."""
    folder = build.build(tree, "build.ninja", options=OPTIONS)
    tests = json.loads((folder / "meson-info/intro-tests.json").read_text())
    needed = {target for test in tests if is_wanted({suite.partition(":")[2] for suite in test["suite"]})
              for target in test["depends"]}
    targets = json.loads((folder / "meson-info/intro-targets.json").read_text())
    build.build(tree, *(os.path.relpath(target["filename"][0], folder) for target in targets if target["id"] in needed))


def thread_tests(results: Results) -> None:
    build_tests_of("tsan", lambda suites: "threads" in suites)
    meson_tests("tsan", results, "--suite=threads")


def musl_tests(results: Results) -> None:
    """The boards' tests are left out, since they call libdrm and there is none for musl here."""
    build_tests_of("musl", lambda suites: suites.isdisjoint(BOARDS | STAGINGS))
    meson_tests("musl", results)


def cases_of(test: unittest.TestSuite | unittest.TestCase) -> list[unittest.TestCase]:
    return [test] if isinstance(test, unittest.TestCase) else [case for part in test for case in cases_of(part)]


def python_tests(folder: str, results: Results) -> None:
    """The unittest modules test_*.py of one folder."""
    for path in sorted((SOURCE / folder).glob("test_*.py")):
        module = ".".join(path.relative_to(SOURCE).with_suffix("").parts)
        for case in cases_of(unittest.defaultTestLoader.loadTestsFromName(module)):
            outcome, began = unittest.TestResult(), time.monotonic()
            case.run(outcome)
            traces = [trace for _, trace in outcome.errors + outcome.failures + outcome.skipped]
            results.record(f"{path.stem.removeprefix('test_')}: {case.id().rpartition('.test_')[2]}",
                           "failed" if traces else None, "".join(traces), time.monotonic() - began)


def board_tests(results: Results) -> None:
    build.build("host", "all", options=OPTIONS)
    for architecture in ("arm64", "armhf"):
        build.build(architecture, "all", options=OPTIONS)
    for board in (BOARDS | STAGINGS).values():
        if board.qemu_suite == debian.RELEASE:
            boards.run_board(board, boards.registered(board), results)
    python_tests("tests/board/qemu", results)


def install_tests(results: Results) -> None:
    for tree in ("host", "arm64", "armhf"):
        build.build(tree, options=OPTIONS)
    python_tests("tests/cross", results)


STAGES: dict[str, Callable[[Results], None]] = {
    **{tree: partial(unit_tests, tree) for tree in ("host", "arm64", "armhf", "asan")},
    "tsan": thread_tests, "boards": board_tests, "install": install_tests,
    "sdks": partial(python_tests, "tests/cross/sdks"), "musl": musl_tests}
DEFAULT_STAGES = ["host", "arm64", "armhf", "boards", "install"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.run", description=__doc__)
    parser.add_argument("stages", nargs="*", help=f"of {', '.join(STAGES)}; by default {' '.join(DEFAULT_STAGES)}")
    stages = parser.parse_args().stages or DEFAULT_STAGES
    if unknown := [stage for stage in stages if stage not in STAGES]:
        parser.error(f"no stage is called {unknown[0]}; choose from {', '.join(STAGES)}")
    # The user's own settings would steer every test.
    for name in [name for name in os.environ if name.startswith("VITRINE_")]:
        del os.environ[name]
    packages.install("library", "programs", "tests")
    results = Results()
    for stage in stages:
        began = time.monotonic()
        try:
            STAGES[stage](results)
        except Failure as failure:
            results.record(stage, f"could not be run: {failure}", "", time.monotonic() - began)
        say(f"{stage} took {time.monotonic() - began:.0f} s")
    return results.close()


if __name__ == "__main__":
    shell.main(main)
