"""How each toolkit's program is started: on Vitrine, on lavapipe, and on the toolkit's own software renderer."""
import os
import re
import subprocess
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from cross import build, debian
from cross.debian import libraries, own_linker
from cross.shell import Failure, run
from tests.bench.renderers import write_manifest
from tests.clients.programs import loader_settings

HERE = Path(__file__).resolve().parent
WORK = build.folder("bench")
FRAMES = "{frames}"
PICTURE = "{picture}"
PACKAGES = {
    "trixie": "qml-qt6 qt6-qpa-plugins qml6-module-qtquick qml6-module-qtquick-window qml6-module-qtqml-workerscript "
              "qml6-module-qtquick-controls qml6-module-qtquick-templates qml6-module-qtquick-layouts "
              "libsdl3-0 libgtk-4-bin",
    # Trixie's mpv needs Vulkan 1.2, and the security updates of Chromium no longer ship ANGLE as a library.
    "bookworm": "chromium-common/bookworm libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri mpv ffmpeg",
}
COMPILER = ["cc", "-O1", "-Wall", "-Wextra", "-Werror", "-Wl,--allow-shlib-undefined"]


@dataclass
class Contestant:
    words: Sequence[object]  # with FRAMES in one of them
    environment: Mapping[str, str]
    picture_words: Sequence[object] = ()  # the command that saves a frame as PICTURE, if there is one
    picture_suffix: str = ".png"
    frames: tuple[int, int] = (20, 320)  # of a short run and a long one


def unpacked(suite: str) -> Path:
    architecture = debian.host_architecture()
    return debian.private_root(f"programs-{suite}-{architecture}", architecture,
                               ["mesa-vulkan-drivers", "libvulkan1", *PACKAGES[suite].split()], suite, with_dependencies=True)


def ffmpeg(*arguments: object) -> None:
    root = unpacked("bookworm")
    run(*own_linker(root), root / "usr/bin/ffmpeg", "-v", "error", "-y", *arguments)


def test_pattern(name: str, source: str, *encoding: object) -> Path:
    if not (WORK / name).exists():
        ffmpeg("-f", "lavfi", "-i", source, *encoding, WORK / f"unfinished-{name}")
        (WORK / f"unfinished-{name}").rename(WORK / name)
    return WORK / name


class Stage(ExitStack):
    """What the contestants share: Vitrine's driver, and an X server for those that need one."""

    def __init__(self, manifest: Path) -> None:
        super().__init__()
        WORK.mkdir(parents=True, exist_ok=True)
        self.manifest = manifest
        self.common = {"LC_ALL": "C.UTF-8", "HOME": str(WORK), "XDG_RUNTIME_DIR": str(WORK)}
        self.vitrine = {**self.common, **loader_settings(manifest), "VITRINE_DISPLAY": "virtual:1280x720@60"}

    def lavapipe(self, root: Path) -> dict[str, str]:
        manifest = write_manifest(WORK / f"lavapipe-{root.name}.json", libraries(root) / "libvulkan_lvp.so")
        return {**self.common, **loader_settings(manifest)}

    @cached_property
    def x11(self) -> dict[str, str]:
        """The server's own time is not counted."""
        server = self.enter_context(subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
        self.callback(server.terminate)
        if not server.stdout or not (number := server.stdout.readline().strip()):
            raise Failure("Xvfb did not start")
        return {"DISPLAY": f":{number}"}


# Lazy, since Vitrine alone needs nothing of the others.
Contestants = dict[str, Callable[[], Contestant]]


def qt(style: str, stage: Stage) -> Contestants:
    root = unpacked("trixie")
    photo = test_pattern("photo.png", "mandelbrot=s=320x240", "-frames:v", 1)
    words = [*own_linker(root), root / "usr/lib/qt6/bin/qml", HERE / "menu.qml", "--", style, photo, FRAMES]

    def on(platform: str, settings: Mapping[str, str]) -> Contestant:
        return Contestant(words, {
            **settings, "QT_QPA_PLATFORM": platform, "QSG_RHI_BACKEND": "vulkan", "QT_XCB_GL_INTEGRATION": "none",
            "QT_PLUGIN_PATH": f"{libraries(root)}/qt6/plugins", "QML_IMPORT_PATH": f"{libraries(root)}/qt6/qml",
            "QML_DISABLE_DISK_CACHE": "1", "QT_QPA_DISABLE_INPUT": "1"}, [*words, PICTURE])

    # Qt's software renderer leaves out whatever has a shadow.
    software = {"software": lambda: on("xcb", {**stage.common, **stage.x11, "QT_QUICK_BACKEND": "software"})}
    return {**(software if style == "flat" else {}), "lavapipe": lambda: on("xcb", {**stage.lavapipe(root), **stage.x11}),
            "vitrine": lambda: on("vkkhrdisplay", stage.vitrine)}


def sdl3(stage: Stage) -> Contestants:
    root = unpacked("trixie")
    headers = debian.private_root("sdl3-headers", debian.host_architecture(), ["libsdl3-dev"], "trixie")
    run(*COMPILER, HERE / "sdl_menu.c", "-isystem", headers / "usr/include", libraries(root) / "libSDL3.so.0",
        "-o", WORK / "sdl_menu")

    def on(renderer: str, settings: Mapping[str, str]) -> Contestant:
        words = [*own_linker(root), WORK / "sdl_menu", renderer, FRAMES]
        return Contestant(words, {**settings, "SDL_VIDEO_DRIVER": "offscreen", "SDL_FRAMEBUFFER_ACCELERATION": "0"},
                          [*words, PICTURE], ".bmp")

    return {"software": lambda: on("software", stage.common), "lavapipe": lambda: on("vulkan", stage.lavapipe(root)),
            "vitrine": lambda: on("vulkan", stage.vitrine)}


def angle(stage: Stage) -> Contestants:
    root = unpacked("bookworm")
    chromium, mesa = root / "usr/lib/chromium", libraries(root)

    def on(platform: str, settings: Mapping[str, str]) -> Contestant:
        folder, egl, gles = (chromium, "libEGL.so", "libGLESv2.so") if platform == "angle" else (
            mesa, "libEGL.so.1", "libGLESv2.so.2")
        program = WORK / f"gles_menu_{platform}"
        run(*COMPILER, HERE / "gles_menu.c", folder / egl, folder / gles, "-o", program)
        words = [*own_linker(root, folder), program, platform, FRAMES]
        return Contestant(words, settings, [*words, PICTURE], ".ppm")

    llvmpipe = {**stage.common, "LIBGL_ALWAYS_SOFTWARE": "1", "LIBGL_DRIVERS_PATH": str(mesa / "dri"),
                "__EGL_VENDOR_LIBRARY_DIRS": str(root / "usr/share/glvnd/egl_vendor.d")}
    return {"software": lambda: on("mesa", llvmpipe), "lavapipe": lambda: on("angle", stage.lavapipe(root)),
            "vitrine": lambda: on("angle", stage.vitrine)}


def gtk4(stage: Stage) -> Contestants:
    root = unpacked("trixie")
    tool = [*own_linker(root), root / "usr/bin/gtk4-rendernode-tool"]

    def on(renderer: str, settings: Mapping[str, str]) -> Contestant:
        return Contestant([*tool, "benchmark", f"--renderer={renderer}", f"--runs={FRAMES}", HERE / "card.node"], {
            **settings, **stage.x11, "GDK_BACKEND": "x11", "GDK_DISABLE": "gl", "GTK_A11Y": "none", "GIO_USE_VFS": "local",
            "GSETTINGS_BACKEND": "memory", "DBUS_SESSION_BUS_ADDRESS": "disabled:"},
            [*tool, "render", f"--renderer={renderer}", HERE / "card.node", PICTURE], frames=(3, 103))

    def vitrine() -> Contestant:
        """GTK insists on VK_KHR_xlib_surface, so lavapipe is listed too, only to supply that name."""
        both = f"{stage.manifest}:{stage.lavapipe(root)['VK_DRIVER_FILES']}"
        contestant = on("vulkan", {**stage.vitrine, "VK_DRIVER_FILES": both})
        said = output_of([str(word).replace(FRAMES, "1") for word in contestant.words],
                         {**contestant.environment, "GDK_DEBUG": "vulkan"})
        used = re.search(r"Using Vulkan device (\d+)", said)
        if not used or not re.search(rf"Vulkan Device {used[1]}:\n.*Vitrine", said):
            raise Failure(f"GTK did not choose Vitrine:\n{said[-2000:]}")
        return contestant

    return {"software": lambda: on("cairo", stage.common), "lavapipe": lambda: on("vulkan", stage.lavapipe(root)),
            "vitrine": vitrine}


def mpv(stage: Stage) -> Contestants:
    root = unpacked("bookworm")
    clip = test_pattern("clip.mkv", "testsrc2=s=1280x720:r=30", "-t", 5, "-c:v", "mpeg4", "-q:v", 4, "-pix_fmt", "yuv420p")
    player = [*own_linker(root), root / "usr/bin/mpv", "--no-config", "--load-scripts=no", "--ytdl=no", "--osc=no",
              "--ao=null", "--untimed", "--framedrop=no", clip]

    def on(context: str, settings: Mapping[str, str]) -> Contestant:
        """mpv refuses a CPU device unless it is named."""
        words = [*player, "--gpu-api=vulkan", f"--gpu-context={context}"]
        said = output_of([*words, "--vo=gpu", "--gpu-sw", "-v", "--frames=1"], settings)
        if not (device := re.search(r"GPU 0: (.*?)( v[\d.]+)? \(software\)", said)):
            raise Failure(f"mpv found no Vulkan device:\n{said[-2000:]}")
        return Contestant([*words, "--vo=gpu-next", f"--vulkan-device={device[1]}", f"--frames={FRAMES}"], settings,
                          frames=(5, 45))

    return {"software": lambda: Contestant([*player, "--vo=x11", f"--frames={FRAMES}"], {**stage.common, **stage.x11}),
            "lavapipe": lambda: on("x11vk", {**stage.lavapipe(root), **stage.x11}),
            "vitrine": lambda: on("displayvk", stage.vitrine)}


def output_of(words: Sequence[object], settings: Mapping[str, str]) -> str:
    return subprocess.run([str(word) for word in words], env={**os.environ, **settings}, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


PROGRAMS: dict[str, Callable[[Stage], Contestants]] = {
    "qt": partial(qt, "flat"), "qt-shadows": partial(qt, "shadows"), "sdl3": sdl3, "angle": angle, "gtk4": gtk4, "mpv": mpv}
