"""Other projects take the last commit in, outside the checkout, and run the C example with it.

Each copy is built in a folder as deep as the checkout's and with its options, so that ccache has the objects.
"""
import os
import shlex
import shutil
import sys
import tempfile
import unittest
from functools import cache
from pathlib import Path

from cross import build, packages
from cross.shell import SOURCE, run
from tests.pictures import present_on_board, present_virtually, shows_triangle

SCRATCH = tempfile.TemporaryDirectory(prefix="vitrine-install-")
WORK = Path(SCRATCH.name)
OPTIONS = os.environ.get("OPTIONS", "").split()
# An outer make must not pass its variables down, and nothing may be installed on the way.
ISOLATED = {"MAKEFLAGS": "", "SETUP": "no", "DESTDIR": ""}


@cache
def unpacked_archive() -> Path:
    archive = run("make", "--silent", "dist", cwd=SOURCE, env=ISOLATED).strip()
    run("tar", "-xf", SOURCE / archive, "-C", WORK)
    return WORK / Path(archive).name.removesuffix(".tar.gz")


@cache
def host_install() -> Path:
    run("make", "install", f"PREFIX={WORK}/prefix", cwd=unpacked_archive(), env=ISOLATED)
    return WORK / "prefix"


def new_project(name: str) -> Path:
    """A folder with the example, its compiled shaders, and the build files of tests/cross/consumer."""
    project = Path(shutil.copytree(SOURCE / "tests/cross/consumer", WORK / name))
    example = unpacked_archive() / "board/example"
    shutil.copy(example / "triangle.c", project)
    for stage in ("vert", "frag"):
        run("glslangValidator", "-V", "--vn", f"triangle_{stage}", "-o", project / f"triangle.{stage}.h",
            example / f"triangle.{stage}")
    return project


def compile_example(name: str, *flags: object, compiler: str = "cc") -> Path:
    project = new_project(name)
    run(compiler, "triangle.c", *flags, "-o", "triangle", cwd=project)
    return project / "triangle"


def package_flags(root: Path, package: str = "vitrine", **settings: str) -> list[str]:
    search = str(next(root.rglob("vitrine.pc")).parent)
    return shlex.split(run("pkg-config", "--static", "--cflags", "--libs", package,
                           env={"PKG_CONFIG_PATH": search, **settings}))


def device_found_by_volk(*flags: object, **settings: str) -> str:
    """The system's loader is given no driver, so a program that reaches it finds no device."""
    program = WORK / "with_volk"
    run("cc", SOURCE / "tests/cross/with_volk.c", *flags, "-o", program)
    return run(program, env={"VK_ICD_FILENAMES": os.devnull, **settings})


def bare_path() -> str:
    """A PATH with a compiler, binutils, Meson, Python and pkg-config, and nothing else."""
    folder = WORK / "bare"
    folder.mkdir()
    (folder / "python3").symlink_to(sys.executable)
    for tool in "cc c++ ccache as ld ar nm objcopy readelf meson ninja pkg-config rm".split():
        (folder / tool).symlink_to(shutil.which(tool, path=os.defpath) or tool)
    return str(folder)


class Install(unittest.TestCase):
    def assert_presents(self, example: Path, **settings: str) -> None:
        self.assertTrue(shows_triangle(present_virtually(example, settings=settings)))

    def test_install_from_the_archive_is_complete(self) -> None:
        names = {path.name for path in host_install().rglob("*")}
        self.assertLessEqual({"libvitrine.a", "vulkan_extensions.h", "vitrine.pc", "VitrineConfig.cmake",
                              "vitrine-info", "vitrine-shader", "libvulkan_vitrine.so", "vitrine_icd.json"}, names)
        self.assertNotIn("icd.d", names, "a desktop's Vulkan programs would find the driver")
        self.assertNotIn("libvulkan.so.1", names, "it would take the loader's place")

    def test_pkg_config(self) -> None:
        self.assert_presents(compile_example("pkg-config", "-static", *package_flags(host_install())))

    def test_cmake(self) -> None:
        project = new_project("cmake")
        run("cmake", "-S", project, "-B", project / "build", f"-DCMAKE_PREFIX_PATH={host_install()}")
        run("cmake", "--build", project / "build")
        self.assert_presents(project / "build/triangle")

    def test_loader_driver_installed_and_in_the_build_tree(self) -> None:
        example = compile_example("loader", "-lvulkan")
        for folder in (host_install() / "share/vitrine", build.folder("host")):
            self.assert_presents(example, VK_ICD_FILENAMES=str(folder / "vitrine_icd.json"))

    def test_volk_is_handed_the_static_library(self) -> None:
        self.assertIn("Vitrine", device_found_by_volk("-static", "-DGIVEN", *package_flags(host_install())))

    def test_volk_opens_the_static_library_as_its_loader(self) -> None:
        for linking in ("-pie", "-static"):
            self.assertIn("Vitrine", device_found_by_volk(linking, *package_flags(host_install(), "vitrine-dlopen")))

    def test_vitrine_stands_in_for_the_loader(self) -> None:
        source, prefix = unpacked_archive(), WORK / "no-loader"
        run("meson", "setup", "build/no-loader", *OPTIONS, f"--prefix={prefix}", "--libdir=lib", "-Dlibvulkan=true",
            "-Dtests=disabled", "-Dprograms=disabled", "-Dinfo_tool=true", cwd=source)
        run("ninja", "-C", "build/no-loader", f"-j{build.jobs()}", "install", cwd=source, env=ISOLATED)
        self.assertTrue((prefix / "bin/vitrine-info").exists())
        found = {"LD_LIBRARY_PATH": str(prefix / "lib"), "VK_ICD_FILENAMES": os.devnull}
        self.assertIn("Vitrine", device_found_by_volk(**found))
        self.assert_presents(compile_example("linked-to-a-loader", "-lvulkan"), **found)

    def test_git_clone_builds_the_library_with_bare_tools(self) -> None:
        clone, bare = WORK / "clone", {"PATH": bare_path()}
        run("git", "clone", "--quiet", SOURCE.as_uri(), clone)
        run("meson", "setup", "build/host", *OPTIONS, cwd=clone, env=bare)
        run("ninja", "-C", "build/host", f"-j{build.jobs()}", "libvitrine.a", cwd=clone, env=bare)
        self.assert_presents(compile_example("from-clone", clone / "build/host/libvitrine.a", "-ldrm", "-pthread", "-lm"))

    def test_cross_install_into_a_sysroot_boots_on_a_board(self) -> None:
        sysroot = Path(shutil.copytree(packages.sysroot("arm64"), WORK / "sysroot", symlinks=True))
        run("make", "install", "TARGET=arm64", "PREFIX=/usr", f"DESTDIR={sysroot}", cwd=unpacked_archive(), env=ISOLATED)
        flags = package_flags(sysroot, PKG_CONFIG_SYSROOT_DIR=str(sysroot),
                              PKG_CONFIG_LIBDIR=f"{sysroot}/usr/lib/aarch64-linux-gnu/pkgconfig")
        example = compile_example("cross", "-static", *flags, compiler="aarch64-linux-gnu-gcc")
        self.assertTrue(shows_triangle(present_on_board(example, "virtio")))
