"""All stabilizing controllers of a plant: the parametrization of Youla and Kučera."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from polylab.algebra.convert import alike, require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import ROUND_OFF, root_scale
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.period import shared_period, timed_like
from polylab.algebra.poly import Poly
from polylab.design.identities.loops import has_stable_roots
from polylab.design.identities.placement import is_family_around
from polylab.design.loops import as_loop, is_internally_stable
from polylab.design.multivariable import combined, is_well_posed, least_row_degree, visible_fraction
from polylab.design.placement import place
from polylab.design.plants import as_systems, bad_root, can_be_built, require_stabilizable, unit, visible_part
from polylab.design.precision import warn_unless_stable
from polylab.errors import InputError
from polylab.identities.tolerance import checking
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.results.base import Result, named, words
from polylab.solvers.explain import explainable, run
from polylab.solvers.identities import is_coprime_fraction
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.fractions import LeftFraction, RightFraction, transfer


def _left(x: Any, tol: float | None) -> LeftFraction:
    """A fraction stays as it is written."""
    if isinstance(x, PolyFraction):
        return LeftFraction(x.denominator, x.numerator)
    return x if isinstance(x, LeftFraction) else left_fraction(x, tol=tol)


def _check_rounding(G: LeftFraction, K: LeftFraction) -> None:
    if G.shape == (1, 1) and not K.is_exact:
        warn_unless_stable([(G.D[0, 0], K.D[0, 0]), (G.N[0, 0], K.N[0, 0])])


def _typical_speed(D: PolyMatrix, tol: float | None) -> float:
    """Of the roots of `det D`. An integrator does not count, although round-off in the determinant moves it from 0."""
    coefficients = D.det(tol=tol)._array()
    terms = reduce(np.convolve, np.abs(D._cube()).sum(axis=1).T)[: len(coefficients)]
    return root_scale(np.where(np.abs(coefficients) > ROUND_OFF * terms, coefficients, 0))


def _default_root(F: RightFraction, tol: float | None) -> Poly:
    """In floats, roots far from the plant's own would be lost in the rounding of the controller."""
    if F.variable in ("z", "d"):
        return unit("z") if F.variable == "z" else Poly(1)
    return unit(F.variable) + (1 if F.is_exact else _typical_speed(F.D, tol))


@dataclass(frozen=True, repr=False)
class StabilizingControllers(Result):
    """`(q + a W)/(p - b W)` for every stable `W` that leaves it proper; with matrices, `(X - W B)⁻¹(Y + W A)`.

    There the plant is `A⁻¹B`, and `X⁻¹Y` is the central controller.
    """

    _right: RightFraction
    _plant: LeftFraction
    _central: LeftFraction
    _tol: float | None
    dt: float | None = None

    @property
    def _is_scalar(self) -> bool:
        return self._plant.shape == (1, 1)

    def _given_out(self, K: LeftFraction) -> Any:
        return timed_like(fraction_of(K.N[0, 0], K.D[0, 0]) if self._is_scalar else K, self)

    @property
    def central(self) -> Any:
        """The controller for `W = 0`."""
        return self._given_out(self._central)

    def controller(self, W: Any) -> Any:
        """The controller for a stable `W` of its own shape. The poles of `W` join the loop's."""
        W = self._central.N * 0 if isinstance(W, int) and not W else W
        try:
            W = _left(as_loop(self._plant, W, self._tol)[1], self._tol)
        except InputError as error:
            raise InputError(str(error).replace("the controller", "W")) from None
        if (root := bad_root(W.D.det(tol=self._tol), self._tol)) is not None:
            raise InputError(f"W must be stable, and it has a pole at {root}")
        W, F, G, K = alike(W, self._right, self._plant, self._central)
        X, Y = combined(W.D, K.D, -W.N, G.N), combined(W.D, K.N, W.N, G.D)
        if not X.det() or not can_be_built(K := LeftFraction(X, Y), self._tol) or not is_well_posed(F, K, self._tol):
            raise InputError("this W makes the controller or the loop improper: give W a higher relative degree")
        _check_rounding(G, K)
        return self._given_out(K)

    def parameter(self, controller: Any) -> Any:
        """The `W` that gives a stabilizing controller, which shows that the family leaves none out."""
        if not is_internally_stable(self._plant, controller, tol=self._tol):
            raise InputError("that controller does not stabilize the plant, so no stable W gives it")
        K = right_fraction(as_loop(self._plant, controller, self._tol)[1], tol=self._tol)
        K, G, central = alike(K, self._plant, self._central)
        W = transfer(
            RightFraction(combined(central.D, K.N, -central.N, K.D), combined(G.D, K.D, G.N, K.N)), tol=self._tol
        )
        return W[0, 0] if self._is_scalar else W

    @property
    def residual(self) -> float:
        """The relative error in `A N = B D`; 0 for exact input."""
        return mismatch(self._plant.D, self._right.N, self._plant.N @ self._right.D)

    def verify(self) -> bool:
        """Whether the central controller stabilizes the plant, and `W` drops out of the loop's polynomial.

        Both fractions of the plant must be coprime, or the family would leave controllers out.
        """
        F, G, K = self._right, self._plant, self._central
        with checking(self._tol):
            coprime = is_coprime_fraction(G, "right", F.D, F.N) and is_coprime_fraction(F, "left", G.D, G.N)
            return coprime and has_stable_roots(combined(K.D, F.D, K.N, F.N).det()._in(F.variable))

    def _lines(self) -> list[Printed]:
        G, K = self._plant, self._central
        if self._is_scalar:
            parts = named(a=G.D[0, 0], b=G.N[0, 0], p=K.D[0, 0], q=K.N[0, 0])
            return [formula("K = (q + a W)/(p - b W)"), words("for stable W"), *parts]
        return [formula("K = (X - W B)^{-1} (Y + W A)"), words("for stable W"), *named(A=G.D, B=G.N, X=K.D, Y=K.N)]


@explainable
def stabilizing_controllers(
    log: Log, plant: Any, controller: Any = None, *, tol: float | None = None
) -> StabilizingControllers:
    """All proper controllers that make the loop internally stable, around one that does. `.controller(W)` picks one.

    By default the central controller puts every root at -1 (in floats, at the typical size of the plant's poles), or is
    deadbeat in discrete time. Then every stable and proper `W` gives a proper controller, if the plant is strictly
    proper.

    >>> family = stabilizing_controllers("1/(s - 1)", 2)
    >>> family.controller("1/(s + 3)"), family.parameter(5)
    ((3*s + 5)/(s + 2), 3/(s + 4))
    """
    (system,) = as_systems({"plant": plant}, tol)
    require_numbers(system, "stability")
    dt = shared_period(plant, controller)
    log.title(say("Find all controllers that stabilize ${}$.", system))
    if isinstance(system, PolyFraction):
        a, b = visible_part(log, system, tol)
        F, G = RightFraction(b, a), LeftFraction(a, b)
    else:
        F, hidden = visible_fraction(log, system, tol)
        require_stabilizable(log, system, hidden, tol)
        G = left_fraction(F, tol=tol)
    if controller is None:
        root: Any = _default_root(F, tol)
        rows = max(least_row_degree(F, tol), *G.D.row_degrees)
        C = PolyMatrix.diagonal([root ** (degree + rows) for degree in F.D.column_degrees])
        action = say("Find one stabilizing controller.")
        controller = run(log, action, say("Any stable roots will do."), place, F, C, tol=tol)
    elif not is_internally_stable(F, controller, tol=tol):
        raise InputError("the central controller must stabilize the plant, and this one does not")
    K = as_loop(F, controller, tol)[1]
    F, G, K = alike(F, G, _left(K, tol))
    result = StabilizingControllers(F, G, K, tol, dt)
    log.step(
        say("Add $W$ times the plant's own polynomials, crosswise."),
        say("They drop out of the characteristic polynomial, which gains only the poles of $W$."),
        result,
        check=Claim(is_family_around, system, K, dt),
    )
    return result
