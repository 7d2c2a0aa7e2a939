"""Debian packages of any architecture and suite, unpacked privately: no root, and no change to the host."""
import os
import platform
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from cross.shell import Failure, cached, run, say

RELEASE = "bookworm"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def sources(suite: str, kind: str = "deb") -> str:
    """An apt source list for the suite, on the mirrors that the host uses."""
    listing = run("apt-get", "indextargets", "--no-release-info", "--format", "$(RELEASE) $(REPO_URI)")
    mirrors = {words[0]: words[1] for words in map(str.split, listing.splitlines()) if len(words) == 2}
    host = platform.freedesktop_os_release().get("VERSION_CODENAME", RELEASE)
    main = mirrors.get(host) or mirrors.get("oldstable") or mirrors.get("stable")
    if not main or not os.path.exists(KEYRING):
        raise Failure("this step takes packages from Debian, but apt has no Debian source; use Debian 12")
    suites = {suite: main}
    if suite == RELEASE and f"{host}-security" in mirrors:
        suites[f"{suite}-security"] = mirrors[f"{host}-security"]
    return "".join(f"{kind} [signed-by={KEYRING}] {mirror} {name} main\n" for name, mirror in suites.items())


class Archive:
    """A private apt state for one architecture and suite."""

    def __init__(self, state: Path, architecture: str, suite: str, kind: str) -> None:
        self._downloads = state / "archives"
        for folder in ("lists/partial", "archives/partial", "empty"):
            (state / folder).mkdir(parents=True)
        (state / "status").touch()
        (state / "sources.list").write_text(sources(suite, kind))
        self._options = [f"-o{name}={value}" for name, value in {
            "APT::Architecture": architecture, "APT::Architectures": architecture,
            "Acquire::Languages": "none", "Acquire::Retries": 3,
            "Dir::Cache": state, "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::State::lists": state / "lists", "Dir::State::status": state / "status",
            "Dir::Etc::SourceList": state / "sources.list", "Dir::Etc::SourceParts": state / "empty"}.items()]
        run("apt-get", *self._options, "update", "--error-on=any")

    def dependencies(self, package: str, pattern: str) -> list[str]:
        """The package's direct dependencies whose names match."""
        record = run("apt-cache", *self._options, "show", "--no-all-versions", package)
        depends = re.search(r"^Depends: (.*)", record, re.MULTILINE)
        names = re.findall(r"(?:^|, )([^ ,]+)", depends[1] if depends else "")
        return [name for name in names if re.fullmatch(pattern, name)]

    def dependency(self, package: str, pattern: str) -> str:
        if not (names := self.dependencies(package, pattern)):
            raise Failure(f"Debian's {package} depends on nothing like {pattern}")
        return names[0]

    def unpack(self, packages: Sequence[str], root: Path, with_dependencies: bool = False) -> None:
        if with_dependencies:
            run("apt-get", *self._options, "install", "-y", "--download-only", "--no-install-recommends", *packages)
        else:
            run("apt-get", *self._options, "download", *packages, cwd=self._downloads)
        for package in self._downloads.glob("*.deb"):
            run("dpkg", "-x", package, root)
            package.unlink()
        for link in root.rglob("*"):
            if link.is_symlink() and (target := os.readlink(link)).startswith("/"):
                link.unlink()
                link.symlink_to(os.path.relpath(f"{root}{target}", link.parent))

    def unpack_source(self, package: str, folder: Path) -> None:
        """Its upstream source, from an archive of the kind deb-src."""
        run("apt-get", *self._options, "source", "--download-only", package, cwd=self._downloads)
        tarball = next(path for path in self._downloads.glob(f"{package}_*.orig.tar.*") if path.suffix != ".asc")
        folder.mkdir(parents=True)
        run("tar", "-xf", tarball, "-C", folder, "--strip-components=1")


@contextmanager
def archive(architecture: str, suite: str = RELEASE, kind: str = "deb") -> Iterator[Archive]:
    """The lists are fetched anew each time, since old ones name files that have left the mirror."""
    with tempfile.TemporaryDirectory(prefix="vitrine-apt-") as state:
        yield Archive(Path(state), architecture, suite, kind)


def private_root(name: str, architecture: str, packages: Sequence[str], suite: str = RELEASE,
                 with_dependencies: bool = False) -> Path:
    """The cache folder `name`, holding these packages' files."""
    def fill(root: Path) -> None:
        say(f"unpacking Debian {suite}'s {architecture} {', '.join(packages)} into {root}")
        with archive(architecture, suite) as debian:
            debian.unpack(packages, root, with_dependencies)

    return cached(name, f"{architecture} {suite} {with_dependencies} {sorted(packages)}", fill)


def libraries(root: Path) -> Path:
    return next(root.glob("usr/lib/*-linux-gnu*"))


def own_linker(root: Path, *first: Path) -> list[object]:
    """A newer suite's programs need its C library, so they start through its dynamic linker."""
    folders = [*first, *root.glob("lib/*-linux-gnu*"), libraries(root),
               *(libraries(root) / name for name in ("pulseaudio", "blas", "lapack", "libproxy"))]
    linker = next(path for folder in folders for path in folder.glob("ld-linux*"))
    return [linker, "--library-path", ":".join(map(str, folders))]
