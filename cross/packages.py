"""Install the Debian packages that a job needs and the machine lacks: python3 -m cross.packages GROUP..."""
import argparse
import os
import shutil
import subprocess
from pathlib import Path

from cross import debian, shell
from cross.shell import Failure, run, say

GROUPS = {
    # Without dpkg-dev, Meson installs into lib64, where Debian's CMake and pkg-config do not look.
    "library": "g++ dpkg-dev meson ninja-build pkgconf libdrm-dev libvulkan-dev spirv-headers",
    "programs": "glslang-tools spirv-tools libimgui-dev libstb-dev fonts-inter fonts-noto-color-emoji",
    "arm64": "g++-aarch64-linux-gnu",
    "armhf": "g++-arm-linux-gnueabihf",
    "boards": "qemu-system-arm kmod device-tree-compiler xz-utils make",
    "window": "qemu-system-gui",
    "tests": "libcpputest-dev qemu-user ccache cmake git clang libclang-rt-dev libgbm-dev libpixman-1-dev "
             "libvulkan-volk-dev",
    "lint": "clang-format clang-tidy shellcheck pyflakes3 mypy git",
    "clients": "vulkan-tools vulkan-validationlayers",
    "dist": "git",
    "bench": "mesa-vulkan-drivers libpixman-1-dev qemu-user",
    "toolkits": "xvfb fonts-dejavu-core fontconfig-config libegl-dev libgles-dev",
}

# Only the packages themselves: the C and C++ libraries come with Debian's cross compilers.
SYSROOT = "libdrm-dev libdrm2 libvulkan-dev spirv-headers libcpputest-dev libimgui-dev libstb-dev".split()


def missing(packages: list[str]) -> list[str]:
    query = subprocess.run(["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n", *packages],
                           capture_output=True, text=True)
    states = query.stdout.splitlines()
    return [package for package in packages if f"installed {package}" not in states]


def install(*groups: str) -> None:
    install_missing(sorted({package for group in groups for package in GROUPS[group].split()}))


def install_missing(packages: list[str]) -> None:
    """Off Debian, or with SETUP=no, the machine is taken as it is and the build says what it lacks."""
    if os.environ.get("SETUP") == "no" or not shutil.which("apt-get"):
        return
    wanted = missing(packages)
    if not wanted:
        return
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if as_root and not shutil.which("sudo"):
        raise Failure(f"packages are missing and there is no sudo; as root, run: apt-get install {' '.join(wanted)}")
    say(f"installing {'with sudo ' if as_root else ''}the missing packages: {' '.join(wanted)}")
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q", "-oDPkg::Lock::Timeout=600"]
    # An unreachable third-party source fails the update; the installation tells whether that matters.
    subprocess.run([*apt, "update"])
    # Slim container images drop /usr/share/doc, where Dear ImGui's Vulkan backend is.
    run(*apt, "install", "-y", "--no-install-recommends",
        "-oDPkg::Options::=--path-include=/usr/share/doc/libimgui-dev*", *wanted, show=True)


def sysroot(architecture: str) -> Path:
    """The libraries that the cross files point pkg-config at."""
    return debian.private_root(f"sysroot-{architecture}", architecture, SYSROOT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="+", choices=GROUPS)
    groups = parser.parse_args().groups
    install(*groups)
    for architecture in ("arm64", "armhf"):
        if architecture in groups:
            sysroot(architecture)


if __name__ == "__main__":
    shell.main(main)
