"""One boot of a board in QEMU: its console, its screen and its pointer."""
import json
import os
import select
import shlex
import socket
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from board.qemu import initramfs, kernel
from board.qemu.boards import Board
from board.qemu.initramfs import Job
from board.qemu.picture import Picture
from cross import packages
from cross.shell import Failure

# Only a panic reaches the console, and it ends QEMU. The screen stays black until a program draws.
KERNEL_ARGUMENTS = ("console=ttyAMA0 loglevel=1 panic=-1 logo.nologo vt.global_cursor_default=0 cma=128M "
                    "cryptomgr.notests initcall_blacklist=tracer_init_tracefs,trace_eval_init")
# virtio offers the size of its window, which is 640x480 until the board has set another mode.
WINDOW_MODE = "video=Virtual-1:1280x720"
POINTER_RANGE = 0x7fff


class Stopped(Failure):
    """QEMU has ended."""


class Machine:
    """A context manager: QEMU starts on entry and is gone on exit. It has no network."""

    def __init__(self, board: Board, jobs: Sequence[Job], kernel_arguments: str = "", window: bool = False,
                 as_init: bool = False, copy_scanout: bool = False) -> None:
        """With `as_init` the first job replaces process 1. `copy_scanout` gives screenshots where QEMU has none."""
        for job in jobs:
            initramfs.check_program(job, board)
        self.board, self.jobs, self.as_init = board, jobs, as_init
        self._kernel_arguments, self._window = kernel_arguments, window
        self._flags = ["replace-init"] * as_init + ["copy-scanout"] * copy_scanout
        self._unread = b""
        self._shutdown_reason = ""

    def __enter__(self) -> "Machine":
        packages.install("boards", self.board.architecture, *["window"] * self._window)
        linux = kernel.fetch(self.board.architecture)
        with ExitStack() as stack:
            self._work = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="vitrine-board-")))
            self.share = self._work / "share"  # /share on the board
            self.share.mkdir()
            initramfs.write(self._work / "initramfs", self.board, linux, self.jobs, self._flags)
            (self._console, console_end), (monitor, monitor_end) = socket.socketpair(), socket.socketpair()
            stack.enter_context(self._console)
            stack.enter_context(monitor)
            with console_end, monitor_end:
                qemu = stack.enter_context(subprocess.Popen(
                    self._command(linux, console_end.fileno(), monitor_end.fileno()), cwd=self._work,
                    stdin=subprocess.DEVNULL, pass_fds=(console_end.fileno(), monitor_end.fileno())))
            stack.callback(qemu.kill)
            monitor.settimeout(120)
            self._monitor, self._replies = monitor, stack.enter_context(monitor.makefile("rb"))
            self.command("qmp_capabilities")
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def _command(self, linux: kernel.Kernel, console: int, monitor: int) -> list[str]:
        display = "gtk,show-cursor=on,zoom-to-fit=off" if self._window else "none"
        command = shlex.split(
            f"{self.board.qemu} -name vitrine -nodefaults -nic none -no-reboot -display {display} -initrd initramfs "
            f"-chardev socket,id=console,fd={console} -serial chardev:console "
            f"-chardev socket,id=monitor,fd={monitor} -mon monitor,mode=control "
            "-global virtio-mmio.force-legacy=false -device virtio-tablet-device "
            "-fsdev local,id=share,path=share,security_model=none -device virtio-9p-device,fsdev=share,mount_tag=share")
        if self.board.architecture == "armhf":
            command += ["-dtb", str(linux.vexpress_device_tree)]
        arguments = [KERNEL_ARGUMENTS, *[WINDOW_MODE] * self._window, self._kernel_arguments]
        return [*command, "-kernel", str(linux.image), "-append", " ".join(arguments)]

    def command(self, name: str, **arguments: Any) -> None:
        """Carry out a QMP command."""
        try:
            with suppress(ConnectionError):  # QEMU's last words can still be read
                self._monitor.sendall(json.dumps({"execute": name, "arguments": arguments}).encode())
            for reply in map(json.loads, self._replies):
                if reply.get("event") == "SHUTDOWN":
                    self._shutdown_reason = reply["data"]["reason"]
                if "error" in reply:
                    raise Failure(f"QEMU refused {name}: {reply['error']['desc']}")
                if "return" in reply:
                    return
        except OSError:
            pass
        raise Stopped("QEMU has stopped")

    def closed_by_user(self) -> bool:
        with suppress(Stopped):
            self.command("query-status")
        return self._shutdown_reason in ("host-ui", "host-qmp-quit")

    def read_line(self, seconds: float) -> str | None:
        """The console's next line, or None if it has none within the time."""
        while b"\n" not in self._unread:
            if not select.select([self._console], [], [], seconds)[0]:
                return None
            try:
                more = os.read(self._console.fileno(), 65536)
            except ConnectionResetError:
                more = b""
            if not more and not self._unread:
                raise Stopped("QEMU has stopped")
            self._unread += more or b"\n"
            seconds = 0
        line, _, self._unread = self._unread.partition(b"\n")
        return line.decode(errors="replace").rstrip("\r")

    def unfinished_line(self) -> str:
        return self._unread.decode(errors="replace")

    def write_line(self, line: str) -> None:
        self._console.sendall(f"{line}\n".encode())

    def dump_screen(self, path: Path, head: int = 0) -> None:
        """Have QEMU write what a display shows as a PPM file."""
        self.command("screendump", filename=str(path), **({"device": "screen", "head": head} if head else {}))

    def screenshot(self, head: int = 0) -> Picture | None:
        """None only on a board that QEMU cannot see, until the board has copied a picture."""
        path = self.share / "scanout.ppm"
        if self.board.visible:
            self.dump_screen(path := self._work / "screen.ppm", head)
        return Picture.read_ppm(path) if path.exists() else None

    def point(self, x: float, y: float, pressed: bool) -> None:
        """Move the pointer to a place given in fractions of the screen, and press or release it."""
        moves = [{"type": "abs", "data": {"axis": axis, "value": round(value * POINTER_RANGE)}}
                 for axis, value in (("x", x), ("y", y))]
        self.command("input-send-event", events=[*moves, {"type": "btn", "data": {"down": pressed, "button": "left"}}])
