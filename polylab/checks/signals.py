"""Partial fractions, series and the root locus."""

from __future__ import annotations

import numpy as np

from polylab.algebra.evaluation import as_points
from polylab.checks.registry import checks
from polylab.identities.basic import concerns
from polylab.results.signals.partial import MatrixPartialFractions, PartialFractions
from polylab.results.signals.series import Expansion
from polylab.systems import locus, transforms
from polylab.systems.gain import as_open_loop
from polylab.systems.transforms.partial import are_partial_fractions
from polylab.systems.transforms.reading import read_transform
from polylab.systems.transforms.series import is_expansion


@checks(transforms.partial_fractions)
def partial_fractions(result: PartialFractions | MatrixPartialFractions, x: object, over: str) -> bool:
    if over == "complex" and any(term.factor.degree > 1 for term in result.terms):
        return False
    return are_partial_fractions(read_transform(x, cancel=True), result)


@checks(transforms.expansion)
def expansion(result: Expansion, x: object, terms: int) -> bool:
    return is_expansion(read_transform(x, cancel=False), terms, result)


@checks(locus.root_locus)
def root_locus(result: locus.RootLocus, loop: object, gains: object) -> bool:
    has_gains = result.gains[0] == 0 if gains is None else np.array_equal(result.gains, np.ravel(as_points(gains)))
    return bool(has_gains) and concerns({"loop": as_open_loop(loop)}, result)
