"""Poles, zeros and properness of any value. Each kind of value registers how they are found."""

from __future__ import annotations

from functools import singledispatch
from typing import Any, NoReturn

from polylab.algebra.convert import as_fraction, described
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.errors import InputError, WrongType
from polylab.identities.basic import restates
from polylab.identities.scalar.divisibility import is_cancelled
from polylab.notation.phrase import say
from polylab.solvers.arguments import public
from polylab.solvers.explain import explainable
from polylab.solvers.scalar.roots import root_array
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log


def _unsupported(x: Any, what: str) -> NoReturn:
    raise WrongType(f"{described(x)} has no {what}")


@singledispatch
def zero_polynomial_of(x: Any, log: Log, tol: float | None) -> Poly:
    _unsupported(x, "zeros")


@singledispatch
def pole_polynomial_of(x: Any, log: Log, tol: float | None) -> Poly:
    _unsupported(x, "poles")


@singledispatch
def zeros_of(x: Any, log: Log, tol: float | None) -> Any:
    """A kind of value registers here if in floats its zeros are better found without their polynomial."""
    return root_array(zero_polynomial_of(x, log, tol))


@singledispatch
def poles_of(x: Any, log: Log, tol: float | None) -> Any:
    return root_array(pole_polynomial_of(x, log, tol))


@singledispatch
def orders_at_infinity(x: Any, tol: float | None) -> list[int]:
    """The Smith-McMillan orders at infinity: positive for a zero, negative for a pole, 0 for neither."""
    _unsupported(x, "structure at infinity")


@singledispatch
def properness_of(x: Any, log: Log, strictly: bool, tol: float | None) -> bool:
    orders = orders_at_infinity(x, tol)
    proper = all(order >= strictly for order in orders)
    reason = say("Its orders at infinity are {}, where a negative one is a pole.", str(orders))
    log.step(say("It is." if proper else "It is not."), reason, x, check=Claim(restates, x))
    return proper


def _cancelled(x: Poly | PolyFraction, log: Log, tol: float | None) -> PolyFraction:
    lowest = fraction_of(x.numerator, x.denominator).coprime(tol=tol)
    reason = say("The numerator then holds the zeros, and the denominator the poles.")
    log.step(say("Cancel common factors."), reason, Facts(h=lowest), check=Claim(is_cancelled, x))
    return lowest


@zero_polynomial_of.register
def _(x: Poly | PolyFraction, log: Log, tol: float | None) -> Poly:
    return _cancelled(x, log, tol).numerator.monic()


@pole_polynomial_of.register
def _(x: Poly | PolyFraction, log: Log, tol: float | None) -> Poly:
    return _cancelled(x, log, tol).denominator


@orders_at_infinity.register
def _(x: Poly | PolyFraction, tol: float | None) -> list[int]:
    return [x.denominator.degree - x.numerator.degree] if x else []


@explainable
def zero_polynomial(log: Log, x: Any, *, tol: float | None = None) -> Poly:
    """The monic polynomial whose roots are the finite zeros of `x`. It is exact if `x` is.

    >>> zero_polynomial("(2s + 6)(s + 1)/(s^2 - 1)")
    s + 3
    """
    x = as_value(x, name="x")
    log.title(say("The zeros of ${}$.", x))
    return zero_polynomial_of(x, log, tol)


@explainable
def pole_polynomial(log: Log, x: Any, *, tol: float | None = None) -> Poly:
    """The monic polynomial whose roots are the finite poles of `x`. It is exact if `x` is.

    >>> pole_polynomial("(2s + 6)(s + 1)/(s^2 - 1)")
    s - 1
    """
    x = as_value(x, name="x")
    log.title(say("The poles of ${}$.", x))
    return pole_polynomial_of(x, log, tol)


@explainable
def zeros(log: Log, x: Any, *, tol: float | None = None) -> Any:
    """The finite zeros as a complex array, from left to right, with multiplicity. A fraction is cancelled first.

    The zeros of a matrix, of any shape and rank, are the points where its rank drops.

    >>> zeros("(s + 1)^2 (s^2 + 4)")
    array([-1.+0.j, -1.+0.j,  0.-2.j,  0.+2.j])
    """
    x = as_value(x, name="x")
    log.title(say("The zeros of ${}$.", x))
    return zeros_of(x, log, tol)


@explainable
def poles(log: Log, x: Any, *, tol: float | None = None) -> Any:
    """The finite poles as a complex array, from left to right, with multiplicity. A fraction is cancelled first.

    >>> poles("(s + 1)/((s + 1)(s + 2))")
    array([-2.+0.j])
    """
    x = as_value(x, name="x")
    log.title(say("The poles of ${}$.", x))
    return poles_of(x, log, tol)


@singledispatch
def hidden_polynomial_of(x: Value, tol: float | None) -> Poly:
    """The descriptions of systems register here. A transfer matrix hides nothing, unless it is one fraction."""
    if getattr(x, "shape", (1, 1)) != (1, 1):
        return Poly(1)
    fraction = as_fraction(x, name="fraction")
    return cofactors(fraction.numerator, fraction.denominator, tol).gcd


@public
def hidden_modes(fraction: Any, *, tol: float | None = None) -> Any:
    """The modes of a system that are not poles: of a fraction, the roots that its two halves share as written.

    A model or a matrix fraction has those that its transfer matrix lacks, and `decoupling` tells their kinds.

    >>> hidden_modes("(s - 1)/(s^2 - 1)")
    array([1.+0.j])
    """
    return root_array(hidden_polynomial_of(as_value(fraction, name="fraction"), tol))


@public
def zeros_at_infinity(x: Any, *, tol: float | None = None) -> int:
    """How many zeros `x` has at infinity, which are those of `x(1/s)` at 0.

    >>> zeros_at_infinity("1/(s^2 + 1)")
    2
    """
    return sum(order for order in orders_at_infinity(as_value(x, name="x"), tol) if order > 0)


@public
def poles_at_infinity(x: Any, *, tol: float | None = None) -> int:
    """How many poles `x` has at infinity, which are those of `x(1/s)` at 0.

    >>> poles_at_infinity("s^2/(s + 1)")
    1
    """
    return sum(-order for order in orders_at_infinity(as_value(x, name="x"), tol) if order < 0)


@explainable
def is_proper(log: Log, x: Any, *, strictly: bool = False, tol: float | None = None) -> bool:
    """Whether `x` stays finite at infinity; with `strictly`, whether it tends to zero there.

    >>> is_proper("s/(s + 1)"), is_proper("s/(s + 1)", strictly=True)
    (True, False)
    """
    x = as_value(x, name="x")
    log.title(say("Is ${}$ {}proper?", x, "strictly " if strictly else ""))
    return properness_of(x, log, strictly, tol)


@public
def is_biproper(x: Any, *, tol: float | None = None) -> bool:
    """Whether both `x` and its inverse are proper.

    >>> is_biproper("s/(s + 1)"), is_biproper("1/(s + 1)")
    (True, False)
    """
    x = as_value(x, name="x")
    orders = orders_at_infinity(x, tol)
    return not any(orders) and getattr(x, "shape", (1, 1)) == (len(orders), len(orders))


@public
def is_causal(x: Any, *, strictly: bool = False, tol: float | None = None) -> bool:
    """Whether the output of a discrete-time system needs no future input; with `strictly`, no present one either.

    In `z` that is properness. In the delay `d` it is a finite value at `d = 0`, or with `strictly` the value zero.

    >>> is_causal("d/(1 - d)", strictly=True), is_causal("1/d"), is_causal("d/(d - d^2)")
    (True, False, True)
    """
    x = as_value(x, name="x")
    if x.variable == "s" and any(poly.degree > 0 for poly in getattr(x, "matrix", x)._polys()):
        raise InputError("causality is a property of discrete time, in z or d; in s, ask is_proper")
    if x.variable == "d":
        x = x(PolyFraction("1/z"))
    return is_proper(x, strictly=strictly, tol=tol)
