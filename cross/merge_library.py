"""Merge the internal archives into one object whose only global symbols are the public ones.

merge_library.py OUTPUT ARCHIVE... -- COMPILER [FLAG...]

The archives' order is kept: of an inline function's copies the linker takes the first, which must
not be one compiled for an optional instruction set.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

VULKAN_PREFIX, OWN_PREFIX = "vk", "vitrine_"


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Tools:
    """The binary utilities that belong to a compiler."""

    def __init__(self, compiler: list[str]) -> None:
        self._compiler = compiler
        self._nm, self._objcopy = (output_of(*compiler, f"-print-prog-name={tool}").strip() for tool in ("nm", "objcopy"))

    def global_symbols(self, *files: str) -> dict[str, str]:
        """Each with the letter that nm gives its kind."""
        lines = output_of(self._nm, "--portability", "--extern-only", "--defined-only", *files).splitlines()
        return {words[0]: words[1] for line in lines if not line.endswith(":") and len(words := line.split()) > 1}

    def link(self, output: str, *arguments: str) -> None:
        output_of(*self._compiler, "-fno-lto", "-r", "-nostdlib", "-o", output, *arguments)

    def edit(self, file: str, *options: str) -> None:
        output_of(self._objcopy, *options, file)


def merge(output: str, archives: list[str], tools: Tools, scratch: str) -> None:
    public = sorted(name for name in tools.global_symbols(*archives) if name.startswith((VULKAN_PREFIX, OWN_PREFIX)))
    # Dropping what no public symbol reaches keeps firmware small even if it links without --gc-sections.
    tools.link(scratch, "-Wl,--gc-sections", *(f"-Wl,-u,{name}" for name in public),
               "-Wl,--whole-archive", *archives, "-Wl,--no-whole-archive")

    # A group left in place could lose to the firmware's copy of the same template, under our local name for it.
    # GCC's "unique" symbols can be made local only after they have been made weak.
    unique = [name for name, kind in tools.global_symbols(scratch).items() if kind == "u"]
    tools.edit(scratch, "--remove-section=.group", *(f"--weaken-symbol={name}" for name in unique))

    # volk and its like define a variable under each command's name. So those names are weak aliases, which give way,
    # and the library calls its commands by local names.
    local_names = {name: f"{name}.local" for name in public if name.startswith(VULKAN_PREFIX)}
    tools.edit(scratch, *(f"--redefine-sym={name}={local}" for name, local in local_names.items()))
    tools.link(output, scratch, *(f"-Wl,--defsym={name}={local}" for name, local in local_names.items()))
    tools.edit(output, *(f"--keep-global-symbol={name}" for name in public))
    tools.edit(output, *(f"--weaken-symbol={name}" for name in local_names))


def main() -> None:
    divider = sys.argv.index("--")
    try:
        with tempfile.TemporaryDirectory() as folder:
            merge(sys.argv[1], sys.argv[2:divider], Tools(sys.argv[divider + 1:]), str(Path(folder, "merged.o")))
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} ended with status {error.returncode}")


if __name__ == "__main__":
    main()
