"""How time grows from a problem of the course's size to ten times its degree, its size, and both.

Python takes an interrupt only between calls to FLINT or LAPACK. A timer signal is held up in the same way, so the
longest gap between two of them is how long Interrupt Kernel would have had to wait. Such timers need Linux or macOS.
"""

from __future__ import annotations

import multiprocessing
import random
import signal
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import polylab as pl
from benchmarks.matrices import dense, poly
from benchmarks.timing import Side, figure, ms, print_table, race

SIZE, DEGREE, SCALAR_DEGREE = 3, 2, 6
PATIENCE = 15
"""Seconds, after which a computation is interrupted."""

Make = Callable[[random.Random, int, int], list[Any]]


def _polys(count: int, draw: random.Random, size: int, degree: int) -> list[Any]:
    degree = degree // DEGREE * SCALAR_DEGREE
    return [poly(draw, degree - 1) + pl.s**degree for _ in range(count)]


def _squares(count: int, draw: random.Random, size: int, degree: int) -> list[Any]:
    return [dense(draw, size, size, degree) for _ in range(count)]


def _wide(draw: random.Random, size: int, degree: int) -> list[Any]:
    return [dense(draw, size, 2 * size, degree)]


def _repeated(draw: random.Random, size: int, degree: int) -> list[Any]:
    """Every invariant factor has the factor `s + 1`, so no generic shortcut applies."""
    return [dense(draw, size, size, degree - 1) * (pl.s + 1)]


def _fraction(draw: random.Random, size: int, degree: int) -> list[Any]:
    return [pl.LeftFraction(dense(draw, size, size, degree), dense(draw, size, size, degree - 1))]


def _in_floats(make: Make) -> Make:
    return lambda *given: [x.numeric() for x in make(*given)]


SCALAR: dict[str, tuple[Callable[..., Any], Make]] = {
    "`extended_gcd`": (pl.extended_gcd, partial(_polys, 2)),
    "`diophantine`": (pl.diophantine, partial(_polys, 3)),
    "`is_stable`": (pl.is_stable, partial(_polys, 1)),
    "`zeros` of a polynomial": (pl.zeros, partial(_polys, 1)),
}
MATRIX: dict[str, tuple[Callable[..., Any], Make]] = {
    "`det`": (pl.PolyMatrix.det, partial(_squares, 1)),
    "`adjugate`": (pl.PolyMatrix.adjugate, partial(_squares, 1)),
    "`popov`": (pl.popov, partial(_squares, 1)),
    "`hermite`": (pl.hermite, partial(_squares, 1)),
    "`smith`": (pl.smith, partial(_squares, 1)),
    "`hermite`, repeated factor": (pl.hermite, _repeated),
    "`smith`, repeated factor": (pl.smith, _repeated),
    "`null_space`": (pl.null_space, _wide),
    "`solve_axbyc`": (pl.solve_axbyc, partial(_squares, 3)),
    "`minimal_realization`": (pl.minimal_realization, _fraction),
    "`zeros`, floats": (pl.zeros, _in_floats(partial(_squares, 1))),
    "`null_space`, floats": (pl.null_space, _in_floats(_wide)),
}


def _measure(name: str, size: int, degree: int, shared: Any) -> None:
    """Keep in `shared` the time of the last signal, the longest gap between two, and at the end the best time."""
    function, make = (SCALAR | MATRIX)[name]
    warnings.simplefilter("ignore", pl.NumericalWarning)
    function(*make(random.Random(1), SIZE, DEGREE))  # loads what it needs
    side = Side(lambda: make(random.Random(1), size, degree), lambda given: function(*given))

    def tick(*_: object) -> None:
        now = time.monotonic()
        shared[:2] = now, max(shared[1], now - shared[0])

    def give_up(*_: object) -> None:
        """By an exception, as an interrupt does, which also ends a process that polylab has started."""
        tick()
        signal.setitimer(signal.ITIMER_REAL, 0)
        raise SystemExit

    shared[0] = time.monotonic()
    signal.signal(signal.SIGTERM, give_up)
    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    first = side.once()[0]
    shared[2] = first if first > 1 else race(side, rounds=7, budget=1)[0][0]
    signal.setitimer(signal.ITIMER_REAL, 0)


def measure(name: str, size: int, degree: int) -> tuple[float | None, float]:
    """The time, or `None` if it is beyond our patience; and the longest wait for an interrupt."""
    shared = multiprocessing.RawArray("d", 3)
    child = multiprocessing.Process(target=_measure, args=(name, size, degree, shared))
    child.start()
    child.join(PATIENCE)
    if child.is_alive():
        child.terminate()
        child.join()
        return None, shared[1]
    assert child.exitcode == 0, f"{name} failed at size {size} and degree {degree}"
    return shared[2], shared[1]


def rows() -> Iterator[list[str]]:
    for name in SCALAR | MATRIX:
        scales = [(1, 1), (1, 10), (10, 1), (10, 10)][: 2 if name in SCALAR else 4]
        times, waits = zip(*(measure(name, SIZE * a, DEGREE * b) for a, b in scales), strict=True)
        cells = [f"over {PATIENCE} s" if seconds is None else ms(seconds) for seconds in times]
        yield [name, *cells, *[""] * (4 - len(cells)), figure(max(waits))]


def main() -> None:
    header = ["Work", "Usual (ms)", "10× degree (ms)", "10× size (ms)", "Both (ms)", "Longest wait to interrupt (s)"]
    print_table(header, rows())
