"""The board's whole file system: init, kernel modules, and the jobs with their files."""
import hashlib
import lzma
import os
import stat
import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from board.qemu.boards import Board
from board.qemu.drivers import PORTS
from board.qemu.kernel import Kernel
from cross import packages
from cross.shell import Failure, cached, run

HERE = Path(__file__).resolve().parent
ELF_MACHINES = {183: "arm64", 40: "armhf", 62: "x86-64", 3: "x86"}
PT_INTERP = 3


@dataclass
class Job:
    """A program to run on the board. `files` maps paths on the board to files or folders of the host."""
    program: Path
    arguments: Sequence[str] = ()
    environment: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, Path] = field(default_factory=dict)
    timeout: float | None = 120


def check_program(job: Job, board: Board) -> None:
    """Refuse here what the board's kernel would refuse with a less helpful word."""
    if not job.program.is_file():
        raise Failure(f"there is no program at {job.program}")
    image = job.program.read_bytes()
    if len(image) < 64 or not image.startswith(b"\x7fELF"):
        raise Failure(f"{job.program} is not an executable; the board has no shell to run scripts")
    built_for = ELF_MACHINES.get(struct.unpack_from("<H", image, 18)[0], "another processor")
    if built_for != board.architecture:
        raise Failure(f"{job.program} is built for {built_for}, but the {board.name} board is {board.architecture}; "
                      f"compile it with {PORTS[board.architecture].triplet}-gcc -static")
    table, entry_size, count = struct.unpack_from("<32xQ14xHH" if built_for == "arm64" else "<28xI10xHH", image)
    kinds = [int.from_bytes(image[table + index * entry_size:][:4], "little") for index in range(count)]
    if PT_INTERP in kinds and not job.files:
        raise Failure(f"{job.program} needs shared libraries, which the board lacks; link it with -static")


class Archive:
    """A cpio archive in the kernel's "newc" format."""

    def __init__(self) -> None:
        self._entries: dict[str, tuple[int, bytes]] = {}

    def add(self, path: str, content: bytes = b"", mode: int = stat.S_IFREG | 0o755) -> None:
        name = PurePosixPath(path.lstrip("/"))
        for parent in reversed(name.parents[:-1]):
            self._entries.setdefault(str(parent), (stat.S_IFDIR | 0o755, b""))
        self._entries[str(name)] = (mode, content)

    def add_words(self, path: str, words: Iterable[str]) -> None:
        self.add(path, b"".join(os.fsencode(word) + b"\0" for word in words))

    def copy(self, path: str, source: Path) -> None:
        if not source.is_dir():
            self.add(path, source.read_bytes())
            return
        for child in source.iterdir():
            if child.is_symlink():
                self.add(f"{path}/{child.name}", os.fsencode(os.readlink(child)), stat.S_IFLNK | 0o777)
            else:
                self.copy(f"{path}/{child.name}", child)

    def write(self, path: Path) -> None:
        with path.open("wb") as file:
            for inode, (name, (mode, content)) in enumerate([*self._entries.items(), ("TRAILER!!!", (0, b""))]):
                label = os.fsencode(name) + b"\0"
                fields = (inode, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(label), 0)
                for part in (b"070701" + b"".join(b"%08x" % value for value in fields) + label, content):
                    file.write(part + bytes(-len(part) % 4))


def init_program(architecture: str) -> Path:
    sources = sorted(HERE.glob("*.[ch]"))
    triplet = PORTS[architecture].triplet

    def fill(folder: Path) -> None:
        sysroot = packages.sysroot(architecture)
        run(f"{triplet}-gcc", "-O2", "-s", "-static", "-Wall", "-Wextra", "-D_FILE_OFFSET_BITS=64",
            f"-isystem{sysroot}/usr/include", f"-isystem{sysroot}/usr/include/libdrm", *HERE.glob("*.c"),
            sysroot / "usr/lib" / triplet / "libdrm.a", "-o", folder / "init")

    # Named by its content, since checkouts of different versions share the cache.
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
    return cached(f"init-{architecture}-{digest}", "", fill) / "init"


def add_modules(archive: Archive, listing: str, modules: Iterable[str], kernel: Kernel) -> None:
    parameters: dict[Path, str] = {}
    for module in modules:
        name, _, given = module.partition(" ")
        files = kernel.load_order(name)
        for file in files:
            parameters.setdefault(file, given if file == files[-1] else "")
    for file in parameters:
        content = file.read_bytes()
        archive.add(f"/board/{file.stem}", lzma.decompress(content) if file.suffix == ".xz" else content)
    archive.add_words(listing, (word for file in parameters for word in (f"/board/{file.stem}", parameters[file])))


def write(path: Path, board: Board, kernel: Kernel, jobs: Sequence[Job], flags: Iterable[str]) -> None:
    """`flags` name the empty files under /board that init looks for."""
    archive = Archive()
    archive.copy("/init", init_program(board.architecture))
    archive.add("/tmp", mode=stat.S_IFDIR | 0o1777)
    add_modules(archive, "/board/modules", (*board.peripherals.modules, *board.modules), kernel)
    add_modules(archive, "/board/late-modules", board.late_modules, kernel)
    for flag in flags:
        archive.add(f"/board/{flag}")
    programs = list(dict.fromkeys(job.program for job in jobs))
    for number, job in enumerate(jobs):
        program = f"/programs/{programs.index(job.program)}/{job.program.name}"
        for target, source in {program: job.program, **job.files}.items():
            archive.copy(target, source)
        settings = [f"{name}={value}" for name, value in {"EMULATED_BOARD": board.name, **job.environment}.items()]
        archive.add_words(f"/board/job{number}", [*settings, program, *job.arguments])
    archive.write(path)
