"""Seeded problems with planted structure, whose truth the exact engine gives, to be solved again in floats.

Coefficients are made of sevenths, tenths and thirteenths, which are not exact in binary. A "scaled" problem has its
variable, and each of its rows and columns, multiplied by a power of ten from 1e-6 to 1e6. A "clustered" one has zeros
that lie from 1e-2 to 1e-5 apart. The others are "well scaled"; all three have repeated zeros.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import polylab as pl
from polylab import Poly, PolyMatrix, s

PARTS = {"well scaled": 26, "scaled": 10, "clustered": 6}
"""How many problems of each kind a part has."""
HIGHEST_DEGREE = 8


class Planter:
    def __init__(self, seed: str, part: str) -> None:
        self.random, self.part = random.Random(seed), part
        self.roots = [Fraction(n, 7) for n in self.random.sample([n for n in range(-17, 13) if n % 7], 6)]
        if part == "clustered":
            self.roots[1] = self.roots[0] + Fraction(1, 10 ** self.random.randint(2, 5))
            self.roots = self.roots[:4]
        self.rate = self.power()

    def power(self) -> Fraction:
        return Fraction(10) ** self.random.randint(-6, 6) if self.part == "scaled" else Fraction(1)

    def number(self) -> Fraction:
        return Fraction(self.random.choice([-1, 1]) * self.random.randint(3, 19), self.random.choice([10, 13]))

    def factor(self, degree: int) -> Poly:
        """Monic, from a small stock of roots, so that they repeat and are shared."""
        p = Poly(1)
        while p.degree < degree:
            linear = s - self.random.choice(self.roots)
            p *= linear**2 + Fraction(9, 13) if degree - p.degree > 1 and self.random.random() < 0.3 else linear
        return p

    def dense(self, rows: int, columns: int, degree: int) -> PolyMatrix:
        entries = [
            [Poly.from_coefficients([self.number() for _ in range(degree + 1)]) for _ in range(columns)]
            for _ in range(rows)
        ]
        return PolyMatrix(entries) if rows and columns else PolyMatrix.zeros(rows, columns)

    def unimodular(self, size: int, steps: int) -> PolyMatrix:
        """Operations with multipliers of degree one, mixed by a rational rotation."""
        lines = PolyMatrix.identity(size).tolist()
        for _ in range(steps if size > 1 else 0):
            i, j = self.random.sample(range(size), 2)
            multiplier = self.dense(1, 1, 1)[0, 0]
            lines[i] = [x + multiplier * y for x, y in zip(lines[i], lines[j], strict=True)]
        return self.rotation(size) @ PolyMatrix(lines)

    def rotation(self, size: int) -> PolyMatrix:
        skew, unit = self.dense(size, size, 0), PolyMatrix.identity(size)
        return PolyMatrix((unit - skew + skew.T) @ (unit + skew - skew.T).inverse())

    def matrix(self, rows: int = 0, columns: int = 0, full: bool = False) -> PolyMatrix:
        """`U · diag · V`, of any rank."""
        rows, columns = rows or self.random.randint(2, 6), columns or self.random.randint(2, 6)
        rank = min(rows, columns) if full else max(min(rows, columns) - self.random.choice([0, 0, 1, 2]), 1)
        while True:
            middle = [self.factor(self.random.choice([0, 0, 1, 1, 2, 3])) for _ in range(rank)]
            core = PolyMatrix.diagonal([*middle, PolyMatrix.zeros(rows - rank, columns - rank)])
            A = (
                self.unimodular(rows, self.random.randint(1, 3))
                @ core
                @ self.unimodular(columns, self.random.randint(1, 3)).T
            )
            if A.degree <= HIGHEST_DEGREE:
                return A

    def units(self, size: int) -> PolyMatrix:
        return PolyMatrix.diagonal([self.power() for _ in range(size)])

    def scaled(self, *matrices: Any) -> list[Any]:
        """With the same scaling of the variable and of the rows."""
        rows = self.units(matrices[0].shape[0])
        return [rows @ M(s * self.rate) @ self.units(M.shape[1]) for M in matrices]

    def model(self) -> pl.StateSpace:
        """Kalman's four parts, hidden by a rotation. The first is controllable and observable."""
        sizes = [self.random.randint(1, 5), *(self.random.randint(0, 2) for _ in range(3))]
        inputs, outputs = self.random.randint(1, 3), self.random.randint(1, 3)
        links = {(1, 0), (0, 2), (1, 2), (1, 3), (3, 2)}
        blocks = [[self.dense(m, n, 0) * ((i, j) in links) for j, n in enumerate(sizes)] for i, m in enumerate(sizes)]
        for i, size in enumerate(sizes):
            blocks[i][i] = pl.realize(pl.PolyFraction(1, self.factor(size))).A
        B = PolyMatrix.block([[self.dense(m, inputs, 0) * (i < 2)] for i, m in enumerate(sizes)])
        C = PolyMatrix.block([[self.dense(outputs, n, 0) * (j % 2 == 0) for j, n in enumerate(sizes)]])
        system = pl.StateSpace(PolyMatrix.block(blocks) * self.rate, B @ self.units(inputs), self.units(outputs) @ C)
        return pl.change_coordinates(system, self.units(sum(sizes)) @ self.rotation(sum(sizes)))

    def fraction(self) -> pl.RightFraction:
        """With a common right divisor."""
        inputs, outputs = self.random.randint(1, 4), self.random.randint(1, 4)
        D, R = (
            self.rotation(inputs)
            @ PolyMatrix.diagonal([self.factor(self.random.randint(low, 2)) for _ in range(inputs)])
            for low in (1, 0)
        )
        R = R @ self.unimodular(inputs, 1)
        N, D = (M.T for M in self.scaled((self.dense(outputs, inputs, 1) @ R).T, (D @ R).T))
        return pl.RightFraction(N, D)


@dataclass(frozen=True)
class Kind:
    """`answer` gives whole numbers, which must be equal, and polynomials or matrices, which must be close."""

    make: Callable[[Planter], Any]
    answer: Callable[..., list[Any]]
    by_operations: Callable[..., list[Any]] | None = None


def _one(planter: Planter) -> list[Any]:
    return planter.scaled(planter.matrix())


def _square(planter: Planter) -> list[Any]:
    size = planter.random.randint(2, 6)
    return planter.scaled(planter.matrix(size, size, full=True))


def _polynomials(planter: Planter) -> list[Any]:
    common = planter.factor(planter.random.randint(0, 4))
    return [
        (common * planter.dense(1, 1, planter.random.randint(1, 4))[0, 0])(s * planter.rate) * planter.power()
        for _ in "ab"
    ]


def _pair(planter: Planter) -> list[Any]:
    size = planter.random.randint(2, 4)
    G = planter.rotation(size) @ PolyMatrix.diagonal(
        [planter.factor(planter.random.randint(0, 2)) for _ in range(size)]
    )
    A, B = (
        G @ planter.dense(size, columns, planter.random.randint(1, 2))
        for columns in (size, planter.random.randint(1, 3))
    )
    C = planter.dense(size, 1, 3)
    return planter.scaled(A, B, G @ C if planter.random.random() < 0.6 else C)


def _equation(A: Any, B: Any, C: Any, **options: Any) -> list[Any]:
    try:
        solution = pl.solve_axbyc(A, B, C, "both", **options)
    except pl.NoSolution:
        return [-2]
    return [max(solution.X.degree, solution.Y.degree), int(solution.verify())]


def _matching(planter: Planter) -> list[Any]:
    size = planter.random.randint(1, 3)
    N = (
        planter.rotation(size)
        @ PolyMatrix.diagonal([planter.factor(planter.random.randint(0, 1)) for _ in range(size)])
        @ planter.rotation(size)
    )
    G, lag = N / (s + Fraction(9, 7)) ** 2, s + Fraction(19, 10)
    H = G @ planter.dense(size, 1, 0) / lag if planter.random.random() < 0.5 else planter.dense(size, 1, 0) / lag**2
    return planter.scaled(G, H)


def _matched(G: Any, H: Any) -> list[Any]:
    try:
        return [pl.pole_polynomial(pl.match_model(G, H))]
    except pl.NoSolution:
        return [-2]


def _equations(planter: Planter) -> list[Any]:
    size, inputs, outputs = planter.random.randint(2, 3), planter.random.randint(1, 2), planter.random.randint(1, 2)
    L, T, R = (
        planter.unimodular(size, n)
        @ PolyMatrix.diagonal([planter.factor(planter.random.randint(0, 1)) for _ in range(size)])
        for n in (1, 0, 0)
    )
    blocks = [
        [L @ T @ R, L @ planter.dense(size, inputs, 0)],
        [planter.dense(outputs, size, 1) @ R, planter.dense(outputs, inputs, 0)],
    ]
    (P,) = planter.scaled(PolyMatrix.block(blocks))
    return [pl.SystemMatrix(P[:size, :size], P[:size, size:], P[size:, :size], P[size:, size:])]


def _hidden(system: Any) -> list[Any]:
    found = pl.decoupling(system)
    return [found.input, found.output, found.input_output]


def _with_method(make: Callable[[Planter], Any], answer: Callable[..., list[Any]], method: str = "operations") -> Kind:
    return Kind(make, answer, lambda *data: answer(*data, method=method))


def _zeros_by_operations(A: PolyMatrix) -> list[Any]:
    found = pl.echelon(A, method="operations")
    triangle = pl.echelon(found.form[:, : found.rank], "rows", method="operations").form
    return [pl.PolyMatrix.diagonal([1, *(triangle[k, k] for k in range(found.rank))]).det().monic()]


KINDS = {
    "gcd": _with_method(_polynomials, lambda a, b, **o: [pl.gcd(a, b, **o)], "euclid"),
    "rank": Kind(_one, lambda A: [A.rank()], lambda A: [pl.echelon(A, method="operations").rank]),
    "determinant": Kind(_square, lambda A: [A.det()]),
    "zeros": Kind(_one, lambda A: [pl.zero_polynomial(A)], _zeros_by_operations),
    "structure at infinity": Kind(_one, lambda A: list(pl.structure_at_infinity(A))),
    "minimal indices": _with_method(
        _one, lambda A, **o: [k for side in ("left", "right") for k in (-1, *pl.null_space(A, side, **o).indices)]
    ),
    "column reduction": _with_method(_one, lambda A, **o: sorted(pl.column_reduce(A, **o).form.column_degrees)),
    "Popov form": _with_method(_one, lambda A, **o: [pl.popov(A, **o).form]),
    "Hermite form": _with_method(_one, lambda A, **o: [pl.hermite(A, **o).form]),
    "Smith form": _with_method(_one, lambda A, **o: list(pl.smith(A, **o).invariant_factors)),
    "common divisor": _with_method(_pair, lambda A, B, _, **o: [pl.gcld(A, B, **o).divisor.det().monic()]),
    "equation": _with_method(_pair, _equation),
    "coprime fraction": Kind(lambda planter: [planter.fraction()], lambda F: [pl.left_fraction(F).D.det().monic()]),
    "McMillan degree": Kind(lambda planter: [pl.transfer(planter.fraction())], lambda G: [pl.mcmillan_degree(G)]),
    "minimal realization": Kind(
        lambda planter: [planter.model()], lambda x: [pl.pole_polynomial(pl.minimal_realization(x))]
    ),
    "decoupling zeros": Kind(lambda planter: [planter.model()], _hidden),
    "system zeros": Kind(lambda planter: [planter.model()], lambda x: [pl.zero_polynomial(x)]),
    "transfer matrix": Kind(lambda planter: [planter.fraction()], lambda F: list(pl.transfer(F)._polys())),
    "transfer of a model": Kind(lambda planter: [planter.model()], lambda x: list(pl.transfer(x)._polys())),
    "Smith–McMillan form": Kind(
        lambda planter: [pl.transfer(planter.fraction())], lambda G: list(pl.smith_mcmillan(G).form._polys())
    ),
    "polynomial system": Kind(_equations, lambda x: [*_hidden(x), pl.zero_polynomial(x), pl.mcmillan_degree(x)]),
    "state space of equations": Kind(_equations, lambda x: [pl.pole_polynomial(pl.to_state_space(x).system)]),
    "factorization": Kind(_one, lambda A: [pl.zero_polynomial(part) for part in pl.factorize(A)]),
    "model matching": Kind(_matching, _matched),
}


def problems(kind: str, part: str, seed: int = 0) -> Iterator[list[Any]]:
    return (KINDS[kind].make(Planter(f"{seed} {kind} {part} {n}", part)) for n in range(PARTS[part]))
