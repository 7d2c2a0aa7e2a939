"""Debian's ARM kernels, with the display drivers that Debian leaves out built against them."""
import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from cross import debian
from cross.shell import cached, run, say

SERIES = "6.12"
DRIVERS = "drivers/gpu/drm"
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
    driver: str  # built from source


PORTS = {"arm64": Port("arm64", "arm64", "aarch64-linux-gnu", "vkms"),
         "armhf": Port("armmp", "arm", "arm-linux-gnueabihf", "pl111")}


@dataclass(frozen=True)
class Kernel:
    root: Path

    @property
    def version(self) -> str:
        return next((self.root / "lib/modules").iterdir()).name

    @property
    def image(self) -> Path:
        return self.root / "boot" / f"vmlinuz-{self.version}"

    @property
    def vexpress_device_tree(self) -> Path:
        return self.root / "boot/vexpress.dtb"

    def load_order(self, module: str) -> list[Path]:
        """The module's file, after those that it needs. Empty if it is built in."""
        listing = run(system_tool("modprobe"), "--config", os.devnull, "--dirname", self.root,
                      "--set-version", self.version, "--show-depends", module)
        return [Path(path) for path in re.findall(r"^insmod (.*\.ko(?:\.xz)?)", listing, re.MULTILINE)]


def system_tool(name: str) -> str:
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin:/sbin") or name


def driver_sources() -> Path:
    def fill(folder: Path) -> None:
        say(f"taking the vkms and pl111 drivers from Debian's Linux {SERIES} source (150 MB, once)")
        with debian.archive(debian.host_architecture()) as archive, tempfile.TemporaryDirectory() as work:
            archive.unpack([f"linux-source-{SERIES}"], Path(work))
            run("tar", "-xf", f"{work}/usr/src/linux-source-{SERIES}.tar.xz", "-C", folder, "--strip-components=4",
                *(f"linux-source-{SERIES}/{DRIVERS}/{port.driver}" for port in PORTS.values()))

    return cached("kernel-drivers", SERIES, fill)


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


def build_driver(port: Port, kernel: Kernel, work: Path) -> None:
    """`work` holds the unpacked header and kbuild packages, which expect to be installed under /usr."""
    headers = work / f"usr/src/linux-headers-{kernel.version}"
    makefile = headers / "Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{work}/usr/src/"))
    driver = Path(shutil.copytree(driver_sources() / port.driver, work / port.driver))
    # The host's modpost rejects a 32-bit device table, and only automatic loading needs one.
    for source in driver.glob("*.c"):
        source.write_text(re.sub(r"^MODULE_DEVICE_TABLE.*", "", source.read_text(), flags=re.MULTILINE))
    if port.driver == "vkms":
        mend_vkms(driver / "vkms_crtc.c")
    say(f"building the {port.driver} driver for Linux {kernel.version}")
    run("make", "-C", headers, f"-j{os.cpu_count()}", f"M={driver}", f"ARCH={port.kernel_architecture}",
        f"CROSS_COMPILE={port.triplet}-", f"CONFIG_DRM_{port.driver.upper()}=m", "CONFIG_DEBUG_INFO_BTF_MODULES=",
        "modules", env={"MAKEFLAGS": ""})
    for module in driver.glob("*.ko"):
        run(f"{port.triplet}-strip", "--strip-debug", module,
            "-o", kernel.root / "lib/modules" / kernel.version / "kernel" / DRIVERS / module.name)


def mend_vexpress_device_tree(kernel: Kernel) -> None:
    """With two display controllers wired to one transmitter, pl111 never probes; keep the core tile's."""
    tree = kernel.vexpress_device_tree
    shutil.copy(next(kernel.root.rglob("vexpress-v2p-ca9.dtb")), tree)
    peripherals = "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000"
    run("fdtput", "-r", tree, f"{peripherals}/i2c@16000/dvi-transmitter@39/ports/port@1", f"{peripherals}/clcd@1f000")


def fetch(architecture: str) -> Kernel:
    port = PORTS[architecture]

    def fill(root: Path) -> None:
        say(f"unpacking Debian's {architecture} Linux {SERIES} into {root} (100 MB, once)")
        kernel = Kernel(root)
        with tempfile.TemporaryDirectory() as work:
            with debian.archive(architecture) as archive:
                archive.unpack([archive.dependency(f"linux-image-{SERIES}-{port.flavour}", "linux-image-.*")], root)
                if (root / "usr/lib/modules").exists():
                    (root / "lib").symlink_to("usr/lib")
                headers = f"linux-headers-{kernel.version}"
                kbuild = archive.dependency(headers, "linux-kbuild-.*")
                archive.unpack([headers, archive.dependency(headers, "linux-headers-.*-common")], Path(work))
            with debian.archive(debian.host_architecture()) as archive:
                archive.unpack([kbuild], Path(work))
            build_driver(port, kernel, Path(work))
        if architecture == "armhf":
            mend_vexpress_device_tree(kernel)
        # Indexing every module would take longer than all the rest.
        for unused in ("sound", "drivers/net", "drivers/scsi", "drivers/iio", f"{DRIVERS}/amd", f"{DRIVERS}/nouveau"):
            shutil.rmtree(root / "lib/modules" / kernel.version / "kernel" / unused, ignore_errors=True)
        run(system_tool("depmod"), "--basedir", root, kernel.version)

    return Kernel(cached(f"kernel-{architecture}", f"{SERIES} {port} {VKMS_MENDS}", fill))
