"""Set up, configure and build one tree under build/: python3 -m cross.build TREE [TARGET...]"""
import argparse
import json
import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cross import musl, packages, shell
from cross.shell import SOURCE, run, say


@dataclass(frozen=True)
class Tree:
    architecture: str | None = None  # Debian's name; none for this machine's own
    tuning: str | None = None  # a cross file given after the architecture's
    sanitizers: str | None = None
    options: tuple[tuple[str, str], ...] = ()  # of Meson, whatever else is asked for


TREES = {
    "host": Tree(),
    "arm64": Tree("arm64"),
    "armhf": Tree("armhf"),
    "cortex-a53": Tree("arm64", "cortex-a53"),
    "cortex-a7": Tree("armhf", "cortex-a7"),
    "cortex-a9": Tree("armhf", "cortex-a9"),
    "smallest": Tree("arm64", options=(("virtual_card", "false"), ("row_shading", "false"), ("tests", "disabled"))),
    "musl": Tree(options=(("programs", "disabled"), ("loader_driver", "disabled"))),
    "asan": Tree(sanitizers="address,undefined"),
    "tsan": Tree(sanitizers="thread"),
}
CCACHE = "/usr/lib/ccache"


def folder(tree: str) -> Path:
    return SOURCE / "build" / tree


def use_ccache() -> None:
    """Meson finds ccache for native compilers only; Debian's folder of links serves cross compilers too."""
    if os.path.isdir(CCACHE) and CCACHE not in os.environ["PATH"].split(":"):
        os.environ["PATH"] = f"{CCACHE}:{os.environ['PATH']}"
    # Without these, ccache passes over every file that has a precompiled header, or hashes that header each time.
    os.environ.setdefault("CCACHE_DEPEND", "1")
    os.environ.setdefault("CCACHE_SLOPPINESS", "pch_defines,time_macros")


def machine_flags(tree: Tree) -> list[str]:
    if tree == TREES["musl"]:
        return [f"--cross-file={musl.cross_file()}"]
    if tree.sanitizers:
        return [f"--native-file={SOURCE}/cross/sanitizers.ini", f"-Db_sanitize={tree.sanitizers}"]
    return [f"--cross-file={SOURCE}/cross/{name}.ini" for name in (tree.architecture, tree.tuning) if name]


def configure(tree: str, options: Mapping[str, str] | None = None) -> Path:
    """Bring the tree to these Meson options and those in $OPTIONS, installing what it needs first."""
    wanted = dict(options or {})
    for word in shlex.split(os.environ.get("OPTIONS", "")):
        name, _, value = word.removeprefix("-D").partition("=")
        wanted[name] = value
    wanted.update(TREES[tree].options)
    architecture = TREES[tree].architecture
    groups = ["library", "programs"] + ["tests"] * (wanted.get("tests") == "enabled")
    packages.install(*groups, *([architecture] if architecture else []))
    if architecture:
        packages.sysroot(architecture)
    use_ccache()

    build = folder(tree)
    flags = [f"-D{name}={value}" for name, value in wanted.items()]
    if not (build / "build.ninja").exists():
        say(f"configuring build/{tree}")
        run("meson", "setup", build, SOURCE, *machine_flags(TREES[tree]), *flags)
        return build
    present = {option["name"]: json.dumps(option["value"]).strip('"')
               for option in json.loads((build / "meson-info/intro-buildoptions.json").read_text())}
    if any(present.get(name) != value for name, value in wanted.items()):
        run("meson", "setup", "--reconfigure", build, SOURCE, *flags)
    return build


def build(tree: str, *targets: str, options: Mapping[str, str] | None = None) -> Path:
    """Build Ninja targets; by default the library, the loader driver and the programs, without the tests."""
    path = configure(tree, options)
    say(f"building build/{tree}")
    run("ninja", "-C", path, f"-j{jobs()}", *(targets or ["product"]), show=True)
    return path


def jobs() -> int:
    return int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tree", choices=TREES)
    parser.add_argument("targets", nargs="*", help="Ninja targets")
    parser.add_argument("--install", metavar="PREFIX", help="then install under $DESTDIR/PREFIX")
    arguments = parser.parse_args()
    if arguments.install is None:
        build(arguments.tree, *arguments.targets)
        return
    # Meson would take relative paths from the build folder.
    path = build(arguments.tree, options={"prefix": os.path.abspath(os.path.expanduser(arguments.install))})
    staging = os.environ.get("DESTDIR")
    run("meson", "install", "-C", path, "--no-rebuild", show=True,
        env={"DESTDIR": os.path.abspath(os.path.expanduser(staging))} if staging else {})


if __name__ == "__main__":
    shell.main(main)
