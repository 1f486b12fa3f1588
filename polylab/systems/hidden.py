"""The modes of a description that are not poles of its transfer matrix."""

from __future__ import annotations

from polylab.algebra.matrices import Matrix
from polylab.algebra.poly import Poly, constant
from polylab.algebra.value import Value
from polylab.numeric.judge import Judge
from polylab.solvers.matrix.float_engine import from_zeros
from polylab.solvers.structure import hidden_polynomial_of, pole_polynomial
from polylab.systems import floats
from polylab.systems.equations import as_equations
from polylab.systems.fractions import System, transfer


def hidden_factor(x: Value, visible: Poly, tol: float | None) -> Poly:
    """The polynomial of those modes. The poles are the roots of `visible`."""
    if isinstance(x, Matrix):
        return constant(1)
    if floats.is_precise(x):
        return from_zeros(floats.hidden_modes(x, Judge(tol, quiet=True)), x.variable)
    return (pole_polynomial(as_equations(x), tol=tol) // visible).monic()


@hidden_polynomial_of.register
def _(x: System, tol: float | None) -> Poly:
    if floats.is_precise(x):
        return from_zeros(floats.hidden_modes(x, Judge(tol)), x.variable)
    return hidden_factor(x, pole_polynomial(transfer(x, tol=tol), tol=tol), tol)
