"""Realizations of any description of a system, and their least order."""

from __future__ import annotations

from typing import Any

from polylab.algebra.convert import check_choice
from polylab.algebra.divisors import cofactors, least_common_multiple
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly, monomial
from polylab.algebra.value import Value
from polylab.identities.systems.fractions import is_mcmillan_form, is_over_denominator, is_pole_polynomial, reciprocal
from polylab.identities.systems.models import is_descriptor_form
from polylab.identities.systems.transfer import is_substitution
from polylab.notation.phrase import say
from polylab.notation.printing import counted
from polylab.numeric.judge import Judge
from polylab.solvers.explain import TRACED, explainable
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.forms import hermite, popov, smith_mcmillan
from polylab.solvers.structure import orders_at_infinity, pole_polynomial_of
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems import floats
from polylab.systems.conversion import Kind, coprime_fraction_of, reduced_fraction
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import LeftFraction, RightFraction, as_system, normalized, transfer
from polylab.systems.realizations.forms import controllability_form, controller_form

FORMS = ("controller", "observer", "block controller", "block observer", "popov", "hermite")


def _fraction_for(log: Log, x: Any, kind: Kind, tol: float | None) -> Any:
    """A fraction of this side, or a scalar one, stays as it is written."""
    if isinstance(x, kind):
        return x
    if isinstance(x, Matrix) and x.shape == (1, 1):
        entry = RationalMatrix(x)[0, 0]
        return kind._of(PolyMatrix(entry.denominator), PolyMatrix(entry.numerator))
    return reduced_fraction(log, x, kind, tol)


def _over_one_denominator(log: Log, x: Any, kind: Kind, tol: float | None) -> Any:
    """The entries of a matrix count as they are written."""
    G = RationalMatrix(x) if isinstance(x, Matrix) else transfer(x, tol=tol)
    common = least_common_multiple((entry.denominator for row in G._rows for entry in row), tol)
    cleared = (
        [h.numerator * cofactors(common, h.denominator.monic(), tol).first // h.denominator._lead for h in row]
        for row in G._rows
    )
    N = PolyMatrix._of(cleared, G.shape[1])
    reason = say("That is a {} fraction, whose denominator is $d$ times an identity matrix.", kind._side)
    log.step(
        say("Put all entries over their least common denominator $d$."),
        reason,
        Facts(d=common, N=N),
        check=Claim(is_over_denominator, G),
    )
    N = N if kind is RightFraction else N.T
    return kind._of(PolyMatrix.identity(N.shape[1]) * common, N)


def as_descriptor(log: Log, system: StateSpace, tol: float | None) -> StateSpace:
    """`C (I - sN)⁻¹ B` with a nilpotent `N` is a polynomial, whose coefficients are those of `C (wI - N)⁻¹ B`."""
    if (degree := system.D.degree) <= 0:
        return system
    constant = system.D.coefficients[0]
    mirrored = (system.D - constant)._map(lambda p: p._like([p._at(degree - n) for n in range(degree + 1)]))
    fast = minimal_realization(RationalMatrix(mirrored) / monomial(1, degree + 1, system.variable), tol=tol)
    result = system._with(
        A=PolyMatrix.diagonal([system.A, PolyMatrix.identity(fast.order)]),
        B=stacked(system.B, -fast.B),
        C=beside(system.C, fast.C),
        D=constant,
        E=PolyMatrix.diagonal([system.E, fast.A]),
    )
    reason = say("A block of $E$ with only zero eigenvalues makes a chain of differentiators.")
    log.step(
        say("Give the polynomial part states of its own."), reason, result, check=Claim(is_descriptor_form, system)
    )
    return result


def _finished(log: Log, x: Any, system: StateSpace, descriptor: bool, tol: float | None) -> StateSpace:
    system = timed_like(StateSpace(**system._held, variable=x.variable), x)
    return as_descriptor(log, system, tol) if descriptor else system


@explainable
def realize(
    log: Log, x: Any, form: str = "controller", *, descriptor: bool = False, tol: float | None = None
) -> StateSpace:
    """A state-space model of any system, in one of these forms.

    "controller" and "observer" realize a right or a left fraction, or a scalar one, as it is written, so that its
    hidden modes stay; anything else is first made a coprime fraction. "block controller" and "block observer" put a
    transfer matrix over one denominator. "popov" and "hermite" are canonical: they depend only on the transfer matrix.
    An improper system gets a polynomial `D` or, with `descriptor`, a singular `E`.

    >>> realize("(4s + 5)/(s^2 + 3s + 2)")
    StateSpace(A="[-3, -2; 1, 0]", B="[1; 0]", C="[4, 5]")
    """
    check_choice(form, "form", FORMS)
    given, x = x, as_system(x)
    kind = LeftFraction if form.endswith("observer") else RightFraction
    shown = x[0, 0] if isinstance(x, Matrix) and x.shape == (1, 1) else x
    log.title(say("Realize ${}$ in {} form.", shown, form.capitalize() if form in FORMS[4:] else form))
    if form == "hermite":
        system = controllability_form(log, normalized(log, coprime_fraction_of(x, kind, log, tol), hermite, tol), tol)
    elif form == "popov":
        system = controller_form(log, normalized(log, coprime_fraction_of(x, kind, log, tol), popov, tol), tol)
    elif form.startswith("block"):
        system = controller_form(log, _over_one_denominator(log, x, kind, tol), tol, interleaved=True)
    else:
        system = controller_form(log, _fraction_for(log, x, kind, tol), tol)
    return _finished(log, given if isinstance(given, Value) else x, system, descriptor, tol)


@explainable
def minimal_realization(log: Log, x: Any, *, descriptor: bool = False, tol: float | None = None) -> StateSpace:
    """A state-space model with the fewest states. `descriptor` is as for `realize`.

    >>> minimal_realization("[1/s, 1/s; 1/s, 1/s]").order, minimal_realization("s^2/(s + 1)").D
    (1, [s - 1])
    """
    system = as_system(x)
    log.title(say("A minimal realization of ${}$.", system))
    if system.is_exact:
        return TRACED[realize](log, x, "popov", descriptor=descriptor, tol=tol)
    if floats.is_plain_model(system):
        return _finished(log, x, floats.minimal(system, Judge(tol, log)), descriptor, tol)
    found = controller_form(log, reduced_fraction(log, system, RightFraction, tol), tol)
    return _finished(log, x if isinstance(x, Value) else system, found, descriptor, tol)


@explainable
def structure_at_infinity(log: Log, x: Any, *, tol: float | None = None) -> tuple[int, ...]:
    """The orders of the transfer matrix at infinity, one for each unit of rank: positive for a zero, negative for a
    pole.

    >>> structure_at_infinity("[1/s^2, 0; 0, s]"), structure_at_infinity("[1, s; 0, 1]")
    ((-1, 2), (-1, 1))
    """
    x = as_system(x)
    log.title(say("The structure of ${}$ at infinity.", x))
    if not (log and x.is_exact):
        return tuple(orders_at_infinity(x, tol))
    G = transfer(x)
    mirrored = G(reciprocal(G.variable))
    log.step(
        say("Replace the variable by its reciprocal."),
        say("That brings infinity to the origin."),
        mirrored,
        check=Claim(is_substitution, x, reciprocal(G.variable)),
    )
    form = TRACED[smith_mcmillan](log, mirrored)
    orders = tuple(_at_origin(entry.numerator) - _at_origin(entry.denominator) for entry in form.invariant_factors)
    reason = say("They are the powers of the variable along the diagonal.")
    log.step(say("The orders are {}.", str(list(orders))), reason, form.form, check=Claim(is_mcmillan_form, mirrored))
    return orders


def _at_origin(p: Poly) -> int:
    return next(power for power, c in enumerate(p._scalars) if c)


@explainable
def mcmillan_degree(log: Log, x: Any, *, tol: float | None = None) -> int:
    """The number of poles of the transfer matrix, those at infinity too. For a proper one it is the least order.

    >>> mcmillan_degree("[1/s, 0; 0, 1/s]"), mcmillan_degree("s^2/(s + 1)")
    (2, 2)
    """
    x = as_system(x)
    log.title(say("The McMillan degree of ${}$.", x))
    if not x.is_exact:
        model = TRACED[minimal_realization](log, x, tol=tol)
        orders = engine_for(model.D, tol, log).orders_at_infinity(model.D) if model.D.degree > 0 else []
        return int(model.order - sum(order for order in orders if order < 0))
    G = transfer(x, tol=tol)
    poles = pole_polynomial_of(G, log, tol)
    infinite = -sum(order for order in orders_at_infinity(G, tol) if order < 0)
    reason = say(
        "The pole polynomial has degree {}, and there are {} at infinity.", poles.degree, counted(infinite, "pole")
    )
    log.step(
        say("The McMillan degree is {}.", poles.degree + infinite),
        reason,
        Facts(p=poles),
        check=Claim(is_pole_polynomial, x),
    )
    return poles.degree + infinite
