"""Follows a machine's jobs on its console: output, requests to the host, exit status, crashes and hangs."""
import math
import os
import re
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from board.qemu.initramfs import Job
from board.qemu.machine import Machine, Stopped
from cross.shell import Failure

BOOT_SECONDS = 300
TICK_SECONDS = 0.25
MARK = "@@board "
INIT_ENDED = re.compile(r"Attempted to kill init! exitcode=0x([0-9a-f]+)")
POWERED_OFF = re.compile(r"reboot: (Power down|System halted|Restarting system|Power off not available)")


@dataclass
class Outcome:
    problem: str | None = None
    output: list[str] = field(default_factory=list)
    board_lost: bool = False  # no further job of this boot will run


def describe(wait_status: int) -> str | None:
    code = os.waitstatus_to_exitcode(wait_status)
    if code < 0:
        return f"was killed by signal {-code} ({signal.strsignal(-code)})"
    return f"exited with status {code}" if code else None


def last_words(output: list[str]) -> str | None:
    """Process 1 has nobody to return a status to, so firmware prints it before it switches the board off."""
    said = re.search(r"exit status (\d+)$", output[-1] if output else "")
    return describe(int(said[1]) << 8) if said else None


def wait_for_start(machine: Machine) -> None:
    deadline, lines = time.monotonic() + BOOT_SECONDS, []
    try:
        while time.monotonic() < deadline:
            line = machine.read_line(TICK_SECONDS)
            if line == f"{MARK}start":
                return
            lines += [line] if line else []
    except Stopped:
        pass
    raise Failure("\n".join([f"the {machine.board.name} board did not come up", *lines]))


def serve(machine: Machine, request: list[str]) -> None:
    """The requests of tests/board/qemu/host.h."""
    match request:
        case ["screenshot", screen]:
            machine.send_screenshot(int(screen))
        case ["point", x, y, pressed]:
            machine.point(float(x), float(y), pressed == "1")
        case _:
            raise Failure(f"the {machine.board.name} board cannot serve `{' '.join(request)}`")
    machine.write_line("done")


def follow(machine: Machine, job: Job, on_line: Callable[[str], None] = lambda line: None,
           on_tick: Callable[[], None] = lambda: None) -> Outcome:
    """Follow the machine's next job to its end. `on_tick` is called a few times a second."""
    wait_for_start(machine)
    outcome, next_tick = Outcome(), 0.0
    deadline = time.monotonic() + (job.timeout or math.inf)

    def emit(line: str) -> None:
        outcome.output.append(line)
        on_line(line)

    def end(problem: str | None, board_lost: bool) -> Outcome:
        outcome.problem, outcome.board_lost = problem, board_lost
        return outcome

    while time.monotonic() < deadline:
        try:
            line = machine.read_line(TICK_SECONDS)
        except Stopped:
            return end("did not finish: the board stopped under it", True)
        try:
            if line is not None:
                if init_ended := INIT_ENDED.search(line):
                    return end(describe(int(init_ended[1], 16)), True)
                if machine.as_init and POWERED_OFF.search(line):
                    return end(last_words(outcome.output), True)
                text, marked, request = line.partition(MARK)
                if text or not marked:
                    emit(text)
                if request.startswith("end "):
                    return end(describe(int(request.split()[1])), False)
                if marked:
                    serve(machine, request.split())
            if time.monotonic() >= next_tick:
                on_tick()
                next_tick = time.monotonic() + TICK_SECONDS
        except Stopped:
            continue  # the console still holds the reason
        except Failure as failure:
            return end(f"was stopped: {failure}", True)
    if machine.unfinished_line():
        emit(machine.unfinished_line())
    return end(f"hung: it was still running after {job.timeout:g} s", True)
