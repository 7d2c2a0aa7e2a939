"""Draw the same kiosk scenes with Vitrine and its peers, and compare cost and pictures: make bench ARGS='...'"""
import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cross import packages, shell
from cross.shell import run
from tests.bench import renderers
from tests.bench.renderers import EMULATORS, FLAT_SCENES, SCENES, Renderer

VULKAN_PEERS = ("lavapipe", "swiftshader")


def medians(rounds: int, measures: dict[str, Callable[[], float]]) -> dict[str, float]:
    """The contestants take turns, so that a slow spell of the machine falls on all of them."""
    results = [{name: measure() for name, measure in measures.items()} for _ in range(rounds)]
    return {name: statistics.median(result[name] for result in results) for name in measures}


def timer(renderer: Renderer, clock: str, *arguments: object) -> Callable[[], float]:
    return lambda: renderer.draw(*arguments)[f"{clock}_ms"]


def wrong_share(reference: Renderer, renderer: Renderer, *arguments: object) -> float:
    """The share of colour values that are more than 3/255 from the reference's."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "expected.ppm"), Path(folder, "actual.ppm")]
        for each, path in zip((reference, renderer), paths):
            each.draw(*arguments, "--frames", 1, "--picture", path)
        expected, actual = (path.read_bytes() for path in paths)
    return sum(abs(a - b) > 3 for a, b in zip(expected, actual, strict=True)) / len(expected)


def compare(options: argparse.Namespace, everyone: dict[str, Renderer]) -> None:
    emulated = options.tree in EMULATORS
    size = options.size or ("1280x720" if emulated else "1920x1080")
    flags = ["--seed", options.seed, "--format", options.format, *(["--rotated", "yes"] if options.rotated else [])]
    # Under qemu-arm SwiftShader dies on an illegal instruction, and lavapipe is scalar and samples textures wrongly.
    unfit = set(VULKAN_PEERS if options.tree == "armhf" else ())
    unfit |= {"pixman"} if options.format != "bgra" or options.rotated else set()
    names = [name for name in everyone if name not in unfit]
    reference = everyone.get("lavapipe") if options.format != "rgb565" and not options.rotated else None
    if reference and options.tree == "armhf":
        renderers.vitrine("host")
        reference = renderers.peers("host")["lavapipe"]

    print(f"{options.tree} {size}, {'instructions a pixel' if emulated else 'CPU milliseconds a frame'}")
    print(" " * 8 + "".join(f"{name:>12}" for name in names))
    for scene in options.scenes or SCENES:
        able = {name: everyone[name] for name in names if name != "pixman" or scene in FLAT_SCENES}
        arguments = [scene, "--size", size, *flags]
        if emulated:
            costs = {name: renderer.instructions(scene, size, *flags) for name, renderer in able.items()}
        else:
            costs = medians(options.rounds, {name: timer(renderer, "cpu", *arguments, "--frames", 20)
                                             for name, renderer in able.items()})
        row = f"{scene:8}" + "".join(f"{costs[name]:12.2f}" if name in costs else f"{'-':>12}" for name in names)
        if "lavapipe" in costs:
            row += f"  {min(costs[name] for name in VULKAN_PEERS) / costs['vitrine']:6.1f}x best Vulkan peer"
        row += f"  {costs['pixman'] / costs['vitrine']:5.2f}x pixman" if "pixman" in costs else " " * 15
        if reference:
            row += f"  {wrong_share(reference, everyone['vitrine'], *arguments):.3%} wrong"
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
    for scene in ("zoom", "mesh"):
        wall = medians(rounds, {threads: timer(replace(vitrine, environment={"VITRINE_THREADS": threads}), "wall", scene)
                                for threads in ("1", "2")})
        print(f"{scene}: two threads are {wall['1'] / wall['2']:.2f} times as fast as one")
    for scene, flag, few, many in (("mesh", "--triangles", "20000", "200000"), ("mesh", "--size", "608x342", "1920x1080"),
                                   ("menu", "--size", "608x342", "1920x1080")):
        cpu = medians(rounds, {value: timer(vitrine, "cpu", scene, flag, value) for value in (few, many)})
        print(f"{scene}: {flag} {many} costs {cpu[many] / cpu[few]:.1f} times {few}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", help=f"{' '.join(SCENES)}; with none, all and the host's footprint")
    parser.add_argument("--tree", choices=["host", *EMULATORS], default="host")
    parser.add_argument("--size", help="WxH; 1920x1080 on the host and 1280x720 under emulation")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--format", choices=["bgra", "srgb", "rgb565"], default="bgra", help="of the target")
    parser.add_argument("--rotated", action="store_true", help="draw a quarter turn round, for a panel on its side")
    parser.add_argument("--rounds", type=int, default=3, help="a time is the median of this many")
    parser.add_argument("--alone", action="store_true", help="without the peers")
    options = parser.parse_args()
    if unknown := set(options.scenes) - set(SCENES):
        parser.error(f"no scene is called {', '.join(sorted(unknown))}; choose from {' '.join(SCENES)}")

    packages.install("bench")
    vitrine = renderers.vitrine(options.tree)
    everyone = {**({} if options.alone else renderers.peers(options.tree)), "vitrine": vitrine}
    compare(options, everyone)
    if options.tree == "host" and not options.scenes:
        footprint(options.rounds, everyone)


if __name__ == "__main__":
    shell.main(main)
