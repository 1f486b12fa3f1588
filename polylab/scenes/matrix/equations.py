"""The block Sylvester matrix of `A X = B`, as the degree of `X` grows."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from polylab.algebra.matrices import as_poly_matrices
from polylab.algebra.matrices.convert import require_same
from polylab.algebra.matrices.polynomial import beside
from polylab.algebra.matrices.sylvester import degree_bound
from polylab.errors import InputError
from polylab.notation.phrase import coloured, formula, say
from polylab.notation.printing import Printed, counted
from polylab.scenes.matrix.display import faint, framed
from polylab.scenes.scene import BAD, EDGE, GOOD, Report, Scene, Slider, Sliders
from polylab.solvers.matrix.equations import solve_axb
from polylab.textbook.matrix.equations import sylvester_system

_WIDEST = 48


class BlockSylvester(Scene):
    title = "The block Sylvester system"

    def __init__(self, A: Any, B: Any, sliders: Sliders = None) -> None:
        super().__init__()
        self.A, self.B = self.read(as_poly_matrices, sliders, {"A": A, "B": B})
        require_same("rows", A=self.A, B=self.B)
        if 0 in (*self.A.shape, *self.B.shape):
            raise InputError("a matrix is empty, so there is nothing to show")
        self.top = max(min(degree_bound(self.A, self.B, self.A.rank()) + 1, _WIDEST // self.A.shape[1] - 1), 1)
        self.knob("(degree)", Slider.between(Printed("deg X", r"\deg X"), 0, self.top, 1), fmpq(0))
        self.slide_parameters([self.A, self.B], sliders)

    def draw(self) -> Report:
        A, B, degree = self.now(self.A), self.now(self.B), self.values["(degree)"]
        if degree.q != 1 or not 0 <= degree <= self.top:
            raise InputError(f"the degree must be a whole number from 0 to {self.top}")
        (S, target), (height, width) = sylvester_system(A, B, degree := int(degree)), A.shape
        cells = [
            [
                coloured(x, power) if 0 <= (power := i // height - j // width) <= A.degree else faint("·")
                for j, x in enumerate(row)
            ]
            for i, row in enumerate(S.tolist())
        ]
        colours = [coloured(formula("A_{{}}", power), power) for power in range(A.degree + 1)]
        rank, bound = S.rank(), degree_bound(A, B, A.rank())
        lines: list[Any] = [
            formula("{} {} = {}", framed(cells), framed([[formula("X_{{}}", k)] for k in range(degree + 1)]), target),
            say(
                "Blocks: " + ", ".join(["{}"] * len(colours)) + ". For each column of $X$: {}, {}, rank {}.",
                *colours,
                counted(S.shape[0], "equation"),
                counted(S.shape[1], "unknown"),
                rank,
            ),
        ]
        if beside(S, target).rank() == rank:
            lines.append(formula("X = {}", solve_axb(A, B).X))
            free = S.shape[1] - rank
            outcome = (
                f"solvable, with {counted(free, 'free number')} in each column" if free else "exactly one solution"
            )
            return Report(say("degree {}: {}", degree, outcome), GOOD, lines)
        if degree >= bound:
            return Report(say("no solution of any degree: if there were one, degree {} would do", bound), BAD, lines)
        return Report(say("no solution of degree {}; the search must go on to degree {}", degree, bound), EDGE, lines)
