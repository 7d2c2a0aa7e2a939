"""The view of a minimal Debian hides what the set-up has not asked for."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from cross import packages
from cross.shell import SOURCE
from tests.checks.first_commands import copy_working_tree, try_first
from tests.checks.fresh_tools import minimal_debian


class FreshTools(unittest.TestCase):
    def setUp(self) -> None:
        packages.install("library", "tests")
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_tools_and_libraries_appear_with_their_packages(self) -> None:
        def succeeds(command: str) -> bool:
            return subprocess.run(command, shell=True, cwd=SOURCE, env={**os.environ, **settings},
                                  capture_output=True).returncode == 0

        with minimal_debian(self.work) as settings:
            self.assertTrue(succeeds("make --version && awk 1 /dev/null"))
            self.assertFalse(succeeds("command -v python3 || command -v cc"))
            self.assertTrue(succeeds("cross/bootstrap && python3 -m cross.packages library"))
            self.assertTrue(succeeds("cc --version && ld --version && pkg-config libdrm"))
            self.assertFalse(succeeds("command -v qemu-aarch64 || pkg-config cpputest"))
            self.assertTrue(succeeds("python3 -m cross.packages tests && qemu-aarch64 --version && pkg-config cpputest"))

    def test_a_cross_build_that_needs_the_emulator_fails(self) -> None:
        copy_working_tree(copy := self.work / "vitrine")
        cross_file = copy / "cross/arm64.ini"
        cross_file.write_text(cross_file.read_text().replace("skip_sanity_check = true", ""))
        done = try_first("make arm64", copy, self.work / "tools")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("No such file or directory: 'qemu-aarch64'", done.stdout)
