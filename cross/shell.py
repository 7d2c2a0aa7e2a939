"""Running commands, telling the user, and the cache folder that all checkouts share."""
import fcntl
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NoReturn

SOURCE = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "vitrine"


class Failure(Exception):
    """Something went wrong that the message explains to the user."""


def say(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


def run(*command: object, cwd: Path | None = None, env: Mapping[str, str] | None = None, show: bool = False) -> str:
    """Return the command's standard output, or with `show` let it through. `env` adds to the environment."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, cwd=cwd, env={**os.environ, **(env or {})}, capture_output=not show,
                              text=True, errors="replace")
    except FileNotFoundError:
        raise Failure(f"{words[0]} is not installed") from None
    if done.returncode:
        output = "" if show else f":\n{done.stdout[-4000:]}{done.stderr[-4000:]}"
        raise Failure(f"`{shlex.join(words)}` ended with status {done.returncode}{output}")
    return done.stdout or ""


def cached(name: str, recipe: str, fill: Callable[[Path], None]) -> Path:
    """The cache folder `name`, filled once however many processes ask, and again when `recipe` changes."""
    folder = CACHE / name
    stamp = folder / ".recipe"
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not stamp.exists() or stamp.read_text() != recipe:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            fill(folder)
            stamp.write_text(recipe)
    return folder


def main(function: Callable[[], int | None]) -> NoReturn:
    """Run a command-line program, ending a Failure with its message instead of a traceback."""
    try:
        sys.exit(function())
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
