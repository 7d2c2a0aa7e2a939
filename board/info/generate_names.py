"""Write the names of the enumerations and structure members that vitrine-info prints: generate_names.py OUTPUT VK_XML"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

# Each enumeration's prefix is left out of the names.
ENUMERATIONS = {
    "VkFormat": "VK_FORMAT_", "VkColorSpaceKHR": "VK_COLOR_SPACE_", "VkPresentModeKHR": "VK_PRESENT_MODE_",
    "VkSurfaceTransformFlagBitsKHR": "VK_SURFACE_TRANSFORM_", "VkDisplayPlaneAlphaFlagBitsKHR": "VK_DISPLAY_PLANE_ALPHA_",
}
STRUCTURES = ["Features", "Limits", "Vulkan11Features", "Vulkan12Features", "Vulkan13Features"]
# What Vitrine offers and old registries lack.
NEWER = {"VkPresentModeKHR": [(1000361000, "VK_PRESENT_MODE_FIFO_LATEST_READY_KHR")]}
EXTENSION_BASE, EXTENSION_BLOCK = 1_000_000_000, 1000


def enumerators(registry: ElementTree.Element, enumeration: str) -> Iterator[tuple[int, str]]:
    """As numbers, since the registry holds values that the headers leave out."""
    yield from NEWER.get(enumeration, [])
    found = [(enum, "") for enum in registry.iterfind(f"enums[@name='{enumeration}']/enum")]
    for parent in [*registry.iterfind("feature"), *registry.iterfind("extensions/extension")]:
        found += [(enum, parent.get("number", "")) for enum in parent.iterfind(f"require/enum[@extends='{enumeration}']")]
    for enum, extension in found:
        name, given = enum.attrib["name"], enum.attrib
        if "value" in given:
            yield int(given["value"], 0), name
        elif "bitpos" in given:
            yield 1 << int(given["bitpos"]), name
        elif "offset" in given:
            block = int(given.get("extnumber", extension)) - 1
            yield EXTENSION_BASE + block * EXTENSION_BLOCK + int(given["offset"]), name


def main() -> None:
    output, registry = Path(sys.argv[1]), ElementTree.parse(sys.argv[2]).getroot()
    lines = ['#include "board/info/names.h"', "namespace vitrine::info {"]
    for enumeration, prefix in ENUMERATIONS.items():
        names = {value: re.sub(r"(_BIT)?(_KHR|_EXT)?$", "", name.removeprefix(prefix))
                 for value, name in enumerators(registry, enumeration)}
        lines += [f"template <> const Names& namesOf<{enumeration}>() {{ static const Names names = {{",
                  *(f'{{{value}, "{name}"}},' for value, name in names.items()), "}; return names; }"]
    for structure in (f"VkPhysicalDevice{name}" for name in STRUCTURES):
        members = [member.findtext("name") for member in registry.iterfind(f"types/type[@name='{structure}']/member")]
        lines += [f"template <> Members membersOf(const {structure}& structure) {{ return {{",
                  *(f'{{"{name}", toText(structure.{name})}},' for name in members if name not in ("sType", "pNext")),
                  "}; }"]
    output.write_text("\n".join([*lines, "}\n"]))


if __name__ == "__main__":
    main()
