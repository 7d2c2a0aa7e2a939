"""The example's picture on the virtual card and on a board."""
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.machine import Machine
from board.qemu.picture import Picture
from cross.shell import Failure, run
from tests.board.capture import read_capture

EXAMPLE = "board/example/triangle"


def present_virtually(example: Path, size: str = "320x240", settings: Mapping[str, str] | None = None,
                      emulator: Sequence[str] = ()) -> Picture:
    """Run the example, and return the first frame that the virtual card showed."""
    with tempfile.TemporaryDirectory() as folder:
        run("timeout", 600, *emulator, example, 3,
            env={"VITRINE_DISPLAY": f"virtual:{size}@60", "VITRINE_CAPTURE": folder, **(settings or {})})
        for path in sorted(Path(folder).glob("*.png")):
            if not (picture := read_capture(path)).is_blank():
                return picture
    raise Failure(f"{example} showed nothing on the virtual card")


def shows_triangle(picture: Picture) -> bool:
    """Red at the top, blue and green below, on dark grey."""
    def near(x: float, y: float, colour: tuple[int, int, int], tolerance: int) -> bool:
        return all(abs(seen - wanted) <= tolerance for seen, wanted in zip(
            picture.pixel(int(x * picture.width), int(y * picture.height)), colour))

    return (near(0.5, 0.2, (255, 0, 0), 32) and near(0.77, 0.83, (0, 255, 0), 32)
            and near(0.23, 0.83, (0, 0, 255), 32) and near(0.05, 0.05, (26, 26, 26), 4))


def present_on_board(example: Path, board: str) -> Picture:
    """Boot an ARM build of the example, and return QEMU's screenshot once the triangle is up."""
    with Machine(BOARDS[board], [Job(example, ["1000000"])]) as machine:
        session.wait_for_start(machine)
        deadline = time.monotonic() + 300
        while time.monotonic() < deadline:
            if line := machine.read_line(session.TICK_SECONDS):
                print(line)
            if (picture := machine.screenshot()) and shows_triangle(picture):
                return picture
    raise Failure(f"{example} showed no triangle on the {board} board")
