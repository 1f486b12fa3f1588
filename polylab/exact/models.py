"""State-space models with rational entries, held in FLINT's own matrices so that large ones stay fast."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

PolyRows = list[list[fmpq_poly]]
_FEW_ROWS = 6
"""Beyond this size, determinants of numbers are faster than elimination on polynomials."""


def submatrix(M: fmpq_mat, rows: Sequence[int], columns: Sequence[int]) -> fmpq_mat:
    entries = M.tolist()
    return fmpq_mat(len(rows), len(columns), [entries[i][j] for i in rows for j in columns])


def transposed(rows: PolyRows, width: int) -> PolyRows:
    return [[row[j] for row in rows] for j in range(width)]


class Transfer(NamedTuple):
    """A transfer matrix over one denominator, with nothing cancelled."""

    numerators: PolyRows
    denominator: fmpq_poly


class Model(NamedTuple):
    """The equations `s x = A x + B u`, `y = C x + D u`, where `D` may be polynomial."""

    A: fmpq_mat
    B: fmpq_mat
    C: fmpq_mat
    D: PolyRows

    @property
    def order(self) -> int:
        return self.A.nrows()

    @property
    def inputs(self) -> int:
        return self.B.ncols()

    @property
    def outputs(self) -> int:
        return self.C.nrows()

    @property
    def direct(self) -> fmpq_mat:
        """The constant term of `D`."""
        return fmpq_mat(self.outputs, self.inputs, [entry[0] for row in self.D for entry in row])

    @property
    def dual(self) -> Model:
        return Model(self.A.transpose(), self.C.transpose(), self.B.transpose(), transposed(self.D, self.inputs))

    def with_states(self, states: Sequence[int]) -> Model:
        """The model without all its other states."""
        A = submatrix(self.A, states, states)
        B = submatrix(self.B, states, range(self.inputs))
        C = submatrix(self.C, range(self.outputs), states)
        return Model(A, B, C, self.D)

    def transfer(self) -> Transfer:
        """`C adj(sI - A) B + a D` over the characteristic polynomial `a`.

        Horner's rule gives the coefficients of `adj(sI - A) B`. It runs on the integer matrix `rate · A`, which
        spares a gcd for every entry.
        """
        A, rate = self.A.numer_denom()
        B, input_scale = self.B.numer_denom()
        C, output_scale = self.C.numer_denom()
        characteristic = A.charpoly() if self.order else fmpz_poly([1])
        terms = []
        carried = B
        for power in reversed(range(self.order)):
            terms.append(C * carried)
            carried = A * carried + B * characteristic[power]

        stretch = fmpz_poly([0, rate])
        a = fmpq_poly(characteristic(stretch), rate**self.order)
        gain = fmpq(rate, rate**self.order * input_scale * output_scale)

        def numerator(i: int, j: int) -> fmpq_poly:
            integral = fmpz_poly([term[i, j] for term in reversed(terms)])
            return fmpq_poly(integral(stretch)) * gain + a * self.D[i][j]

        return Transfer([[numerator(i, j) for j in range(self.inputs)] for i in range(self.outputs)], a)


def exact_quotient(p: fmpq_poly, divisor: fmpq_poly) -> fmpq_poly:
    """For a divisor that leaves no remainder. By Gauss's lemma its primitive part divides over the integers too."""
    content = divisor.numer().content()
    quotient = p.numer() / (divisor.numer() / content)
    return fmpq_poly(quotient) * fmpq(divisor.denom(), p.denom() * content)


def _interpolated_determinant(rows: PolyRows) -> fmpq_poly:
    """From its values at 0, 1, 2, …, by Newton's forward differences."""
    degree = sum(max(degree, 0) for degree in column_degrees(rows))
    values = [fmpq_mat([[p(x) for p in row] for row in rows]).det() for x in range(degree + 1)]
    result = fmpq_poly()
    binomial = fmpq_poly([1])
    for k in range(degree + 1):
        result += binomial * values[0]
        values = [after - before for before, after in pairwise(values)]
        binomial *= fmpq_poly([-k, 1], k + 1)
    return result


def system_determinant(G: Transfer) -> fmpq_poly:
    """`a · det G` for a square `G = N/a`: up to its sign, the determinant of the system matrix.

    This is Bareiss's elimination from the point where it has finished with `sI - A`. After each step, every entry is
    `a` times a minor of `G`, and so a polynomial.
    """
    rows = G.numerators
    if G.denominator == 1 and len(rows) > _FEW_ROWS:
        return _interpolated_determinant(rows)
    previous = G.denominator
    sign = 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return fmpq_poly()
        sign *= (-1) ** place
        pivot, *top = rows[place]
        rows = [
            [
                exact_quotient(entry * pivot - row[0] * above, previous)
                for entry, above in zip(row[1:], top, strict=True)
            ]
            for row in rows[:place] + rows[place + 1 :]
        ]
        previous = pivot
    return previous * sign


def block_diagonal(blocks: Sequence[fmpq_mat]) -> fmpq_mat:
    result = fmpq_mat(sum(block.nrows() for block in blocks), sum(block.ncols() for block in blocks))
    top = left = 0
    for block in blocks:
        for i, row in enumerate(block.tolist()):
            for j, entry in enumerate(row):
                result[top + i, left + j] = entry
        top += block.nrows()
        left += block.ncols()
    return result


def column_degrees(D: PolyRows) -> list[int]:
    return [max(row[j].degree() for row in D) for j in range(len(D))]


def product(left: PolyRows, right: PolyRows, width: int) -> PolyRows:
    """`right` has this width, which it cannot show if it has no rows."""
    columns = transposed(right, width)
    return [[sum(map(fmpq_poly.__mul__, row, column), fmpq_poly()) for column in columns] for row in left]


def constant_rows(M: fmpq_mat) -> PolyRows:
    return [[fmpq_poly([entry]) for entry in row] for row in M.tolist()]


def _coefficients(rows: PolyRows, places: Sequence[tuple[int, int]]) -> fmpq_mat:
    """A column for each place, which names a column of the polynomial matrix and a power."""
    return fmpq_mat(len(rows), len(places), [row[j][power] for row in rows for j, power in places])


def leading_coefficients(D: PolyRows) -> fmpq_mat:
    return _coefficients(D, list(enumerate(column_degrees(D))))


def controller_model(N: PolyRows, D: PolyRows) -> Model:
    """The controller form of `N D⁻¹` for a column-reduced `D`. The fraction may be improper.

    With `D ξ = u`, the states are the derivatives of each `ξⱼ` below the degree of its column, highest first.
    """
    degrees = column_degrees(D)
    inputs = len(degrees)
    states = [(j, power) for j, degree in enumerate(degrees) for power in reversed(range(degree))]
    order = len(states)

    # The highest derivatives are `P x + Q u`. They feed the heads of the chains of integrators.
    Q = leading_coefficients(D).inv()
    P = -Q * _coefficients(D, states)
    heads = fmpq_mat(order, inputs, [int(state == (j, k - 1)) for state in states for j, k in enumerate(degrees)])
    chains = fmpq_mat(order, order, [int(state == (j, power + 1)) for j, power in states for state in states])
    A = chains + heads * P
    B = heads * Q

    # What `N` has beyond the states acts on those derivatives. Horner's rule trades each `s x` for `A x + B u`.
    excess = max((row[j].degree() - degree for row in N for j, degree in enumerate(degrees)), default=-1)
    carried = fmpq_mat(len(N), order)
    direct = []
    for power in range(excess, -1, -1):
        high = _coefficients(N, [(j, degree + power) for j, degree in enumerate(degrees)])
        direct.append(high * Q + carried * B)
        carried = carried * A + high * P
    polynomial_part = [[fmpq_poly([M[i, j] for M in reversed(direct)]) for j in range(inputs)] for i in range(len(N))]
    return Model(A, B, _coefficients(N, states) + carried, polynomial_part)


def model_of_equations(T: PolyRows, U: PolyRows, V: PolyRows, W: PolyRows) -> Model:
    """A model of `T ξ = U u`, `y = V ξ + W u` for a column-reduced `T`, with the same modes."""
    inner = controller_model(V, T)
    inputs = len(U[0])
    # Horner's rule divides `B U(s)` by `sI - A`. The quotient passes to the output, and the remainder is the new `B`.
    carried = fmpq_mat(inner.order, inputs)
    passed = []
    for power in range(max(p.degree() for row in U for p in row), -1, -1):
        passed.append(inner.C * carried)
        carried = inner.A * carried + inner.B * _coefficients(U, [(j, power) for j in range(inputs)])
    direct = product(inner.D, U, inputs)
    D = [
        [fmpq_poly([M[i, j] for M in reversed(passed)]) + direct[i][j] + W[i][j] for j in range(inputs)]
        for i in range(inner.outputs)
    ]
    return Model(inner.A, carried, inner.C, D)
