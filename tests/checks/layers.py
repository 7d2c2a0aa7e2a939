"""Check that includes run only in the directions that docs/architecture.md gives."""
import re
from collections.abc import Iterator

from cross import shell
from cross.shell import SOURCE, run

FOLDERS = ("runtime/", "kms/", "raster/", "board/", "cross/", "tests/")
# The first folder that holds a file says what of the project it may include.
ALLOWED = {
    "kms/": ("kms/",),
    "raster/": ("raster/",),
    "runtime/include/": (),
    "runtime/": ("runtime/", "kms/", "raster/"),
    "board/shader/": ("board/", "raster/shader/", "raster/base/"),
    "board/": ("board/",),
}
FORBIDDEN_SYSTEM_HEADERS = {
    "kms/": r"vulkan/|vitrine/|spirv",
    "raster/": r"xf86drm|(lib)?drm[/_.]|gbm\.h|vitrine/",
    "runtime/": r"xf86drm|gbm\.h",
}
# The rooms of a folder, lowest first: a file may include its own room and those before it.
# A file is in the room whose name is the longest start of its path below the folder, so "" holds all the rest.
ROOMS: dict[str, list[str]] = {
    "raster/": [
        "base/",
        "simd/",
        "image/",
        "sample/",
        "blend/",
        "shader/",
        "shader/graph/",
        "shader/spirv/",
        "shader/analysis/",
        "shader/stages/",
        "shader/specialize/",
        "shader/program/",
        "draw/",
        "fixed/",
        "fragment/",
        "tiles/",
        "geometry/",
        "",
    ],
    "runtime/": [
        "include/",
        "settings/",
        "api/",
        "device/",
        "sync/",
        "resources/",
        "pipeline/",
        "commands/",
        "queue/",
        "present/",
        "wsi/",
    ],
    "kms/": [
        "base/",
        "formats/",
        "device/",
        "virtual/",
        "objects/",
        "display/",
    ],
    "board/": [
        "common/",
        "example/",
        "info/",
        "kiosk/",
        "player/",
        "qemu/",
        "shader/",
    ],
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)')
VULKAN_HANDLE = re.compile(r"\bVk(Instance|PhysicalDevice|Device|Queue|CommandBuffer|Buffer|BufferView|Image|ImageView|"
                           r"Sampler|Pipeline|DescriptorSet|DeviceMemory|RenderPass|Framebuffer|ShaderModule)\b")


def room_of(path: str, folder: str) -> str | None:
    rooms = [room for room in ROOMS[folder] if path.startswith(folder + room)]
    return max(rooms, key=len) if rooms else None


def upward_include(path: str, header: str) -> str | None:
    """The complaint, if the header is in a later room of the file's own folder."""
    for folder, rooms in ROOMS.items():
        own, other = room_of(path, folder), room_of(header, folder)
        if own is not None and other is not None and rooms.index(other) > rooms.index(own):
            return f"{folder}{own} may not include {header}, whose room comes after it"
    return None


def breaches(path: str, text: str) -> Iterator[str]:
    folder = next((folder for folder in ALLOWED if path.startswith(folder)), None)
    if folder is None:
        return
    if any(path.startswith(top) and room_of(path, top) is None for top in ROOMS):
        yield f"{path}: it is in none of the rooms that tests/checks/layers.py lists"
    forbidden = FORBIDDEN_SYSTEM_HEADERS.get(folder)
    for number, line in enumerate(text.splitlines(), 1):
        if include := INCLUDE.match(line):
            header = include[1]
            crosses = header.startswith(FOLDERS) and not header.startswith(ALLOWED[folder])
            if crosses or "../" in header or (forbidden and re.match(forbidden, header)):
                yield f"{path}:{number}: {folder} may not include {header}"
            elif complaint := upward_include(path, header):
                yield f"{path}:{number}: {complaint}"
        elif folder == "raster/" and (handle := VULKAN_HANDLE.search(line.partition("//")[0])):
            yield f"{path}:{number}: raster/ may use Vulkan's enums, but not the handle {handle[0]}"


def main() -> int:
    paths = run("git", "ls-files", "*.h", "*.c", "*.cpp", "*.inc", cwd=SOURCE).splitlines()
    found = [breach for path in paths for breach in breaches(path, (SOURCE / path).read_text())]
    print(*found, f"{len(found)} forbidden dependencies in {len(paths)} files", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    shell.main(main)
