"""Screenshots: QEMU writes them as PPM, and people want PNG."""
import re
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

from cross.shell import Failure


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    rgb: bytes

    @staticmethod
    def read_ppm(path: Path) -> "Picture":
        content = path.read_bytes()
        header = re.match(rb"P6\s+(\d+)\s+(\d+)\s+255\s", content)
        if not header:
            raise Failure(f"{path} is not a PPM picture")
        width, height = int(header[1]), int(header[2])
        stride = (len(content) - header.end()) // height  # QEMU 7.2 pads each row to four bytes
        rows = (content[start:start + width * 3] for start in range(header.end(), len(content), stride))
        return Picture(width, height, b"".join(rows))

    @staticmethod
    def from_xrgb8888(width: int, height: int, memory: bytes) -> "Picture":
        rgb = bytearray(width * height * 3)
        rgb[0::3], rgb[1::3], rgb[2::3] = memory[2::4], memory[1::4], memory[0::4]
        return Picture(width, height, bytes(rgb))

    def write_ppm(self, path: Path) -> None:
        path.write_bytes(f"P6\n{self.width} {self.height}\n255\n".encode() + self.rgb)

    def pixel(self, x: int, y: int) -> tuple[int, ...]:
        start = (y * self.width + x) * 3
        return tuple(self.rgb[start:start + 3])

    def is_blank(self) -> bool:
        """Black, or QEMU's notice for a display that is off: one line of text in the middle of black."""
        stride, middle = self.width * 3, self.height // 2
        return not (self.rgb[:(middle - 24) * stride] + self.rgb[(middle + 24) * stride:]).strip(b"\0")

    def write_png(self, path: Path) -> None:
        def chunk(kind: bytes, content: bytes) -> bytes:
            return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

        stride = self.width * 3
        rows = b"".join(b"\0" + self.rgb[y * stride:(y + 1) * stride] for y in range(self.height))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", self.width, self.height, 8, 2, 0, 0, 0))
                         + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))
