"""The set-up as a user who is not root meets it. Scripts that only note their arguments stand in for Debian's tools."""
import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from cross import packages
from cross.shell import Failure

WANTED = sorted(packages.GROUPS["library"].split())


class Setup(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(mock.patch.dict(os.environ, PATH=str(self.folder), SETUP=""))
        self.enterContext(mock.patch("os.geteuid", return_value=1000))
        self.log = self.folder / "log"
        self.log.touch()
        self.add_tool("apt-get")

    def add_tool(self, name: str, script: str = "") -> None:
        (self.folder / name).write_text("#!/bin/sh\n" + (script or f'echo "{name} $*" >> {self.log}'))
        (self.folder / name).chmod(0o755)

    def pretend_installed(self, names: list[str]) -> None:
        self.add_tool("dpkg-query", f"printf 'installed %s\\n' {' '.join(names)}")

    def test_sudo_installs_only_what_is_missing(self) -> None:
        self.pretend_installed(WANTED[1:])
        self.add_tool("sudo")
        packages.install("library")
        update, install = self.log.read_text().splitlines()
        self.assertRegex(update, "^sudo .*apt-get .*update$")
        self.assertRegex(install, "^sudo .*apt-get .*install ")
        self.assertEqual([word for word in install.split() if word in WANTED], WANTED[:1])

    def test_a_complete_machine_needs_no_sudo(self) -> None:
        self.pretend_installed(WANTED)
        self.add_tool("sudo")
        packages.install("library")
        self.assertEqual(self.log.read_text(), "")

    def test_without_sudo_it_names_the_command_for_root(self) -> None:
        self.pretend_installed(WANTED[1:])
        with self.assertRaises(Failure) as refusal:
            packages.install("library")
        self.assertIn(f"as root, run: apt-get install {WANTED[0]}", str(refusal.exception))
