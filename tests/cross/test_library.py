"""What libvitrine.a brings into a firmware: its names, its needs and its size."""
import re
import tempfile
import unittest
from pathlib import Path

from cross import build
from cross.shell import Failure, run
from tests.pictures import EXAMPLE, present_on_board, shows_triangle

SIZE_BUDGET = 1_000_000
SMALLEST_BUDGET = 600_000
TOOL_PREFIX = {"host": "", "arm64": "aarch64-linux-gnu-", "armhf": "arm-linux-gnueabihf-"}
EXPORTED = set((Path(__file__).parent / "exported_symbols.txt").read_text().split())


def library(tree: str) -> Path:
    return build.folder(tree) / "libvitrine.a"


def symbols(tree: str, file: Path, *which: str) -> set[str]:
    return set(run(f"{TOOL_PREFIX[tree]}nm", "--just-symbols", *which, file).split())


def size_of(program: Path) -> int:
    """Code and data."""
    text, data = run("aarch64-linux-gnu-size", program).splitlines()[1].split()[:2]
    return int(text) + int(data)


def static_program_size(*link: object) -> int:
    """Of a static arm64 program that does nothing."""
    with tempfile.TemporaryDirectory() as work:
        source, program = Path(work, "main.c"), Path(work, "main")
        source.write_text("int main(void) { return 0; }\n")
        run("aarch64-linux-gnu-gcc", "-O2", "-s", "-static", "-Wl,--gc-sections", source, *link, "-o", program)
        return size_of(program)


class Library(unittest.TestCase):
    maxDiff = None

    def test_exports_the_listed_names_and_no_other(self) -> None:
        self.assertEqual([name for name in EXPORTED if not name.startswith(("vk", "vitrine_"))], [])
        for tree in TOOL_PREFIX:
            self.assertEqual(symbols(tree, library(tree), "--extern-only", "--defined-only"), EXPORTED, tree)

    def test_loader_driver_exports_only_the_loaders_entry_points(self) -> None:
        driver = build.folder("host") / "libvulkan_vitrine.so"
        self.assertEqual(symbols("host", driver, "--dynamic", "--defined-only"),
                         {name for name in EXPORTED if name.startswith("vk_icd")})

    def test_needs_nothing_of_the_cpp_runtime(self) -> None:
        for tree in TOOL_PREFIX:
            needs = symbols(tree, library(tree), "--undefined-only")
            self.assertIn("pthread_create", needs)
            self.assertEqual([name for name in needs if name.startswith(("_Z", "__cxa", "__gxx"))], [], tree)

    def test_has_no_static_constructor_or_executable_stack(self) -> None:
        for tree, prefix in TOOL_PREFIX.items():
            sections = run(f"{prefix}readelf", "--wide", "--sections", library(tree))
            self.assertEqual(re.findall(r"\.(?:init_array|fini_array|ctors)\S*", sections), [], tree)
            self.assertRegex(sections, r"\.note\.GNU-stack +PROGBITS[ 0-9a-f]+\n", tree)

    def test_fits_its_size_budget(self) -> None:
        """With every entry point used, and counting what it draws in from the C library."""
        everything = [f"-Wl,-u,{name}" for name in EXPORTED]
        added = static_program_size(*everything, library("arm64"), "-pthread", "-lm") - static_program_size()
        print(f"libvitrine.a adds {added} bytes to a static arm64 program; the budget is {SIZE_BUDGET}")
        self.assertLessEqual(added, SIZE_BUDGET)

    def test_smallest_build_fits_its_budget_and_draws(self) -> None:
        example = build.build("smallest", EXAMPLE) / EXAMPLE
        usual, smallest = (size_of(each) - static_program_size() for each in (build.folder("arm64") / EXAMPLE, example))
        print(f"the arm64 example gains {usual} bytes, and {smallest} at the least; the budget is {SMALLEST_BUDGET}")
        self.assertLessEqual(smallest, SMALLEST_BUDGET)
        self.assertTrue(shows_triangle(present_on_board(example, "virtio")))
        with self.assertRaisesRegex(Failure, "-Dvirtual_card=true"):
            run("qemu-aarch64", example, env={"VITRINE_DISPLAY": "virtual"})
