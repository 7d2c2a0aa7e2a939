"""The KMS contract suite with GBM buffers, on a board that carries Debian's Mesa."""
import re
import unittest
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.machine import Machine
from cross import build, debian, packages
from cross.shell import SOURCE, run

TRIPLET = "aarch64-linux-gnu"
PROGRAM = "tests/kms/kms_board_test"


def build_with_gbm(root: Path) -> Path:
    """libgbm is shared-only, so this tree links dynamically."""
    folder = build.folder("arm64-gbm")
    build.use_ccache()
    if not (folder / "build.ninja").exists():
        folder.mkdir(parents=True, exist_ok=True)
        cross_file = folder / "mesa.ini"
        cross_file.write_text(f"[constants]\nsysroot = '{root}'\n[built-in options]\nprefer_static = false\n"
                              "cpp_link_args = ['-Wl,--allow-shlib-undefined']\n")
        run("meson", "setup", folder, SOURCE, f"--cross-file={SOURCE}/cross/arm64.ini", f"--cross-file={cross_file}",
            "-Dgbm=enabled", "-Dtests=enabled", "-Dprograms=disabled")
    run("ninja", "-C", folder, f"-j{build.jobs()}", PROGRAM)
    return folder / PROGRAM


def libraries_of(root: Path, *binaries: Path) -> dict[str, Path]:
    """Every shared library that these need, by its path on the board."""
    found: dict[str, Path] = {}
    pending = list(binaries)
    while pending:
        for name in re.findall(r"Shared library: \[(.+)\]", run(f"{TRIPLET}-readelf", "-d", pending.pop())):
            if f"/lib/{name}" not in found:
                candidates = (root / prefix / TRIPLET / name for prefix in ("usr/lib", "lib"))
                found[f"/lib/{name}"] = next(path for path in candidates if path.exists())
                pending.append(found[f"/lib/{name}"])
    return found


class Gbm(unittest.TestCase):
    def test_gbm_buffers_keep_the_contract(self) -> None:
        packages.install("tests", "arm64", "boards")
        root = debian.private_root("mesa-arm64", "arm64", [*packages.SYSROOT, "libgbm-dev", "libgl1-mesa-dri"],
                                   with_dependencies=True)
        program = build_with_gbm(root)
        driver = f"usr/lib/{TRIPLET}/dri/kms_swrast_dri.so"
        files = {f"/{driver}": root / driver, **libraries_of(root, program, root / driver)}
        job = Job(program, ["-g", "Contract"], {"TEST_GBM": "1", "BOARD": "bochs"}, files, timeout=900)
        with Machine(BOARDS["bochs"], [job]) as machine:
            outcome = session.follow(machine, job)
        self.assertIsNone(outcome.problem, "\n".join(outcome.output))
