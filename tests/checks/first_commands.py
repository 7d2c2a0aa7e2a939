"""Run each make target as a new user's first command: python3 -m tests.checks.first_commands [TARGET...]

Each gets a copy of the working tree with no build folder, and only the tools that its own set-up installs.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cross import build, shell
from cross.shell import SOURCE, Failure, run
from tests.checks.fresh_tools import minimal_debian
from tests.pictures import EXAMPLE
from tests.results import Results

# Long jobs are cut short with their own arguments. A tuned tree differs from its architecture's only in flags,
# so it is configured and not compiled.
COMMANDS = {
    "host": "make",
    "arm64": "make arm64",
    "armhf": "make armhf",
    **{tree: f"cross/bootstrap && python3 -m cross.build {tree} build.ninja"
       for tree in ("cortex-a7", "cortex-a9", "cortex-a53")},
    "run": "make run TIMEOUT=600 ARGS='--demo --seconds 1'",
    "boot": f"make boot TIMEOUT=600 BOARD=vexpress ARGS=3 APP={build.folder('armhf') / EXAMPLE}",
    "boards": "cross/bootstrap && python3 -m tests.board.qemu.run late-card",  # the same steps, with Debian 12 alone
    "clients": "make clients ARGS=vulkaninfo",
    "bench": "make bench ARGS='clear --alone --rounds 1 --size 64x64'",
    "tutorial": r"""sh -ec "$(sed -n '/^```sh$/,/^```$/{/^```/!p}' docs/tutorial.md)" && test -s build/boot/screen.png""",
    "lint": ".ci/run format layers",
    "install": "make install PREFIX=prefix",
    "dist": "make dist",
    "clean": "make clean",
    "help": "make help",
}
RUN_WHOLE_BY_CI = {"test"}  # under tests.checks.fresh_tools as well


def make_targets() -> set[str]:
    rules = run("make", "--print-data-base", "--dry-run", "help", cwd=SOURCE)
    return {name for names in re.findall(r"^\.PHONY:(.*)", rules, re.MULTILINE) for name in names.split()}


def copy_working_tree(copy: Path) -> None:
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=SOURCE).split("\0"):
        if (SOURCE / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(SOURCE / name, copy / name)
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "--message=Copy", cwd=copy)


def try_first(command: str, copy: Path, view: Path) -> "subprocess.CompletedProcess[str]":
    shutil.rmtree(copy / "build", ignore_errors=True)
    inherited = {name: value for name, value in os.environ.items()
                 if not name.endswith("DISPLAY") and not name.startswith(("MAKE", "VITRINE_"))}
    # Other options could install more. This one changes the compiler's flags, and so what ccache has.
    inherited["OPTIONS"] = "-Dwerror=true" * ("-Dwerror=true" in os.environ.get("OPTIONS", ""))
    with minimal_debian(view) as settings:
        return subprocess.run(command, shell=True, cwd=copy, env={**inherited, **settings}, text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def main() -> int:
    if untried := make_targets() - set(COMMANDS) - RUN_WHOLE_BY_CI:
        raise Failure(f"{__file__} has no command for make {', '.join(sorted(untried))}")
    targets = sys.argv[1:] or list(COMMANDS)
    if unknown := set(targets) - set(COMMANDS):
        raise Failure(f"no target is called {', '.join(sorted(unknown))}; choose from {' '.join(COMMANDS)}")
    if "boot" in targets:
        build.build("armhf", EXAMPLE)
    results = Results()
    with tempfile.TemporaryDirectory(prefix="vitrine-first-") as work:
        copy_working_tree(copy := Path(work, "vitrine"))
        for target in targets:
            began = time.monotonic()
            done = try_first(COMMANDS[target], copy, Path(work, "tools"))
            problem = f"ended with status {done.returncode}" if done.returncode else None
            results.record(f"first command: {target}", problem, done.stdout, time.monotonic() - began)
    return results.close()


if __name__ == "__main__":
    shell.main(main)
