"""Controllers that bring a sampled loop to rest in finitely many steps."""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.cancellation import sum_of_products
from polylab.algebra.convert import alike
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices.polynomial import from_numbers
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly
from polylab.algebra.regions import OutsideDisc
from polylab.algebra.stored import as_stored
from polylab.design.identities.placement import is_deadbeat, is_gentlest, is_in_delay, is_unstable_rest
from polylab.design.placement import solve_loop
from polylab.design.plants import as_generator, as_scalar_system, unit, visible_model, visible_part
from polylab.design.precision import warn_unless_stable, with_factors_of
from polylab.errors import InputError, LimitExceeded
from polylab.notation.phrase import say
from polylab.results.stability import INSIDE
from polylab.solvers.explain import explainable
from polylab.solvers.matrix.equations import solve_axb
from polylab.solvers.scalar.roots import locate
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.equations import StateSpace
from polylab.systems.polynomial.operators import invert_operator
from polylab.systems.polynomial.selection import split

_SLOWEST = 200


def _surely_stable(p: Poly) -> list[tuple[complex, int, bool]]:
    """A sampled integrator lies within round-off of the circle. Not to cancel it is safe, and needs no warning."""
    return [(x, count, place == INSIDE) for x, count, place in locate(p, OutsideDisc(), quiet=True)]


def _gentlest(fixed: Poly, free: Poly, count: int) -> Poly:
    """The `t` with `count` coefficients that gives `fixed + free·t` the least sum of squared coefficients."""
    size = max(fixed.degree + 1, free.degree + count)
    M = from_numbers([[free._at(i - j) for j in range(count)] for i in range(size)], count)
    target = from_numbers([[-fixed._at(i)] for i in range(size)], 1)
    if not fixed.is_exact:
        return fixed._like(np.linalg.lstsq(np.asarray(M), np.asarray(target), rcond=None)[0][:, 0].tolist())
    adjoint = M.T._map(Poly.conjugate)
    return fixed._like(entry._at(0) for (entry,) in solve_axb(adjoint @ M, adjoint @ target).X.tolist())


def _finite_loop(
    log: Log, system: PolyFraction, generator: Poly, slower: int, cancel: bool, tol: float | None
) -> tuple[Poly, Poly]:
    """`p` and `q`, in the plant's variable."""
    a, b = visible_part(log, system, tol)
    if system.variable == "z":
        claim = Claim(is_in_delay, a, b)
        a, b = (invert_operator(p, a.degree, variable="d") for p in (a, b))
        log.step(
            say("Put $1/d$ for $z$."), say("In $d$, a signal that ends is a polynomial."), Facts(a=a, b=b), check=claim
        )
    a, b, generator = alike(a, b, generator)
    c = a._like([1])
    if cancel:
        whole = a, b
        (a_good, a), (b_good, b) = (split(p, _surely_stable) if p else (c, p) for p in (a, b))
        a, b, a_good, b_good, generator, c = alike(a, b, a_good, b_good, generator, c)
        log.step(
            say("Set aside the stable factors ${}$ and ${}$.", a_good, b_good),
            say("The controller will cancel them, so they stay as modes of the loop."),
            Facts(a=a, b=b),
            check=Claim(is_unstable_rest, *whole, a_good, b_good),
        )
    else:
        a_good = b_good = c
    fixed = cofactors(generator, a, tol).first
    p, q = solve_loop(log, fraction_of(b._in("d"), a._in("d")), c, fixed, tol)
    if slower:
        t = _gentlest(a * q, a * a * fixed, int(slower))
        p, q = sum_of_products([(p, c), (-b * fixed, t)]), sum_of_products([(q, c), (a * fixed, t)])
        log.step(
            say("Move along the family of solutions by $t = {}$.", t),
            say("By least squares, this $t$ gives the smallest coefficients of $a q$, the control after a pulse."),
            Facts(p=p, q=q),
            check=Claim(is_gentlest, a, b, generator, slower),
        )
    p, q = p * b_good, q * a_good
    if not p._at(0):
        raise InputError(
            "the controller would not be causal, as the plant has no delay: choose another value of slower"
        )
    p, q = p * (1 / p._at(0)), q * (1 / p._at(0))
    if system.variable == "z":
        p, q = (invert_operator(x._in("d"), max(p.degree, q.degree), variable="z") for x in (p, q))
    return p, q


def _warn_unless_finite(a: Poly, b: Poly, p: Poly, q: Poly, tol: float | None) -> None:
    """But for the plant's hidden modes, the loop must have all its roots at `z = 0`."""
    hidden = cofactors(a, b, tol).gcd
    at_origin = a.degree + p.degree - hidden.degree if a.variable == "z" else 0
    warn_unless_stable([(a, p), (b, q)], hidden * unit(a.variable) ** at_origin)


@explainable
def deadbeat(
    log: Log, plant: Any, reference: Any = None, *, slower: int = 0, cancel: bool = False, tol: float | None = None
) -> PolyFraction:
    """The controller that brings every signal of a sampled loop to rest in the fewest steps: `a·p + b·q = 1` in `d`.

    With a `reference`, which is "step", "ramp" or the transform of a signal, the error in following it ends too.
    `slower` allows that many more steps, and spends them on the least sum of squares of the control signal after a
    pulse in the reference. With `cancel`, the controller cancels the plant's stable poles and zeros: the error ends
    sooner at the samples, but the control signal rings on. The result is in the plant's variable.

    >>> deadbeat("1/(z - 1/2)"), deadbeat("d/(1 - d/2)", "step")
    (1/2, (-1/2*d + 3/2)/(-d + 1))
    """
    system = as_scalar_system(plant, "deadbeat", tol)
    if system.variable not in ("z", "d"):
        raise InputError(f"deadbeat control needs a plant in z or d, not in {system.variable}: sample it first")
    if not isinstance(slower, int | np.integer) or isinstance(slower, bool) or slower < 0:
        raise InputError(f"slower counts samples, so it is a whole number from 0 up; got {slower!r}")
    if slower and cancel:
        raise InputError("choose slower or cancel: with cancelled zeros the control signal never ends")
    if slower > _SLOWEST:
        raise LimitExceeded(f"slower may be at most {_SLOWEST}")
    log.title(say("Find a deadbeat controller for ${}$.", system))
    generator = Poly(1) if reference is None else as_generator(reference, "d", tol)
    if isinstance(system, StateSpace):
        true_a, true_b = visible_model(log, system, tol)
        exact_generator = as_stored(generator)
        in_own_variable = (
            invert_operator(exact_generator._in("d"), variable="z") if system.variable == "z" else exact_generator
        )
        exact = fraction_of(true_b, with_factors_of(true_a, in_own_variable))
        p, q = (x.numeric() for x in _finite_loop(SILENT, exact, exact_generator, slower, cancel, tol))
        system = exact.numeric()
    else:
        true_a, true_b = system.denominator, system.numerator
        p, q = _finite_loop(log, system, generator, slower, cancel, tol)
    if not p.is_exact and not cancel:
        _warn_unless_finite(true_a, true_b, p, q, tol)
    log.step(
        say("The controller is $q/p$."),
        say("The error is a polynomial in $d$, so it ends."),
        Facts(p=p, q=q),
        check=Claim(is_deadbeat, system, generator, slower, cancel),
    )
    return timed_like(fraction_of(q, p), plant)
