"""The cost of a frame in other people's programs, unmodified and with their default settings."""
import os
import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from board.qemu.picture import Picture
from cross import build, packages
from cross.shell import Failure, run
from tests.bench.figures import medians, wrong_share
from tests.bench.renderers import TREE_OPTIONS
from tests.bench.toolkits.contestants import FRAMES, PICTURE, PROGRAMS, WORK, Contestant, Stage, ffmpeg

COLUMNS = ("software", "lavapipe", "vitrine")
PICTURE_FRAME = 10


def open_stage(manifest: Path | None) -> Stage:
    packages.install("library", "toolkits")
    if manifest and not manifest.is_file():
        raise Failure(f"there is no driver manifest at {manifest}")
    return Stage(manifest.resolve() if manifest else
                 build.build("host", "libvulkan_vitrine.so", options=TREE_OPTIONS) / "vitrine_icd.json")


def filled_in(words: Sequence[object], frames: int, picture: object = "") -> list[str]:
    return [str(word).replace(FRAMES, str(frames)).replace(PICTURE, str(picture)) for word in words]


def cpu_seconds(contestant: Contestant, frames: int) -> float:
    before = os.times()
    run(*filled_in(contestant.words, frames), env=contestant.environment)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def milliseconds_a_frame(contestant: Contestant) -> float:
    """Start-up cancels out between a long run and a short one."""
    few, many = contestant.frames
    return (cpu_seconds(contestant, many) - cpu_seconds(contestant, few)) * 1000 / (many - few)


def warm_up(name: str, contestant: Contestant) -> bytes | None:
    """Fills the caches of fonts and shaders, and keeps a picture where the program can save one."""
    if not contestant.picture_words:
        cpu_seconds(contestant, 1)
        return None
    saved, converted = WORK / f"saved{contestant.picture_suffix}", WORK / "converted.ppm"
    saved.unlink(missing_ok=True)
    run(*filled_in(contestant.picture_words, PICTURE_FRAME, saved), env=contestant.environment)
    ffmpeg("-i", saved, "-pix_fmt", "rgb24", converted)
    picture = Picture.read_ppm(converted)
    picture.write_png(WORK / f"{name}.png")
    return picture.rgb


def compare(names: Sequence[str], manifest: Path | None, rounds: int, alone: bool) -> None:
    columns = COLUMNS[-1:] if alone else COLUMNS
    with open_stage(manifest) as stage:
        print(f"host 1280x720, CPU milliseconds a frame; pictures are in {os.path.relpath(WORK)}")
        print(" " * 16 + "".join(f"{column:>12}" for column in columns))
        for name in names:
            contestants = {column: start() for column, start in PROGRAMS[name](stage).items() if column in columns}
            pictures = {column: warm_up(f"{name}-{column}", each) for column, each in contestants.items()}
            costs = medians(rounds, {column: partial(milliseconds_a_frame, each) for column, each in contestants.items()})
            row = f"{name:16}" + "".join(f"{costs[column]:12.2f}" if column in costs else f"{'-':>12}" for column in columns)
            for other in columns[:-1]:
                row += f"  {costs[other] / costs['vitrine']:5.2f}x {other}" if other in costs else " " * 17
            if (ours := pictures["vitrine"]) and (theirs := pictures.get("lavapipe")):
                row += f"  {wrong_share(ours, theirs, theirs):.3%} unlike lavapipe"
            print(row.rstrip(), flush=True)


def profile(name: str, manifest: Path | None, launcher: str, frames: int) -> None:
    """Run the program once on Vitrine, with its output shown."""
    with open_stage(manifest) as stage:
        contestant = PROGRAMS[name](stage)["vitrine"]()
        run(*shlex.split(launcher), *filled_in(contestant.words, frames), env=contestant.environment, show=True)
