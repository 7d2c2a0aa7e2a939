"""Run clang-tidy on the host build's sources (or those named), passing over what has not changed since it was clean."""
import hashlib
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cross import build, packages, shell
from cross.shell import CACHE, SOURCE, run, say

BUILD = build.folder("host")
CLEAN = CACHE / "tidy"
# Left out, so that a file that lacks an include of its own is found.
PRECOMPILED_HEADER_FLAGS = ("-fpch-preprocess", "-include", "-include-pch")


def commands(only: list[Path]) -> list[tuple[str, list[str]]]:
    """Each of the project's own files with its compiler flags. A kernel comes once for each instruction set."""
    found = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        path = (BUILD / entry["file"]).resolve()
        ours = path.is_relative_to(SOURCE) and not path.is_relative_to(BUILD) and path.suffix != ".h"
        if ours and (not only or any(path.is_relative_to(name) for name in only)):
            words = shlex.split(entry["command"])
            flags = [word for word in words[:words.index("-MD")] if word.startswith(("-", "/")) and
                     not Path(word).is_file() and word not in PRECOMPILED_HEADER_FLAGS]
            found[path, *(flag for flag in flags if flag.startswith(("-m", "-D")))] = (entry["file"], flags)
    return list(found.values())


def check(file: str, flags: list[str], rules: str) -> str:
    """The findings, or nothing."""
    # Comments and macros stay in, since both can change the verdict.
    text = subprocess.run(["cc", "-E", "-C", "-dD", *flags, file], cwd=BUILD, capture_output=True).stdout
    mark = CLEAN / hashlib.sha256(f"{rules}{flags}".encode() + text).hexdigest()
    if text and mark.exists():
        return ""
    tidy = subprocess.run(["clang-tidy", "--quiet", file, "--", *flags, "-Wno-unknown-warning-option"],
                          cwd=BUILD, capture_output=True, text=True)
    if tidy.returncode:
        return tidy.stdout or f"{file}: {tidy.stderr}"
    mark.touch()
    return ""


def main() -> int:
    packages.install("lint")
    rules = re.sub(r"Host CPU.*", "", run("clang-tidy", "--version"))
    rules += "".join((SOURCE / name).read_text() for name in run("git", "ls-files", "*.clang-tidy", cwd=SOURCE).split())
    CLEAN.mkdir(parents=True, exist_ok=True)
    work = commands([Path(name).resolve() for name in sys.argv[1:]])
    say(f"clang-tidy: {len(work)} files")
    faulty = 0
    with ThreadPoolExecutor(build.jobs()) as pool:
        for findings in pool.map(lambda item: check(item[0], item[1], rules), work):
            print(findings, end="", flush=True)
            faulty += bool(findings)
    say(f"clang-tidy: {faulty} of {len(work)} files have findings")
    return 1 if faulty or not work else 0


if __name__ == "__main__":
    shell.main(main)
