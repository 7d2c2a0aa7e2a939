"""The kernel's device trees, with the changes that the emulated boards need."""
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from cross.shell import run


@dataclass(frozen=True)
class DeviceTree:
    file: str  # in the kernel's package
    changes: tuple[str, ...]  # each the arguments of fdtput, without the file

    def write(self, kernel_root: Path, path: Path) -> None:
        shutil.copy(next(kernel_root.glob(f"usr/lib/linux-image-*/{self.file}")), path)
        for change in self.changes:
            run("fdtput", path, *shlex.split(change))


@dataclass(frozen=True)
class Framebuffer:
    """Memory that a boot loader would have left on screen, in XRGB8888."""
    address: int
    width: int
    height: int

    @property
    def size(self) -> int:
        return self.width * self.height * 4

    def nodes(self) -> tuple[str, ...]:
        reserved, node = f"/reserved-memory/splash@{self.address:x}", f"/framebuffer@{self.address:x}"
        region = f"reg {self.address:x} {self.size:x}"
        return (f"-p -tx {reserved} {region}", f"{reserved} no-map", f"-p -tx {node} {region}",
                f"-ts {node} compatible simple-framebuffer", f"-ts {node} format x8r8g8b8", f"{node} width {self.width}",
                f"{node} height {self.height}", f"{node} stride {self.width * 4}")


# With two display controllers wired to one transmitter, pl111 never probes; keep the core tile's.
MOTHERBOARD = "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000"
VEXPRESS = DeviceTree("vexpress-v2p-ca9.dtb", (f"-r {MOTHERBOARD}/i2c@16000/dvi-transmitter@39/ports/port@1",
                                               f"-r {MOTHERBOARD}/clcd@1f000"))
BOOT_SPLASH = Framebuffer(0x7fe00000, 640, 480)
VEXPRESS_WITH_BOOT_SPLASH = DeviceTree(VEXPRESS.file, (*VEXPRESS.changes, *BOOT_SPLASH.nodes()))

# The evaluation kit's own panel has 480x272 pixels. This one has 800x480, at 57.9 Hz.
IMX6UL = DeviceTree("imx6ul-14x14-evk.dtb", ("-ts /panel compatible innolux,at070tn92",))
