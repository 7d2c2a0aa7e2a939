"""Pictures reduced to the mean colours of a grid of blocks, and lavapipe's figures to compare them with."""
from pathlib import Path

from board.qemu.picture import Picture

COLUMNS, ROWS = 16, 12


def reduce(picture: Picture) -> bytes:
    width, height, means = picture.width // COLUMNS, picture.height // ROWS, []
    for top in range(0, ROWS * height, height):
        for left in range(0, COLUMNS * width, width):
            starts = ((y * picture.width + left) * 3 for y in range(top, top + height))
            block = b"".join(picture.rgb[start:start + width * 3] for start in starts)
            means += [round(sum(block[channel::3]) / (width * height)) for channel in range(3)]
    return bytes(means)


def references() -> dict[str, bytes]:
    lines = Path(__file__).with_name("lavapipe_thumbnails.txt").read_text().splitlines()
    return {name: bytes.fromhex(means) for name, means in (line.split() for line in lines if not line.startswith("#"))}
