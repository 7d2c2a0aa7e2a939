"""Run the same kiosk scenes and programs on Vitrine and its peers, and compare cost and pictures: make bench ARGS='...'"""
import argparse
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from board.qemu.picture import Picture
from cross import packages, shell
from cross.shell import run
from tests.bench import renderers
from tests.bench.figures import medians, wrong_share
from tests.bench.renderers import CHOICES, EMULATORS, FLAT_SCENES, SCENES, SETS, Renderer
from tests.bench.toolkits import run as toolkits
from tests.bench.toolkits.contestants import PROGRAMS

VULKAN_PEERS = ("lavapipe", "swiftshader")


def timer(renderer: Renderer, clock: str, *arguments: object) -> Callable[[], float]:
    return lambda: renderer.draw(*arguments)[f"{clock}_ms"]


def picture(renderer: Renderer, *arguments: object) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        renderer.draw(*arguments, "--frames", 4, "--picture", path := Path(folder, "picture.ppm"))
        return Picture.read_ppm(path).rgb


def references(options: argparse.Namespace, everyone: dict[str, Renderer]) -> list[Renderer]:
    """The host's Vulkan peers judge the pictures of every architecture."""
    if options.alone or options.format == "rgb565":
        return []
    if options.tree != "host":
        renderers.vitrine("host")
        everyone = renderers.peers("host")
    return [everyone[name] for name in VULKAN_PEERS]


def compare(scenes: list[str], options: argparse.Namespace, everyone: dict[str, Renderer]) -> None:
    emulated = options.tree in EMULATORS
    size = options.size or ("1280x720" if emulated else "1920x1080")
    flags = ["--seed", options.seed, "--format", options.format, *(["--rotated", "yes"] if options.rotated else [])]
    # Under qemu-arm SwiftShader dies on an illegal instruction, and lavapipe is scalar and samples textures wrongly.
    unfit = set(VULKAN_PEERS if options.tree == "armhf" else ())
    unfit |= {"pixman"} if options.format != "bgra" or options.rotated else set()
    names = [name for name in everyone if name not in unfit]
    judges = references(options, everyone)

    print(f"{options.tree} {size}, {'instructions a pixel' if emulated else 'CPU milliseconds a frame'}")
    print(" " * 16 + "".join(f"{name:>12}" for name in names))
    ours = {}
    for scene in scenes:
        able = {name: everyone[name] for name in names if name != "pixman" or scene in FLAT_SCENES}
        arguments = [scene, "--size", size, *flags]
        if emulated:
            costs = {name: renderer.instructions(scene, size, *flags) for name, renderer in able.items()}
        else:
            costs = medians(options.rounds, {name: timer(renderer, "cpu", *arguments, "--frames", options.frames)
                                             for name, renderer in able.items()})
        ours[scene] = costs["vitrine"]
        row = f"{scene:16}" + "".join(f"{costs[name]:12.2f}" if name in costs else f"{'-':>12}" for name in names)
        if "lavapipe" in costs:
            row += f"  {min(costs[name] for name in VULKAN_PEERS) / ours[scene]:6.1f}x best Vulkan peer"
        row += f"  {costs['pixman'] / ours[scene]:5.2f}x pixman" if "pixman" in costs else (
            f"{renderers.against_plain(scene, ours):15}")
        if judges:
            row += f"  {wrong_share(*(picture(each, *arguments) for each in (everyone['vitrine'], *judges))):.3%} wrong"
        print(row.rstrip(), flush=True)


def lifetime(renderer: Renderer) -> Callable[[], float]:
    def measure() -> float:
        began = time.perf_counter()
        run(*renderer.command("menu", "--size", "320x240", "--frames", 1))
        return (time.perf_counter() - began) * 1000
    return measure


def footprint(rounds: int, everyone: dict[str, Renderer]) -> None:
    """Start-up, memory, and how the cost follows threads, pixels and primitives."""
    vitrine = everyone["vitrine"]
    for name, milliseconds in medians(5 * rounds, {name: lifetime(each) for name, each in everyone.items()}).items():
        figures = everyone[name].draw("menu", "--frames", 10)
        print(f"{name:12}start to exit {milliseconds:6.1f} ms, heap and stacks beyond its own images and buffers "
              f"{(figures['resident_kb'] - figures['own_kb']) / 1024:5.1f} MB")
    for scene in ("zoom", "mesh", "text"):
        wall = medians(rounds, {threads: timer(replace(vitrine, environment={"VITRINE_THREADS": threads}), "wall", scene)
                                for threads in ("1", "2")})
        print(f"{scene}: two threads are {wall['1'] / wall['2']:.2f} times as fast as one")
    for scene, flag, few, many in (("mesh", "--triangles", "20000", "200000"), ("mesh", "--size", "608x342", "1920x1080"),
                                   ("menu", "--size", "608x342", "1920x1080")):
        cpu = medians(rounds, {value: timer(vitrine, "cpu", scene, flag, value) for value in (few, many)})
        print(f"{scene}: {flag} {many} costs {cpu[many] / cpu[few]:.1f} times {few}")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"Scenes: {' '.join(SCENES)}. "
                                     f"Choices: {' '.join(CHOICES)}. Programs: {' '.join(PROGRAMS)}.")
    parser.add_argument("names", nargs="*", help="SCENE, SCENE+CHOICE+..., a program, or a set: scenes, choices, programs. "
                        "With none, all that the tree can run, and the host's footprint")
    parser.add_argument("--tree", choices=["host", *EMULATORS], default="host")
    parser.add_argument("--rounds", type=int, default=3, help="a time is the median of this many")
    parser.add_argument("--frames", type=int, default=20, help="of a timed scene, or of a program under --profile")
    parser.add_argument("--alone", action="store_true", help="without the peers")
    scenes = parser.add_argument_group("for scenes")
    scenes.add_argument("--size", help="WxH; 1920x1080 on the host and 1280x720 under emulation")
    scenes.add_argument("--seed", type=int, default=1)
    scenes.add_argument("--format", choices=["bgra", "srgb", "rgb565"], default="bgra", help="of the target")
    scenes.add_argument("--rotated", action="store_true", help="draw a quarter turn round, for a panel on its side")
    programs = parser.add_argument_group("for programs")
    programs.add_argument("--driver", type=Path, metavar="MANIFEST", help="another build's vitrine_icd.json")
    programs.add_argument("--profile", metavar="COMMAND", help="run once, on Vitrine, under this command, such as 'perf record'")
    return parser.parse_args()


def main() -> None:
    options = parse()
    on_host = options.tree == "host"
    names = options.names or [*SETS, *["programs"] * on_host]
    programs = [name for name in PROGRAMS if name in names or "programs" in names]
    scenes = renderers.expand(name for name in names if name not in ("programs", *PROGRAMS))
    if programs and not on_host:
        raise shell.Failure("the programs are measured on the host only")
    if scenes and (options.driver or options.profile is not None):
        raise shell.Failure(f"--driver and --profile are for the programs: {' '.join(PROGRAMS)}")

    if scenes:
        packages.install("bench")
        vitrine = renderers.vitrine(options.tree)
        everyone = {**({} if options.alone else renderers.peers(options.tree)), "vitrine": vitrine}
        compare(scenes, options, everyone)
        if on_host and not options.names:
            footprint(options.rounds, everyone)
    if options.profile is not None:
        for name in programs:
            toolkits.profile(name, options.driver, options.profile, options.frames)
    elif programs:
        toolkits.compare(programs, options.driver, options.rounds, options.alone)


if __name__ == "__main__":
    shell.main(main)
