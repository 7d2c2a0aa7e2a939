"""Boot a static program on an emulated board. VITRINE_* variables are passed on to it."""
import argparse
import os
import shlex
from dataclasses import replace
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.kernel import RELEASES
from board.qemu.machine import Machine
from board.qemu.picture import Picture
from cross import build, debian, shell
from cross.shell import SOURCE, Failure, say

KIOSK = "board/kiosk/kiosk"
KIOSK_DEMO = ["--demo", "--seconds", "8"]


class Watcher:
    """Keeps the last picture that a program showed: by the time it has ended, the screen is black again."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self.picture: Picture | None = None

    def look(self) -> None:
        picture = self._machine.screenshot()
        if picture and not picture.is_blank():
            self.picture = picture


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m board.qemu", description=__doc__)
    parser.add_argument("command", choices=["boot", "run"],
                        help="boot: run the program under a small init; "
                             "run: make it process 1, in a window if there is a desktop")
    parser.add_argument("--board", type=lambda name: name.strip().lower(), choices=BOARDS, default="virtio")
    parser.add_argument("--linux", type=lambda name: name.strip().lower(), choices=RELEASES, default=debian.RELEASE,
                        help="the Debian suite whose kernel it boots")
    parser.add_argument("--app", default="", help="a static program; `run` builds the kiosk if there is none")
    parser.add_argument("--args", default="", help="its arguments, split as a shell would")
    parser.add_argument("--timeout", type=float, default=120, help="seconds after which it counts as hung; 0 for never")
    parser.add_argument("--kernel-args", default="", help="added to the kernel command line")
    parser.add_argument("--screenshot", type=Path, help="default: build/COMMAND/screen.png")
    return parser.parse_args()


def choose_job(options: argparse.Namespace, window: bool) -> Job:
    try:
        arguments = shlex.split(options.args)
    except ValueError as error:
        raise Failure(f"cannot split the arguments `{options.args}`: {error}") from None
    if options.app:
        program = Path(options.app).expanduser()
    elif options.command == "run":
        program = build.build(BOARDS[options.board].architecture, KIOSK, options={"programs": "enabled"}) / KIOSK
        arguments = arguments or ([] if window else KIOSK_DEMO)
    else:
        raise Failure("name the program to boot: make boot APP=path/to/static-program")
    settings = {name: value for name, value in os.environ.items() if name.startswith("VITRINE_")}
    return Job(program, arguments, settings, timeout=None if window else options.timeout)


def main() -> None:
    options = parse()
    board, as_init = replace(BOARDS[options.board], linux_suite=options.linux), options.command == "run"
    window = as_init and board.visible and bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    screenshot = options.screenshot or SOURCE / "build" / options.command / "screen.png"
    screenshot.unlink(missing_ok=True)
    job = choose_job(options, window)

    with Machine(board, [job], options.kernel_args, window, as_init, copy_scanout=not board.visible) as machine:
        say(f"booting {job.program.name} on the {board.name} board" + "; close the window to stop" * window)
        watcher = Watcher(machine)
        outcome = session.follow(machine, job, lambda line: print(line, flush=True), watcher.look)
        window_closed = window and machine.closed_by_user()
    if watcher.picture:
        watcher.picture.write_png(screenshot)
        say(f"screenshot: {os.path.relpath(screenshot)}")
    else:
        say("no screenshot: the screen was black whenever it was looked at")
    if outcome.problem and not window_closed:
        raise Failure(f"{job.program.name} {outcome.problem}")


shell.main(main)
