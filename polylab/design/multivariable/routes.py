"""Three ways to a controller `X⁻¹Y` that gives `X D + Y N` a wanted determinant.

Take a strictly proper plant with `m` inputs, `p` outputs, the controllability index `μ` and the observability
index `ν`. It needs the order `m (ν - 1)` by a matrix `C`, `p (μ - 1)` by the dual equation, and only `ν - 1` or `μ - 1`
by a single loop.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from flint import fmpq

from polylab.algebra.kernels.approximate import root_scale
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.polynomial import beside, from_numbers, stacked
from polylab.algebra.poly import Poly, constant
from polylab.algebra.stored import as_stored
from polylab.design.identities.placement import (
    has_loop_determinant,
    is_dual_controller,
    is_dual_plant,
    is_improper_solution,
    is_proper_solution,
    is_single_input_plant,
    is_target_matrix,
)
from polylab.design.multivariable.loop import combined, is_usable
from polylab.design.plants import unit
from polylab.errors import NoSolution
from polylab.notation.phrase import say
from polylab.solvers.explain import run
from polylab.solvers.matrix.equations import null_space, solve_xaybc
from polylab.solvers.scalar.factors import factor
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.conversion import left_fraction
from polylab.systems.fractions import LeftFraction, RightFraction

_OTHER_SOLUTIONS = 4


class Problem(NamedTuple):
    """The plant is coprime and column-reduced. `X` is to have the factor `fixed`."""

    plant: RightFraction
    fixed: Poly
    tol: float | None


class NotProper(Exception):
    """A route ended at this solution of `X D + Y N = C`, which is no proper controller."""

    def __init__(self, plant: RightFraction, C: PolyMatrix, X: PolyMatrix, Y: PolyMatrix) -> None:
        super().__init__()
        self.facts = Facts(X=X, Y=Y)
        self.claim = Claim(is_improper_solution, plant, C)


Route = Callable[[Log, Problem, Poly], LeftFraction]
"""It raises `NotProper` or `NoSolution` if it fails, which says nothing of the other routes."""


def _small_numbers(seed: int) -> Iterator[int]:
    """Whole numbers with no pattern that a plant would share, and the same ones in every run."""
    generator = random.Random(seed)
    return (generator.choice((-1, 1)) * generator.randint(1, 1 + seed) for _ in count())


def with_determinant(c: Poly, degrees: list[int], tol: float | None) -> PolyMatrix:
    """A matrix with these column degrees: diagonal if the factors of `c` can be dealt out so, else like a companion."""
    entries, room = [c._like([1])] * len(degrees), list(degrees)
    for part, power in sorted(factor(c, tol=tol).factors, key=lambda pair: -pair[0].degree):
        for _ in range(power):
            j = room.index(max(room))
            entries[j], room[j] = entries[j] * part, room[j] - part.degree
    if not any(room):
        return PolyMatrix.diagonal([entries[0] * c._lead, *entries[1:]])
    rows = PolyMatrix.diagonal([unit(c.variable) ** degree for degree in degrees]).tolist()
    for j in range(len(degrees) - 1, 0, -1):
        c, rows[0][j] = divmod(c, rows[j][j])
        rows[j][j - 1] = constant(-1)
    rows[0][0] = c
    return PolyMatrix(rows)


def _other_solutions(problem: Problem, C: PolyMatrix, X: PolyMatrix, Y: PolyMatrix) -> Iterator[tuple[PolyMatrix, ...]]:
    """Some that differ from this one by multiples of the rows with `X D + Y N = 0`, and have no higher degrees."""
    F, fixed, tol = problem
    inputs = F.shape[1]
    if not C.is_exact:
        # Round-off can lower the degrees of Y at the cost of those of X. Sylvester's matrix bounds both together.
        lowest = solve_xaybc(F.D * fixed, F.N, C, "both", method="sylvester", tol=tol)
        X, Y = lowest.X * fixed, lowest.Y
        yield X, Y
    basis = null_space(stacked(F.D * fixed, F.N), "left", tol=tol).basis
    null_X, null_Y = basis[:, :inputs] * fixed, basis[:, inputs:]
    lengths = beside(null_X, null_Y).row_degrees
    # A row of a proper controller has the degree by which that row of C exceeds the columns of D.
    room = [max(entry.degree - k for entry, k in zip(row, F.D.column_degrees, strict=True)) for row in C.tolist()]
    fits = [[F.variable == "d" or length <= degree for length in lengths] for degree in room]
    for seed in range(_OTHER_SOLUTIONS if any(map(any, fits)) else 0):
        numbers = _small_numbers(seed)
        T = from_numbers(([next(numbers) * fit for fit in row] for row in fits), len(lengths))
        yield X + T @ null_X, Y + T @ null_Y


def by_equation(log: Log, problem: Problem, C: PolyMatrix) -> LeftFraction:
    """The controller with `X D + Y N = C` whose `Y` has the least degrees, or if that is not proper, another."""
    F, fixed, tol = problem
    solution = run(
        log,
        say("Solve for $Y$ of the least row degrees."),
        say("The fixed factor ${}$ goes with $D$ meanwhile.", fixed)
        if fixed.degree > 0
        else say("The rows of $X$ then take up the degree of $C$."),
        solve_xaybc,
        F.D * fixed,
        F.N,
        C,
        tol=tol,
    )
    least = solution.X * fixed, solution.Y
    if is_usable(F, *least, tol):
        return LeftFraction(*least)
    for X, Y in _other_solutions(problem, C, *least):
        if is_usable(F, X, Y, tol):
            log.step(
                say("Add multiples of the rows that solve $X D + Y N = 0$."),
                say(
                    "That leaves $C$ as it is. The first solution was no controller that can be built, and this one is."
                ),
                Facts(X=X, Y=Y),
                check=Claim(is_proper_solution, F, C),
            )
            return LeftFraction(X, Y)
    raise NotProper(F, C, *least)


def by_matrix(log: Log, problem: Problem, c: Poly) -> LeftFraction:
    """Share the roots of `c` out among the rows of the controller."""
    F = problem.plant
    least = [0 if F.variable == "d" else degree for degree in F.D.column_degrees]
    each, extra = divmod(c.degree - sum(least), len(least))
    degrees = [k + each + (j < extra) for j, k in enumerate(least)]
    C = with_determinant(c, degrees, problem.tol)
    log.step(
        say("Choose a matrix $C$ with the wanted determinant."),
        say("The degree of each of its columns is that of $D$ and the controller together."),
        Facts(C=C),
        check=Claim(is_target_matrix, c, degrees),
    )
    return by_equation(log, problem, C)


def _unit_gain(problem: Problem, c: Poly) -> fmpq:
    """The power of ten near which a constant gain changes the plant noticeably at the speed of the wanted roots."""
    F, fixed, _ = problem
    if F.parameters or fixed.parameters or c.parameters:
        return fmpq(1)
    point = np.array([(1 if F.variable in ("z", "d") else root_scale(c._array())) * np.exp(0.93j)])
    size = np.abs(F.N(point)[0] @ np.linalg.pinv((F.D * fixed)(point)[0])).max()
    return fmpq(10) ** -round(math.log10(size)) if size else fmpq(1)


def _constant_rows(problem: Problem, c: Poly, seed: int) -> tuple[PolyMatrix, PolyMatrix]:
    """The rows of `X` and of `Y` for all inputs but the first. The first seed only ties the inputs together."""
    outputs, inputs = problem.plant.shape
    numbers = _small_numbers(seed)
    gain = _unit_gain(problem, c) if seed else 0
    X = from_numbers(([next(numbers), *(int(j == i) for j in range(1, inputs))] for i in range(1, inputs)), inputs)
    Y = from_numbers(([next(numbers) * gain for _ in range(outputs)] for _ in range(1, inputs)), outputs)
    return X * problem.fixed, Y


def by_single_loop(seed: int, log: Log, problem: Problem, c: Poly) -> LeftFraction:
    """Brasch and Pearson's compensator: constant gains for all inputs but one, whose loop then places every pole.

    The determinant is linear in the first row of the controller. All but special constants leave that row a plant
    with no hidden mode, and with an observability index no larger than before.
    """
    F, fixed, tol = problem
    inputs = F.shape[1]
    lower_X, lower_Y = _constant_rows(problem, c, seed)
    lower_C = combined(lower_X, F.D, lower_Y, F.N)
    cofactors = stacked(F.D[:1, :], lower_C).adjugate(tol=tol)[:, :1]
    a, b = F.D[:1, :] @ cofactors, F.N @ cofactors
    if not a:
        raise NoSolution("these constant gains make a loop that is not defined")
    log.step(
        say("Choose all rows of the controller but the first: ${}$ in $X$, and ${}$ in $Y$.", lower_X, lower_Y),
        say(
            "Almost any constants will do. They leave a plant $N D^{-1}$ with one input, whose controller needs only "
            "one row, and so has the least order."
        ),
        Facts(N=b, D=a),
        check=Claim(is_single_input_plant, F, lower_C),
    )
    first = by_equation(log, Problem(RightFraction(b, a), fixed, tol), PolyMatrix(c))
    X = stacked(beside(first.D, PolyMatrix.zeros(1, inputs - 1)), lower_X)
    Y = stacked(first.N, lower_Y)
    if not is_usable(F, X, Y, tol):
        raise NotProper(F, combined(X, F.D, Y, F.N), X, Y)
    log.step(
        say("Put that row above the constant ones."),
        say("Expanding the determinant of $X D + Y N$ along this row gives the equation that it solves."),
        Facts(X=X, Y=Y),
        check=Claim(has_loop_determinant, F, c),
    )
    return LeftFraction(X, Y)


def without_rounding(route: Route, log: Log, problem: Problem, c: Poly) -> LeftFraction:
    """Take a route with the floats as the rational numbers that they are, and round only the controller."""
    F, fixed, tol = problem
    K = route(SILENT, Problem(as_stored(F), as_stored(fixed), tol), as_stored(c))
    X, Y = K.D.numeric(), K.N.numeric()
    if not is_usable(F, X, Y, tol):
        raise NoSolution("rounding has spoilt the controller")
    log.step(
        say("Solve $\\det (X D + Y N) = c$ exactly, for the numbers as they are stored, and round the solution."),
        say("In floats, the equations were too close to singular."),
        Facts(X=X, Y=Y),
        check=Claim(has_loop_determinant, F, c),
    )
    return LeftFraction(X, Y)


def _from_the_left(problem: Problem, dual: LeftFraction, c: Poly) -> LeftFraction:
    """The transpose of the dual controller as a left fraction with the same modes, scaled to give `c` itself."""
    F, fixed, tol = problem
    K = left_fraction(dual.T, tol=tol)
    X = K.D
    if F.shape[0] == F.shape[1]:
        # In floats, this puts back the exact zeros that the factor stands for.
        X = X._map(lambda entry: entry // fixed * fixed)
    # A mode that the controller hides is still a root of c.
    hidden = (dual.D.det(tol=tol) // X.det(tol=tol)).monic()
    found = combined(X, F.D, K.N, F.N).det(tol=tol) * hidden
    if not found or (c.is_exact and found.monic() != c.monic()):
        raise NoSolution("the controller has cancelled a part of the fixed factor")
    power = 0 if F.variable == "d" else c.degree
    if not found._at(power):
        raise NoSolution("round-off has changed the order of the controller")
    first_row = PolyMatrix.diagonal([hidden * (c._at(power) / found._at(power)), *[1] * (F.shape[1] - 1)])
    return LeftFraction(first_row @ X, first_row @ K.N)


def by_dual(route: Route, transposed: RightFraction, log: Log, problem: Problem, c: Poly) -> LeftFraction:
    """Take a route for the transposed plant, whose loop has the same poles."""
    log.step(
        say("Go over to the transposed plant $N D^{-1}$, in which inputs and outputs have changed places."),
        say(
            "Transposing plant and controller keeps the poles of the loop. The controller's order now depends on the "
            "controllability indices of the plant, {}, and not on its observability indices.",
            ", ".join(map(str, problem.plant.D.column_degrees)),
        ),
        Facts(N=transposed.N, D=transposed.D),
        check=Claim(is_dual_plant, problem.plant),
    )
    dual = route(log, problem._replace(plant=transposed), c)
    K = _from_the_left(problem, dual, c)
    log.step(
        say("Transpose that controller, which gives ${}$, and write it as a left fraction.", dual.T),
        say("That is the form in which a controller is built: $X u = -Y y$."),
        Facts(X=K.D, Y=K.N),
        check=Claim(is_dual_controller, problem.plant, dual, c),
    )
    return K
