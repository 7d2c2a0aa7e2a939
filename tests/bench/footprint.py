"""Memory on an emulated arm64 board, and the time to the first picture: python3 -m tests.bench.footprint"""
import itertools
import json
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.machine import Machine
from cross import build, packages, shell
from cross.shell import Failure
from tests.bench import renderers
from tests.bench.renderers import Renderer
from tests.pictures import EXAMPLE

SIZES = ("480x272", "800x480", "1920x1080")
STARTS = 21


def memory() -> None:
    program = renderers.vitrine("arm64").program
    cases = list(itertools.product(SIZES, ("bgra", "rgb565"), ("2", "3")))
    jobs = [Job(program, ["menu", "--size", size, "--format", colours, "--images", images, "--swapchain", "yes",
                          "--frames", "4"], {"VITRINE_MODE": size}) for size, colours, images in cases]
    print(f"{'menu on the vkms board, KB':30}{'scanout':>10}{'heap and stacks':>18}")
    with Machine(BOARDS["vkms"], jobs) as machine:
        for (size, colours, images), job in zip(cases, jobs):
            outcome = session.follow(machine, job)
            if outcome.problem:
                raise Failure("\n".join([f"{size} {outcome.problem}", *outcome.output]))
            kb = {name: int(value) for name, value in re.findall(r"(\w+)_kb=(\d+)", " ".join(outcome.output))}
            print(f"{size:12}{colours:8}{images} images  {kb['scanout']:10}{kb['resident'] - kb['own']:18}", flush=True)


def first_picture(example: Path, size: str) -> tuple[float, float]:
    """Milliseconds from starting the process to the end of the first commit, and to the vblank that shows it."""
    with tempfile.NamedTemporaryFile("r") as trace:
        began = time.monotonic()
        subprocess.run([example, "2"], check=True,
                       env={"VITRINE_DISPLAY": f"virtual:{size}@60", "VITRINE_TRACE": trace.name})
        events = json.load(trace)
    commit, vblank = (next(event for event in events if event["name"] == name) for name in ("commit", "vblank"))
    return (commit["ts"] + commit["dur"]) / 1000 - began * 1000, vblank["ts"] / 1000 - began * 1000


def start_up() -> None:
    host, arm64 = (build.build(tree, EXAMPLE) / EXAMPLE for tree in ("host", "arm64"))
    print(f"{'the example':14}{'host ms to commit':>20}{'to vblank':>12}{'arm64 instructions, start to exit':>36}")
    for size in SIZES:
        commit, vblank = map(statistics.median, zip(*(first_picture(host, size) for _ in range(STARTS))))
        counted = Renderer("arm64", arm64, {"VITRINE_DISPLAY": f"virtual:{size}@60"}).draw(1, counted=True)
        print(f"{size:14}{commit:20.1f}{vblank:12.1f}{counted['instructions']:36,.0f}", flush=True)


def main() -> None:
    packages.install("tests")
    memory()
    start_up()


if __name__ == "__main__":
    shell.main(main)
