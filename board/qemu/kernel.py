"""Debian's ARM kernels, unpacked privately."""
import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from board.qemu import drivers
from board.qemu.drivers import DRM, PORTS
from cross import debian
from cross.shell import Failure, cached, run, say


@dataclass(frozen=True)
class Release:
    metapackage: str  # without the flavour
    module_names: Mapping[str, str] = field(default_factory=dict)  # where they differ from those of Linux 6.12


# By Debian suite. Only Debian 12's gets the drivers that Debian leaves out: the others need another compiler.
RELEASES = {debian.RELEASE: Release(f"linux-image-{drivers.SERIES}"),
            "bullseye": Release("linux-image", {"bochs": "bochs-drm"}),
            "sid": Release("linux-image")}
# Indexing every module would take longer than all the rest.
UNUSED_MODULES = ("sound", "drivers/net", "drivers/scsi", "drivers/iio", f"{DRM}/amd", f"{DRM}/nouveau")


@dataclass(frozen=True)
class Kernel:
    root: Path
    suite: str

    @property
    def modules(self) -> Path:
        return next((self.root / "lib/modules").iterdir())

    @property
    def version(self) -> str:
        return self.modules.name

    @property
    def image(self) -> Path:
        beside_modules = self.modules / "vmlinuz"
        return beside_modules if beside_modules.exists() else self.root / "boot" / f"vmlinuz-{self.version}"

    def load_order(self, module: str) -> list[Path]:
        """The module's file, after those that it needs. Empty if it is built in."""
        name = RELEASES[self.suite].module_names.get(module, module)
        try:
            listing = run(system_tool("modprobe"), "--config", os.devnull, "--dirname", self.root,
                          "--set-version", self.version, "--show-depends", name)
        except Failure as failure:
            raise Failure(f"Debian {self.suite}'s Linux {self.version} cannot load {name}: {failure}") from None
        return [Path(path) for path in re.findall(r"^insmod (.*\.ko(?:\.xz)?)", listing, re.MULTILINE)]


def system_tool(name: str) -> str:
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin:/sbin") or name


def fetch(architecture: str, suite: str = debian.RELEASE) -> Kernel:
    port = PORTS[architecture]
    metapackage = f"{RELEASES[suite].metapackage}-{port.flavour}"

    def fill(root: Path) -> None:
        say(f"unpacking Debian {suite}'s {metapackage} into {root} (100 MB, once)")
        kernel = Kernel(root, suite)
        with debian.archive(architecture, suite) as archive:
            image = archive.dependency(metapackage, "linux-image-.*")
            # Newer suites keep the files in packages that the image's depends on.
            archive.unpack([image, *archive.dependencies(image, r"linux-(base|binary|modules)-\d.*")], root)
            if (root / "usr/lib/modules").exists():
                (root / "lib").symlink_to("usr/lib")
            if suite == debian.RELEASE:
                drivers.build(archive, port, kernel.version, kernel.modules / "kernel" / DRM)
        for unused in UNUSED_MODULES:
            shutil.rmtree(kernel.modules / "kernel" / unused, ignore_errors=True)
        run(system_tool("depmod"), "--basedir", root, kernel.version)

    return Kernel(cached(f"linux-{suite}-{architecture}", f"{metapackage} {port} {drivers.VKMS_MENDS}", fill), suite)
