"""Run the Meson tests whose suite names a board, all of a board's in one boot."""
import argparse
import json
import os
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS, STAGINGS, Board
from board.qemu.initramfs import Job
from board.qemu.kernel import RELEASES
from board.qemu.machine import Machine
from cross import build, debian, shell
from cross.shell import Failure, say
from tests.results import Results

# As for the unit tests: a limit is there to end a hang, not to measure a loaded machine.
TIMEOUT_FACTOR = 4


@dataclass
class BoardTest:
    name: str
    job: Job
    kernel_arguments: str


def registered(board: Board) -> list[BoardTest]:
    listing = build.folder(board.architecture) / "meson-info/intro-tests.json"
    tests = []
    for test in json.loads(listing.read_text()):
        if f"vitrine:{board.name}" in test["suite"]:
            program, *arguments = test["cmd"]
            # A file or built target that an argument or a variable names has the same path on the board.
            tree = build.folder(board.architecture)
            arguments = [str(tree / word) if "/" in word and not word.startswith("/") else word for word in arguments]
            files = {word: Path(word) for word in (*arguments, *test["env"].values())
                     if word.startswith(str(shell.SOURCE))}
            job = Job(Path(program), arguments, test["env"], files, test["timeout"] * TIMEOUT_FACTOR)
            tests.append(BoardTest(test["name"], job, test["env"].get("BOARD_KERNEL_ARGS", "")))
    return tests


def built(board: Board, names: Sequence[str] = ()) -> list[BoardTest]:
    """The board's tests whose names hold one of these words, or all, with only what they need built."""
    tree = build.build(board.architecture, "build.ninja", options={"tests": "enabled", "programs": "enabled"})
    tests = [test for test in registered(board) if any(part in test.name for part in names or [""])]
    if not tests:
        raise Failure(f"no such test; {board.name} has: {', '.join(test.name for test in registered(board))}")
    needed = {path for test in tests for path in (test.job.program, *test.job.files.values())}
    build.build(board.architecture, *(os.path.relpath(path, tree) for path in needed if path.is_relative_to(tree)))
    return tests


def run_together(board: Board, tests: list[BoardTest], results: Results, verbose: bool) -> None:
    """After a hang or a panic, the remaining tests get a new boot."""
    def echo(line: str) -> None:
        if verbose:
            print(line, flush=True)

    while tests:
        with Machine(board, [test.job for test in tests], tests[0].kernel_arguments) as machine:
            while tests:
                test, began = tests.pop(0), time.monotonic()
                outcome = session.follow(machine, test.job, echo)
                results.record(f"{board.label}: {test.name}", outcome.problem, "\n".join(outcome.output),
                               time.monotonic() - began)
                if outcome.board_lost:
                    break


def run_board(board: Board, tests: Sequence[BoardTest], results: Results, verbose: bool = False) -> None:
    boots = defaultdict(list)
    for test in tests:
        boots[test.kernel_arguments].append(test)
    for together in boots.values():
        say(f"booting {board.label} for {len(together)} test programs")
        run_together(board, together, results, verbose)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.board.qemu.run", description=__doc__)
    parser.add_argument("board", choices=BOARDS | STAGINGS)
    parser.add_argument("names", nargs="*", help="parts of the tests' names; by default all")
    parser.add_argument("--args", default="", help="more arguments for each program, such as --args='-g Group'")
    parser.add_argument("--linux", choices=RELEASES, default=debian.RELEASE, help="the Debian suite whose kernel it boots")
    options = parser.parse_args()
    board = replace((BOARDS | STAGINGS)[options.board], linux_suite=options.linux)
    tests = built(board, options.names)
    for test in tests:
        test.job.arguments = [*test.job.arguments, *options.args.split()]
    results = Results()
    run_board(board, tests, results, verbose=True)
    return results.close()


if __name__ == "__main__":
    shell.main(main)
