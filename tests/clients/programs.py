"""Where the programs written elsewhere come from, and how each is started on Vitrine's loader driver."""
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cross import build, debian

HERE = Path(__file__).resolve().parent
QT_PACKAGES = ("qml-qt6 qt6-qpa-plugins qml6-module-qtquick qml6-module-qtquick-window qml6-module-qtqml-workerscript "
               "libvulkan1 fonts-dejavu-core").split()


@dataclass
class Command:
    words: list[object]
    environment: Mapping[str, str]


def loader_settings(manifest: object = build.folder("host") / "vitrine_icd.json") -> dict[str, str]:
    """Vitrine is the only driver, and the desktop's own layers stay out."""
    return {"VK_DRIVER_FILES": str(manifest), "VK_LOADER_LAYERS_DISABLE": "~implicit~"}


def libraries(root: Path) -> Path:
    return next(root.glob("usr/lib/*-linux-gnu*"))


def trixie(architecture: str, *packages: str) -> Path:
    return debian.private_root(f"clients-trixie-{architecture}", architecture, packages, "trixie", with_dependencies=True)


def host_trixie() -> Path:
    return trixie(debian.host_architecture(), "vulkan-tools", "vkmark")


def from_trixie(name: str, *arguments: object) -> Command:
    """Trixie's programs need its C library, so they start through its own dynamic linker."""
    folder = libraries(host_trixie())
    return Command([next(folder.glob("ld-linux*")), "--library-path", folder, host_trixie() / "usr/bin" / name, *arguments],
                   loader_settings())


def vkcube(*arguments: object) -> Command:
    return from_trixie("vkcube", "--wsi", "display", *arguments)


def vkmark(*arguments: object) -> Command:
    return from_trixie("vkmark", "--winsys", "display", "--winsys-dir", libraries(host_trixie()) / "vkmark",
                       "--data-dir", host_trixie() / "usr/share/vkmark", *arguments)


def qt_scene(frames: int) -> Command:
    architecture = debian.host_architecture()
    root = debian.private_root(f"clients-qt-{architecture}", architecture, QT_PACKAGES, with_dependencies=True)
    folder = libraries(root)
    return Command([root / "usr/lib/qt6/bin/qml", HERE / "scene.qml", "--", frames], {
        **loader_settings(), "LD_LIBRARY_PATH": str(folder), "LC_ALL": "C.UTF-8", "QML_DISABLE_DISK_CACHE": "1",
        "QT_PLUGIN_PATH": str(folder / "qt6/plugins"), "QML_IMPORT_PATH": str(folder / "qt6/qml"),
        "QT_QPA_PLATFORM": "vkkhrdisplay", "QSG_RHI_BACKEND": "vulkan", "QT_QPA_DISABLE_INPUT": "1"})


def ours(name: str, *arguments: object) -> Command:
    """One of the programs of tests/clients/meson.build."""
    target = f"tests/clients/{name}"
    return Command([build.build("host", target) / target, *arguments], loader_settings())
