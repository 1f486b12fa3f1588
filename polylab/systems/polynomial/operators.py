"""A change of operator: Pernebo's POTRAN and TRAN, POINV and INV, and the Möbius maps that they make up."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import as_fraction, as_number, described, variable_name, vocabulary_around
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_value
from polylab.algebra.matrices.forms import is_reduced
from polylab.algebra.matrices.polynomial import stacked
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.errors import InputError, WrongType
from polylab.identities.systems.operators import is_inverted, is_shifted
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import say
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.matrix.forms import compress, form_of
from polylab.steps.claim import Claim
from polylab.steps.log import Log
from polylab.systems.equations import Equations
from polylab.systems.fractions import MatrixFraction


def _operand(x: Any) -> Any:
    if isinstance(x := as_value(x, name="x"), Equations):
        raise WrongType(
            f"the operator of {described(x)} cannot be changed: take its left_fraction or right_fraction first"
        )
    return x


@explainable
def shift_operator(log: Log, x: Any, a: Any = 1, b: Any = 0, *, variable: str | Poly | None = None) -> Any:
    """`x` in the new operator `a·s + b`, which is called `variable`, or by default by the old name.

    >>> shift_operator("s^2 + 2s", 1, 1, variable="w")
    w^2 - 1
    """
    x = _operand(x)
    a, b = (constant(as_number(value, name, x.parameters)) for value, name in ((a, "a"), (b, "b")))
    if not a:
        raise InputError("a must not be zero, or the old operator cannot be recovered")
    name = x.variable if variable is None else variable_name(variable)
    old = (from_scalars([0, 1], name) - b) // a
    log.title(say("Write ${}$ in the operator ${}$.", x, from_scalars([0, 1], x.variable) * a + b))
    log.assume_nonzero(a._lead)
    result = x._map(lambda p: p(old)._in(name))
    log.step(
        say("Put ${}$ in place of the old operator.", old),
        say("Horner's rule does it for each polynomial."),
        result,
        check=Claim(is_shifted, x, a, b, name),
    )
    return result


def _mirrored(p: Poly, degree: int, name: str) -> Poly:
    return p._like([p._at(degree - power) for power in range(degree + 1)])._in(name)


def _mirrored_fraction(h: PolyFraction, name: str) -> PolyFraction:
    degree = max(h.numerator.degree, h.denominator.degree)
    return fraction_of(_mirrored(h.numerator, degree, name), _mirrored(h.denominator, degree, name), h.dt)


def _mirrored_columns(log: Log, F: Any, name: str, tol: float | None) -> Any:
    both, size = stacked(*F._parts), F.D.shape[0]
    if not is_reduced(both, tol):
        action = say("That is $D$ and $N$ together, {}-reduced.", F._by[:-1])
        with log.nested(
            action, say("Otherwise the new fraction would have a false hidden mode at the origin.")
        ) as part:
            both = form_of(part, compress, both, F._by, tol=tol)[0]
    degrees = both.column_degrees
    new = PolyMatrix._of(
        ([_mirrored(p, k, name) for p, k in zip(row, degrees, strict=True)] for row in both._rows), size
    )
    return timed_like(F._of(new[:size, :], new[size:, :]), F)


@explainable
def invert_operator(
    log: Log, x: Any, degree: int | None = None, *, variable: str | Poly | None = None, tol: float | None = None
) -> Any:
    """`x` in the reciprocal of its operator. By default `z` becomes `d` and back, and any other keeps its name.

    A polynomial, or a polynomial matrix, is multiplied by the power `degree`, which is by default its own degree.
    A matrix fraction gets no false hidden mode at the origin.

    >>> invert_operator("z - 1/2", 2), invert_operator("1/(z - 1/2)")
    (-1/2*d^2 + d, d/(-1/2*d + 1))
    """
    x = _operand(x)
    name = {"z": "d", "d": "z"}.get(x.variable, x.variable) if variable is None else variable_name(variable)
    log.title(say("Write ${}$ in the reciprocal of its operator.", x))
    result: Any
    if isinstance(x, Poly | PolyMatrix):
        degree = x.degree if degree is None else degree
        if not isinstance(degree, int) or degree < x.degree:
            raise InputError(f"degree must be a whole number from {x.degree} up, to leave a polynomial; got {degree!r}")
        result = x._map(lambda p: _mirrored(p, degree, name))
    elif degree is not None:
        raise InputError("only a polynomial takes a degree: in a fraction the power cancels")
    elif isinstance(x, MatrixFraction):
        result = _mirrored_columns(log, x, name, tol)
    else:
        result = (
            x._entrywise(lambda h: _mirrored_fraction(h, name))
            if isinstance(x, RationalMatrix)
            else _mirrored_fraction(x, name)
        )
    reason = say("That puts in the reciprocal, and multiplies by the power that clears it.")
    log.step(say("Reverse the order of the coefficients."), reason, result, check=Claim(is_inverted, x, degree, name))
    return result


@explainable
def change_operator(log: Log, x: Any, new: Any, *, variable: str | Poly = "w", tol: float | None = None) -> Any:
    """`x` in the operator `new`, a Möbius map `(a·s + b)/(c·s + d)` of the old one, which is then called `variable`.

    A polynomial is multiplied by the power of the map's denominator that keeps it one, so its roots are mapped.

    >>> change_operator("1/(s + 3)", "1/(s + 1)")
    w/(2*w + 1)
    """
    x = _operand(x)
    new = as_fraction(new, Vocabulary(None, vocabulary_around([x]).parameters), "the new operator").coprime()
    (b, a), (d, c) = ((constant(p._at(0)), constant(p._at(1))) for p in new._polys())
    if max(p.degree for p in new._polys()) != 1 or (
        new.variable != x.variable and any(p.degree > 0 for p in x._polys())
    ):
        raise InputError(
            f"the new operator must be (a {x.variable} + b)/(c {x.variable} + d), and not constant; got {new}"
        )
    log.title(say("Write ${}$ in the operator ${} = {}$.", x, from_scalars([0, 1], variable_name(variable)), new))
    if not c:
        return TRACED[shift_operator](log, x, a // d, b // d, variable=variable)
    x = TRACED[shift_operator](log, x, c, d, variable=variable) if d else x
    x = TRACED[invert_operator](log, x, variable=variable, tol=tol)
    return x if not a and b == 1 else TRACED[shift_operator](log, x, b - a * d // c, a // c)
