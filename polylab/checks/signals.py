"""Partial fractions, series and the root locus."""

from __future__ import annotations

from polylab.checks.registry import checks
from polylab.results.signals.partial import MatrixPartialFractions, PartialFractions
from polylab.results.signals.series import Expansion
from polylab.systems import transforms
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
