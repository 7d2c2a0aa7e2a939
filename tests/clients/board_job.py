"""A dynamically linked Debian program as a job for a board, which has no libraries of its own."""
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from board.qemu.initramfs import Job
from cross import build, debian
from cross.shell import Failure, run
from tests.clients.programs import loader_settings

TIMEOUT_SECONDS = 600


def needed_libraries(root: Path, binaries: Iterable[Path]) -> dict[str, Path]:
    """By name, all that these need, directly or not."""
    folders = [debian.libraries(root) / name for name in ("", "pulseaudio", "libproxy")]
    found: dict[str, Path] = {}
    waiting = list(binaries)
    while waiting:
        for name in re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "--dynamic", waiting.pop(), env={"LC_ALL": "C"})):
            if name in found:
                continue
            if not (paths := [folder / name for folder in folders if (folder / name).exists()]):
                raise Failure(f"{name} is not under {root}")
            found[name] = paths[0]
            waiting.append(paths[0])
    return found


def on_vitrine(root: Path, program: Path, arguments: Sequence[object], settings: Mapping[str, str],
               files: Mapping[str, Path] | None = None, opened: Sequence[str] = ()) -> Job:
    """`root` holds arm64 packages, and `opened` names the libraries in it that the program loads by itself."""
    driver = build.build("arm64", "libvulkan_vitrine.so")
    files = {**(files or {}), **{f"/vitrine/{name}": driver / name for name in ("vitrine_icd.json", "libvulkan_vitrine.so")},
             **{f"/lib/{name}": debian.libraries(root) / name for name in ("libvulkan.so.1", *opened)}}
    binaries = [path for given in files.values() for path in (given.rglob("*.so") if given.is_dir() else [given])
                if ".so" in path.suffixes]
    files |= {f"/lib/{name}": path for name, path in needed_libraries(root, [program, *binaries]).items()}
    return Job(program, [str(word) for word in arguments], {**loader_settings("/vitrine/vitrine_icd.json"), **settings},
               files, TIMEOUT_SECONDS)
