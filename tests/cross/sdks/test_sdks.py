"""Builds as other people's toolchains make them. Each compiles the whole library anew."""
import shutil
import tempfile
import unittest
from pathlib import Path

from cross import build, packages
from cross.shell import SOURCE, run
from tests.cross.test_install import compile_example, new_project, package_flags, unpacked_archive
from tests.pictures import present_virtually, shows_triangle

TRIPLET = "arm-linux-gnueabihf"
# ARMv6 has neither NEON nor 64-bit atomics.
PROCESSOR = ["-march=armv6+fp", "-marm"]
# Each of these is the default of some distribution or vendor.
HABITS = ["-Os", "-ffast-math", "-flto", "-D_GLIBCXX_ASSERTIONS", "-D_FORTIFY_SOURCE=2", "-fstack-protector-strong",
          "-D_TIME_BITS=64", "-D_FILE_OFFSET_BITS=64", "-Wformat", "-Werror=format-security", "-Wno-psabi"]


def cross_file(sysroot: Path, headers: Path) -> str:
    flags = [*PROCESSOR, *HABITS, f"-isystem{headers}"]
    return f"""
[binaries]
c = '{TRIPLET}-gcc'
cpp = '{TRIPLET}-g++'
ar = '{TRIPLET}-ar'
strip = '{TRIPLET}-strip'
pkgconfig = 'pkg-config'

[properties]
sys_root = '{sysroot}'
pkg_config_libdir = ['{sysroot}/usr/lib/{TRIPLET}/pkgconfig']

[built-in options]
c_args = {flags}
cpp_args = {flags}

[host_machine]
system = 'linux'
cpu_family = 'arm'
cpu = 'arm1176'
endian = 'little'
"""


class Sdks(unittest.TestCase):
    def test_meson_subproject_with_clang_and_lto(self) -> None:
        project = new_project("parent")
        shutil.copytree(unpacked_archive(), project / "subprojects/vitrine", ignore=shutil.ignore_patterns("build"))
        run("meson", "setup", "build", "-Ddebug=false", "-Db_lto=true", cwd=project, env={"CC": "clang", "CXX": "clang++"})
        run("ninja", "-C", "build", f"-j{build.jobs()}", cwd=project)
        self.assertTrue(shows_triangle(present_virtually(project / "build/triangle")))

    def test_hardened_armv6_sdk_with_lto_in_a_folder_with_spaces(self) -> None:
        packages.install("armhf")
        with tempfile.TemporaryDirectory(prefix="vitrine-sdk-") as folder:
            # pkg-config cannot have spaces in its sysroot.
            sysroot = Path(shutil.copytree(packages.sysroot("armhf"), Path(folder, "sysroot"), symlinks=True))
            (work := Path(folder, "My SDK")).mkdir()
            (work / "headers").symlink_to(sysroot / "usr/include")
            (work / "sdk.ini").write_text(cross_file(sysroot, work / "headers"))
            run("meson", "setup", work / "build", SOURCE, f"--cross-file={work}/sdk.ini", "--buildtype=plain",
                "--prefix=/usr", "--libdir=lib32", "-Db_lto=true", "-Dtests=disabled", "-Dprograms=disabled")
            run("ninja", "-C", work / "build", f"-j{build.jobs()}", "install", env={"DESTDIR": str(sysroot)})
            needs = run(f"{TRIPLET}-nm", "--just-symbols", "--undefined-only", sysroot / "usr/lib32/libvitrine.a").split()
            self.assertEqual([name for name in needs if name.startswith("_Z")], [])
            self.assertIn("__atomic_load_8", needs)
            flags = package_flags(sysroot, PKG_CONFIG_SYSROOT_DIR=str(sysroot),
                                  PKG_CONFIG_LIBDIR=f"{sysroot}/usr/lib/{TRIPLET}/pkgconfig")
            example = compile_example("sdk", "-static", "-O2", "-flto", *PROCESSOR, *flags, compiler=f"{TRIPLET}-gcc")
        self.assertTrue(shows_triangle(present_virtually(example, emulator=["qemu-arm"])))
