"""The toolkits that people bring, unmodified, each beside its own picture on lavapipe."""
import shutil
from pathlib import Path

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.machine import Machine
from board.qemu.picture import Picture
from cross import build, debian, packages
from cross.debian import libraries, own_linker
from cross.shell import Failure, run
from tests.bench.figures import wrong_share
from tests.bench.toolkits import contestants
from tests.bench.toolkits.contestants import COMPILER, FRAMES, PICTURE, Contestant, Stage, ffmpeg, unpacked
from tests.bench.toolkits.run import filled_in
from tests.clients import board_job, programs
from tests.clients.client_test import PICTURES, ClientTest
from tests.clients.programs import HERE, Command

DISPLAY = "virtual:1280x720@60"
# By then the controls of Qt have faded in.
FRAME = 30
# Of the colour values. Rasterizers differ at the edges of lines and glyphs.
MOST_UNLIKE = 0.005


def read(path: Path) -> Picture:
    """In any format. The file is then gone, so that no test sees an old one."""
    converted = PICTURES / "converted.ppm"
    ffmpeg("-i", path, "-pix_fmt", "rgb24", converted)
    path.unlink()
    return Picture.read_ppm(converted)


def crop(picture: Picture, left: int, top: int, right: int, bottom: int) -> Picture:
    starts = (y * picture.width for y in range(top, bottom))
    return Picture(right - left, bottom - top, b"".join(picture.rgb[(row + left) * 3:(row + right) * 3] for row in starts))


def arm64_root() -> Path:
    wanted = [name for name in contestants.PACKAGES["trixie"].split() if "gtk" not in name]
    return programs.unpack("trixie", [*wanted, "libvulkan1"], "arm64")


class ToolkitTest(ClientTest):
    def setUp(self) -> None:
        packages.install("toolkits")
        PICTURES.mkdir(parents=True, exist_ok=True)
        self.stage = self.enterContext(Stage(build.folder("host") / "vitrine_icd.json"))

    def assert_alike(self, name: str, ours: Picture, lavapipes: Picture) -> None:
        self.keep(name, ours)
        self.keep(f"{name}-lavapipe", lavapipes)
        self.assertEqual((ours.width, ours.height), (lavapipes.width, lavapipes.height))
        self.assertGreater(len(set(lavapipes.rgb)), 2, "lavapipe drew nothing")
        self.assertLess(wrong_share(ours.rgb, lavapipes.rgb, lavapipes.rgb), MOST_UNLIKE, name)

    def saved_by(self, contestant: Contestant) -> Picture:
        path = PICTURES / f"saved{contestant.picture_suffix}"
        run(*filled_in(contestant.picture_words, FRAME, path), env=contestant.environment)
        return read(path)

    def on_board(self, job: Job, saved: str) -> tuple[Picture, Picture]:
        """What QEMU showed halfway through, and the picture that the program saved under /share."""
        seen: list[Picture | None] = []
        with Machine(BOARDS["virtio"], [job]) as machine:
            outcome = session.follow(machine, job, on_tick=lambda: seen.append(machine.screenshot()))
            self.assertIsNone(outcome.problem, "\n".join(outcome.output))
            shutil.copy(machine.share / saved, PICTURES)
        shown = [picture for picture in seen if picture and not picture.is_blank()]
        self.assertTrue(shown, "nothing reached the screen")
        return shown[len(shown) // 2], read(PICTURES / saved)


class QtMaterial(ToolkitTest):
    def page(self, screen: Picture, like: Picture) -> Picture:
        """What lies under the tool bar, which is all that the program saves."""
        self.assert_colour(screen, 600, 10, 0x3f51b5)
        return crop(screen, 0, screen.height - like.height, screen.width, screen.height)

    def test_qt_material(self) -> None:
        qt = contestants.qt("shadows", self.stage)
        reference, ours = self.saved_by(qt["lavapipe"]()), qt["vitrine"]()
        shown = self.start(Command(list(filled_in(ours.picture_words, FRAME, PICTURES / "saved.png")), ours.environment),
                           DISPLAY).picture()
        self.assert_alike("qt-material", self.page(shown, reference), reference)

    def test_qt_material_on_an_arm_board(self) -> None:
        reference = self.saved_by(contestants.qt("shadows", self.stage)["lavapipe"]())
        root = arm64_root()
        qt = libraries(root) / "qt6"
        files = {"/qt/menu.qml": contestants.HERE / "menu.qml", "/qt/photo.png": contestants.WORK / "photo.png",
                 "/qt/qml": qt / "qml", "/qt/platforms/libqvkkhrdisplay.so": qt / "plugins/platforms/libqvkkhrdisplay.so",
                 # The host's fonts and hinting, as the reference has them.
                 **{name: Path(name) for name in ("/usr/share/fonts/truetype/dejavu", "/usr/share/fontconfig", "/etc/fonts")}}
        job = board_job.on_vitrine(
            root, root / "usr/lib/qt6/bin/qml", ["/qt/menu.qml", "--", "shadows", "/qt/photo.png", FRAME, "/share/qt.png"],
            {"QT_QPA_PLATFORM": "vkkhrdisplay", "QSG_RHI_BACKEND": "vulkan", "QT_PLUGIN_PATH": "/qt",
             "QML_IMPORT_PATH": "/qt/qml", "QML_DISABLE_DISK_CACHE": "1"}, files)
        shown, saved = self.on_board(job, "qt.png")
        self.assert_alike("qt-material-arm64", saved, reference)
        still = (880, 0, 1280, 250)
        self.assert_alike("qt-material-arm64-shown", crop(self.page(shown, reference), *still), crop(reference, *still))


class Sdl3(ToolkitTest):
    def test_sdl3_vulkan_and_gpu_renderers(self) -> None:
        sdl = contestants.sdl3(self.stage)
        reference, ours = self.saved_by(sdl["lavapipe"]()), sdl["vitrine"]()
        words = ours.picture_words
        for renderer in ("vulkan", "gpu"):
            with self.subTest(renderer):
                ours.picture_words = [renderer if word == "vulkan" else word for word in words]
                self.assert_alike(f"sdl3-{renderer}", self.saved_by(ours), reference)

    def test_newer_sdl_gpu_starts_once_the_version_is_capped(self) -> None:
        sdl = contestants.sdl3(self.stage)
        reference, ours = self.saved_by(sdl["lavapipe"]()), sdl["vitrine"]()
        root = debian.private_root(f"sdl3-sid-{debian.host_architecture()}", debian.host_architecture(),
                                   ["libsdl3-0", "libvulkan1"], "sid", with_dependencies=True)
        ours.picture_words = [*own_linker(root), contestants.WORK / "sdl_menu", "gpu", FRAMES, PICTURE]
        with self.assertRaisesRegex(Failure, "SDL: "):
            self.saved_by(ours)
        ours.environment = {**ours.environment, "VITRINE_API_VERSION": "1.1"}
        self.assert_alike("sdl3-sid-gpu", self.saved_by(ours), reference)

    def test_sdl3_on_kmsdrm_on_an_arm_board(self) -> None:
        reference = self.saved_by(contestants.sdl3(self.stage)["lavapipe"]())
        root, program = arm64_root(), PICTURES / "sdl_menu-arm64"
        headers = debian.private_root("sdl3-headers", debian.host_architecture(), ["libsdl3-dev"], "trixie")
        packages.install("arm64")
        run("aarch64-linux-gnu-gcc", *COMPILER[1:], contestants.HERE / "sdl_menu.c", "-idirafter", headers / "usr/include",
            libraries(root) / "libSDL3.so.0", "-o", program)
        # SDL 3.2 crashes where it cannot load libudev.
        job = board_job.on_vitrine(root, program, ["vulkan", FRAME, "/share/sdl.bmp"],
                                   {"SDL_VIDEO_DRIVER": "kmsdrm", "VITRINE_DEVICE_TYPE": "integrated"},
                                   opened=["libdrm.so.2", "libgbm.so.1", "libudev.so.1"])
        shown, saved = self.on_board(job, "sdl.bmp")
        self.assert_alike("sdl3-arm64", saved, reference)
        still = (0, 0, 20, 720)
        self.assert_alike("sdl3-arm64-shown", crop(shown, *still), crop(reference, *still))


class Angle(ToolkitTest):
    def test_angle_gives_es_3_1_on_the_display(self) -> None:
        root, program, saved = unpacked("bookworm"), PICTURES / "gles_display", PICTURES / "saved.ppm"
        angle = root / "usr/lib/chromium"
        run(*COMPILER, HERE / "gles_display.c", angle / "libEGL.so", angle / "libGLESv2.so", "-o", program)
        words = [*own_linker(root, angle), program, 640, 480, FRAME]
        run(*words, saved, env=self.stage.lavapipe(root))
        shown = self.start(Command(words, programs.loader_settings()))
        self.assertRegex(shown.stdout, r"OpenGL ES 3\.1.*\n.*Vitrine")
        self.assert_alike("angle", shown.picture(), read(saved))


class Mpv(ToolkitTest):
    def test_mpv(self) -> None:
        root = debian.private_root(f"mpv-trixie-{debian.host_architecture()}", debian.host_architecture(), ["mpv"],
                                   "trixie", with_dependencies=True)
        mesa, saved = unpacked("trixie"), PICTURES / "saved.png"

        def player(*options: str) -> list[object]:
            return [*own_linker(root, libraries(mesa)), root / "usr/bin/mpv", "--no-config", "--ytdl=no", "--osc=no",
                    "--gpu-api=vulkan", "--fullscreen", "--geometry=1280x720", *options,
                    "av://lavfi:smptehdbars=size=640x360"]

        on_lavapipe = {**self.stage.lavapipe(mesa), **self.stage.x11, "SCREENSHOT": str(saved)}
        listed = self.start(Command(player("--vulkan-device=help"), self.stage.vitrine), capture=False).stdout
        name = listed.split("'")[1]
        # The two ways past its refusal of a CPU.
        ways: list[tuple[str, list[str], dict[str, str]]] = [("gpu-next", [f"--vulkan-device={name}"], {}),
                                                             ("gpu", [], {"VITRINE_DEVICE_TYPE": "integrated"})]
        for output, options, settings in ways:
            with self.subTest(output):
                run(*player(f"--vo={output}", "--gpu-context=x11vk", "--gpu-sw", "--pause", f"--script={HERE}/screenshot.lua",
                            "--screenshot-high-bit-depth=no"), env=on_lavapipe)
                words = player(f"--vo={output}", "--gpu-context=displayvk", "--frames=5", *options)
                shown = self.start(Command(words, self.stage.vitrine), DISPLAY, settings)
                self.assert_alike(f"mpv-{output}", shown.picture(), read(saved))


class Demanding(ToolkitTest):
    def test_rmlui_features_and_wgpu_limits(self) -> None:
        saved = PICTURES / "saved.ppm"
        command = programs.ours("demanding", saved)
        self.assertEqual(self.start(command, capture=False).stdout, "4 primitives\n")
        ours, root = read(saved), unpacked("trixie")
        run(*own_linker(root), *command.words, env=self.stage.lavapipe(root))
        self.assert_alike("demanding", ours, read(saved))
