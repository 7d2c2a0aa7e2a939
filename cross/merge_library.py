"""Merge the internal archives into one object whose only global symbols are the public ones.

merge_library.py OUTPUT ARCHIVE... -- COMPILER [FLAG...]

The archives' order is kept: of an inline function's copies the linker takes the first, which must
not be one compiled for an optional instruction set.
"""
import subprocess
import sys

PUBLIC_PREFIXES = ("vk", "vitrine_")


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def merge(output: str, archives: list[str], compiler: list[str]) -> None:
    nm, objcopy = (output_of(*compiler, f"-print-prog-name={tool}").strip() for tool in ("nm", "objcopy"))
    defined = output_of(nm, "--portability", "--extern-only", "--defined-only", *archives).splitlines()
    public = sorted({line.split()[0] for line in defined if line.startswith(PUBLIC_PREFIXES)})
    # Dropping what no public symbol reaches keeps firmware small even if it links without --gc-sections.
    roots = ["-Wl,--gc-sections", *(f"-Wl,-u,{name}" for name in public)] if public else []
    output_of(*compiler, "-r", "-nostdlib", "-o", output, *roots, "-Wl,--whole-archive", *archives,
              "-Wl,--no-whole-archive")
    # A group left in place could lose to the firmware's copy of the same template, under our local name for it.
    # GCC's "unique" symbols can be made local only after they have been made weak.
    output_of(objcopy, "--remove-section=.group", "--wildcard", "--weaken-symbol=_Z*", output)
    output_of(objcopy, "--wildcard", *(f"--keep-global-symbol={prefix}*" for prefix in PUBLIC_PREFIXES), output)


if __name__ == "__main__":
    divider = sys.argv.index("--")
    try:
        merge(sys.argv[1], sys.argv[2:divider], sys.argv[divider + 1:])
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} ended with status {error.returncode}")
