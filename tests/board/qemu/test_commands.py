"""`make boot` and `make run` as a user meets them, with programs that behave and programs that do not."""
import os
import subprocess
import unittest

from board.qemu import session
from board.qemu.boards import BOARDS
from board.qemu.initramfs import Job
from board.qemu.machine import Machine
from cross import build
from cross.shell import SOURCE
from tests.board.capture import read_capture
from tests.pictures import EXAMPLE, shows_triangle

PROBE = "tests/board/qemu/harness_probe"
ARM64 = build.folder("arm64")


def make(*words: str) -> tuple[int, str]:
    headless = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    done = subprocess.run(["make", "TIMEOUT=600", *words], cwd=SOURCE, env=headless, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


class Commands(unittest.TestCase):
    def test_run_shows_the_kiosk(self) -> None:
        status, output = make("run")
        self.assertEqual(status, 0, output)
        self.assertRegex(output, r"frames/s while moving, \d+ missed vblanks")
        picture = read_capture(SOURCE / "build/run/screen.png")
        self.assertEqual((picture.width, picture.height), (1280, 720))
        self.assertGreater(len({picture.pixel(x, y) for x in range(0, 1280, 8) for y in range(0, 720, 8)}), 100)

    def test_run_makes_a_program_process_1_with_its_settings(self) -> None:
        status, output = make("run", "BOARD=bochs", f"APP={ARM64 / PROBE}", "ARGS=fail 'two words'",
                              "VITRINE_MODE=1280x720@59.94")
        self.assertNotEqual(status, 0)
        self.assertIn("process 1, mode 1280x720@59.94\n[fail]\n[two words]\n", output)
        self.assertIn("exited with status 3", output)

    def test_boot_saves_a_screenshot_even_where_qemu_has_none(self) -> None:
        status, output = make("boot", "BOARD=vkms", f"APP={ARM64 / EXAMPLE}", "ARGS=180")
        self.assertEqual(status, 0, output)
        self.assertTrue(shows_triangle(read_capture(SOURCE / "build/boot/screen.png")))

    def test_boot_refuses_what_cannot_run(self) -> None:
        for words, complaint in ((list[str](), "name the program"), (["APP=nowhere"], "no program at nowhere"),
                                 (["APP=Makefile"], "not an executable"),
                                 ([f"APP={build.folder('armhf') / PROBE}"], "built for armhf"),
                                 ([f"APP={ARM64 / PROBE}_dynamic"], "link it with -static"),
                                 ([f"APP={ARM64 / PROBE}", "ARGS=it's"], "cannot split"),
                                 (["BOARD=pi"], "'virtio', 'bochs', 'vkms', 'vexpress'")):
            status, output = make("boot", *words)
            self.assertNotEqual(status, 0)
            self.assertIn(complaint, output)

    def test_one_boot_tells_success_failure_crash_and_hang_apart(self) -> None:
        jobs = [Job(ARM64 / PROBE, [action]) for action in ("fail", "crash", "pass")]
        jobs.append(Job(ARM64 / PROBE, ["hang"], timeout=1))
        with Machine(BOARDS["virtio"], jobs) as machine:
            problems = [session.follow(machine, job).problem for job in jobs]
        self.assertEqual(problems, ["exited with status 3", "was killed by signal 6 (Aborted)", None,
                                    "hung: it was still running after 1 s"])
