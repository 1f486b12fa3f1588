"""Structure matrices and exact model matching: Pernebo's STRMAT and INVERS.

In the operator `w = 1/(s - a)`, with `a` stable, a polynomial is a stable and proper function of `s`. Infinity goes to
the origin, where it counts as one more unstable point.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from polylab.algebra.convert import as_real
from polylab.algebra.divisors import cofactors
from polylab.algebra.kernels.approximate import root_scale
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_matrices
from polylab.algebra.matrices.convert import require_same
from polylab.algebra.period import shared_period, with_sampling_time
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import Circular, HalfPlane, Region, as_region
from polylab.algebra.value import Value
from polylab.errors import InputError, NoSolution
from polylab.identities.basic import multiplies_to
from polylab.notation.phrase import Phrase, say
from polylab.notation.printing import complex_number
from polylab.numeric.judge import Judge
from polylab.results.stability import INSIDE
from polylab.solvers.explain import explainable, run
from polylab.solvers.identities import is_coprime_description
from polylab.solvers.matrix.equations import solve_rational
from polylab.solvers.matrix.forms import compress
from polylab.solvers.scalar.roots import locate
from polylab.solvers.structure import zero_polynomial
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.fractions import RightFraction, transfer
from polylab.systems.polynomial.factors import factor_matrix
from polylab.systems.polynomial.identities import has_chosen_zero, is_left_factor, matches_model
from polylab.systems.polynomial.operators import change_operator, invert_operator, shift_operator


class _Operator:
    """The map to `w`, and back."""

    def __init__(self, G: RationalMatrix, region: Any, a: Any) -> None:
        self.variable, self.region = G.variable, as_region(region, G.variable)
        self.a = _stable_point(self.region, G) if a is None else as_real(a, "a")
        if float(self.a) not in self.region:
            raise InputError(f"a must lie {self.region._where()}; got {self.a}")

    def forward(self, log: Log, F: Any, tol: float | None) -> Any:
        action, reason = say("That is the system in $w$."), say("A polynomial in $w$ is stable and proper.")
        return run(log, action, reason, change_operator, F, 1 / (generator(self.variable) - constant(self.a)), tol=tol)

    def back(self, x: Any, tol: float | None = None) -> Any:
        return shift_operator(invert_operator(x, tol=tol), 1, self.a, variable=self.variable)

    def unstable(self, p: Poly) -> list[tuple[complex, int, bool]]:
        """Selects the roots in `w` that stand for an unstable point, or for infinity."""
        at_origin = p.degree - (old := self.back(p)).degree
        roots = [
            (root.value - float(self.a), root.multiplicity, root.place != INSIDE) for root in locate(old, self.region)
        ]
        return [(1 / offset, count, bad) for offset, count, bad in roots] + [(0j, at_origin, True)] * bool(at_origin)


def _stable_point(region: Region, G: RationalMatrix) -> Any:
    """In floats, a point that is far from the scale of the system would crowd all its roots together."""
    scale = 1 if G.is_exact else root_scale(*(p._array() for p in G._polys() if p))
    options: list[Any] = [0, -1 if 1 / 8 <= scale <= 8 else -scale]
    for part in region.parts:
        if isinstance(part, Circular):
            options += [part.center + part.radius * n / 16 for n in (0, *range(-15, 16))]
        elif isinstance(part, HalfPlane):
            options += [part.boundary - 1]
    if (found := next((point for point in options if point in region), None)) is None:
        raise InputError(f"no real point of {region} was found: pass one as a=")
    return as_real(found, "a")


def _transfers(region: Any, tol: float | None, **named: Any) -> tuple[list[RationalMatrix], bool]:
    """The transfer matrices, in `z` if they were in `d`; and whether they were."""
    read = as_matrices({k: transfer(x, tol=tol) if isinstance(x, Value) else x for k, x in named.items()})
    matrices = [RationalMatrix(M) for M in read]
    if not (delayed := any(M.variable == "d" for M in matrices)):
        return matrices, delayed
    if region is not None:
        raise InputError("with a region of your own, write the system in z: invert_operator does that")
    return [invert_operator(M, variable="z") for M in matrices], delayed


@explainable
def structure_matrix(
    log: Log,
    system: Any,
    region: Any = None,
    *,
    a: Any = None,
    inputs: int | None = None,
    outputs: int | None = None,
    tol: float | None = None,
) -> PolyMatrix:
    """The left structure matrix, in `w = 1/(s - a)`: the part of the numerator that no stable proper compensator
    undoes.

    Its zeros are the system's unstable and infinite ones. `a` is a point of the stable `region`, by default -1 for `s`
    and 0 for `z`; for floats whose roots are far from 1 in size, it is of their size. Only the first `inputs` are
    controls, and only the first `outputs` are controlled; by default all.

    >>> structure_matrix("(s - 1)(s + 5)/(s + 2)^3")
    [w^2 - 1/2*w]
    """
    (G,), _ = _transfers(region, tol, system=system)
    outputs, inputs = (size if count is None else count for count, size in zip((outputs, inputs), G.shape, strict=True))
    if not all(
        isinstance(count, int) and 0 <= count <= size for count, size in zip((outputs, inputs), G.shape, strict=True)
    ):
        raise InputError(f"outputs and inputs count up to {G.shape[0]} and {G.shape[1]}; got {outputs} and {inputs}")
    operator = _Operator(G, region, a)
    log.title(say("The structure matrix of ${}$.", G))
    F = right_fraction(G, tol=tol)
    log.step(
        say("Write it as a coprime right fraction."),
        say("The numerator then holds the zeros."),
        F,
        check=Claim(is_coprime_description, G, "right"),
    )
    F = operator.forward(log, F, tol)
    N = F.N[:outputs, :]
    if inputs < G.shape[1]:
        action = say("These are the disturbances' rows of $D$, with as many zero columns as can be had.")
        reason = say("A zero column is a motion that the controls alone cause.")
        found = run(log, action, reason, compress, F.D[inputs:, :], tol=tol)
        motions = found.transform[:, found.rank :]
        claim = Claim(multiplies_to, N, motions)
        N = N @ motions
        action = say("Do the same column operations to the numerator, and keep those columns.")
        log.step(action, say("They are the outputs of these motions."), Facts(N=N), check=claim)
    left, right = factor_matrix(log, N, operator.unstable, tol)
    left = left._map(lambda p: p._in("w"))
    log.step(
        say("The left factor is the structure matrix."),
        say("It has the unstable and the infinite zeros."),
        left,
        check=Claim(is_left_factor, N, right),
    )
    return left


def _obstacle(G: RationalMatrix, D: PolyMatrix, operator: _Operator, delayed: bool, tol: float | None) -> Phrase | None:
    """What a zero of the least denominator of all solutions, if it is a bad one, says of `G` and `H`."""
    in_w = zero_polynomial(D, tol=tol)
    poles = operator.back(in_w).monic()
    if bad := [root.value for root in locate(poles, operator.region) if root.place != INSIDE]:
        shared = cofactors(poles, zero_polynomial(G, tol=tol), tol).gcd
        zeros = [root.value for root in locate(shared, operator.region, quiet=True) if root.place != INSIDE]
        where = complex_number(1 / (zeros or bad)[-1] if delayed else (zeros or bad)[-1])
        if zeros:
            return say(
                "$G$ has an unstable zero at {} that $H$ lacks, in that direction or as often, so every $K$ has a "
                "pole there",
                where,
            )
        return say("$H$ has an unstable pole at {} that $G$ cannot supply, so every $K$ has a pole there", where)
    if poles.degree < in_w.degree:
        fault = "$G$ delays more than $H$ does" if operator.variable == "z" else "$G$ falls off faster than $H$ does"
        return say(
            f"{fault}: it has a zero at infinity that $H$ lacks, so no $K$ is {{}}",
            "causal" if operator.variable == "z" else "proper",
        )
    return None


def _check_product(G: RationalMatrix, K: RationalMatrix, H: RationalMatrix, tol: float | None) -> None:
    points = root_scale(*(p._array() for M in (G, H) for p in M._polys() if p)) * np.exp(1j * np.array([0.4, 1.3, 2.1]))
    first, second, target = (M(points) for M in (G, K, H))
    sizes = (np.abs(first) @ np.abs(second) + np.abs(target)).max(axis=(0, 2), initial=1e-300)
    Judge(tol).check((np.abs(first @ second - target) / sizes[:, None]).max(initial=0), "G K = H")


@explainable
def match_model(
    log: Log, G: Any, H: Any, region: Any = None, *, a: Any = None, tol: float | None = None
) -> RationalMatrix:
    """A stable and proper `K` with `G K = H`. If there is none, `NoSolution` names the zero that forbids it.

    Poles that are free to choose go to `a`; see `structure_matrix`.

    >>> match_model("(s - 1)/(s + 2)^2", "(s - 1)/(s + 3)^2")
    [(s^2 + 4*s + 4)/(s^2 + 6*s + 9)]
    """
    period = shared_period(G, H)
    (G, H), delayed = _transfers(region, tol, G=G, H=H)
    require_same("rows", G=G, H=H)
    log.title(say("Find a stable and proper $K$ with $G K = H$, where $G = {}$ and $H = {}$.", G, H))
    both = RationalMatrix.block([[G, H]])
    operator, F = _Operator(both, region, a), left_fraction(both, tol=tol)
    log.step(
        say("Write $[G, H]$ as one left fraction."),
        say("The common denominator cancels from the equation."),
        F,
        check=Claim(is_coprime_description, both, "left"),
    )
    N = operator.forward(log, F, tol).N
    A, B = N[:, : G.shape[1]], N[:, G.shape[1] :]
    try:
        action, reason = (
            say("These are all solutions, stable or not."),
            say("Each has the zeros of $D$ among its poles."),
        )
        found = run(log, action, reason, solve_rational, A, B, tol=tol)
    except NoSolution:
        raise NoSolution("H has an output direction that G cannot produce, so no K of any kind gives G K = H") from None
    if obstacle := _obstacle(G, found.D, operator, delayed, tol):
        log.step(
            say("There is no stable and proper solution."),
            say("The obstacle: {}.", obstacle),
            Facts(D=found.D),
            check=Claim(has_chosen_zero, found.D, operator.unstable),
        )
        raise NoSolution(str(obstacle))
    K = transfer(operator.back(RightFraction._of(found.D, found.K), tol), tol=tol)
    if not K.is_exact:
        _check_product(G, K, H, tol)
    K = invert_operator(K, variable="d") if delayed else K
    reason = say("No zero of $D$ is unstable or at $w = 0$, so this one is stable and proper.")
    log.step(
        say("Take the solution with the least denominator back to the old operator."),
        reason,
        Facts(K=K),
        check=Claim(matches_model, G, H, operator.region, delayed),
    )
    return with_sampling_time(K, period)
