"""The video player as its users run it, on the virtual card. $BUILD names the build tree."""
import os
import tempfile
from pathlib import Path

from cross.shell import SOURCE
from tests.board.capture import CardTest, Run, near, share

PLAYER = Path(os.environ.get("BUILD") or SOURCE / "build/host") / "board/player/player"
DISPLAY = "virtual:320x240@60"
# Y, Cb and Cr of the 75% bars in BT.601, and what they show.
RED, BLUE = (65, 100, 212), (35, 212, 114)
SHOWN_RED, SHOWN_BLUE = 0xbf0000, 0x0000bf


def frame(width: int, height: int, across: int = 2, down: int = 2, bits: int = 8, planes: int = 3) -> bytes:
    """Red on the left and blue on the right. A fourth plane is alpha."""
    data = b"FRAME\n"
    for plane in range(planes):
        columns, rows = (-(-width // across), -(-height // down)) if plane in (1, 2) else (width, height)
        samples = [(*(RED if x < columns / 2 else BLUE), 255)[plane] << bits - 8 for x in range(columns)]
        data += b"".join(sample.to_bytes(1 + (bits > 8), "little") for sample in samples) * rows
    return data


class Player(CardTest):
    def play(self, data: bytes, *flags: str, status: int = 0, settings: dict[str, str] | None = None) -> Run:
        with tempfile.NamedTemporaryFile(suffix=".y4m") as file:
            file.write(data)
            file.flush()
            return self.run_on_card([PLAYER, *flags, file.name], DISPLAY, settings=settings or {}, status=status)

    def test_shows_what_ffmpeg_and_gstreamer_write(self) -> None:
        for tags, data in (("W64 H48 F25:1 Ip A1:1 C420jpeg XYSCSS=420JPEG XCOLORRANGE=LIMITED", frame(64, 48)),
                           ("C420 W65 H49 Ip F30000:1001 A0:0", frame(65, 49)),
                           ("W64 H48 F0:0 It C422", frame(64, 48, 2, 1)),
                           ("W64 H48 C411", frame(64, 48, 4, 1)),
                           ("W64 H48 C444alpha", frame(64, 48, 1, 1, planes=4)),
                           ("W64 H48 C420p10", frame(64, 48, bits=10))):
            with self.subTest(tags):
                run = self.play(f"YUV4MPEG2 {tags}\n".encode() + 2 * data)
                self.assertIn("player: 2 frames", run.stdout)
                self.assert_colour(run.picture(), 40, 60, SHOWN_RED, tolerance=2)
                self.assert_colour(run.picture(), 280, 60, SHOWN_BLUE, tolerance=2)

    def test_heeds_range_and_pixel_shape(self) -> None:
        picture = self.play(b"YUV4MPEG2 W64 H48 A2:1 Cmono XCOLORRANGE=FULL\n" + frame(64, 48, planes=1)).picture()
        self.assert_colour(picture, 40, 70, RED[0] * 0x010101, tolerance=1)
        self.assert_colour(picture, 40, 50, 0)

    def test_the_caption_is_translucent_with_a_plane_and_without(self) -> None:
        for planes, where in ("all", "on a plane"), ("primary", "blended"):
            run = self.play(b"YUV4MPEG2 W320 H240\n" + frame(320, 240), "--caption", "Open today", settings={"VITRINE_PLANES": planes})
            self.assertIn(where, run.stdout)
            self.assert_colour(run.picture(), 122, 214, 0x4f0000, tolerance=3)
            self.assertGreater(share(run.picture(), lambda colour: near(colour, 0xffffff, 100)), 0.001)

    def test_refuses_the_rest_by_name(self) -> None:
        self.assertIn("not a V4L2 capture device", self.run_on_card([PLAYER, "/dev/null"], status=1).stderr)
        header = b"YUV4MPEG2 W4 H4\n"
        for data, cause in ((b"\0\0\0 ftypisom", "not Y4M"), (b"", "not Y4M"), (b"YUV4MPEG2 W4\n", "lacks"),
                            (b"YUV4MPEG2 W4 H99999\n", "H99999"), (b"YUV4MPEG2 W4 H4 F25\n", "F25"),
                            (b"YUV4MPEG2 W4 H4 C420p32\n", "C420p32"), (header + frame(4, 4)[:-1], "frame 1 is cut short"),
                            (header + frame(4, 4) + b"JUNK", "frame 2 does not begin")):
            self.assertIn(cause, self.play(data, status=1).stderr)
