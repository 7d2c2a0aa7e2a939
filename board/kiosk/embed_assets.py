"""Write the C++ source that holds the fonts and the menu's pictures: embed_assets.py OUTPUT MENU EMOJI MEDIUM BOLD

The pictures are the PNG files inside a colour bitmap font, one for each U'...' literal in the menu's source.
"""
import re
import struct
import sys
from pathlib import Path

PNG_WITH_SMALL_METRICS = 17


class EmojiFont:
    """Reads OpenType's cmap (format 12), CBLC (index format 1) and CBDT tables."""

    def __init__(self, path: Path) -> None:
        self._data = path.read_bytes()
        records = (struct.unpack_from(">4s4xI", self._data, 12 + 16 * i) for i in range(self._read("H", 4)[0]))
        self._tables: dict[bytes, int] = {tag: offset for tag, offset in records}
        if b"CBDT" not in self._tables:
            sys.exit(f"{path} holds no colour bitmaps")

    def _read(self, layout: str, offset: int) -> tuple[int, ...]:
        return struct.unpack_from(f">{layout}", self._data, offset)

    def _glyph(self, code: int) -> int | None:
        cmap = self._tables[b"cmap"]
        for record in range(self._read("H", cmap + 2)[0]):
            table = cmap + self._read("I", cmap + 8 + 8 * record)[0]
            if self._read("H", table)[0] != 12:
                continue
            for group in range(self._read("I", table + 12)[0]):
                first, last, glyph = self._read("III", table + 16 + 12 * group)
                if first <= code <= last:
                    return glyph + code - first
        return None

    def picture(self, emoji: str) -> bytes:
        glyph = self._glyph(ord(emoji))
        ranges, _, range_count = self._read("III", self._tables[b"CBLC"] + 8)
        ranges += self._tables[b"CBLC"]
        for index in range(range_count):
            first, last, table = self._read("HHI", ranges + 8 * index)
            index_format, image_format, images = self._read("HHI", ranges + table)
            if glyph and first <= glyph <= last and (index_format, image_format) == (1, PNG_WITH_SMALL_METRICS):
                image = self._tables[b"CBDT"] + images + self._read("I", ranges + table + 8 + 4 * (glyph - first))[0]
                return self._data[image + 9:][:self._read("I", image + 5)[0]]
        sys.exit(f"the emoji font has no picture for U+{ord(emoji):X}, which the menu names")


def literal(data: bytes) -> str:
    """A std::string_view, since compilers read strings far faster than lists of numbers."""
    return '{"' + "".join(f"\\{byte:o}" for byte in data) + f'", {len(data)}}}'


def main() -> None:
    output, menu, emoji_font, medium, bold = map(Path, sys.argv[1:])
    font = EmojiFont(emoji_font)
    named = sorted(set(re.findall(r"U'(.)'", menu.read_text(encoding="utf-8"))))
    output.write_text("\n".join([
        '#include "board/kiosk/assets.h"',
        "namespace vitrine::kiosk {",
        f"const std::string_view kMediumFont = {literal(medium.read_bytes())};",
        f"const std::string_view kBoldFont = {literal(bold.read_bytes())};",
        "const EmbeddedPicture kPictureList[] = {",
        *(f"{{{ord(emoji)}, {literal(font.picture(emoji))}}}," for emoji in named),
        "};",
        "const std::span<const EmbeddedPicture> kPictures = kPictureList;",
        "}\n"]))


if __name__ == "__main__":
    main()
