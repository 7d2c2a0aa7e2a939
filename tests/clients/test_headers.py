"""Our declarations of the newer extensions against Khronos's own, from Debian sid: every size, offset and value."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from cross import debian, shell

HEADER = shell.SOURCE / "runtime/include/vitrine/vulkan_extensions.h"
COMPILER = ["g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-Wno-missing-field-initializers"]


def facts(header: str) -> list[str]:
    """Expressions for all that the header declares. Types are compared by their mangled names."""
    names = re.findall(r"^#define (VK_\w+)", header, re.MULTILINE) + re.findall(r"^ +(VK_\w+) =", header, re.MULTILINE)
    # The revision of an extension may rise after ours was written.
    expressions = [name for name in names if not name.endswith("_SPEC_VERSION")]
    expressions += [f"sizeof({name})" for name in re.findall(r"^typedef Vk\w+ (Vk\w+);", header, re.MULTILINE)]
    for name, body in re.findall(r"^typedef struct (\w+) \{(.*?)\}", header, re.MULTILINE | re.DOTALL):
        expressions += [f"sizeof({name})", f"alignof({name})"]
        for member in re.findall(r"(\w+);", body):
            expressions += [f"offsetof({name}, {member})", f"typeid(decltype({name}::{member})).name()"]
    for command in re.findall(r"VKAPI_CALL\s+(\w+)", header):
        expressions += [f"typeid(PFN_{command}).name()", f"typeid({command}).name()"]
    return expressions


def evaluate(expressions: list[str], *flags: str) -> list[str]:
    lines = "".join(f'std::cout << "{expression} = " << ({expression}) << "\\n";\n' for expression in expressions)
    source = f'#include "{HEADER}"\n#include <cstddef>\n#include <iostream>\nint main() {{\n{lines}}}\n'
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "facts")
        subprocess.run([*COMPILER, *flags, "-x", "c++", "-", "-o", program], input=source, text=True, check=True)
        output = subprocess.run([program], capture_output=True, text=True, check=True).stdout
    return without_vendors(output).splitlines()


def without_vendors(mangled: str) -> str:
    """A promoted type has the older name's identity in old headers, and the newer one's in new headers."""
    plain = ""
    while length := re.search(r"\d+(?=Vk)", mangled):
        end = length.end() + int(length[0])
        plain += mangled[:length.start()] + re.sub("(EXT|KHR)$", "", mangled[length.end():end])
        mangled = mangled[end:]
    return plain + mangled


class Headers(unittest.TestCase):
    def setUp(self) -> None:
        self.newest = f"-I{debian.private_root('headers-sid', 'amd64', ['libvulkan-dev'], 'sid') / 'usr/include'}"

    def test_our_declarations_are_those_of_khronos(self) -> None:
        expressions = facts(HEADER.read_text())
        self.assertGreater(len(expressions), 300)
        (version,) = evaluate(["VK_HEADER_VERSION"], self.newest)
        self.assertGreaterEqual(int(version.split()[-1]), 335)
        self.assertEqual(evaluate(expressions, self.newest), evaluate(expressions))

    def test_the_tables_and_the_sources_that_use_them_compile_with_the_newest_headers(self) -> None:
        registry = Path(self.newest.removeprefix("-I")).parent / "share/vulkan/registry/vk.xml"
        sources = sorted((shell.SOURCE / "runtime").rglob("*.cpp"))
        declared = re.compile("|".join(re.findall(r"^#define (VK_\w+)", HEADER.read_text(), re.MULTILINE)))
        users = [source for source in sources if declared.search(source.read_text())]
        self.assertGreater(len(users), 5)
        with tempfile.TemporaryDirectory() as folder:
            tables = Path(folder, "tables.cpp")
            subprocess.run([sys.executable, "-m", "runtime.api.generate_tables", tables, registry], check=True,
                           cwd=shell.SOURCE)
            drm = shell.run("pkg-config", "--cflags", "libdrm").split()
            subprocess.run([*COMPILER, "-fsyntax-only", self.newest, f"-I{shell.SOURCE}", *drm, tables, *users],
                           check=True)
