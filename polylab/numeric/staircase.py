"""The controllable part of a state-space model, by orthogonal transformations."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from polylab.algebra.kernels.approximate import Array
from polylab.algebra.kernels.sampling import unit
from polylab.numeric.judge import Judge


class Model(NamedTuple):
    A: Array
    B: Array
    C: Array

    @property
    def dual(self) -> Model:
        return Model(self.A.T, self.C.T, self.B.T)

    def in_units(self, scales: Array) -> Model:
        return Model(self.A * scales / scales[:, None], self.B / scales[:, None], self.C * scales)

    def with_states(self, states: Array) -> Model:
        """The model without all its other states."""
        return Model(self.A[np.ix_(states, states)], self.B[states], self.C[:, states])

    def within(self, basis: Array) -> Model:
        return Model(basis.conj().T @ self.A @ basis, basis.conj().T @ self.B, self.C @ basis)


def state_scales(model: Model) -> Array:
    """Units for the states, powers of two, in which each one's row of `[A B]` is as large as its column of `[A; C]`."""
    A, B, C = (np.abs(M) for M in model)
    np.fill_diagonal(A, 0)
    scales = np.ones(len(A))
    for _ in range(40):
        inner, into, out = A * scales / scales[:, None], B / scales[:, None], C * scales
        size = max(inner.max(initial=0), np.abs(model.A.diagonal()).max(initial=0)) or 1
        rows = inner.sum(axis=1) + size * (into @ unit(into.max(axis=0, initial=0)))
        columns = inner.sum(axis=0) + size * (unit(out.max(axis=1, initial=0)) @ out)
        both = (rows > 0) & (columns > 0)
        if (np.abs(np.log2(change := np.where(both, rows, 1) / np.where(both, columns, 1))) < 2).all():
            break
        scales *= change**0.3
    return 1 / unit(scales)


def balanced(model: Model) -> Model:
    return model.in_units(state_scales(model))


def _reached(A: Array, B: Array, judge: Judge, word: str) -> tuple[Array, list[int]]:
    """An orthonormal basis of what `B, AB, …` reach, and how much each power adds. `A` and `B` have norms near 1."""
    basis, steps, block = np.zeros((len(A), len(A)), dtype=np.result_type(A, B)), list[int](), B
    while (known := sum(steps)) < len(A) and block.size:
        for _ in range(2):
            block = block - basis[:, :known] @ (basis[:, :known].conj().T @ block)
        left, values, _ = np.linalg.svd(block, full_matrices=False)
        if not (rank := judge.count(values[: len(A) - known], f"Step {len(steps) + 1} of the {word} staircase")):
            break
        basis[:, known : known + rank] = left[:, :rank]
        steps.append(rank)
        block = A @ left[:, :rank]
    return basis[:, : sum(steps)], steps


def _complement(basis: Array) -> Array:
    return np.linalg.qr(basis, mode="complete")[0][:, basis.shape[1] :]


def _overlooked(A: Array, B: Array, judge: Judge, word: str) -> Array:
    """Left eigenvectors that `B` does not reach. Round-off grows along a staircase, and can hide them."""
    vectors = np.linalg.eig(A.conj().T)[1]
    reach = np.linalg.norm(vectors.conj().T @ B, axis=1)
    order = np.argsort(-reach)
    lost = vectors[:, order[judge.count(reach[order], f"The {word} of the modes") :]]
    if not lost.size:
        return lost
    weakest = lost[:, -1:]
    if np.iscomplexobj(A) or np.iscomplexobj(B) or not weakest.imag.any():
        return weakest if np.iscomplexobj(A) or np.iscomplexobj(B) else weakest.real
    return np.linalg.qr(np.hstack([weakest.real, weakest.imag]))[0]


class Split(NamedTuple):
    part: Model
    hidden: Array
    """The matrix whose eigenvalues are the modes that were left out."""
    steps: list[int]


def controllable(model: Model, judge: Judge, word: str = "controllability", sizes: Model | None = None) -> Split:
    """If `model` is part of a larger one, pass that as `sizes`: what is small beside it is zero."""
    whole = sizes or model
    A, B = model.A / (np.abs(whole.A).max(initial=0) or 1), model.B * unit(np.abs(whole.B).max(axis=0, initial=0))
    basis, steps = _reached(A, B, judge, word)
    while basis.size and (lost := _overlooked(basis.conj().T @ A @ basis, basis.conj().T @ B, judge, word)).size:
        basis = basis @ _complement(lost)
        inner, steps = _reached(basis.conj().T @ A @ basis, basis.conj().T @ B, judge, word)
        basis = basis @ inner
    if basis.shape[1] == len(A):
        return Split(model, A[:0, :0], steps)
    return Split(model.within(basis), model.within(_complement(basis)).A, steps)


def minimal(model: Model, judge: Judge) -> Model:
    model = balanced(model)
    return controllable(controllable(model, judge).part.dual, judge, "observability", model.dual).part.dual
