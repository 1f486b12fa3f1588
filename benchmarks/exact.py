"""Exact matrix algorithms, against Sage and sympy.

Both sides work over the rationals and by rows, which is Sage's convention. Neither is asked for a transform, except in
the rows that say so. Each row takes three matrices, and shows the one with the median ratio.
"""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import polylab as pl
from benchmarks import matrices
from benchmarks.timing import Side, figure, ms, print_table, race, verdict

SEEDS = (1, 2, 3)


def in_sage(A: pl.PolyMatrix, *, integers: bool = False) -> Any:
    import sage.all__sagemath_flint
    import sage.all__sagemath_modules  # noqa: F401
    from sage.matrix.constructor import matrix
    from sage.rings.integer_ring import ZZ
    from sage.rings.rational_field import QQ

    ring = (ZZ if integers else QQ)["s"]
    return matrix(ring, [[ring([int(c) for c in entry.coefficients]) for entry in row] for row in A.tolist()])


def from_sage(x: Any) -> Any:
    if hasattr(x, "rows"):
        return pl.PolyMatrix([[from_sage(entry) for entry in row] for row in x.rows()])
    return pl.Poly.from_coefficients([Fraction(int(c.numerator()), int(c.denominator())) for c in x.list()])


def in_sympy(A: pl.PolyMatrix) -> Any:
    from sympy.polys.matrices import DomainMatrix

    return DomainMatrix.from_Matrix(A.to_sympy()).to_dense()


def fresh(A: pl.PolyMatrix) -> pl.PolyMatrix:
    return pl.PolyMatrix([[pl.Poly.from_coefficients(entry.coefficients) for entry in row] for row in A.tolist()])


def _same(ours: Any, theirs: Any) -> bool:
    return bool(ours == from_sage(theirs))


def _same_rows(ours: pl.PolyMatrix, theirs: Any) -> bool:
    """Sage sorts the rows of a Popov form by their pivots, and polylab by their degrees."""
    return ours.shape == theirs.dimensions() and set(map(tuple, ours.tolist())) == set(
        map(tuple, from_sage(theirs).tolist())
    )


def _same_space(ours: pl.PolyMatrix, theirs: Any) -> bool:
    """Sage's basis is minimal but not canonical. It is made so outside the timing."""
    return sorted(ours.row_degrees) == sorted(theirs.row_degrees()) and _same_rows(ours, theirs.popov_form())


def _same_factors(ours: pl.PolyMatrix, theirs: Any) -> bool:
    """Sage's are not monic."""
    return ours == pl.PolyMatrix([[entry.monic() for entry in row] for row in from_sage(theirs).tolist()])


def _with_transform(function: Callable[..., Any], A: pl.PolyMatrix) -> tuple[Any, Any]:
    found = function(A, by="rows")
    return found.form, found.transform


def _smith_with_transforms(A: pl.PolyMatrix) -> Any:
    found = pl.smith(A)
    return found, found.left, found.right


@dataclass(frozen=True)
class Task:
    ours: Callable[[pl.PolyMatrix], Any]
    theirs: Callable[[Any], Any]
    agree: Callable[[Any, Any], bool] = _same
    peer: str = "Sage"
    convert: Callable[[pl.PolyMatrix], Any] = in_sage


DET = Task(lambda A: A.det(), lambda A: A.det())
DET_INTEGERS = Task(DET.ours, DET.theirs, peer="Sage over the integers", convert=partial(in_sage, integers=True))
DET_SYMPY = Task(DET.ours, DET.theirs, lambda a, b: a == pl.Poly(b.as_expr()), "sympy `DomainMatrix`", in_sympy)
HERMITE = Task(lambda A: pl.hermite(A, by="rows").form, lambda A: A.hermite_form())
SMITH = Task(lambda A: pl.smith(A).form, lambda A: A.smith_form(transformation=False), _same_factors)
NULL = Task(lambda A: pl.null_space(A, "left").basis, lambda A: A.minimal_kernel_basis(), _same_space)
POPOV = Task(lambda A: pl.popov(A, by="rows").form, lambda A: A.popov_form(), _same_rows)
HERMITE_U = Task(
    partial(_with_transform, pl.hermite),
    lambda A: A.hermite_form(transformation=True),
    lambda ours, theirs: all(map(_same, ours, theirs)),
)
POPOV_U = Task(
    partial(_with_transform, pl.popov),
    lambda A: A.popov_form(transformation=True),
    lambda ours, theirs: all(map(_same_rows, ours, theirs)),
)
SMITH_U = Task(
    _smith_with_transforms,
    lambda A: A.smith_form(transformation=True),
    lambda ours, theirs: ours[0].residual == 0 and _same_factors(ours[0].form, theirs[0]),
)

TWELVE = partial(matrices.dense, height=12, width=12, degree=6)
EIGHT = partial(matrices.dense, height=8, width=8, degree=4)
TALL = partial(matrices.dense, height=16, width=8, degree=5)
SCRAMBLED = partial(matrices.scrambled, size=8, degree=4)
PLANTED = partial(matrices.planted, size=6)

CASES: list[tuple[str, Callable[[random.Random], pl.PolyMatrix], Task, float | None]] = [
    ("determinant, 12×12, degree 6", TWELVE, DET, 1.5),
    ("determinant, 12×12, degree 6", TWELVE, DET_INTEGERS, 1.5),
    ("determinant, 12×12, degree 6", TWELVE, DET_SYMPY, 100),
    ("Hermite form, 8×8, degree 4", EIGHT, HERMITE, 20),
    ("Smith form, 8×8, degree 4", EIGHT, SMITH, 100),
    ("minimal left null basis, 16×8, degree 5", TALL, NULL, 4),
    ("Popov form, scrambled 8×8", SCRAMBLED, POPOV, 1),
    ("Hermite form, planted 6×6", PLANTED, HERMITE, 3),
    ("Smith form, planted 6×6", PLANTED, SMITH, 3),
    ("Hermite form and transform, 8×8, degree 4", EIGHT, HERMITE_U, None),
    ("Smith form and transforms, 8×8, degree 4", EIGHT, SMITH_U, None),
    ("Popov form and transform, scrambled 8×8", SCRAMBLED, POPOV_U, None),
    ("Smith form and transforms, planted 6×6", PLANTED, SMITH_U, None),
]


def compare(task: Task, A: pl.PolyMatrix) -> tuple[float, float]:
    sides = Side(partial(fresh, A), task.ours), Side(partial(task.convert, A), task.theirs)
    (ours, our_answer), (theirs, their_answer) = race(*sides, budget=1.5)
    assert task.agree(our_answer, their_answer), f"polylab and {task.peer} disagree on {A}"
    return ours, theirs


def rows() -> Iterator[list[str]]:
    for name, make, task, target in CASES:
        times = sorted((compare(task, make(random.Random(seed))) for seed in SEEDS), key=lambda t: t[1] / t[0])
        (ours, theirs), least = times[len(times) // 2], times[0][1] / times[0][0]
        goal = verdict(f"{target:g}×", least >= target) if target else ""
        yield [name, task.peer, ms(ours), ms(theirs), f"{figure(theirs / ours)}×", f"{figure(least)}×", goal]


PROCESSES = [
    # height, width, entries that are not zero, distinct time constants, and whether there is a target
    (4, 4, 9, None, True),
    (4, 4, 9, 3, True),
    (4, 4, 16, None, False),
    (3, 5, 9, None, False),
    (5, 3, 9, None, False),
    (5, 5, 13, None, False),
    (5, 5, 25, None, False),
]


def _smith_mcmillan_times(G: pl.RationalMatrix) -> tuple[float, float]:
    """Processor seconds for the form, and for the form with its transforms and their check."""
    start = time.process_time()
    found = pl.smith_mcmillan(G)
    form = time.process_time() - start
    assert found.verify(), f"the Smith–McMillan form of {G} is wrong"
    return form, time.process_time() - start


def process_rows() -> Iterator[list[str]]:
    pl.smith_mcmillan("1/s")  # loads the functions
    for height, width, entries, lags, has_target in PROCESSES:
        models = (matrices.process(random.Random(seed), height, width, entries, lags) for seed in range(10))
        form, verified = map(max, zip(*map(_smith_mcmillan_times, models), strict=True))
        name = f"{height}×{width}, {entries} entries" + (f", {lags} time constants" if lags else "")
        goal = verdict("1 s and 5 s", form < 1 and verified < 5) if has_target else ""
        yield [name, ms(form), ms(verified), goal]


def main() -> None:
    print_table(["Work", "Peer", "polylab (ms)", "Peer (ms)", "Ratio", "Least ratio", "Target"], rows())
    print_table(["Process model", "`smith_mcmillan` (ms)", "With `.verify()` (ms)", "Target"], process_rows())
