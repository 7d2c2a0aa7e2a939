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
from board.qemu.boards import Board, Head
from board.qemu.device_trees import Framebuffer
from board.qemu.initramfs import Job
from board.qemu.picture import Picture
from cross import debian, packages
from cross.shell import Failure

# Only a panic reaches the console, and it ends QEMU. The screen stays black until a program draws.
KERNEL_ARGUMENTS = ("loglevel=1 panic=-1 logo.nologo vt.global_cursor_default=0 cma=128M "
                    "cryptomgr.notests initcall_blacklist=tracer_init_tracefs,trace_eval_init")
# virtio offers the size of its window, which is 640x480 until the board has set another mode.
WINDOW_MODE = "video=Virtual-1:1280x720"
POINTER_RANGE = 0x7fff
SD_CARD_SIZE = 4 << 20


def emulator(board: Board, window: bool) -> tuple[list[object], dict[str, str]]:
    """The command and the environment that start the board's QEMU."""
    program, *flags = shlex.split(board.qemu)
    suite = board.qemu_suite
    if suite == debian.RELEASE:
        if window:
            packages.install("window")
        return [program, *flags], {}
    wanted = ["qemu-system-arm", *["qemu-system-gui"] * window]
    root = debian.private_root(f"qemu-{suite}" + "-gui" * window, debian.host_architecture(), wanted, suite, with_dependencies=True)
    return ([*debian.own_linker(root), root / "usr/bin" / program, "-L", root / "usr/share/qemu", *flags],
            {"QEMU_MODULE_DIR": str(debian.libraries(root) / "qemu")})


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
        self._flags += ["share"] * board.peripherals.shares_folder + ["await-card"] * bool(board.modules)
        self._unread = b""
        self._shutdown_reason = ""

    def __enter__(self) -> "Machine":
        packages.install("boards", self.board.architecture)
        program, settings = emulator(self.board, self._window)
        linux = kernel.fetch(self.board.architecture, self.board.linux_suite)
        with ExitStack() as stack:
            self._work = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="vitrine-board-")))
            self.share = self._work / "share"  # /share on the board
            self.share.mkdir()
            if not self.board.peripherals.shares_folder:
                (self._work / "sd-card").write_bytes(bytes(SD_CARD_SIZE))
            if self.board.device_tree:
                self.board.device_tree.write(linux.root, self._work / "device-tree")
            initramfs.write(self._work / "initramfs", self.board, linux, self.jobs, self._flags)
            (self._console, console_end), (monitor, monitor_end) = socket.socketpair(), socket.socketpair()
            stack.enter_context(self._console)
            stack.enter_context(monitor)
            with console_end, monitor_end:
                qemu = stack.enter_context(subprocess.Popen(
                    [*map(str, program), *self._flags_for_qemu(linux, console_end.fileno(), monitor_end.fileno())],
                    cwd=self._work, env={**os.environ, **settings}, stdin=subprocess.DEVNULL,
                    pass_fds=(console_end.fileno(), monitor_end.fileno())))
            stack.callback(qemu.kill)
            monitor.settimeout(120)
            self._monitor, self._replies = monitor, stack.enter_context(monitor.makefile("rb", buffering=0))
            self.command("qmp_capabilities")
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def _flags_for_qemu(self, linux: kernel.Kernel, console: int, monitor: int) -> list[str]:
        display = "gtk,show-cursor=on,zoom-to-fit=off" if self._window else "none"
        flags = shlex.split(
            f"-name vitrine -nodefaults -nic none -no-reboot -display {display} -initrd initramfs "
            f"-chardev socket,id=console,fd={console} -serial chardev:console "
            f"-chardev socket,id=monitor,fd={monitor} -mon monitor,mode=control {self.board.peripherals.qemu}")
        flags += ["-dtb", "device-tree"] if self.board.device_tree else []
        arguments = [f"console={self.board.peripherals.console}", KERNEL_ARGUMENTS, *[WINDOW_MODE] * self._window,
                     self.board.kernel_arguments, self._kernel_arguments]
        return [*flags, "-kernel", str(linux.image), "-append", " ".join(arguments)]

    def command(self, name: str, **arguments: Any) -> None:
        """Carry out a QMP command."""
        try:
            with suppress(ConnectionError):  # QEMU's last words can still be read
                self._monitor.sendall(json.dumps({"execute": name, "arguments": arguments}).encode())
            for reply in map(json.loads, iter(self._next_reply, b"")):
                if reply.get("event") == "SHUTDOWN":
                    self._shutdown_reason = reply["data"]["reason"]
                if "error" in reply:
                    raise Failure(f"QEMU refused {name}: {reply['error']['desc']}")
                if "return" in reply:
                    return
        except OSError:
            pass
        raise Stopped("QEMU has stopped")

    def _next_reply(self) -> bytes:
        """QEMU stands still while its console is full, so that is emptied during the wait."""
        while select.select([self._monitor, self._console], [], [], self._monitor.gettimeout())[0] == [self._console]:
            if not (more := self._console.recv(65536)):
                break
            self._unread += more
        return self._replies.readline()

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

    def _dump_screen(self, path: Path, screen: int) -> None:
        """Write what one of the board's screens shows as a PPM file."""
        match self.board.screens[screen:screen + 1]:
            case [Head(device, index)]:
                self.command("screendump", filename=str(path), **({"device": device, "head": index} if device else {}))
            case [Framebuffer(address, width, height) as framebuffer]:
                self.command("pmemsave", val=address, size=framebuffer.size, filename=str(path))
                Picture.from_xrgb8888(width, height, path.read_bytes()).write_ppm(path)
            case _:
                raise Failure(f"QEMU cannot see screen {screen} of the {self.board.name} board")

    def send_screenshot(self, screen: int) -> None:
        """Put a screenshot where the board's programs read it."""
        self._dump_screen(path := self.share / "screenshot.ppm", screen)
        if not self.board.peripherals.shares_folder:
            with (self._work / "sd-card").open("r+b") as card:
                card.write(path.read_bytes())

    def screenshot(self, head: int = 0) -> Picture | None:
        """None only on a board that QEMU cannot see, until the board has copied a picture."""
        path = self.share / "scanout.ppm"
        if self.board.visible:
            self._dump_screen(path := self._work / "screen.ppm", head)
        return Picture.read_ppm(path) if path.exists() else None

    def point(self, x: float, y: float, pressed: bool) -> None:
        """Move the pointer to a place given in fractions of the screen, and press or release it."""
        moves = [{"type": "abs", "data": {"axis": axis, "value": round(value * POINTER_RANGE)}}
                 for axis, value in (("x", x), ("y", y))]
        self.command("input-send-event", events=[*moves, {"type": "btn", "data": {"down": pressed, "button": "left"}}])
