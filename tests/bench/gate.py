"""Fail when a scene's ARM instruction count has risen by more than 5%: python3 -m tests.bench.gate [--accept]"""
import argparse
import json
from pathlib import Path

from cross import packages, shell
from tests.bench import renderers

BASELINE = Path(__file__).with_name("instruction_counts.json")
SIZE = "800x480"
ALLOWED_RISE = 1.05


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accept", action="store_true", help=f"write the counts to {BASELINE.name}")
    accept = parser.parse_args().accept
    packages.install("tests")

    counts = {}
    for tree in renderers.EMULATORS:
        vitrine = renderers.vitrine(tree)
        counts[tree] = {scene: round(vitrine.instructions(scene, SIZE), 3) for scene in renderers.SCENES}
    if accept:
        BASELINE.write_text(json.dumps(counts, indent=2) + "\n")

    baseline = json.loads(BASELINE.read_text())
    risen = 0
    print(f"instructions a pixel at {SIZE}, against {BASELINE.name}")
    for tree, scenes in counts.items():
        for scene, count in scenes.items():
            ratio = count / baseline[tree][scene]
            risen += ratio > ALLOWED_RISE
            print(f"{tree:6}{scene:8}{count:8.3f}{ratio - 1:+8.1%}{'  TOO HIGH' if ratio > ALLOWED_RISE else ''}")
    if risen:
        print("Find the cause, or if the cost is intended, run: python3 -m tests.bench.gate --accept")
    return 1 if risen else 0


if __name__ == "__main__":
    shell.main(main)
