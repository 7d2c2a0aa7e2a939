"""What QEMU sees of a frame drawn by NEON through a real driver is what the host draws on the virtual card."""
import unittest

from board.qemu.boards import BOARDS
from cross import build
from tests.pictures import EXAMPLE, present_on_board, present_virtually


class KnownFrame(unittest.TestCase):
    def compare(self, name: str) -> None:
        seen = present_on_board(build.folder(BOARDS[name].architecture) / EXAMPLE, name)
        drawn = present_virtually(build.folder("host") / EXAMPLE, f"{seen.width}x{seen.height}")
        # Instruction sets may round an interpolated colour differently, but cover the same pixels.
        worst = max(abs(ours - theirs) for ours, theirs in zip(seen.rgb, drawn.rgb, strict=True))
        if worst > 1:
            folder = build.folder("known-frame")
            seen.write_png(folder / f"{name}.png")
            drawn.write_png(folder / f"{name}-host.png")
            self.fail(f"the pictures differ by up to {worst}/255; see {folder}")

    def test_virtio(self) -> None:
        self.compare("virtio")

    def test_bochs(self) -> None:
        self.compare("bochs")

    def test_vexpress(self) -> None:
        self.compare("vexpress")
