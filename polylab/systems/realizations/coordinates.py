"""Work within state space: a change of coordinates, division by `sI - A`, controllability and observability."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import described, vocabulary_around
from polylab.algebra.matrices import PolyMatrix, as_poly_matrices, as_poly_matrix
from polylab.algebra.matrices.base import shape_text
from polylab.algebra.matrices.convert import require_nonsingular, require_same
from polylab.algebra.matrices.polynomial import beside, turned
from polylab.algebra.poly import generator
from polylab.errors import InputError, WrongType
from polylab.identities.matrix.equations import is_constant_inverse, is_pencil_division
from polylab.identities.systems.models import has_new_coordinates, is_first_basis, is_krylov_matrix
from polylab.notation.phrase import say
from polylab.numeric.judge import Judge
from polylab.results.matrix.divisors import MatrixDivision
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.matrix.divisors import are_coprime
from polylab.solvers.matrix.engine import engine_for
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems import floats
from polylab.systems.equations import StateSpace, as_equations
from polylab.textbook.matrix.constants import dependence


def _require_constant(M: PolyMatrix, name: str) -> None:
    if M.degree > 0 or M.shape[0] != M.shape[1]:
        raise InputError(
            f"{name} must be a square matrix of constants, but it is {shape_text(M)}, of degree {M.degree}"
        )


@explainable
def change_coordinates(log: Log, system: StateSpace, T: Any, *, tol: float | None = None) -> StateSpace:
    """The same system with the states `T x`. This is Pernebo's TSYS.

    >>> change_coordinates(StateSpace("[-1, 0; 0, -2]", "[1; 1]", "[1, 1]"), "[1, 1; 0, 1]").C
    [1, 0]
    """
    if not isinstance(system, StateSpace):
        raise WrongType(f"system must be a StateSpace; got {described(system)}")
    T = as_poly_matrix(T, vocabulary_around([system]), "T")
    _require_constant(T, "T")
    require_same("rows", A=system.A, T=T)
    require_nonsingular(T, "T", tol)
    log.title(say("Take $T x$ as the state, where $T = {}$.", T))
    log.assume_nonzero(T.det()._lead)
    inverse = engine_for(T, tol).invert(T)
    log.step(
        say("Invert $T$."),
        say("The old state is $T^{-1}$ times the new one."),
        Facts(T_inverse=inverse),
        check=Claim(is_constant_inverse, T),
    )
    E = T @ system.E @ inverse if system.is_descriptor else None
    result = system._with(A=T @ system.A @ inverse, B=T @ system.B, C=system.C @ inverse, D=system.D, E=E)
    reason = say("Put that into both equations, and multiply the first by $T$.")
    log.step(
        say("The new matrices are $T A T^{-1}$, $T B$ and $C T^{-1}$."),
        reason,
        result,
        check=Claim(has_new_coordinates, system, T),
    )
    return result


@explainable
def divide_by_pencil(log: Log, P: Any, A: Any) -> MatrixDivision:
    """`P = (sI - A) Q + R` with a constant `R`, by Horner's rule. This is Pernebo's DIV.

    >>> tuple(divide_by_pencil("[s^2; 1]", "[0, 1; -1, 0]"))
    ([s; -1], [-1; 1])
    """
    P, A = as_poly_matrices({"P": P, "A": A})
    _require_constant(A, "A")
    require_same("rows", P=P, A=A)
    variable = generator(P.variable)
    pencil = PolyMatrix.identity(A.shape[0]) * variable - A
    log.title(say("Divide $P = {}$ by ${}$ from the left.", P, pencil))
    Q = R = PolyMatrix.zeros(*P.shape)
    for power, coefficient in reversed(list(enumerate(P.coefficients))):
        Q, R = Q * variable + R, coefficient + A @ R
        reason = say("It is the next coefficient of the quotient." if power else "It is the remainder.")
        log.step(
            say("Multiply what is carried by $A$, and add $P_{{}}$.", power),
            reason,
            Facts(Q=Q, R=R),
            check=Claim(is_pencil_division, P, A, variable.variable, power),
        )
    return MatrixDivision(P, pencil, Q, R, "left")


def _is_standard(x: Any) -> bool:
    return isinstance(x, StateSpace) and not x.is_descriptor


def _indices(log: Log, x: Any, by: str, tol: float | None, as_test: bool = False) -> tuple[tuple[int, ...], int]:
    """The indices, and the order that they must add up to. `by` is "rows" for observability."""
    from polylab.systems.polynomial.states import to_state_space

    word = "controllability" if by == "columns" else "observability"
    log.title(say("The {} of ${}$.", word, x))
    system = x if _is_standard(x) else to_state_space(x, tol=tol).system
    system = system if by == "columns" else system.dual
    if not system.is_exact:
        return floats.indices(system, Judge(tol, log), word), system.order
    blocks = [system.B]
    for _ in range(system.order - 1):
        blocks.append(system.A @ blocks[-1])
    krylov, inputs = beside(*blocks), system.shape[1]
    action = "Set $B, A B, A^2 B$ and so on side by side." if by == "columns" else "Stack $C, C A, C A^2$ and so on."
    log.step(
        say(action),
        say("By Cayley and Hamilton, no later power adds to the rank."),
        turned(krylov, by),
        check=Claim(is_krylov_matrix, system, by),
    )
    kept = dependence(krylov, tol, log).basis if log else engine_for(krylov, tol).independent_columns(krylov)
    indices = tuple(sorted(sum(column % inputs == j for column in kept) for j in range(inputs)))
    ends, quality = ("input", "controllable") if by == "columns" else ("output", "observable")
    if as_test:
        conclusion = say("So it is {}{}.", "" if len(kept) == system.order else "not ", quality)
    else:
        conclusion = say("Counted for each {} and sorted, they give the indices {}.", ends, str(list(indices)))
    log.step(
        say(
            "Keep each {} that is independent of those before it. The rank is {}, out of {}.",
            by[:-1],
            len(kept),
            system.order,
        ),
        conclusion,
        turned(krylov[:, kept], by),
        check=Claim(is_first_basis, krylov, kept, by),
    )
    return indices, system.order


@explainable
def controllability_indices(log: Log, x: Any, *, tol: float | None = None) -> tuple[int, ...]:
    """The lengths of the chains of integrators that the inputs drive, in ascending order.

    >>> controllability_indices(StateSpace("[0, 1, 0; 0, 0, 0; 0, 0, 0]", "[0, 0; 1, 0; 0, 1]", "[1, 0, 0]"))
    (1, 2)
    """
    return _indices(log, as_equations(x), "columns", tol)[0]


@explainable
def observability_indices(log: Log, x: Any, *, tol: float | None = None) -> tuple[int, ...]:
    """The controllability indices of the dual system.

    >>> observability_indices("[1/s^2; 1/s]")
    (1, 1)
    """
    return _indices(log, as_equations(x), "rows", tol)[0]


def _is_complete(log: Log, x: Any, by: str, tol: float | None) -> bool:
    if _is_standard(x := as_equations(x)):
        indices, order = _indices(log, x, by, tol, as_test=True)
        return sum(indices) == order
    T, U, V, _ = x._blocks
    return TRACED[are_coprime](log, T, *((U, "left") if by == "columns" else (V, "right")), tol=tol)


@explainable
def is_controllable(log: Log, x: Any, *, tol: float | None = None) -> bool:
    """Whether the input reaches every finite mode: whether there is no input decoupling zero.

    >>> is_controllable(StateSpace("[-1, 0; 0, -1]", "[1; 1]", "[1, 0]"))
    False
    """
    return _is_complete(log, x, "columns", tol)


@explainable
def is_observable(log: Log, x: Any, *, tol: float | None = None) -> bool:
    """Whether every finite mode shows in the output: whether there is no output decoupling zero.

    >>> is_observable(StateSpace("[0, 1; 0, 0]", "[0; 1]", "[1, 0]"))
    True
    """
    return _is_complete(log, x, "rows", tol)
