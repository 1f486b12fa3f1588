"""The four transfer functions of a loop, and internal stability."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from polylab.algebra.convert import require_numbers
from polylab.algebra.divisors import cofactors
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.kernels.approximate import tolerance
from polylab.algebra.matrices import Matrix, PolyMatrix
from polylab.algebra.matrices.rational import over
from polylab.algebra.period import shared_period, timed_like
from polylab.algebra.poly import Poly
from polylab.algebra.regions import as_region
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value, shared_variable
from polylab.design.identities.loops import (
    are_loop_functions,
    is_cancelled_in_loop,
    is_characteristic,
    is_loop_matrix,
    is_loop_matrix_with_modes,
    loop_equations,
)
from polylab.design.multivariable import combined
from polylab.design.placement import RST
from polylab.design.plants import as_systems, bad_root
from polylab.errors import InputError
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.numeric.roots import BOUNDARY_TOLERANCE
from polylab.precise import places
from polylab.results.base import Result
from polylab.results.stability import RootCount
from polylab.solvers.explain import explainable, run
from polylab.solvers.stability import count_roots, counted, is_stable
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import Log
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.floats.loops import loop_polynomial
from polylab.systems.fractions import LeftFraction, RightFraction
from polylab.systems.hidden import hidden_factor
from polylab.systems.loop import closed_loop


def as_loop(plant: Any, controller: Any, tol: float | None = None, *, keep_models: bool = False) -> list[Any]:
    """Two fractions, or two systems whose shapes fit. A scalar controller of a square plant acts on each channel."""
    shared_period(plant, controller)
    controller = controller.feedback if isinstance(controller, RST) else controller
    G, K = as_systems({"plant": plant, "controller": controller}, tol, keep_models=keep_models)
    outputs, inputs = getattr(G, "shape", (1, 1))
    if getattr(K, "shape", (1, 1)) == (1, 1) and outputs == inputs > 1:
        (K,) = as_systems({"controller": K}, tol)
        identity = PolyMatrix.identity(inputs)
        K = LeftFraction(identity * K.denominator, identity * K.numerator)
    if getattr(K, "shape", (1, 1)) != (inputs, outputs):
        raise InputError(f"the plant is {outputs}×{inputs}, so the controller must be {inputs}×{outputs}")
    return [G, K]


@dataclass(frozen=True, repr=False)
class LoopFunctions(Result):
    """With `S = (I + G K)⁻¹`. `characteristic` has every mode of the loop, the hidden ones too."""

    sensitivity: Any
    """`S`: from the reference to the error."""
    complementary: Any
    """`S G K`: from the reference to the output."""
    load: Any
    """`S G`: from a disturbance at the plant's input to the output."""
    effort: Any
    """`K S`: from the reference to the control signal."""
    characteristic: Poly
    _plant: Any
    _controller: Any

    def __iter__(self) -> Any:
        return iter((self.sensitivity, self.complementary, self.load, self.effort))

    def verify(self) -> bool:
        """Whether the four satisfy the equations of the loop, and `characteristic` has its modes."""
        G, K = self._plant, self._controller
        return are_loop_functions(G, K, *self) and is_characteristic(G, K, self.characteristic)

    def _lines(self) -> list[Printed]:
        names = ("sensitivity", "complementary", "load", "effort", "characteristic")
        return [formula(rf"\text{{{name}}} = {{}}", getattr(self, name)) for name in names]


def _fractions(G: Any, K: Any, tol: float | None) -> tuple[RightFraction, LeftFraction, PolyMatrix, Poly]:
    """Also `C = X D + Y N`, and the polynomial of all modes."""
    F = G if isinstance(G, RightFraction) else right_fraction(G, tol=tol)
    L = K if isinstance(K, LeftFraction) else left_fraction(K, tol=tol)
    c = (C := combined(L.D, F.D, L.N, F.N)).det(tol=tol)
    for given, fraction in ((G, F), (K, L)):
        if given is not fraction:
            c *= hidden_factor(given, fraction.D.det(tol=tol), tol)
    return F, L, C, c.monic()


@explainable
def loop_functions(log: Log, plant: Any, controller: Any, *, tol: float | None = None) -> LoopFunctions:
    """The four transfer functions of a loop in negative feedback, in lowest terms, and its characteristic polynomial.

    >>> loop = loop_functions("1/(s - 1)", "(s - 1)/(s + 1)")
    >>> loop.complementary, loop.load
    (1/(s + 2), (s + 1)/(s^2 + s - 2))
    """
    G, K = as_loop(plant, controller, tol)
    log.title(say("Close the loop."))
    four: list[Any]
    if isinstance(G, PolyFraction):
        c = closed_loop(G, K)
        _require_defined(c)
        (b, a), (q, p) = (G.numerator, G.denominator), (K.numerator, K.denominator)
        log.step(
            say("Form $c = a p + b q$."),
            say("Each of the four has this denominator."),
            Facts(c=c),
            check=Claim(is_characteristic, G, K),
        )
        four = [fraction_of(top, c).coprime(tol=tol) for top in (a * p, b * q, b * p, a * q)]
        reason = say("The numerators are $a p$, $b q$, $b p$ and $a q$.")
    else:
        F, L, C, c = _fractions(G, K, tol)
        _require_defined(c)
        log.step(
            say("Form $C = X D + Y N$."),
            say("The plant is $N D^{-1}$, the controller $X^{-1} Y$."),
            Facts(C=C),
            check=Claim(is_loop_matrix, F, L),
        )
        det, adjugate = C.det(tol=tol), C.adjugate(tol=tol)
        T = F.N @ adjugate @ L.N
        tops = (PolyMatrix.identity(T.shape[0]) * det - T, T, F.N @ adjugate @ L.D, F.D @ adjugate @ L.N)
        four = [over(top, det, tol) for top in tops]
        reason = say("They are $I - N C^{-1} Y$, $N C^{-1} Y$, $N C^{-1} X$ and $D C^{-1} Y$.")
    log.step(
        say("Write the four, and cancel."),
        reason,
        Facts(**dict(zip(("S", "T", "SG", "KS"), four, strict=True))),
        check=Claim(are_loop_functions, G, K),
    )
    four = [timed_like(h, plant, controller) for h in four]
    return LoopFunctions(four[0], four[1], four[2], four[3], c, G, K)


def _require_defined(c: Poly) -> None:
    if not c:
        raise InputError("the loop is not defined: its characteristic polynomial is zero")


def _count_modes(G: Value, K: Value, tol: float | None) -> RootCount | None:
    """`None` for a loop that is exact, in `d`, or not made of two proper models."""
    variable = shared_variable([*G._polys(), *K._polys()]) or "s"
    modes = None if G.is_exact or variable == "d" else loop_polynomial(G, K, tol)
    if modes is None:
        return None
    region = as_region(None, variable)
    reach = BOUNDARY_TOLERANCE if tol is None else tolerance(tol)
    return counted(places.locate(modes, region, reach), region, reach, verdict_only=True)


def _is_count_of_modes(G: Value, K: Value, tol: float | None, shown: RootCount) -> bool:
    """For models, the exact determinant of the loop's equations is a witness of its own."""
    if any(isinstance(x, Matrix) for x in (G, K)):
        return shown == _count_modes(G, K, tol)
    true = count_roots(loop_equations(as_stored(G), as_stored(K)).T.det(), shown.region)
    return true.inside >= shown.inside and true.outside >= shown.outside and shown == _count_modes(G, K, tol)


@explainable
def is_internally_stable(log: Log, plant: Any, controller: Any, *, tol: float | None = None) -> bool:
    """Whether every signal in the loop stays bounded: all its modes are stable, and none is at infinity.

    A mode that cancels between plant and controller counts, and so does one that is hidden in either as it is written.

    >>> is_internally_stable("1/(s - 1)", "(s - 1)/(s + 1)"), is_internally_stable("1/(s - 1)", 2)
    (False, True)
    """
    G, K = as_loop(plant, controller, tol, keep_models=True)
    for each in (G, K):
        require_numbers(each, "stability")
    log.title(say("Is the loop internally stable?"))
    # A trace of two fractions shows the textbook's polynomial. Anything else in floats is closed as a model.
    is_textbook = bool(log) and isinstance(G, PolyFraction) and isinstance(K, PolyFraction)
    if not is_textbook and (count := _count_modes(G, K, tol)) is not None:
        log.step(
            say(
                "Close the loop of the two models, and find its modes from the stored numbers. It is {}.",
                count.describe("mode"),
            ),
            say("Rounded coefficients can have other roots, so no polynomial in floats is formed."),
            count,
            check=Claim(_is_count_of_modes, G, K, tol),
        )
        return count.is_stable
    G, K = as_loop(G, K, tol)
    if isinstance(G, PolyFraction):
        c = closed_loop(G, K)
        log.step(
            say("Form $c = a p + b q$, and cancel nothing."),
            say("Its roots are all the modes."),
            Facts(c=c),
            check=Claim(is_characteristic, G, K),
        )
        cancelled = cofactors(G.numerator * K.numerator, G.denominator * K.denominator, tol).gcd if log else Poly(1)
        if log and (root := bad_root(cancelled, tol)):
            reason = say("Its root {} is gone from the transfer function, but is still a mode.", root)
            log.step(
                say("The factor ${}$ cancels in $G K$.", cancelled),
                reason,
                Facts(g=cancelled, c=c),
                check=Claim(is_cancelled_in_loop, G, K),
            )
        tops = [x * y for x in G._polys() for y in K._polys()]
        finite = bool(c) and (G.variable == "d" or all(top.degree <= c.degree for top in tops))
    else:
        F, L, C, c = _fractions(G, K, tol)
        log.step(
            say("Form $C = X D + Y N$ from the plant $N D^{-1}$ and the controller $X^{-1} Y$."),
            say("The modes are the roots of its determinant, and those that plant and controller hide."),
            Facts(C=C, c=c),
            check=Claim(is_loop_matrix_with_modes, G, K, F, L),
        )
        both = PolyMatrix.block([[F.D], [F.N]]) @ C.adjugate(tol=tol) @ PolyMatrix.block([[L.D, L.N]])
        finite = bool(c) and (G.variable == "d" or both.degree <= C.det(tol=tol).degree)
    if not finite:
        log.step(
            say("It is not."),
            say("A transfer function of the loop is improper, or not defined."),
            Facts(c=c),
            check=Claim(is_characteristic, G, K),
        )
        return False
    action = say("Test $c$ for stability.")
    return run(log, action, say("The loop is internally stable exactly if $c$ is."), is_stable, c, tol=tol)
