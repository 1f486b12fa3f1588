"""The coprime right fraction of a rational model, straight in Popov form.

A combination `Σ Aᵏ B dₖ` that no output ever shows makes `d(s) = Σ dₖ sᵏ` a column of the denominator. Which of the
vectors `Aᵏ bⱼ` are such combinations of those before them is found modulo a prime, where numbers do not grow. One
linear system then gives the coefficients, and the result is checked exactly, in case the prime was an unlucky one.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import count

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, nmod_mat

from polylab.exact.models import Model, PolyRows, transposed

Place = tuple[int, int]
"""The power `k` and the column `j` of a vector `Aᵏ bⱼ`."""


def _primes() -> Iterator[int]:
    # A modulus must fit a word, which has 64 bits or, in a browser, 32.
    power_of_two = (sys.maxsize + 1) // 2
    return (n for n in count(power_of_two + 1, 2) if fmpz(n).is_prime())


def _pivots(M: nmod_mat) -> list[int]:
    echelon, rank = M.rref()
    return [next(j for j in range(i, M.ncols()) if echelon[i, j]) for i in range(rank)]


def _krylov_modulo(A: fmpz_mat, B: fmpz_mat, prime: int) -> nmod_mat:
    """`[B, AB, …]`, with as many blocks as there are states."""
    step = nmod_mat(A.transpose(), prime)
    block = nmod_mat(B.transpose(), prime)
    entries = []
    for _ in range(A.nrows()):
        entries += block.entries()
        block = block * step
    return nmod_mat(A.nrows() * B.ncols(), A.nrows(), entries, prime).transpose()


def _vectors(A: fmpz_mat, B: fmpz_mat, places: list[Place]) -> fmpz_mat:
    """The vectors at these places, as rows."""
    step = A.transpose()
    blocks = [B.transpose()]
    while len(blocks) <= max((power for power, _ in places), default=0):
        blocks.append(blocks[-1] * step)
    return fmpz_mat(len(places), A.nrows(), [blocks[k][j, i] for k, j in places for i in range(A.nrows())])


def _denominator(model: Model, prime: int) -> PolyRows:
    """The columns of `D`, if the ranks modulo the prime are the true ones."""
    A, rate = model.A.numer_denom()
    B = model.B.numer_denom()[0]
    C = model.C.numer_denom()[0]
    hankel = _krylov_modulo(A.transpose(), C.transpose(), prime).transpose() * _krylov_modulo(A, B, prime)
    basis = [divmod(column, model.inputs) for column in _pivots(hankel)]
    tests = [divmod(row, model.outputs) for row in _pivots(hankel.transpose())]
    ends = sorted((sum(column == j for _, column in basis), j) for j in range(model.inputs))

    seen = _vectors(A.transpose(), C.transpose(), tests)
    known = fmpq_mat(seen * _vectors(A, B, basis).transpose())
    wanted = fmpq_mat(seen * _vectors(A, B, ends).transpose())
    weights = known.solve(wanted) if basis else wanted

    columns = []
    for n, end in enumerate(ends):
        coefficients = {place: -weights[i, n] for i, place in enumerate(basis) if place < end} | {end: 1}
        entries = [fmpq_poly([coefficients.get((k, j), 0) for k in range(end[0] + 1)]) for j in range(model.inputs)]
        # The vectors were those of the integer matrix `rate · A`.
        columns.append([p(fmpq_poly([0, rate])) / rate ** end[0] for p in entries])
    return columns


def _numerator(model: Model, column: list[fmpq_poly]) -> list[fmpq_poly] | None:
    """`G` times a column of `D`, by Horner's rule; `None` if that is no polynomial."""
    A, rate = model.A.numer_denom()
    # A common denominator is carried apart from the integer state, which spares a gcd for each entry.
    coefficients, scale = fmpq_mat(
        [[p[k] for k in range(max(q.length() for q in column))] for p in column]
    ).numer_denom()
    B, input_scale = model.B.numer_denom()
    pushes = (B * coefficients).transpose().tolist()
    state = fmpz_mat(model.order, 1)
    outputs = []
    for steps, push in enumerate(reversed(pushes)):
        state = A * state + fmpz_mat(model.order, 1, push) * rate**steps
        outputs.append(model.C * fmpq_mat(state) / (scale * input_scale * rate**steps))

    # What is left over must never show in the output.
    outputs.pop()
    C = model.C.numer_denom()[0]
    for _ in range(model.order):
        if any((C * state).entries()):
            return None
        state = A * state
    return [
        sum(map(fmpq_poly.__mul__, direct, column), fmpq_poly([y[i, 0] for y in reversed(outputs)]))
        for i, direct in enumerate(model.D)
    ]


def right_fraction(model: Model) -> tuple[PolyRows, PolyRows]:
    """`N` and `D`, for a model with at least one state, input and output.

    No rank modulo a prime exceeds the true one. So once `G D` proves to be polynomial, `det D` has the least degree.
    """
    primes = _primes()
    while True:
        denominator = _denominator(model, next(primes))
        numerator = [found for column in denominator if (found := _numerator(model, column)) is not None]
        if len(numerator) == model.inputs:
            return transposed(numerator, model.outputs), transposed(denominator, model.inputs)
