"""Pole placement for several inputs and outputs, by `X D + Y N = C`."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import alike, vocabulary_around
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.matrices import PolyMatrix, as_value
from polylab.algebra.matrices.convert import as_poly_matrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import Poly, constant
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.design.identities.placement import (
    has_too_few_roots,
    hides_unwanted_mode,
    is_immovable,
    is_improper_solution,
    is_matrix_controller,
    is_target_matrix,
    is_visible_fraction,
)
from polylab.design.plants import (
    as_target,
    can_be_built,
    hidden_factor,
    is_list,
    refuse,
    require_buildable,
    require_stabilizable,
    unit,
)
from polylab.design.precision import warn_unless_stable
from polylab.errors import InputError, NoSolution
from polylab.notation.phrase import say
from polylab.solvers.explain import run
from polylab.solvers.matrix.equations import solve_xaybc
from polylab.solvers.matrix.properties import is_reduced
from polylab.solvers.scalar.factors import factor
from polylab.solvers.structure import is_proper, zero_polynomial
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.fractions import LeftFraction, RightFraction


def visible_fraction(log: Log, plant: Any, tol: float | None) -> tuple[RightFraction, Poly]:
    """A coprime and reduced right fraction of a proper plant, and the polynomial of its hidden modes."""
    require_buildable(plant, "plant", tol)
    if 0 in plant.shape:
        raise InputError("the plant needs an input and an output")
    ready = isinstance(plant, RightFraction) and is_reduced(plant.D, tol=tol) and plant.is_coprime(tol=tol)
    F = plant if ready else right_fraction(plant, tol=tol)
    hidden = hidden_factor(plant, F.D.det(tol=tol), tol)
    log.step(
        say("Write the plant as a coprime fraction $N D^{-1}$ with $D$ column-reduced."),
        say("The degrees of its columns are {}.", ", ".join(map(str, F.D.column_degrees))),
        Facts(N=F.N, D=F.D),
        check=Claim(is_visible_fraction, plant),
    )
    return F, hidden


def least_row_degree(F: RightFraction, tol: float | None) -> int:
    """The degree of the controller's rows that always suffices: the largest observability index, less one."""
    return max(*left_fraction(F, tol=tol).D.row_degrees, 0) - (F.order > 0 and is_proper(F, strictly=True, tol=tol))


def with_determinant(c: Poly, degrees: list[int], tol: float | None) -> PolyMatrix:
    """A matrix with these column degrees: diagonal if the factors of `c` can be dealt out so, else like a companion."""
    entries, room = [c._like([1])] * len(degrees), list(degrees)
    for part, count in sorted(factor(c, tol=tol).factors, key=lambda pair: -pair[0].degree):
        for _ in range(count):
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


def _target(
    log: Log, plant: Value, F: RightFraction, hidden: Poly, c: Poly, enough: int, tol: float | None
) -> PolyMatrix:
    c, hidden = alike(c, hidden)
    if (rest := divide_exactly(c, hidden, tol)) is None:
        require_stabilizable(log, plant, hidden, tol)
        raise refuse(
            log,
            say("the plant hides the modes of ${}$: put that into $c$", hidden),
            Claim(hides_unwanted_mode, plant, c),
            g=hidden,
            c=c,
        )
    least = [0 if F.variable == "d" else degree for degree in F.D.column_degrees]
    if rest.degree < sum(least):
        raise refuse(
            log,
            say("$c$ has too few roots: give it degree {}", enough + hidden.degree),
            Claim(has_too_few_roots, F, hidden, c),
            c=c,
        )
    each, extra = divmod(rest.degree - sum(least), len(least))
    degrees = [k + each + (j < extra) for j, k in enumerate(least)]
    C = with_determinant(rest._in(F.variable), degrees, tol)
    log.step(
        say("Choose a matrix $C$ with the wanted determinant."),
        say("The degree of each of its columns is that of $D$ and the controller together."),
        Facts(C=C),
        check=Claim(is_target_matrix, rest, degrees),
    )
    return C


def combined(A: PolyMatrix, X: PolyMatrix, B: PolyMatrix, Y: PolyMatrix) -> PolyMatrix:
    """`A X + B Y` as one product, in which terms that cancel in floats leave no round-off behind."""
    return beside(A, B) @ stacked(X, Y)


def is_well_posed(F: RightFraction, K: LeftFraction, tol: float | None) -> bool:
    """Whether the input sensitivity `D C⁻¹ X` is finite at infinity, or in `d` at 0."""
    C = combined(K.D, F.D, K.N, F.N)
    if not (det := C.det(tol=tol)):
        return False
    return bool(det._at(0)) if F.variable == "d" else det.degree == F.order + K.order


class Placer:
    """Holds what depends only on the plant, for one `C` after another."""

    def __init__(self, log: Log, plant: Any, fixed: Poly, tol: float | None) -> None:
        log.title(say("Solve $X D + Y N = C$ for a proper controller $X^{-1} Y$."))
        self.given, self.fixed, self.tol = plant, fixed, tol
        self.plant, self.hidden = visible_fraction(log, plant, tol)
        self.rows = least_row_degree(self.plant, tol) + fixed.degree

    def solve(self, log: Log, c: Any) -> tuple[LeftFraction, RightFraction]:
        """The controller, and the plant's fraction that `C` goes with."""
        F, hidden, fixed, rows, tol = self.plant, self.hidden, self.fixed, self.rows, self.tol
        inputs = F.shape[1]
        enough = F.order + inputs * rows
        if is_list(c) and not any(map(is_list, c)):
            c = as_target(c, F)
        c = as_value(c, vocabulary_around([F]), "c")
        if isinstance(c, Poly):
            C = _target(log, self.given, F, hidden, as_target(c, F), enough, tol)
            advice = say("give $c$ degree {}", enough + hidden.degree)
        else:
            C = as_poly_matrix(c, name="C")
            if C.shape != (inputs, inputs) or not C.det(tol=tol):
                raise InputError(
                    f"C must be a non-singular {inputs}×{inputs} matrix, as the plant has that many inputs"
                )
            F = self.given if isinstance(self.given, RightFraction) else F
            degrees = ", ".join(str(degree + rows) for degree in F.D.column_degrees)
            advice = say("with $D$ column-reduced, make $C$ column-reduced with the column degrees {}", degrees)
        F, C, fixed = alike(F, C, fixed)
        try:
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
        except NoSolution:
            common = zero_polynomial(stacked(F.D * fixed, F.N), tol=tol)
            require_stabilizable(log, self.given, hidden, tol)
            cause = "the plant's zeros, or its having fewer outputs than inputs, cancel" if fixed.degree else "it hides"
            raise refuse(
                log,
                say("no controller moves the roots of ${}$, as {} them", common, cause),
                Claim(is_immovable, F, fixed),
                g=common,
            ) from None
        X, Y = solution.X * fixed, solution.Y
        if not X.det(tol=tol) or not can_be_built(K := LeftFraction(X, Y), tol) or not is_well_posed(F, K, tol):
            advice = say("design in $z$") if F.variable == "d" else advice
            raise refuse(
                log,
                say("the solution is not a proper controller; {}", advice),
                Claim(is_improper_solution, F, C),
                X=X,
                Y=Y,
            )
        if not C.is_exact:
            warn_unless_stable([(combined(*map(as_stored, (X, F.D, Y, F.N))).det(), constant(1))], as_stored(C).det())
        log.step(
            say("The controller is $X^{-1} Y$."),
            say("It is proper, and the loop's polynomial is $\\det C$."),
            K,
            check=Claim(is_matrix_controller, F, C, fixed),
        )
        return K, F
