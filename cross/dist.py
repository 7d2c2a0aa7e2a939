"""Write the source archive of the last commit to build/dist."""
import re
from pathlib import Path

from cross import packages, shell
from cross.shell import SOURCE, Failure, run, say


def version() -> str:
    found = re.search(r"\bversion: '([^']+)'", (SOURCE / "meson.build").read_text())
    if not found:
        raise Failure("meson.build states no version")
    return found[1]


def write_archive() -> Path:
    if not (SOURCE / ".git").exists():
        raise Failure("a source archive is made from a git checkout, and this is not one")
    packages.install("dist")
    if run("git", "status", "--porcelain", cwd=SOURCE):
        say("the archive holds the last commit, without your uncommitted changes")
    name = f"vitrine-{version()}"
    archive = SOURCE / "build/dist" / f"{name}.tar.gz"
    archive.parent.mkdir(parents=True, exist_ok=True)
    run("git", "archive", f"--prefix={name}/", "--output", archive, "HEAD", cwd=SOURCE)
    return archive


if __name__ == "__main__":
    shell.main(lambda: print(write_archive().relative_to(SOURCE)))
