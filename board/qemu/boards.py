"""The emulated boards: which machine QEMU builds, and which kernel modules bring its display up."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Board:
    name: str
    architecture: str
    qemu: str
    modules: tuple[str, ...]  # each with its parameters
    visible: bool = True  # whether QEMU can see the picture


VIRT = "qemu-system-aarch64 -machine virt,gic-version=3 -cpu cortex-a53 -smp 2 -m 1024"

BOARDS = {board.name: board for board in (
    Board("virtio", "arm64", f"{VIRT} -device virtio-gpu-pci,id=screen,max_outputs=2,xres=1280,yres=720",
          ("virtio_pci", "virtio-gpu")),
    Board("bochs", "arm64", f"{VIRT} -device bochs-display,id=screen,romfile=,xres=1280,yres=720,vgamem=32M",
          ("bochs",)),
    Board("vkms", "arm64", VIRT, ("vkms enable_overlay=1 enable_writeback=1",), visible=False),
    Board("vexpress", "armhf", "qemu-system-arm -machine vexpress-a9 -m 512 "
          "-audiodev none,id=silence -global pl041.audiodev=silence",
          ("vexpress-regulator", "i2c-versatile", "sii902x", "pl111_drm")),
)}

# Every board has a pointer, and a folder that it shares with the host.
COMMON_MODULES = ("virtio_mmio", "virtio_input", "evdev", "uinput", "9pnet_virtio", "9p")
