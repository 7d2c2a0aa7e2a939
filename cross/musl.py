"""A toolchain for static musl programs of this machine's architecture. Debian has no C++ library for musl, so the
compiler is Zig's Clang, which brings musl and libc++. The Vulkan and SPIR-V headers are Debian sid's, as new as those
of Buildroot and Yocto."""
import platform
import shutil
import tempfile
from pathlib import Path

from cross import debian
from cross.shell import Failure, cached, run, say

TARGET = f"{platform.machine()}-linux-musl"
HEADERS = ["libvulkan-dev", "spirv-headers", "libdrm-dev", "libstb-dev"]
CPPUTEST_FLAGS = ["-DCPPUTEST_MEM_LEAK_DETECTION_DISABLED", "-DCPPUTEST_USE_LONG_LONG=1"]


def find_zig() -> str:
    if zig := shutil.which("zig"):
        return zig
    if not shutil.which("micromamba"):
        raise Failure("the musl build needs zig on the PATH, or micromamba to take it from conda-forge")

    def fill(root: Path) -> None:
        say(f"installing Zig from conda-forge into {root}")
        run("micromamba", "create", "--yes", "--prefix", root / "prefix", "--channel", "conda-forge", "zig")

    return str(cached("zig", "conda-forge", fill) / "prefix/bin/zig")


def build_cpputest(compiler: Path, root: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, debian.archive(debian.host_architecture(), kind="deb-src") as archive:
        archive.unpack_source("cpputest", source := Path(folder, "cpputest"))
        for file in [*source.glob("src/CppUTest/*.cpp"), source / "src/Platforms/Gcc/UtestPlatform.cpp"]:
            run(compiler, "-c", "-w", *CPPUTEST_FLAGS, f"-I{source}/include", file, "-o", source / f"{file.stem}.o")
        run("ar", "rcs", root / "lib/libCppUTest.a", *source.glob("*.o"))
        shutil.copytree(source / "include/CppUTest", root / "usr/include/CppUTest")


def build_stb_image(compiler: Path, root: Path) -> None:
    run(compiler, "-c", "-w", "-DSTB_IMAGE_IMPLEMENTATION", "-x", "c", root / "usr/include/stb/stb_image.h",
        "-o", root / "stb_image.o")
    run("ar", "rcs", root / "lib/libstb.a", root / "stb_image.o")


def describe(root: Path, package: str, version: str, flags: str, libraries: str = "") -> None:
    (root / "lib" / f"{package}.pc").write_text(
        f"libdir={root}/lib\nName: {package}\nDescription: for musl\nVersion: {version}\nCflags: {flags}\n"
        f"Libs: {libraries}\n")


def cross_file() -> Path:
    zig = find_zig()

    def fill(root: Path) -> None:
        say(f"making a toolchain for {TARGET} in {root}")
        with debian.archive(debian.host_architecture(), "sid") as archive:
            archive.unpack(HEADERS, root)
        (root / "lib").mkdir(exist_ok=True)
        for tool in ("cc", "c++"):
            # Zig's linker cannot make the partial links of cross/merge_library.py, and Meson 1.0 does not know it.
            (root / tool).write_text(
                '#!/bin/sh\n'
                'for word; do case $word in -r | -print-prog-name=* | -Wl,--version) exec cc "$@" ;; esac; done\n'
                f'exec "{zig}" {tool} -target {TARGET} -fno-sanitize=undefined -isystem "{root}/usr/include" "$@"\n')
            (root / tool).chmod(0o755)
        # Nor does it read the thin archives that Meson asks for with a T.
        (root / "ar").write_text('#!/bin/sh\nletters=${1%T}\nshift\nexec ar "$letters" "$@"\n')
        (root / "ar").chmod(0o755)
        build_cpputest(root / "c++", root)
        describe(root, "cpputest", "4.0", " ".join(CPPUTEST_FLAGS[1:]))
        build_stb_image(root / "cc", root)
        describe(root, "stb", "0", f"-I{root}/usr/include/stb", "-L${libdir} -lstb")
        # Of libdrm only the headers are used.
        version = run("pkg-config", "--modversion", next(root.glob("usr/**/libdrm.pc"))).strip()
        describe(root, "libdrm", version, f"-I{root}/usr/include/libdrm")
        (root / "musl.ini").write_text(f"""[binaries]
c = '{root}/cc'
cpp = '{root}/c++'
ar = '{root}/ar'
strip = 'strip'
pkgconfig = 'pkg-config'

[properties]
needs_exe_wrapper = false
pkg_config_libdir = ['{root}/lib']

[built-in options]
prefer_static = true
b_pch = false
# For __builtin_cpu_supports, which Zig's runtime lacks.
cpp_link_args = ['{run("cc", "-print-libgcc-file-name").strip()}']

[host_machine]
system = 'linux'
cpu_family = '{platform.machine()}'
cpu = '{platform.machine()}'
endian = 'little'
""")

    return cached("musl", zig + Path(__file__).read_text(), fill) / "musl.ini"
