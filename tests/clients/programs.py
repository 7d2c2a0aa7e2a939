"""Where the programs written elsewhere come from, and how each is started on Vitrine's loader driver."""
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from cross import build, debian
from cross.debian import libraries, own_linker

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


def unpack(suite: str, packages: Sequence[str], architecture: str = "") -> Path:
    architecture = architecture or debian.host_architecture()
    return debian.private_root(f"clients-{suite}-{architecture}", architecture, packages, suite, with_dependencies=True)


def with_own_linker(root: Path, name: str, *arguments: object) -> Command:
    return Command([*own_linker(root), root / "usr/bin" / name, *arguments], loader_settings())


def vkcube_root(architecture: str = "") -> Path:
    """Debian 12's vkcube has no display support. Trixie's (1.4.304) crashes with it on any driver: it asks a null
    physical device for its displays."""
    return unpack("sid", ["vulkan-tools"], architecture)


def vkcube(*arguments: object) -> Command:
    return with_own_linker(vkcube_root(), "vkcube", "--wsi", "display", *arguments)


def vkmark(*arguments: object) -> Command:
    root = unpack("trixie", ["vkmark"])
    return with_own_linker(root, "vkmark", "--winsys", "display", "--winsys-dir", libraries(root) / "vkmark",
                           "--data-dir", root / "usr/share/vkmark", *arguments)


def qt_scene(frames: int) -> Command:
    root = unpack(debian.RELEASE, QT_PACKAGES)
    folder = libraries(root)
    return Command([root / "usr/lib/qt6/bin/qml", HERE / "scene.qml", "--", frames], {
        **loader_settings(), "LD_LIBRARY_PATH": str(folder), "LC_ALL": "C.UTF-8", "QML_DISABLE_DISK_CACHE": "1",
        "QT_PLUGIN_PATH": str(folder / "qt6/plugins"), "QML_IMPORT_PATH": str(folder / "qt6/qml"),
        "QT_QPA_PLATFORM": "vkkhrdisplay", "QSG_RHI_BACKEND": "vulkan", "QT_QPA_DISABLE_INPUT": "1"})


def ours(name: str, *arguments: object) -> Command:
    """One of the programs of tests/clients/meson.build."""
    target = f"tests/clients/{name}"
    return Command([build.build("host", target) / target, *arguments], loader_settings())
