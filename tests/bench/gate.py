"""Fail when a scene's ARM instruction count has risen by more than 5%: python3 -m tests.bench.gate [--accept]"""
import argparse
import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from cross import build, packages, shell
from tests.bench import renderers

BASELINE = Path(__file__).with_name("instruction_counts.json")
SIZE = "800x480"
ALLOWED_RISE = 1.05


def count(tree: str, scenes: list[str]) -> dict[str, float]:
    measure = partial(renderers.vitrine(tree).instructions, size=SIZE)
    with ThreadPoolExecutor(build.jobs()) as pool:
        return {scene: round(instructions, 3) for scene, instructions in zip(scenes, pool.map(measure, scenes))}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", help="as for make bench; by default all")
    parser.add_argument("--tree", choices=renderers.EMULATORS, help="by default both")
    parser.add_argument("--accept", action="store_true", help=f"write the counts to {BASELINE.name}")
    options = parser.parse_args()
    scenes = renderers.expand(options.scenes or renderers.SETS)
    baseline = json.loads(BASELINE.read_text())
    trees = [options.tree] if options.tree else renderers.EMULATORS
    if not options.accept and (new := {scene for tree in trees for scene in scenes if scene not in baseline[tree]}):
        parser.error(f"{BASELINE.name} has no count for {', '.join(sorted(new))}; --accept adds one")
    packages.install("tests")

    risen = 0
    print(f"instructions a pixel at {SIZE}, against {BASELINE.name}")
    for tree in trees:
        counts = count(tree, scenes)
        for scene, instructions in counts.items():
            ratio = instructions / baseline[tree].get(scene, instructions)
            too_high = ratio > ALLOWED_RISE and not options.accept
            risen += too_high
            print(f"{tree:6}{scene:16}{instructions:9.3f}{ratio - 1:+8.1%}{renderers.against_plain(scene, counts)}"
                  + "  TOO HIGH" * too_high, flush=True)
        baseline[tree] |= counts
    if options.accept:
        BASELINE.write_text(json.dumps(baseline, indent=2) + "\n")
    if risen:
        print("Find the cause, or if the cost is intended, run: python3 -m tests.bench.gate --accept")
    return 1 if risen else 0


if __name__ == "__main__":
    shell.main(main)
