"""The example, vitrine-info and the kiosk as their users run them, on the virtual card. $BUILD names the build tree."""
import json
import os
import re
import tempfile
from pathlib import Path

from cross.shell import SOURCE
from tests.board.capture import CardTest, near, share

BUILD = Path(os.environ.get("BUILD") or SOURCE / "build/host")
TRIANGLE = BUILD / "board/example/triangle"
INFO = BUILD / "board/info/vitrine-info"
KIOSK = BUILD / "board/kiosk/kiosk"
KIOSK_WITH_FAULTS = BUILD / "tests/board/kiosk_with_faults"

MODELS = "vc4 vc4-vendor mxsfb lcdif ipuv3 sun8i rockchip tilcdc ltdc spi simpledrm".split()
NIGHT, FOREST, WHITE, ORANGE = 0x0d2e27, 0x14463a, 0xffffff, 0xff8000


class Example(CardTest):
    def test_shows_a_shaded_triangle(self) -> None:
        run = self.run_on_card([TRIANGLE, 3])
        self.assertEqual(len(run.captures), 3)
        picture = run.picture()
        for x, y, colour in (320, 76, 0xff0000), (508, 406, 0x00ff00), (132, 406, 0x0000ff), (320, 296, 0x555555):
            self.assert_colour(picture, x, y, colour, tolerance=6)
        self.assertAlmostEqual(share(picture, lambda colour: not near(colour, 0x1a1a1a)), 0.6 * 0.7 / 2, places=2)

    def test_fails_without_a_card(self) -> None:
        run = self.run_on_card([TRIANGLE], str(BUILD / "no-such-card"), status=1, capture=False)
        self.assertIn("no-such-card", run.stderr)


class Info(CardTest):
    def test_lists_every_display(self) -> None:
        cards = "virtual:1366x768@59.94,800x480@50"
        report = json.loads(self.run_on_card([INFO, "--json"], cards).stdout)
        self.assertEqual((report["usable"], report["problems"]), (True, []))
        modes = [display["modes"][0] for display in report["displays"]]
        self.assertEqual([(mode["width"], mode["height"]) for mode in modes], [(1366, 768), (800, 480)])
        self.assertAlmostEqual(modes[0]["refreshMillihertz"], 59940, delta=2)
        for display in report["displays"]:
            self.assertEqual(len(display["planes"]), 4)
            self.assertIn("B8G8R8A8_UNORM", display["planes"][0]["formats"])
        self.assertRegex(self.run_on_card([INFO], cards).stdout, r"modes: 1366x768@59\.9")

    def test_reports_the_kernel_and_the_driver(self) -> None:
        system = json.loads(self.run_on_card([INFO, "--json"], "virtual:mxsfb").stdout)["system"]
        self.assertIn(os.uname().release, system["kernel"])
        card = system["the virtual card"]
        self.assertEqual(card["driver"], "mxsfb-drm")
        self.assertIn("layout-at-enable", card["quirks"])
        planes = [value for key, value in card.items() if key.startswith("plane")]
        self.assertEqual(["FB_ID" in plane["properties"] for plane in planes], [True, True])

    def test_says_why_there_is_no_display(self) -> None:
        missing = str(BUILD / "no-such-card")
        for name, value, cause in ("VITRINE_DISPLAY", missing, missing), ("VITRINE_MOED", '"', "VITRINE_MOED"):
            report = json.loads(self.run_on_card([INFO, "--json"], settings={name: value}, status=1, capture=False).stdout)
            self.assertFalse(report["usable"])
            self.assertIn(cause, report["problems"][0])

    def test_pattern_moves_and_is_measured(self) -> None:
        run = self.run_on_card([INFO, "--pattern", "--seconds=0.5", "--json"], "virtual:320x240@50")
        pacing = json.loads(run.stdout)["pattern"]
        self.assertLessEqual(pacing["frames"], len(run.captures))
        self.assertGreaterEqual(pacing["shortestIntervalMs"], 19.9)
        self.assertNotEqual(run.picture(1), run.picture(2))
        for x, y, colour in (10, 10, ORANGE), (319, 239, ORANGE), (60, 60, 0xffff00), (220, 60, 0xff0000):
            self.assert_colour(run.picture(), x, y, colour)

    def test_the_support_page_has_not_drifted(self) -> None:
        self.assertEqual(self.run_on_card([INFO, "--support"]).stdout, (SOURCE / "docs/support.md").read_text())


class Kiosk(CardTest):
    def test_presents_nothing_while_nothing_moves(self) -> None:
        run = self.run_on_card([KIOSK, "--seconds=0.5", "--no-overlay"], "virtual:1280x720@60")
        self.assertEqual(len(run.captures), 1)
        self.assertRegex(run.stdout, r"kiosk: 1 frames in .* 0 missed vblanks")
        picture = run.picture()
        for x, y, colour in (4, 4, NIGHT), (4, 400, FOREST), (1276, 4, WHITE), (156, 240, 0xffeab8), (4, 716, NIGHT):
            self.assert_colour(picture, x, y, colour)

    def test_a_turned_panel_and_an_overlay_give_the_same_picture(self) -> None:
        upright = self.run_on_card([KIOSK, "--seconds=0.2", "--no-overlay"], "virtual:480x640@60").picture()
        run = self.run_on_card([KIOSK, "--seconds=0.2"], settings={"VITRINE_ROTATION": "90"})
        self.assertIn("ticker on an overlay plane", run.stdout)
        # The overlay comes a frame after the page, and may go a frame before it.
        pictures = map(run.picture, range(len(run.captures)))
        self.assertTrue(any(all(abs(a - b) <= 2 for x in range(480) for y in range(640)
                                for a, b in zip(upright.pixel(x, y), turned.pixel(639 - y, x))) for turned in pictures))

    def test_runs_on_every_model(self) -> None:
        self.assertIn(", ".join(MODELS) + "\n", self.run_on_card([KIOSK], "virtual:none", status=1).stderr)
        for model in MODELS:
            with self.subTest(model):
                run = self.run_on_card([KIOSK, "--seconds=0.1"], f"virtual:{model},640x360")
                self.assertEqual(run.stderr, "")
                picture = run.picture(0)
                for x, y, colour in (2, 2, NIGHT), (2, 200, FOREST), (638, 2, WHITE):
                    self.assert_colour(picture, x, y, colour)

    def test_dims_before_it_sleeps(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for name, value in ("max_brightness", "100"), ("brightness", "80"), ("bl_power", "0"):
                Path(folder, name).write_text(value)
            run = self.run_on_card([KIOSK_WITH_FAULTS, "--idle=0.4"], settings={"STOP_AT": "power", "VITRINE_BACKLIGHT": folder})
            self.assertRegex(run.stdout, "(?s)backlight dimmed.*display off")
            self.assertEqual([int(Path(folder, name).read_text()) for name in ("brightness", "bl_power")], [80, 0])

    def test_powers_down_when_idle(self) -> None:
        lines = self.run_on_card([KIOSK_WITH_FAULTS, "--idle=0.1"], settings={"STOP_AT": "power"}).stdout.splitlines()
        self.assertIn("kiosk: display off", lines)

    def test_starts_afresh_when_the_swapchain_or_the_surface_goes(self) -> None:
        run = self.run_on_card([KIOSK_WITH_FAULTS, "--demo"], settings={"STOP_AT": "recovery"})
        self.assertEqual(re.findall(r"VK_ERROR_(\w+); starting afresh", run.stderr),
                         ["OUT_OF_DATE_KHR", "SURFACE_LOST_KHR", "DEVICE_LOST"])
        self.assert_colour(run.picture(), 4, 4, NIGHT)

    def test_refuses_bad_input(self) -> None:
        self.assertIn("unknown option '--dmeo'", self.run_on_card([KIOSK, "--dmeo"], status=2).stderr)
        self.assertIn("VITRINE_ROTATION", self.run_on_card([KIOSK], settings={"VITRINE_ROTATION": "45"}, status=1).stderr)
        self.assertIn("no display", self.run_on_card([KIOSK], str(BUILD / "no-such-card"), status=1, capture=False).stderr)
