"""The controller form of a right fraction and the controllability form, in Henrion and Šebek's layout.

The observer form is the dual: the same steps on the transposed fraction, shown transposed.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import from_numbers, turned
from polylab.algebra.poly import monomial
from polylab.identities.systems.pictures import shows_matrices, shows_realization, splits_coefficients
from polylab.notation import printing
from polylab.notation.phrase import say
from polylab.notation.printing import Printed
from polylab.solvers.explain import TRACED, run
from polylab.solvers.matrix.divisors import left_divide, right_divide
from polylab.solvers.matrix.engine import engine_for
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import MatrixFraction
from polylab.systems.realizations.display import Palette, draw, painted, painted_terms, side_by_side


def strictly_proper(log: Log, F: Any, tol: float | None) -> tuple[PolyMatrix, PolyMatrix]:
    """The polynomial part of the fraction and the numerator of the rest, as for a right fraction."""
    D, N = F._parts
    if is_reduced(D, tol) and all(n < k or n < 0 for n, k in zip(N.column_degrees, D.column_degrees, strict=True)):
        return PolyMatrix.zeros(*N.shape), N
    action, reason = say("The quotient is the direct term."), say("Only the strictly proper rest needs states.")
    Q, R = run(log, action, reason, left_divide if F._side == "left" else right_divide, F.N, F.D, tol=tol)
    return turned(Q, F._by), turned(R, F._by)


def _turned(palette: Palette, by: str) -> Palette:
    return palette if by == "columns" else {(j, i): colour for (i, j), colour in palette.items()}


def _conclude(
    log: Log, F: Any, system: StateSpace, palettes: dict[str, Palette], action: str, reason: str
) -> StateSpace:
    """`system` and `palettes` are those of the right fraction."""
    if F._side == "left":
        system, palettes = system.dual, {"ACBD"["ABCD".index(k)]: _turned(v, "rows") for k, v in palettes.items()}
    if log:
        log.step(
            say(action), say(reason), side_by_side(system, palettes), check=Claim(shows_realization, F, F.D, system)
        )
    draw(log, system, palettes)
    return system


def _with_colours(M: PolyMatrix, colours: dict[tuple[int, int], int], offset: int, by: str) -> Printed:
    """`colours` has one for each column and power."""

    def colour(column: int, power: int) -> int | None:
        return colours[column, power] + offset if (column, power) in colours else None

    rows = [[painted_terms(x, partial(colour, j)) for j, x in enumerate(row)] for row in M.tolist()]
    shown = rows if by == "columns" else [[row[j] for row in rows] for j in range(M.shape[1])]
    return printing.matrix(shown, turned(M, by).shape[1]) if M.shape != (1, 1) else shown[0][0]


def controller_form(log: Log, F: Any, tol: float | None, *, interleaved: bool = False) -> StateSpace:
    """The states are the partial state's derivatives, highest first: column by column, or `interleaved` by power."""
    if not is_reduced(F._parts[0], tol):
        F = TRACED[MatrixFraction.reduced](log, F, tol=tol)
    (direct, N), D, by = strictly_proper(log, F, tol), F._parts[0], F._by
    degrees, (outputs, inputs) = D.column_degrees, N.shape
    states = [(j, power) for j, k in enumerate(degrees) for power in reversed(range(k))]
    states = sorted(states, key=lambda state: -state[1]) if interleaved else states
    order = len(states)
    D_h = D.leading_coefficients()
    D_l, N_l = (from_numbers(([row[j]._at(power) for j, power in states] for row in M._rows), order) for M in (D, N))
    A_0 = from_numbers(([int(state == (j, power + 1)) for state in states] for j, power in states), order)
    B_0 = from_numbers(([int(state == (j, k - 1)) for j, k in enumerate(degrees)] for state in states), inputs)
    log.assume_nonzero(D_h.det()._lead if log else 1)
    B = B_0 @ engine_for(D_h, tol).invert(D_h)
    system = StateSpace(A_0 - B @ D_l, B, N_l, direct, variable=F.variable)

    colours = {state: n // inputs if interleaved else n for n, state in enumerate(states)}
    offset = max(colours.values(), default=0) + 1
    below = {(i, n): colours[state] for n, state in enumerate(states) for i in range(inputs)}
    above = {(i, n): colours[state] + offset for n, state in enumerate(states) for i in range(outputs)}
    tops = {(i, n): colours[state] for n, state in enumerate(states) for i in range(order) if B_0[[i], :]}
    if log:
        log.step(
            say(
                "The {} degrees are {}, so there will be {}.",
                by[:-1],
                str(list(degrees)),
                printing.counted(order, "state"),
            ),
            say("Each power below a {}'s degree gets a state, and its terms in $D$ and in $N$ a colour.", by[:-1]),
            Facts(D=_with_colours(D, colours, 0, by), N=_with_colours(N, colours, offset, by)),
            check=Claim(shows_matrices, turned(D, by), turned(N, by)),
        )
        log.step(
            say("Sort the coefficients: the highest into $D_h$, the lower ones into $D_l$ and $N_l$."),
            say("$D_h$ has an inverse, because $D$ is {}-reduced.", by[:-1]),
            Facts(
                D_h=turned(D_h, by),
                D_l=painted(turned(D_l, by), _turned(below, by)),
                N_l=painted(turned(N_l, by), _turned(above, by)),
            ),
            check=Claim(splits_coefficients, (D, N), states, (D_l, N_l), by),
        )
    if by == "columns":
        action = "Put $A = A_0 - B_0 D_h^{-1} D_l$, $B = B_0 D_h^{-1}$ and $C = N_l$."
        reason = (
            "$A_0$ passes each state on to the next integrator of its chain, and $B_0$ feeds the head of each chain."
        )
    else:
        action = "Put $A = A_0 - D_l D_h^{-1} C_0$, $B = N_l$ and $C = D_h^{-1} C_0$."
        reason = (
            "$A_0$ passes each state on to the next integrator of its chain, and $C_0$ reads the end of each chain."
        )
    return _conclude(log, F, system, {"A": tops, "C": above}, action, reason)


def controllability_form(log: Log, F: Any, tol: float | None) -> StateSpace:
    """For a right fraction in Hermite form. The states count the powers below each row's degree, lowest first.

    Modulo the columns of `D`, an input vector has just those coefficients; `A` multiplies it by the variable.
    """
    (direct, N), D = strictly_proper(log, F, tol), F.D
    degrees = D.row_degrees
    states = [(i, power) for i, k in enumerate(degrees) for power in range(k)]

    def reduced(j: int, power: int) -> list[Any]:
        """The coefficients of the unit vector `j` times this power, which is at most the row's degree."""
        return [-D[i, j]._at(n) if power == degrees[j] else int((i, n) == (j, power)) for i, n in states]

    A = from_numbers((reduced(j, power + 1) for j, power in states), len(states)).T
    B = from_numbers((reduced(j, 0) for j in range(len(degrees))), len(states)).T
    longest = max(degrees, default=0)
    markov = right_divide(N * monomial(1, longest, F.variable), D, tol=tol).quotient
    C = from_numbers(([row[j]._at(longest - 1 - power) for j, power in states] for row in markov._rows), len(states))
    palette = {(m, n): m for n, (j, power) in enumerate(states) if power == degrees[j] - 1 for m in range(len(states))}
    if log:
        colours = {state: n for n, state in enumerate(states)}
        log.step(
            say(
                "The row degrees are {}, so there will be {}.",
                str(list(degrees)),
                printing.counted(len(states), "state"),
            ),
            say("A Hermite form is row-reduced, and each power below a row's degree gets a state."),
            Facts(D=_with_colours(D.T, colours, 0, "rows")),
            check=Claim(shows_matrices, D),
        )
    return _conclude(
        log,
        F,
        StateSpace(A, B, C, direct, variable=F.variable),
        {"A": palette},
        "Each column of $D$ goes, with its signs changed, into the last column of one block of $A$.",
        "$B$ starts each chain, and $C$ holds the first terms of the transfer matrix's expansion at infinity.",
    )
