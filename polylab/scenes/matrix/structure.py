"""One polynomial matrix: its determinant and zeros, its degrees, and where its rank drops."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from polylab.algebra.convert import as_poly
from polylab.algebra.kernels.sampling import values_at
from polylab.algebra.matrices import PolyMatrix, as_poly_matrices
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import turned
from polylab.algebra.poly import Poly
from polylab.errors import InputError, LimitExceeded, ParseError
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import formula, say
from polylab.notation.printing import counted, symbol
from polylab.plots.landscape import Map
from polylab.plots.plane import Plane
from polylab.plots.plot import Handle, Plot
from polylab.scenes.matrix.display import cells_of, with_degrees
from polylab.scenes.scalar.polynomials import listed
from polylab.scenes.scene import EDGE, GOOD, PLAIN, Cells, Options, Report, Scene, Sliders, snap
from polylab.solvers.scalar.roots import located
from polylab.solvers.structure import zero_polynomial


class MatrixScene(Scene):
    def __init__(self, A: Any, sliders: Sliders = None) -> None:
        super().__init__()
        (self.A,) = self.read(as_poly_matrices, sliders, {"A": A})
        if 0 in self.A.shape:
            raise InputError("the matrix is empty, so there is nothing to show")
        self.slide_parameters([self.A], sliders)


class Editable(MatrixScene):
    def __init__(self, A: Any, sliders: Sliders = None) -> None:
        super().__init__(A, sliders)
        self.knobs = {"(cells)": Cells(max(6, *self.A.shape)), **self.knobs}
        self.values["(cells)"] = cells_of(self.A)

    def set(self, name: str, value: Any) -> None:
        """Another matrix gets other axes."""
        super().set(name, value)
        for plot in self.plots if name == "(cells)" else ():
            plot.refit()

    def typed(self) -> PolyMatrix:
        rows = self.values["(cells)"]
        entries = [[self._entry(text, i, j) for j, text in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
        return self.now(PolyMatrix._of(entries, len(rows[0])))

    def _entry(self, text: str, i: int, j: int) -> Any:
        try:
            entry = as_poly(text.strip() or 0, Vocabulary(self.A.variable, tuple(self.sliding)), f"entry ({i}, {j})")
        except ParseError as error:
            raise InputError(f"in entry ({i}, {j}), {error.reason}") from None
        if entry.degree > max(12, self.A.degree) or len(str(entry)) > 400:
            raise LimitExceeded(f"entry ({i}, {j}) is too large for this page: keep to degree 12 and 400 characters")
        return entry


class Editor(Editable):
    title = "Matrix editor"

    def __init__(self, A: Any, sliders: Sliders = None) -> None:
        super().__init__(A, sliders)
        self.plane = Plane("Zeros", self.A.variable, {"zero": "zero"})
        self.plots = [self.plane]

    def draw(self) -> Report:
        A = self.typed()
        rank, zeros = A.rank(), located(zero_polynomial(A))
        self.plane.spots("zero", zeros)
        count = counted(sum(multiplicity for _, multiplicity in zeros), "zero")
        lines: list[Any] = [
            say("Rank {}. Column degrees {}, row degrees {}.", rank, str(A.column_degrees), str(A.row_degrees)),
            say("Zeros: {}", listed(zeros)),
        ]
        if A.shape[0] != A.shape[1]:
            return Report(say("not square, of rank {}, with {}", rank, count), PLAIN, lines)
        lines.insert(0, formula(r"\det A = {}", determinant := A.det()))
        if determinant.degree == 0:
            return Report(
                say("unimodular: its inverse is a polynomial matrix"),
                GOOD,
                [*lines, formula("A^{-1} = {}", A.inverse())],
            )
        return Report(
            say("{}, with {}", "non-singular" if determinant else "singular", count),
            PLAIN if determinant else EDGE,
            lines,
        )


class Degrees(Editable):
    title = "Degrees and leading coefficients"

    def __init__(self, A: Any, sliders: Sliders = None, by: str = "columns") -> None:
        super().__init__(A, sliders)
        self.knob("(by)", Options("by", ("columns", "rows")), by)

    def draw(self) -> Report:
        A, by = self.typed(), self.values["(by)"]
        table, top = with_degrees(A, [by], lit=by), max(A.degree, 0) + 1
        shades = [[0] * (A.shape[1] + 1) for _ in table.rows]
        for i, row in enumerate(A.tolist(), 1):
            shades[i][: len(row)] = [-(-4 * (entry.degree + 1) // top) for entry in row]
        leading, total = A.leading_coefficients(by), sum(max(k, 0) for k in turned(A, by).column_degrees)
        lines: list[Any] = [
            replace(table, shades=tuple(map(tuple, shades))),
            say(
                "The bluer, the higher the degree. The boxed terms give $A_h = {}$, of rank {}.",
                leading,
                leading.rank(),
            ),
        ]
        if A.shape[0] == A.shape[1] and (determinant := A.det()):
            lines.append(
                say(
                    r"The degrees add up to {}, and $\det A = {}$ has degree {}.",
                    total,
                    determinant,
                    determinant.degree,
                )
            )
        if is_reduced(turned(A, by)):
            return Report(say("{}-reduced", by[:-1]), GOOD, lines)
        return Report(say("not {}-reduced: the highest terms are dependent", by[:-1]), EDGE, lines)


class RankMap(MatrixScene):
    title = "The smallest singular value over the complex plane"

    def __init__(self, A: Any, sliders: Sliders = None) -> None:
        super().__init__(A, sliders)
        self.map = Map("Smallest singular value: dark is small", self.A.variable, "zero")
        self.plots = [self.map]
        self.probe = 0j
        self._zeros: list[complex] = []
        self._painted: tuple[Any, ...] = ()

    def drag(self, plot: Plot, handle: int, point: complex, by_key: bool) -> None:
        """The pointer need only come near a zero."""
        near = [zero for zero in self._zeros if abs(zero - point) <= 2.5 * plot.grid[0] and not by_key]
        point = min(near, key=lambda zero: abs(zero - point), default=point)
        self.probe = complex(*(float(snap(part, plot.grid[0])) for part in (point.real, point.imag)))

    def draw(self) -> Report:
        A = self.now(self.A)
        if not (rank := A.rank()):
            raise InputError("the matrix is zero, so it has no rank to lose")
        self.map.spots("white point", zeros := located(zero_polynomial(A)))
        self._zeros = [zero for zero, _ in zeros]
        mesh, cube = self.map.view.mesh(51), A._cube()
        if self._painted[:2] != (A, self.map.view):
            values = np.linalg.svd(values_at(cube, mesh.ravel()), compute_uv=False)[:, rank - 1]
            self._painted = A, self.map.view, values.reshape(mesh.shape)
        self.map.paint(self._painted[2])
        self.map.handles = [Handle(self.probe, "the point")]
        there = A(Poly(self.probe).exact()._at(0))
        sizes = np.linalg.svd(np.asarray(there), compute_uv=False)[: there.rank()]
        lines = [
            say(
                "At the ring, ${} = {}$, the rank is {}. Singular values that are not zero: {}.",
                symbol(A.variable),
                Poly(self.probe).exact(),
                len(sizes),
                ", ".join(f"{size:.3g}" for size in sizes) or "none",
            ),
            say("Zeros: {}", listed(zeros)),
        ]
        if len(sizes) < rank:
            return Report(say("the ring is on a zero: the rank drops from {} to {}", rank, len(sizes)), EDGE, lines)
        return Report(say("normal rank {}, which drops at {}", rank, counted(len(zeros), "point")), PLAIN, lines)
