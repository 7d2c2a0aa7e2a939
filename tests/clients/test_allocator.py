"""Vulkan Memory Allocator, from Debian 13, linked with the static library."""
import unittest

from cross import build, debian
from cross.shell import SOURCE, run


class Allocator(unittest.TestCase):
    def test_vulkan_memory_allocator_with_its_defaults(self) -> None:
        root = debian.private_root("allocator-trixie", debian.host_architecture(),
                                   ["libvulkan-memory-allocator-dev"], "trixie")
        libraries = ["tests/runtime/libfixture.a", "libvitrine.a"]
        tree = build.build("host", *libraries)
        run("g++", "-std=c++20", f"-I{SOURCE}", f"-I{root}/usr/include", SOURCE / "tests/clients/with_allocator.cpp",
            *libraries, "-pthread", "-o", "tests/clients/with_allocator", cwd=tree)
        self.assertEqual(run(tree / "tests/clients/with_allocator"), "600d\n")
