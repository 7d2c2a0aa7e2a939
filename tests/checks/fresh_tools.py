"""Run a command with only the tools of a minimal Debian: python3 -m tests.checks.fresh_tools COMMAND...

PATH and pkg-config's search path lead to folders of links, which at first hold the files of Debian's required
packages and make. Stand-ins for apt-get and dpkg-query add a package's files when the command's set-up asks for it.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from cross import packages, shell
from cross.shell import SOURCE, run

REAL_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"
REAL_SETTINGS = {"PATH": REAL_PATH}
PROGRAM = re.compile(r"(/usr)?/s?bin/[^/]+")
PKG_CONFIG_FILE = re.compile(r"/usr/(share|lib(/[^/]+)?)/pkgconfig/[^/]+")
AS_APT_GET = "--as-apt-get"


class Database:
    """The packages that this machine really has."""

    def __init__(self) -> None:
        self.minimal = {"apt", "make"}
        self._depends: dict[str, str] = {}
        self._providers: dict[str, str] = {}
        fields = "${db:Status-Status};${Package};${Essential};${Priority};${Provides};${Pre-Depends},${Depends}\n"
        for line in run("dpkg-query", "--show", f"--showformat={fields}", env=REAL_SETTINGS).splitlines():
            status, name, essential, priority, provides, depends = line.split(";")
            if status == "installed":
                self._depends[name] = depends
                self._providers.update(dict.fromkeys(names_in(provides, ","), name))
                if essential == "yes" or priority == "required":
                    self.minimal.add(name)
        self._providers.update({name: name for name in self._depends})

    def with_dependencies(self, names: Iterable[str]) -> set[str]:
        """Of alternatives, the first that this machine has."""
        found, pending = set(), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                if name not in self._depends:
                    raise shell.Failure(f"the package {name} is not installed")
                found.add(name)
                for choices in self._depends[name].split(","):
                    pending += [self._providers[each] for each in names_in(choices, "|") if each in self._providers][:1]
        return found


def names_in(relations: str, separator: str) -> list[str]:
    return [name[0] for relation in relations.split(separator) if (name := re.search(r"[^\s:]+", relation))]


def alternatives(files: set[str]) -> dict[str, str]:
    """No package owns a name such as cc or awk; it comes with a program that it may stand for."""
    found = {}
    for link in Path("/etc/alternatives").iterdir():
        if link.is_symlink() and os.path.exists(f"/usr/bin/{link.name}"):
            record = Path("/var/lib/dpkg/alternatives", link.name)
            candidates = [os.readlink(link), *(record.read_text().split() if record.exists() else [])]
            if program := next((each for each in candidates if each in files and PROGRAM.fullmatch(each)), None):
                found[link.name] = program
    return found


def reveal(view: Path, names: Iterable[str]) -> None:
    """Link these packages' programs and pkg-config files into the view, with those of all that they depend on."""
    revealed = sorted(Database().with_dependencies(names))
    files = set(run("dpkg-query", "--listfiles", *revealed, env=REAL_SETTINGS).splitlines())
    for name, program in alternatives(files).items():
        if not os.path.lexists(link := view / "bin" / name):
            link.symlink_to(program)
    for pattern, folder in ((PROGRAM, "bin"), (PKG_CONFIG_FILE, "pkgconfig")):
        for file in filter(pattern.fullmatch, files):
            if not os.path.lexists(link := view / folder / Path(file).name):
                link.symlink_to(file)
    with (view / "installed").open("a") as installed:
        installed.writelines(f"installed {name}\n" for name in revealed)


def apt_get(view: Path, arguments: list[str]) -> None:
    """Installing reveals. What only downloads into a private folder is left to the real apt-get."""
    if any(word == "indextargets" or word.startswith("-oDir::State") for word in arguments):
        os.execv("/usr/bin/apt-get", ["apt-get", *arguments])
    if "install" in arguments:
        wanted = [word for word in arguments[arguments.index("install") + 1:] if not word.startswith("-")]
        os.environ.update(REAL_SETTINGS)
        packages.install_missing(wanted)
        reveal(view, wanted)


@contextmanager
def minimal_debian(view: Path) -> Iterator[dict[str, str]]:
    """The environment variables that confine a command to the folder `view`."""
    shutil.rmtree(view, ignore_errors=True)
    for folder in ("bin", "pkgconfig"):
        (view / folder).mkdir(parents=True)
    this_module = shlex.join([f"PYTHONPATH={SOURCE}", f"SETUP={os.environ.get('SETUP', '')}", sys.executable,
                              "-m", "tests.checks.fresh_tools"])
    for name, script in {"apt-get": f'exec env {this_module} {AS_APT_GET} {shlex.quote(str(view))} "$@"',
                         "dpkg-query": f"exec cat {shlex.quote(str(view / 'installed'))}",
                         "sudo": 'exec "$@"'}.items():
        (view / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (view / "bin" / name).chmod(0o755)
    reveal(view, Database().minimal)
    try:
        yield {"PATH": str(view / "bin"), "PKG_CONFIG_LIBDIR": str(view / "pkgconfig"), "PKG_CONFIG_PATH": "", "SETUP": ""}
    finally:
        # A build folder remembers where it found its tools, and must go on working.
        shutil.rmtree(view / "bin")
        (view / "bin").symlink_to("/usr/bin")


def main() -> int:
    match sys.argv[1:]:
        case [flag, view, *arguments] if flag == AS_APT_GET:
            apt_get(Path(view), arguments)
            return 0
        case [program, *_] if not program.startswith("-"):
            with minimal_debian(SOURCE / "build/fresh-tools") as settings:
                return subprocess.call(["/usr/bin/env", *sys.argv[1:]], env={**os.environ, **settings})
    raise shell.Failure(__doc__)


if __name__ == "__main__":
    shell.main(main)
