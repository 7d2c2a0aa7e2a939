"""The layer check, on made-up files and a made-up order of rooms."""
import unittest
from unittest import mock

from tests.checks import layers

ROOMS = {"raster/": ["base/", "image/", "shader/", "shader/back/", "renderer", ""], "kms/": ["base/"]}


class Layers(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(mock.patch.object(layers, "ROOMS", ROOMS))

    def breaches(self, path: str, *headers: str) -> list[str]:
        return list(layers.breaches(path, "".join(f'#include "{header}"\n' for header in headers)))

    def test_a_room_includes_itself_and_those_before_it(self) -> None:
        self.assertEqual(self.breaches("raster/shader/a.cpp", "raster/shader/a.h", "raster/base/b.h", "vector"), [])
        self.assertEqual(self.breaches("raster/loose.cpp", "raster/renderer.h", "raster/shader/back/b.h"), [])

    def test_a_later_room_is_refused_with_its_line(self) -> None:
        self.assertEqual(self.breaches("raster/base/a.h", "raster/base/b.h", "raster/image/c.h"),
                         ["raster/base/a.h:2: raster/base/ may not include raster/image/c.h, whose room comes after it"])
        self.assertEqual(len(self.breaches("raster/renderer.cpp", "raster/loose.h")), 1)

    def test_a_subfolder_is_part_of_its_room_unless_it_has_a_row(self) -> None:
        self.assertEqual(self.breaches("raster/shader/a.h", "raster/shader/front/b.h"), [])
        self.assertEqual(len(self.breaches("raster/shader/a.h", "raster/shader/back/b.h")), 1)
        self.assertEqual(len(self.breaches("raster/image/etc/a.h", "raster/shader/b.h")), 1)

    def test_a_file_in_no_room_is_refused(self) -> None:
        self.assertEqual(self.breaches("kms/new/a.h"), ["kms/new/a.h: it is in none of the rooms that tests/checks/layers.py lists"])

    def test_top_folders_keep_their_directions(self) -> None:
        self.assertEqual(self.breaches("runtime/a.cpp", "kms/card.h", "raster/renderer.h"), [])
        for path, header in (("kms/base/a.h", "raster/base/b.h"), ("raster/base/a.h", "runtime/b.h"),
                             ("board/kiosk/a.h", "kms/card.h"), ("kms/base/a.h", "vulkan/vulkan.h"),
                             ("runtime/a.h", "xf86drm.h"), ("raster/base/a.h", "../image/b.h")):
            self.assertEqual(len(self.breaches(path, header)), 1, f"{path} includes {header}")

    def test_the_rasterizer_takes_no_vulkan_handle(self) -> None:
        text = "VkFormat format;  // of a VkImage\nVkImage image;\n"
        self.assertEqual(list(layers.breaches("raster/base/a.h", text)),
                         ["raster/base/a.h:2: raster/ may use Vulkan's enums, but not the handle VkImage"])
