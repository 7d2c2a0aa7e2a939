"""The emulated boards: which machine QEMU builds, and which kernel modules bring its display up."""
from dataclasses import dataclass, replace

from board.qemu import device_trees
from board.qemu.device_trees import DeviceTree, Framebuffer
from cross.debian import RELEASE


@dataclass(frozen=True)
class Peripherals:
    """A board's console, its pointer, and the way that screenshots reach its programs."""
    console: str
    qemu: str
    modules: tuple[str, ...]
    shares_folder: bool  # otherwise screenshots are written to its SD card


VIRTIO_PERIPHERALS = Peripherals(
    "ttyAMA0", "-global virtio-mmio.force-legacy=false -device virtio-tablet-device "
    "-fsdev local,id=share,path=share,security_model=none -device virtio-9p-device,fsdev=share,mount_tag=share",
    ("virtio_mmio", "virtio_input", "evdev", "uinput", "9pnet_virtio", "9p"), shares_folder=True)
IMX_PERIPHERALS = Peripherals(
    "ttymxc0", "-device usb-tablet,bus=usb-bus.1 -drive if=sd,index=1,format=raw,file=sd-card",
    ("anatop-regulator", "phy-mxs-usb", "ci_hdrc_imx", "usbhid", "hid-generic", "evdev", "uinput", "sdhci-esdhc-imx"),
    shares_folder=False)


@dataclass(frozen=True)
class Head:
    """An output of one of QEMU's display devices; by default the machine's first."""
    device: str | None = None
    index: int = 0


@dataclass(frozen=True)
class Board:
    name: str
    architecture: str
    qemu: str
    modules: tuple[str, ...]  # each with its parameters
    screens: tuple[Head | Framebuffer, ...] = (Head(),)  # what the host can see
    device_tree: DeviceTree | None = None  # without one, QEMU makes it
    peripherals: Peripherals = VIRTIO_PERIPHERALS
    late_modules: tuple[str, ...] = ()  # loaded only when a program asks
    kernel_arguments: str = ""
    qemu_suite: str = RELEASE
    linux_suite: str = RELEASE

    @property
    def visible(self) -> bool:
        return bool(self.screens)

    @property
    def label(self) -> str:
        return self.name if self.linux_suite == RELEASE else f"{self.name} on {self.linux_suite}'s Linux"


VIRT = "qemu-system-aarch64 -machine virt,gic-version=3 -cpu cortex-a53 -smp 2 -m 1024"
VIRTIO_GPU = "-device virtio-gpu-pci,id=virtio,xres=1280,yres=720"
BOCHS_DISPLAY = "-device bochs-display,id=bochs,romfile=,vgamem=32M"

BOARDS = {board.name: board for board in (
    Board("virtio", "arm64", f"{VIRT} {VIRTIO_GPU},max_outputs=2", ("virtio_pci", "virtio-gpu"),
          (Head(), Head("virtio", 1))),
    Board("bochs", "arm64", f"{VIRT} {BOCHS_DISPLAY},xres=1280,yres=720", ("bochs",)),
    Board("vkms", "arm64", VIRT, ("vkms enable_overlay=1 enable_writeback=1",), screens=()),
    Board("vexpress", "armhf", "qemu-system-arm -machine vexpress-a9 -m 512 "
          "-audiodev none,id=silence -global pl041.audiodev=silence",
          ("vexpress-regulator", "i2c-versatile", "sii902x", "pl111_drm"), device_tree=device_trees.VEXPRESS),
    # Debian 12's QEMU has no model of the LCDIF.
    Board("imx6ul", "armhf", "qemu-system-arm -machine mcimx6ul-evk -m 512",
          ("pwm-imx27", "pwm_bl", "panel-simple", "mxsfb"), device_tree=device_trees.IMX6UL,
          peripherals=IMX_PERIPHERALS, qemu_suite="sid"),
)}

# Boards that are altered to stage one situation for a test.
STAGINGS = {board.name: board for board in (
    Board("two-cards", "arm64", f"{VIRT} {VIRTIO_GPU} {BOCHS_DISPLAY},xres=800,yres=600",
          ("virtio_pci", "virtio-gpu", "bochs"), (Head("virtio"), Head("bochs"))),
    replace(BOARDS["bochs"], name="late-card", modules=(), late_modules=("bochs",)),
    replace(BOARDS["bochs"], name="camera", modules=("bochs", "vivid node_types=0x1 num_inputs=1")),
    # Debian's kernel has the older simplefb driver built in, which would take the framebuffer first.
    replace(BOARDS["vexpress"], name="handover", modules=("simpledrm",), late_modules=BOARDS["vexpress"].modules,
            screens=(Head(), device_trees.BOOT_SPLASH), device_tree=device_trees.VEXPRESS_WITH_BOOT_SPLASH,
            kernel_arguments="initcall_blacklist=simplefb_driver_init"),
)}
