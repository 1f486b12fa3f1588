"""Timing two things against each other in one run."""

from __future__ import annotations

import gc
import platform
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

MISSED = "**missed**"
misses: list[str] = []
"""The first cell of each printed row that missed its target."""


def median_time(calls: Iterable[Callable[[], object]]) -> float:
    """Seconds."""
    times = []
    for call in calls:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


@dataclass(frozen=True)
class Side:
    """One side of a comparison. Only `run` is timed, each time on a new object from `make`, so no cache helps it."""

    make: Callable[[], Any]
    run: Callable[[Any], Any]

    def once(self) -> tuple[float, Any]:
        given = self.make()
        gc.disable()  # as `timeit` does: a collection would charge one side for the other's objects
        try:
            start = time.perf_counter()
            answer = self.run(given)
            return time.perf_counter() - start, answer
        finally:
            gc.enable()


def race(*sides: Side, rounds: int = 15, budget: float = 3.0) -> list[tuple[float, Any]]:
    """The best time of each side, and its answer. They run in turns, so that all meet the same load.

    The rounds end early once `budget` seconds are spent, but not before the second.
    """
    deadline = time.perf_counter() + budget
    best = [side.once() for side in sides]
    for _ in range(rounds - 1):
        best = [min(old, side.once(), key=lambda pair: pair[0]) for old, side in zip(best, sides, strict=True)]
        if time.perf_counter() > deadline:
            break
    return best


def figure(number: float) -> str:
    """Two digits, or all those before the point."""
    return f"{number:,.0f}" if number >= 9.95 else f"{number:.1f}" if number >= 0.995 else f"{number:.2f}"


def ms(seconds: float) -> str:
    return figure(1e3 * seconds)


def verdict(target: str, met: bool) -> str:
    return target if met else f"{target}, {MISSED}"


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """As Markdown, a row at a time."""
    print(f"\n{platform.machine()}, Python {platform.python_version()}\n")
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|", flush=True)
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
        if any(MISSED in cell for cell in row):
            misses.append(row[0])
