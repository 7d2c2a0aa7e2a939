"""What it costs to get a picture onto the display, in ARM instructions: python3 -m tests.bench.presenting"""
import argparse
from dataclasses import replace

from cross import build, debian, packages, shell
from cross.shell import SOURCE, run
from tests.bench import renderers
from tests.bench.renderers import EMULATORS, Renderer

VIDEO_PIXELS = 1280 * 720
# The legacy interface reaches none of a plane's abilities, so all the work falls to software.
SOFTWARE = {"VITRINE_KMS": "legacy"}


def display(size: str) -> dict[str, str]:
    """So fast that no frame waits long for it."""
    return {"VITRINE_DISPLAY": f"virtual:{size}@240"}


def menu(tree: str) -> None:
    vitrine = renderers.vitrine(tree)
    off_screen = vitrine.instructions("menu", "800x480")
    print(f"{tree}, instructions a pixel of menu at 800x480\n  {'off screen':40}{off_screen:7.2f}")
    for name, settings, colours in (
            ("through a swapchain", display("800x480"), "bgra"),
            ("rotated in software", {**display("480x800"), **SOFTWARE, "VITRINE_ROTATION": "90"}, "bgra"),
            ("an RGB565 swapchain", display("800x480"), "rgb565"),
            ("an RGB565 swapchain, rotated", {**display("480x800"), **SOFTWARE, "VITRINE_ROTATION": "90"}, "rgb565"),
            ("dithered to RGB565", {**display("800x480"), "VITRINE_DITHER": "on"}, "bgra")):
        cost = replace(vitrine, environment=settings).instructions("menu", "800x480", "--swapchain", "yes", "--format", colours)
        print(f"  {name:40}{cost:7.2f}{cost / off_screen:7.2f}x", flush=True)


def frame_cost(program: Renderer, *arguments: str) -> float:
    long, short = (program.draw(frames, *arguments, counted=True)["instructions"] for frames in (3, 1))
    return (long - short) / (2 * VIDEO_PIXELS)


def libyuv(tree: str) -> Renderer:
    triplet = {"arm64": "aarch64-linux-gnu", "armhf": "arm-linux-gnueabihf"}[tree]
    root = debian.private_root(f"libyuv-{tree}", tree, ["libyuv-dev"])
    program = build.folder(tree) / "tests/bench/present/with_libyuv"
    run(f"{triplet}-gcc", "-O2", "-static", "-Wl,--gc-sections", SOURCE / "tests/bench/present/with_libyuv.c",
        f"-I{root}/usr/include", root / "usr/lib" / triplet / "libyuv.a", "-o", program)
    return Renderer(tree, program)


def video(tree: str) -> None:
    target = "tests/bench/present/video_bench"
    program = build.build(tree, target, options=renderers.TREE_OPTIONS) / target
    peer = libyuv(tree)
    print(f"{tree}, instructions a pixel of a 720p NV12 frame{'libyuv':>12}")
    routes: list[tuple[str, dict[str, str], list[list[str]]]] = [
        ("onto a plane", display("1920x1080"), []),
        ("in software, 1:1", {**display("1280x720"), **SOFTWARE}, [[]]),
        ("in software, scaled to 1080p", {**display("1920x1080"), **SOFTWARE}, [["scale-first"], ["convert-first"]])]
    for name, settings, orders in routes:
        theirs = f"{min(frame_cost(peer, *order) for order in orders):9.2f}" if orders else ""
        print(f"  {name:40}{frame_cost(Renderer(tree, program, settings)):7.2f}{theirs}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tree", choices=EMULATORS, default="arm64")
    tree = parser.parse_args().tree
    packages.install("tests")
    menu(tree)
    video(tree)


if __name__ == "__main__":
    shell.main(main)
