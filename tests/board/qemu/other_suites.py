"""Run the board tests that need another Debian suite: the imx6ul board, and the oldest and newest kernels."""
import argparse
from dataclasses import replace

from board.qemu.boards import BOARDS, STAGINGS
from cross import shell
from tests.board.qemu import run as boards
from tests.results import Results

# Of the boards' drivers, other suites' kernels have only those that Debian builds.
EVERY_KERNEL = [BOARDS["virtio"], BOARDS["bochs"], STAGINGS["late-card"], STAGINGS["two-cards"]]
STAGES = {"imx6ul": [BOARDS["imx6ul"]],
          **{suite: [replace(board, linux_suite=suite) for board in EVERY_KERNEL] for suite in ("bullseye", "sid")}}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.board.qemu.other_suites", description=__doc__)
    parser.add_argument("stages", nargs="*", help=f"of {', '.join(STAGES)}; by default all")
    stages = parser.parse_args().stages or list(STAGES)
    if unknown := [stage for stage in stages if stage not in STAGES]:
        parser.error(f"no stage is called {unknown[0]}; choose from {', '.join(STAGES)}")
    results = Results()
    for stage in stages:
        for board in STAGES[stage]:
            boards.run_board(board, boards.built(board), results)
    return results.close()


if __name__ == "__main__":
    shell.main(main)
