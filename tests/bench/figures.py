"""Turning runs and pictures into figures."""
import statistics
from collections.abc import Callable, Mapping

TOLERANCE = 3  # of 255


def medians(rounds: int, measures: Mapping[str, Callable[[], float]]) -> dict[str, float]:
    """The contestants take turns, so that a slow spell of the machine falls on all of them."""
    results = [{name: measure() for name, measure in measures.items()} for _ in range(rounds)]
    return {name: statistics.median(result[name] for result in results) for name in measures}


def wrong_share(ours: bytes, one: bytes, other: bytes) -> float:
    """The share of our colour values that lie well outside the range between two references."""
    return sum(value - TOLERANCE > a and value - TOLERANCE > b or value + TOLERANCE < a and value + TOLERANCE < b
               for value, a, b in zip(ours, one, other, strict=True)) / len(ours)
