"""How often the floating-point methods are right, say that they may not be, or are silently wrong.

    python -m benchmarks.reliability [SEED]

For a polynomial matrix, right means that every rank and degree is the exact one, and every coefficient within a
relative 1e-6 once the variable, the rows and the columns are scaled. `questions.py` says what it means for a model.
"""

from __future__ import annotations

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import polylab as pl
from benchmarks.corpus import KINDS, PARTS, problems
from benchmarks.models import FAMILIES, model
from benchmarks.questions import QUESTIONS, Case
from benchmarks.timing import print_table
from polylab.algebra.kernels.sampling import balance

OUTCOMES = ("right", "flagged", "silently wrong")
MODELS = 100
"""How many models of each family a question is asked of."""


def is_close(found: Any, truth: Any) -> bool:
    if isinstance(truth, int):
        return isinstance(found, int) and found == truth
    if isinstance(found, int):
        return False
    found, truth = pl.PolyMatrix(found), pl.PolyMatrix(truth)
    if (found.column_degrees, found.row_degrees) != (truth.column_degrees, truth.row_degrees):
        return False
    scaled, scale, rows, columns = balance(truth._cube())
    ours = found._cube() * scale ** np.arange(len(scaled))[:, None, None] * rows[:, None] * columns
    return bool(np.abs(ours - scaled).max(initial=0) <= 1e-6)


def outcome(answer: Callable[..., list[Any]], data: list[Any], truth: list[Any]) -> str:
    """Flagged is a `NumericalWarning` or one of polylab's errors, whether the result was right or not."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", pl.NumericalWarning)
        try:
            found = answer(*(x.numeric() for x in data))
        except (pl.NumericalWarning, pl.PolylabError):
            return "flagged"
    return "right" if len(found) == len(truth) and all(map(is_close, found, truth)) else "silently wrong"


def tally(kind: str, part: str, seed: int = 0, *, textbook: bool = False) -> tuple[Counter[str], Counter[str]]:
    """The outcomes of the stable method and, with `textbook`, of elementary operations."""
    stable, operations = Counter[str](), Counter[str]()
    for data in problems(kind, part, seed):
        truth = KINDS[kind].answer(*data)
        stable[outcome(KINDS[kind].answer, data, truth)] += 1
        if textbook and (by_operations := KINDS[kind].by_operations):
            operations[outcome(by_operations, data, truth)] += 1
    return stable, operations


def model_outcome(name: str, family: str, number: int, seed: int = 0) -> str:
    question = QUESTIONS[name]
    needs = {"single": question.single, "minimal": question.minimal, "stable": question.stable}
    case = Case(model(family, f"{seed} {name} {family} {number}", **needs))
    with warnings.catch_warnings():
        warnings.simplefilter("error", pl.NumericalWarning)
        try:
            return "right" if question.is_right(case) else "silently wrong"
        except (pl.NumericalWarning, pl.PolylabError):
            return "flagged"


def tally_models(name: str, family: str, seed: int = 0, count: int = MODELS) -> Counter[str]:
    return Counter(model_outcome(name, family, number, seed) for number in range(count))


def _cell(counts: Counter[str]) -> str:
    return " / ".join(str(counts[name]) for name in OUTCOMES) if counts else ""


def rows(seed: int) -> Iterator[list[str]]:
    totals = [Counter[str]() for _ in range(len(PARTS) + 1)]
    for kind in KINDS:
        results = [tally(kind, part, seed, textbook=True) for part in PARTS]
        cells = [*(stable for stable, _ in results), sum((operations for _, operations in results), Counter[str]())]
        totals = [total + cell for total, cell in zip(totals, cells, strict=True)]
        yield [kind, *map(_cell, cells)]
    yield ["**all**", *map(_cell, totals)]


def model_rows(seed: int) -> Iterator[list[str]]:
    totals = [Counter[str]() for _ in FAMILIES]
    for name in QUESTIONS:
        cells = [tally_models(name, family, seed) for family in FAMILIES]
        totals = [total + cell for total, cell in zip(totals, cells, strict=True)]
        yield [name, *map(_cell, cells)]
    yield ["**all**", *map(_cell, totals)]


if __name__ == "__main__":
    chosen = int(sys.argv[1]) if len(sys.argv) > 1 else 0
    print(f"Each cell: {' / '.join(OUTCOMES)}")
    print_table(["Problem", *map(str.capitalize, PARTS), "By elementary operations, all parts"], rows(chosen))
    print_table(["Question", *map(str.capitalize, FAMILIES)], model_rows(chosen))
