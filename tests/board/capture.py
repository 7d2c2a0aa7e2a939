"""Running a program on the virtual card, and looking at what the card showed."""
import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from board.qemu.picture import Picture

# There to end a hang, not to measure.
TIMEOUT_SECONDS = 600
NO_FILTER, UP_FILTER = 0, 2

Colour = tuple[int, ...]


def read_capture(path: Path) -> Picture:
    """Reads the PNG files that the project writes: RGB, each row plain or as a difference from the one above."""
    content, offset, compressed = path.read_bytes(), 8, b""
    width, height = struct.unpack_from(">II", content, 16)
    while offset < len(content):
        size, kind = struct.unpack_from(">I4s", content, offset)
        compressed += content[offset + 8:offset + 8 + size] if kind == b"IDAT" else b""
        offset += size + 12
    filtered, stride = zlib.decompress(compressed), width * 3
    # A whole row is added as one number, with no carry from byte to byte.
    low, high = (int.from_bytes(bytes([bits]) * stride, "big") for bits in (0x7f, 0x80))
    rows, above = [], 0
    for start in range(0, height * (stride + 1), stride + 1):
        if filtered[start] == NO_FILTER:
            above = 0
        elif filtered[start] != UP_FILTER:
            raise ValueError(f"{path} was not written by the virtual card or a board")
        row = int.from_bytes(filtered[start + 1:start + 1 + stride], "big")
        above = ((row & low) + (above & low)) ^ ((row ^ above) & high)
        rows.append(above.to_bytes(stride, "big"))
    return Picture(width, height, b"".join(rows))


def near(colour: Colour, wanted: int, tolerance: int = 3) -> bool:
    return all(abs(have - want) <= tolerance for have, want in zip(colour, wanted.to_bytes(3, "big")))


def share(picture: Picture, matches: Callable[[Colour], bool], box: Sequence[int] = ()) -> float:
    """How much of the box (left, top, right, bottom; by default the picture) matches."""
    left, top, right, bottom = box or (0, 0, picture.width, picture.height)
    found = [matches(picture.pixel(x, y)) for y in range(top, bottom) for x in range(left, right)]
    return sum(found) / len(found)


@dataclass
class Run:
    status: int
    stdout: str
    stderr: str
    captures: list[Path]

    def picture(self, index: int = -1) -> Picture:
        return read_capture(self.captures[index])


class CardTest(unittest.TestCase):
    def run_on_card(self, command: Sequence[object], display: str = "virtual:640x480@60",
                    settings: Mapping[str, str] | None = None, status: int = 0, capture: bool = True) -> Run:
        folder = tempfile.TemporaryDirectory(prefix="vitrine-capture-")
        self.addCleanup(folder.cleanup)
        environment = {name: value for name, value in os.environ.items() if not name.startswith("VITRINE_")}
        environment |= {"VITRINE_DISPLAY": display, **({"VITRINE_CAPTURE": folder.name} if capture else {}),
                        **(settings or {})}
        done = subprocess.run([str(word) for word in command], env=environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace", timeout=TIMEOUT_SECONDS)
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr[-4000:])
        captures = sorted(Path(folder.name).glob("display0-*.png"))
        # A vblank can fall between the end of the swapchain and the end of the program.
        while captures and not any(read_capture(captures[-1]).rgb):
            captures.pop()
        return Run(done.returncode, done.stdout, done.stderr, captures)

    def assert_colour(self, picture: Picture, x: int, y: int, wanted: int, tolerance: int = 3) -> None:
        colour = picture.pixel(x, y)
        self.assertTrue(near(colour, wanted, tolerance), f"at {x},{y}: {bytes(colour).hex()}, not {wanted:06x}")
