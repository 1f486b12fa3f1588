"""Which route to a controller is taken, and what can be said if none leads to one."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from polylab.algebra.convert import alike, vocabulary_around
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.matrices import PolyMatrix, as_value
from polylab.algebra.matrices.convert import as_poly_matrix
from polylab.algebra.matrices.polynomial import stacked
from polylab.algebra.poly import Poly, constant
from polylab.algebra.stored import as_stored
from polylab.design.identities.placement import (
    has_root_at_origin,
    has_too_few_roots,
    hides_unwanted_mode,
    is_immovable,
    is_matrix_controller,
    is_placing_controller,
)
from polylab.design.multivariable.loop import combined, least_row_degree, visible_fraction
from polylab.design.multivariable.routes import (
    NotProper,
    Problem,
    Route,
    by_dual,
    by_equation,
    by_matrix,
    by_single_loop,
    without_rounding,
)
from polylab.design.plants import refuse, require_stabilizable
from polylab.design.precision import warn_unless_stable
from polylab.design.targets import as_target, is_list
from polylab.errors import InputError, NoSolution
from polylab.identities.basic import restates
from polylab.notation.phrase import Phrase, say
from polylab.solvers.matrix.properties import is_reduced
from polylab.solvers.structure import zero_polynomial
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.conversion import left_fraction
from polylab.systems.fractions import LeftFraction, RightFraction

_SEEDS = 8
"""How many choices of constant gains are tried. All but special ones succeed."""


def _warn_of_rounding(F: RightFraction, K: LeftFraction, wanted: Poly) -> None:
    if not K.is_exact:
        loop = combined(*map(as_stored, (K.D, F.D, K.N, F.N)))
        warn_unless_stable([(loop.det(), constant(1))], wanted)


def _give_up(log: Log, reason: Phrase, facts: Facts, claim: Claim) -> NoSolution:
    """Unlike `refuse`, this does not say that there is no controller."""
    log.step(say("This method finds no controller."), say("The obstacle: {}.", reason), facts, check=claim)
    return NoSolution(str(reason))


def _given_matrix(C: PolyMatrix, log: Log, problem: Problem, c: Poly) -> LeftFraction:
    """The route on which the matrix with the determinant `c` is chosen already."""
    return by_equation(log, problem, C)


class Placer:
    """Holds what depends only on the plant, for one target after another."""

    def __init__(self, log: Log, plant: Any, fixed: Poly, tol: float | None) -> None:
        log.title(say("Solve $X D + Y N = C$ for a proper controller $X^{-1} Y$."))
        self.given = plant
        self.fixed = fixed
        self.tol = tol
        self.plant, self.hidden = visible_fraction(log, plant, tol)
        self.outputs, self.inputs = self.plant.shape

    @cached_property
    def _transposed(self) -> RightFraction:
        """A left fraction of the plant is kept as it is written, so that a matrix `C` goes with it."""
        is_ready = isinstance(self.given, LeftFraction) and self.hidden.degree < 1
        is_ready = is_ready and is_reduced(self.given.D.T, tol=self.tol)
        transposed = (self.given if is_ready else left_fraction(self.plant, tol=self.tol)).T
        assert isinstance(transposed, RightFraction)
        return transposed

    def _sides(self) -> list[RightFraction]:
        """The plant and its transpose, with the one that needs the lower order first.

        A plant can bear the fixed factor only as often as it has inputs and as it has outputs, which rules one out.
        """
        sides = [self.plant, self._transposed]
        if self.fixed.degree > 0:
            sides = [F for F in sides if F.shape[1] <= F.shape[0]]
        return sorted(sides, key=lambda F: (least_row_degree(F, self.tol), F.shape[1]))

    def _enough(self) -> int:
        """The degree of `c` that always suffices, with the hidden modes."""
        side = self._sides()[0]
        order = least_row_degree(side, self.tol) + side.shape[1] * self.fixed.degree
        return self.plant.order + self.hidden.degree + order

    def _on(self, side: RightFraction, route: Route, c: Poly) -> Route:
        return route if side is self.plant else partial(by_dual, route, alike(side, c)[0])

    def _routes(self, c: Poly) -> Iterator[Route]:
        """Those that treat all channels alike come first."""
        yield by_matrix
        sides = self._sides()
        if any(side is not self.plant for side in sides):
            yield self._on(self._transposed, by_matrix, c)
        # With one input, a matrix is a single loop already.
        for side in sides if min(self.plant.shape) > 1 else []:
            for seed in range(_SEEDS):
                yield self._on(side, partial(by_single_loop, seed), c)
        if not c.is_exact:
            best = sides[0]
            yield self._on(best, partial(without_rounding, by_matrix), c)
            if best.shape[1] > 1:
                yield self._on(best, partial(without_rounding, partial(by_single_loop, 1)), c)

    def _search(self, log: Log, problem: Problem, c: Poly) -> LeftFraction | None:
        """By the first route that succeeds, and in floats by the first that does so without doubt, if there is one."""
        chosen = None
        for route in self._routes(c):
            with warnings.catch_warnings(record=True, action="always") as doubts:
                try:
                    K = route(SILENT, problem, c)
                except (NotProper, NoSolution):
                    continue
                _warn_of_rounding(problem.plant, K, c)
            if not doubts and not log:
                return K
            if chosen is None or not doubts:
                chosen = route
            if not doubts:
                break
        if chosen is None:
            return None
        K = chosen(log, problem, c)
        _warn_of_rounding(problem.plant, K, c)
        return K

    def _movable(self, log: Log, c: Poly) -> Poly:
        """The part of `c` that is left to place."""
        c, hidden = alike(c, self.hidden)
        rest = divide_exactly(c, hidden, self.tol)
        if rest is None:
            require_stabilizable(log, self.given, hidden, self.tol)
            reason = say("the plant hides the modes of ${}$: put that into $c$", hidden)
            raise refuse(log, reason, Claim(hides_unwanted_mode, self.given, c), g=hidden, c=c)
        if self.plant.variable == "d" and not rest._at(0):
            reason = say("a root at $d = 0$ in $c$ is not causal")
            raise refuse(log, reason, Claim(has_root_at_origin, c), c=c)
        if self.plant.variable != "d" and rest.degree < self.plant.order:
            reason = say("$c$ has too few roots: give it degree {}", self._enough())
            raise refuse(log, reason, Claim(has_too_few_roots, self.plant, hidden, c), c=c)
        return rest._in(self.plant.variable)

    def _immovable(self, F: RightFraction) -> Poly:
        return zero_polynomial(stacked(F.D * self.fixed, F.N), tol=self.tol)

    def _refuse_immovable(self, log: Log, F: RightFraction, common: Poly) -> NoSolution:
        require_stabilizable(log, self.given, self.hidden, self.tol)
        if self.fixed.degree < 1:
            cause = "it hides them"
        elif F.shape[0] < F.shape[1]:
            cause = "the plant has fewer outputs than inputs; for a factor in each output, give a polynomial c"
        else:
            cause = "the plant loses rank there, and so cancels the fixed factor"
        reason = say("no controller moves the roots of ${}$, as {}", common, cause)
        return refuse(log, reason, Claim(is_immovable, F, self.fixed), g=common)

    def _obstacle(self, log: Log, problem: Problem, c: Poly) -> NoSolution:
        """Every route has failed. Only with one input or one output does that prove that there is no controller."""
        side = min(self._sides(), key=lambda F: F.shape[1])
        common = self._immovable(side)
        if common.degree > 0 and divide_exactly(c, common, self.tol) is None:
            return self._refuse_immovable(log, side, common)
        facts, claim = Facts(c=c), Claim(restates, c)
        try:
            self._on(side, by_matrix, c)(log, problem, c)
        except NotProper as failure:
            facts, claim = failure.facts, failure.claim
        except NoSolution:
            pass
        degree = c.degree + self.hidden.degree
        if self.plant.variable == "d" or degree >= self._enough():
            advice = "keep the roots of c apart from those of the fixed factor" if c.is_exact else "use .exact()"
            return _give_up(log, say("no controller was found, though there may be one: {}", advice), facts, claim)
        if side.shape[1] == 1:
            reason = say("no proper controller gives this $c$ of degree {}: give it degree {}", degree, self._enough())
            return refuse(log, reason, claim, **facts)
        reason = say(
            "no proper controller was found for this $c$ of degree {}. There may be one, but the equations for it are "
            "not linear. To be sure of one, give it degree {}",
            degree,
            self._enough(),
        )
        return _give_up(log, reason, facts, claim)

    def _for_polynomial(self, log: Log, c: Poly) -> tuple[LeftFraction, RightFraction]:
        F, rest, fixed = alike(self.plant, self._movable(log, c), self.fixed)
        problem = Problem(F, fixed, self.tol)
        K = self._search(log, problem, rest)
        if K is None:
            raise self._obstacle(log, problem, rest)
        log.step(
            say("The controller is $X^{-1} Y$."),
            say(r"It is proper, and the loop's polynomial is $\det (X D + Y N)$."),
            K,
            check=Claim(is_placing_controller, F, rest, fixed),
        )
        return K, F

    def _for_matrix(self, log: Log, C: PolyMatrix) -> tuple[LeftFraction, RightFraction]:
        """`C` has a row for each input. One with a row for each output is that of the dual equation."""
        if C.shape not in ((self.inputs,) * 2, (self.outputs,) * 2) or not C.det(tol=self.tol):
            raise InputError(
                f"C must be a non-singular {self.inputs}×{self.inputs} matrix, as the plant has that many inputs"
            )
        is_dual = C.shape[0] != self.inputs
        is_kept = isinstance(self.given, RightFraction) and not is_dual
        F, C, fixed = alike(self.given if is_kept else self.plant, C, self.fixed)
        side = alike(self._transposed, C)[0] if is_dual else F
        problem = Problem(F, fixed, self.tol)
        c = as_stored(C).det()
        try:
            if is_dual:
                K = by_dual(partial(_given_matrix, C.T), side, log, problem, C.det(tol=self.tol))
            else:
                K = by_equation(log, problem, C)
        except NoSolution:
            raise self._refuse_immovable(log, side, self._immovable(side)) from None
        except NotProper as failure:
            raise _give_up(log, self._advice_on_matrix(side, is_dual), failure.facts, failure.claim) from None
        _warn_of_rounding(F, K, c)
        log.step(
            say("The controller is $X^{-1} Y$."),
            say(r"It is proper, and the loop's polynomial is $\det C$."),
            K,
            check=Claim(is_placing_controller, F, C.det(tol=self.tol), fixed)
            if is_dual
            else Claim(is_matrix_controller, F, C, fixed),
        )
        return K, F

    def _advice_on_matrix(self, side: RightFraction, is_dual: bool) -> Phrase:
        if side.variable == "d":
            return say("the solution is not a causal controller; make $C(0)$ non-singular")
        rows = least_row_degree(side, self.tol) + self.fixed.degree
        degrees = ", ".join(str(degree + rows) for degree in side.D.column_degrees)
        return say(
            "the solution is not a proper controller; with $D$ {}-reduced, make $C$ so too, with the degrees {}, or "
            "give only its determinant",
            "row" if is_dual else "column",
            degrees,
        )

    def solve(self, log: Log, c: Any) -> tuple[LeftFraction, RightFraction]:
        """The controller, and the plant's fraction that it goes with."""
        if is_list(c) and not any(map(is_list, c)):
            c = as_target(c, self.plant)
        c = as_value(c, vocabulary_around([self.plant]), "c")
        if isinstance(c, Poly):
            return self._for_polynomial(log, as_target(c, self.plant))
        return self._for_matrix(log, as_poly_matrix(c, name="C"))
