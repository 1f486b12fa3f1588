"""The widgets for polynomial matrices and their fractions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from polylab.algebra.convert import check_choice
from polylab.scenes.matrix import equations, fractions, rounding, structure
from polylab.scenes.scene import Sliders
from polylab.widgets.explorer import Explorer


def matrix_editor(A: Any, sliders: Sliders = None) -> Explorer:
    """A matrix to edit entry by entry, with its determinant, rank, degrees and zeros.

    >>> matrix_editor("[1, s; s, s^2 + 1]").verdict
    'unimodular: its inverse is a polynomial matrix'
    """
    return Explorer(structure.Editor(A, sliders))


def degree_map(A: Any, sliders: Sliders = None, *, by: str = "columns") -> Explorer:
    """A matrix to edit, shaded by degree, with the terms of its leading coefficient matrix lit.

    >>> degree_map("[s^2, s; s, 1]").verdict
    'not column-reduced: the highest terms are dependent'
    """
    check_choice(by, "by", ("columns", "rows"))
    return Explorer(structure.Degrees(A, sliders, by))


def rank_map(A: Any, sliders: Sliders = None) -> Explorer:
    """The last singular value within the normal rank, over the complex plane, with a point to drag onto the zeros.

    >>> rank_map("[s^2 + 1, 0, 0; 0, s + 1, s]").verdict
    'normal rank 2, which drops at 2 points'
    """
    return Explorer(structure.RankMap(A, sliders))


def block_sylvester(A: Any, B: Any, sliders: Sliders = None) -> Explorer:
    """The block Sylvester system of `A X = B`, with a slider for the degree of `X`.

    >>> block_sylvester("[s, s + 1]", "[1]").verdict
    'degree 0: exactly one solution'
    """
    return Explorer(equations.BlockSylvester(A, B, sliders))


def matrix_fraction(F: Any, sliders: Sliders = None) -> Explorer:
    """The poles, zeros and hidden modes of a left or right fraction, with the step responses of up to three outputs.

    Any other description of a system is shown as a coprime left fraction.

    >>> import polylab as pl
    >>> matrix_fraction(pl.LeftFraction("[s + 1, 0; 0, s + 1]", "[1; 1]")).verdict
    'not coprime: 1 pole left, and a hidden mode at −1'
    """
    return Explorer(fractions.FractionView(F, sliders))


def two_runs(function: Callable[..., Any], *args: Any) -> Explorer:
    """The elementary operations of `explain(function, *args)`, exactly and in floats, with the error after each step.

    The step at which a degree goes wrong is marked, and the stable method's result stands below.

    >>> import polylab as pl
    >>> two_runs(pl.gcd, "s^2 - 1", "s^2 + 3s + 2").verdict
    'the two runs keep the same degrees to the end'
    """
    return Explorer(rounding.TwoRuns(function, *args))


def singular_values(a: Any, b: Any = None) -> Explorer:
    """The singular values of a matrix, or of two polynomials' Sylvester matrix, with a slider for the tolerance.

    >>> singular_values("[1, s; s, s^2]").verdict
    'rank 1 of 2'
    """
    return Explorer(rounding.SingularValues(a, b))
