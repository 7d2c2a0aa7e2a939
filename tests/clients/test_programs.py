"""Programs written elsewhere, unmodified, through the Khronos loader."""
import re
from collections.abc import Mapping

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.machine import Machine
from board.qemu.picture import Picture
from cross.shell import SOURCE
from tests.board.capture import Colour, near, share
from tests.clients import board_job, programs, thumbnails
from tests.clients.client_test import ClientTest
from tests.clients.programs import Command

SLOW_PATH = "not as fixed function"
# Of 255, in a block's mean. Rasterizers may differ in their filtering and rounding.
TOLERANCE = 3


class ThumbnailTest(ClientTest):
    def assert_as_lavapipe_draws_it(self, name: str, picture: Picture) -> None:
        pairs = zip(thumbnails.reduce(self.keep(name, picture)), thumbnails.references()[name], strict=True)
        self.assertLessEqual(max(abs(ours - theirs) for ours, theirs in pairs), TOLERANCE, name)

    def assert_cube(self, picture: Picture) -> None:
        """At any angle: a teal-lettered cube in the middle of a grey screen."""
        size, x, y = picture.height // 8, picture.width // 2, picture.height // 2
        middle = (x - size, y - size, x + size, y + size)
        self.assert_colour(picture, 2, 2, 0x333333)
        self.assertLess(share(picture, lambda colour: near(colour, 0x333333, 0), middle), 0.1)
        self.assertGreater(share(picture, lambda colour: colour[2] > colour[0] + 20, middle), 0.05)


class Vulkaninfo(ClientTest):
    def test_vulkaninfo(self) -> None:
        report = self.start(Command(["vulkaninfo", "--show-formats"], programs.loader_settings()), capture=False).stdout
        self.assertRegex(report, r"deviceName += Vitrine")
        self.assertRegex(report, r"conformanceVersion:(\s+\w+ += 0){4}")
        # The loader hides the instance extensions that are newer than itself.
        page = (SOURCE / "docs/support.md").read_text().partition("## Device extensions")[2]
        for name in re.findall(r"^\| `(VK_\w+)`", page, re.MULTILINE) + ["FORMAT_ETC2_R8G8B8_UNORM_BLOCK"]:
            self.assertIn(name, report)


class Vkcube(ThumbnailTest):
    def test_vkcube(self) -> None:
        run = self.start(programs.vkcube("--c", 30), settings={"VITRINE_LOG": "performance"})
        self.assert_as_lavapipe_draws_it("vkcube", run.picture(0))
        self.assert_cube(run.picture())
        self.assertNotEqual(run.picture(0), run.picture())
        self.assertIn(SLOW_PATH, run.stderr)  # it takes derivatives

    def test_vkcube_with_timing_damage_and_staging(self) -> None:
        run = self.start(programs.vkcube("--c", 60, "--display_timing", "--incremental_present", "--use_staging"))
        self.assertNotIn("NOT AVAILABLE", run.stdout)
        self.assert_as_lavapipe_draws_it("vkcube", run.picture(0))
        self.assert_cube(run.picture())

    def test_vkcube_on_an_arm_board(self) -> None:
        root = programs.vkcube_root("arm64")
        job = board_job.on_vitrine(root, root / "usr/bin/vkcube", ["--wsi", "display", "--c", 90],
                                   {"VITRINE_MODE": "640x480@60"})
        seen: list[Picture | None] = []
        with Machine(BOARDS["virtio"], [job]) as machine:
            outcome = session.follow(machine, job, on_tick=lambda: seen.append(machine.screenshot()))
        self.assertIsNone(outcome.problem, "\n".join(outcome.output))
        pictures = [picture for picture in seen if picture and not picture.is_blank()]
        self.assertGreater(len(set(pictures)), 1)
        self.assert_cube(self.keep("vkcube-arm64", pictures[len(pictures) // 2]))


class Vkmark(ThumbnailTest):
    BENCHMARKS = [name for name in thumbnails.references() if name != "vkcube"]

    def test_vkmark_pictures(self) -> None:
        """Only a scene's first frame does not depend on the clock, and only FIFO is sure to show it."""
        for name in self.BENCHMARKS:
            with self.subTest(name):
                run = self.start(programs.vkmark("--present-mode", "fifo", "--benchmark", f"{name}:duration=0.05"))
                self.assert_as_lavapipe_draws_it(name, run.picture(0))

    def test_vkmark_runs_all_its_scenes_in_mailbox_mode(self) -> None:
        run = self.start(programs.vkmark("--benchmark", ":duration=0.3"), capture=False)
        self.assertEqual(len(re.findall(r"FPS: \d+", run.stdout)), len(self.BENCHMARKS), run.stdout)
        self.assertIn("vkmark Score", run.stdout)


class QtQuick(ClientTest):
    def test_qt_quick(self) -> None:
        run = self.start(programs.qt_scene(frames=20))
        picture, background = self.keep("qt-quick", run.picture()), 0x202840
        expected = {
            "rounded gradient": [(110, 21, 0xfd0002), (110, 110, 0x7f0080), (110, 198, 0x0200fd), (24, 24, background)],
            "stencil clip": [(320, 110, 0x00c060), (320, 32, 0x00c060), (398, 110, 0x00c060), (270, 60, background)],
            "opacity": [(460, 40, 0xffffff), (530, 110, 0xffc080), (600, 180, 0x905420)],
            "layer": [(60, 370, 0x8000c0), (180, 430, 0xffd000)],
            "letter H": [(34, 250, 0xffffff), (53, 263, 0xffffff), (53, 242, background), (53, 286, background)],
            "turning square": [(520, 400, 0x40c0ff)],
        }
        for part, places in expected.items():
            with self.subTest(part):
                for x, y, colour in places:
                    self.assert_colour(picture, x, y, colour)
        self.assertAlmostEqual(share(picture, lambda colour: colour[0] > 143, (20, 220, 620, 320)), 0.2, delta=0.03)
        self.assertNotEqual(run.picture(1), picture)


class DearImGui(ClientTest):
    def test_imgui_demo_takes_only_fixed_function_kernels(self) -> None:
        run = self.start(programs.ours("imgui_demo", "--frames=5"), "virtual:1280x720@60", {"VITRINE_LOG": "performance"})
        self.assertNotIn("vitrine: performance", run.stderr)
        picture = self.keep("imgui-demo", run.picture())
        self.assert_colour(picture, 600, 600, 0x738c99)

        def is_text(colour: Colour) -> bool:
            return near(colour, 0xffffff)

        self.assertGreater(share(picture, is_text, (650, 20, 1200, 700)), 0.008)
        self.assert_colour(picture, 800, 470, 0xe6b300)  # the histogram
        for hue in (0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff):
            self.assertGreater(share(picture, lambda colour: near(colour, hue, 24), (20, 40, 320, 340)), 0.0005, hue)


class ValidationLayer(ClientTest):
    def validate(self, command: Command, settings: Mapping[str, str] | None = None) -> None:
        run = self.start(command, capture=False, settings={
            "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation", "VK_LOADER_DEBUG": "layer",
            "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT", **(settings or {})})
        self.assertRegex(run.stderr, r'Insert instance layer "?VK_LAYER_KHRONOS_validation')
        self.assertNotRegex(run.stdout + run.stderr, "Validation (Error|Warning)")

    def test_the_example_is_valid(self) -> None:
        self.validate(programs.ours("triangle", 10))

    def test_the_kiosk_is_valid(self) -> None:
        self.validate(programs.ours("kiosk", "--demo", "--seconds=6"))

    def test_the_kiosk_is_valid_turned_and_asleep(self) -> None:
        self.validate(programs.ours("kiosk", "--idle=0.5", "--seconds=2"), {"VITRINE_ROTATION": "270"})
