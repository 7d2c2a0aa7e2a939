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
ARCHIVES = ("tests/kms/libkms_contract.a", "tests/kms/libkms_rig.a", "tests/libtest_main.a", "kms/libkms.a",
            "kms/libkms_pixels.a")


def build_with_gbm(root: Path) -> Path:
    """The arm64 tree is static and libgbm is shared-only, so the suite is linked again here with the GBM allocator."""
    tree = build.build("arm64", *ARCHIVES, options={"tests": "enabled"})
    contract, *others = (tree / archive for archive in ARCHIVES)
    sysroot = packages.sysroot("arm64")
    program = tree / "kms_gbm_test"
    run(f"{TRIPLET}-g++", "-std=c++20", "-o", program, f"-I{SOURCE}", f"-I{sysroot}/usr/include/libdrm",
        "-idirafter", root / "usr/include", SOURCE / "kms/device/gbm.cpp", "-Wl,--whole-archive", contract,
        "-Wl,--no-whole-archive", *others, sysroot / f"usr/lib/{TRIPLET}/libCppUTest.a",
        *(root / "usr/lib" / TRIPLET / name for name in ("libgbm.so.1", "libdrm.so.2")), "-Wl,--allow-shlib-undefined")
    return program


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
        root = debian.private_root("mesa-arm64", "arm64", ["libgbm-dev", "libgl1-mesa-dri"], with_dependencies=True)
        program = build_with_gbm(root)
        driver = f"usr/lib/{TRIPLET}/dri/kms_swrast_dri.so"
        files = {f"/{driver}": root / driver, **libraries_of(root, program, root / driver)}
        job = Job(program, ["-g", "Contract"], {"TEST_GBM": "1", "EMULATED_BOARD": "bochs"}, files, timeout=900)
        with Machine(BOARDS["bochs"], [job]) as machine:
            outcome = session.follow(machine, job)
        self.assertIsNone(outcome.problem, "\n".join(outcome.output))
