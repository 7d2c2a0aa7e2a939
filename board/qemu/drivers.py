"""The display drivers that Debian 12's kernels leave out, built from Debian's source against their headers."""
import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from cross import debian
from cross.shell import cached, run, say

SERIES = "6.12"
DRM = "drivers/gpu/drm"
VKMS_MENDS = (
    (r"\bhrtimer_cancel\(", "hrtimer_try_to_cancel("),
    (r"hrtimer_init\(.*\n.*\.function = .*", r"if (!out->vblank_hrtimer.function) { \g<0> }"),
    (r"DRM_ERROR\(.*handling vblank.*",
     "{ spin_unlock(&output->lock); dma_fence_end_signalling(fence_cookie); return HRTIMER_NORESTART; }"),
)


@dataclass(frozen=True)
class Port:
    flavour: str
    kernel_architecture: str
    triplet: str
    drivers: tuple[tuple[str, str], ...]  # each one's folder and Kconfig name


PORTS = {"arm64": Port("arm64", "arm64", "aarch64-linux-gnu", (("vkms", "VKMS"),)),
         "armhf": Port("armmp", "arm", "arm-linux-gnueabihf", (("pl111", "PL111"), ("mxsfb", "MXSFB"), ("tiny", "SIMPLEDRM")))}


def sources() -> Path:
    folders = [folder for port in PORTS.values() for folder, _ in port.drivers]

    def fill(root: Path) -> None:
        say(f"taking display drivers from Debian's Linux {SERIES} source (150 MB, once)")
        with debian.archive(debian.host_architecture()) as archive, tempfile.TemporaryDirectory() as work:
            archive.unpack([f"linux-source-{SERIES}"], Path(work))
            run("tar", "-xf", f"{work}/usr/src/linux-source-{SERIES}.tar.xz", "-C", root, "--strip-components=4",
                *(f"linux-source-{SERIES}/{DRM}/{folder}" for folder in folders))

    return cached("linux-drivers", f"{SERIES} {folders}", fill)


def mend_vkms(source: Path) -> None:
    """Switching vblank off waits for the timer under a lock that the timer wants, which now and then freezes both cores.

    Mended, it does not wait, and a timer that finds vblank off ends itself. Another version is left as it is.
    """
    text = source.read_text()
    for pattern, replacement in VKMS_MENDS:
        text, count = re.subn(pattern, replacement, text)
        if count != 1:
            return
    source.write_text(text)


def unpack_headers(archive: debian.Archive, version: str, work: Path) -> Path:
    package = f"linux-headers-{version}"
    archive.unpack([package, archive.dependency(package, "linux-headers-.*-common")], work)
    with debian.archive(debian.host_architecture()) as host:
        host.unpack([archive.dependency(package, "linux-kbuild-.*")], work)
    # The packages expect to be installed under /usr.
    makefile = work / "usr/src" / package / "Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{work}/usr/src/"))
    return makefile.parent


def build(archive: debian.Archive, port: Port, version: str, destination: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        headers = unpack_headers(archive, version, Path(work))
        for folder, option in port.drivers:
            driver = Path(shutil.copytree(sources() / folder, Path(work, folder)))
            # The host's modpost rejects a 32-bit device table, and only automatic loading needs one.
            for source in driver.glob("*.c"):
                source.write_text(re.sub(r"^MODULE_DEVICE_TABLE.*", "", source.read_text(), flags=re.MULTILINE))
            # The folder may hold other drivers, which the kernel's own configuration would select.
            makefile = driver / "Makefile"
            makefile.write_text(re.sub(rf"^obj-\$\((?!CONFIG_DRM_{option}\)).*", "", makefile.read_text(), flags=re.MULTILINE))
            if option == "VKMS":
                mend_vkms(driver / "vkms_crtc.c")
            say(f"building the {option.lower()} driver for Linux {version}")
            run("make", "-C", headers, f"-j{os.cpu_count()}", f"M={driver}", f"ARCH={port.kernel_architecture}",
                f"CROSS_COMPILE={port.triplet}-", f"CONFIG_DRM_{option}=m", "CONFIG_DEBUG_INFO_BTF_MODULES=",
                "modules", env={"MAKEFLAGS": ""})
            for module in driver.glob("*.ko"):
                run(f"{port.triplet}-strip", "--strip-debug", module, "-o", destination / module.name)
