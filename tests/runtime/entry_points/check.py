"""Fail when the unit tests leave an entry point uncalled. call_log.cpp writes the log."""
from pathlib import Path

from cross.shell import SOURCE
from tests.results import Results


def record_uncalled(log: Path, results: Results) -> None:
    exported = set((SOURCE / "tests/cross/exported_symbols.txt").read_text().split())
    uncalled = sorted(exported - set(log.read_text().split() if log.exists() else []))
    problem = f"leaves {len(uncalled)} uncalled; test the effect of {', '.join(uncalled)}" if uncalled else None
    results.record("host: every entry point is called", problem, "", 0)
