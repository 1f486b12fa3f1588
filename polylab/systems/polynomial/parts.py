"""What the input reaches and the output shows: Pernebo's CON, and the decoupling zeros."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from polylab.algebra.cancellation import residual
from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.matrices.forms import normal_form
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.matrices.residuals import mismatch
from polylab.algebra.period import timed_like
from polylab.algebra.poly import Poly
from polylab.identities.basic import agrees, concerns, identical, is_monic
from polylab.identities.matrix.determinants import have_proportional_determinants
from polylab.identities.matrix.equations import is_difference_pair
from polylab.identities.tolerance import accepted, asked, checking
from polylab.notation.phrase import formula, say
from polylab.notation.printing import Printed
from polylab.numeric.judge import Judge
from polylab.results.base import Result
from polylab.solvers.explain import TRACED, explainable, run
from polylab.solvers.identities import is_in_span, rank_drops
from polylab.solvers.matrix.divisors import gcld, gcrd
from polylab.solvers.matrix.engine import engine_for
from polylab.solvers.matrix.equations import kernel, null_space
from polylab.solvers.matrix.forms import popov
from polylab.solvers.scalar.roots import spread
from polylab.solvers.structure import pole_polynomial, zeros
from polylab.steps.claim import Claim
from polylab.steps.log import SILENT, Log
from polylab.systems import floats
from polylab.systems.conversion import right_fraction
from polylab.systems.equations import Equations, as_equations, in_floats
from polylab.systems.floats.reading import has_constant_direct_term
from polylab.systems.fractions import RightFraction, as_system, transfer
from polylab.systems.realizations.realize import minimal_realization
from polylab.systems.structure import forced_motions


@dataclass(frozen=True, repr=False)
class Part(Result):
    """The controllable or the observable part of a system as a `fraction`, whose own inner variable is `Z ξ + Y u`."""

    fraction: Any
    Z: PolyMatrix
    Y: PolyMatrix
    _source: Equations

    @property
    def residual(self) -> float:
        """The relative error with which the fraction gives the system's forced motions; 0 for exact input."""
        T, U, V, W = self._source._blocks
        motions = engine_for(T).null_basis(beside(T, -U))
        u, y, inner = motions[T.shape[0] :, :], beside(V, W) @ motions, beside(self.Z, self.Y) @ motions
        D, N = self.fraction.D, self.fraction.N
        return mismatch(D, y, N @ u) if self.fraction._side == "left" else mismatch(stacked(D, N), inner, stacked(u, y))

    def verify(self) -> bool:
        """Whether the fraction gives the same forced motions, and has just the modes that belong to this part."""
        T, U, V, W = self._source._blocks
        with checking(asked()):
            if self.fraction._side == "right":
                lost = rank_drops(beside(T, U))
            elif identical((V, W), (self.Z, self.Y)) and is_in_span(T.T, (self.fraction.D @ V).T):
                # `D V` is a multiple of `T`, so the free motions obey the fraction too.
                lost = rank_drops(stacked(T, V))
            else:
                return False
            modes = PolyMatrix.diagonal([self.fraction.D, lost])
            return self.residual <= accepted() and have_proportional_determinants(T, modes)

    def _lines(self) -> list[Printed]:
        return [formula("G = {}", self.fraction), formula(r"\bar \xi = {} \xi + {} u", self.Z, self.Y)]


def _is_cut_from(x: Equations, basis: PolyMatrix, part: Part) -> bool:
    """Any left inverse of the basis would give an inner variable. That of least degree is the one that is meant."""
    inverse = beside(part.Z, part.Y).T
    if basis.is_exact and normal_form(inverse, null_space(basis.T).basis)[0]:
        return False
    return concerns({"_source": x}, part)


@explainable
def controllable_part(log: Log, system: Any, *, tol: float | None = None) -> Part:
    """The equations `D ξ̄ = u`, `y = N ξ̄` of all that the input reaches, as a right fraction. This is Pernebo's CON.

    >>> import polylab as pl
    >>> controllable_part(pl.StateSpace("[-1, 0; 0, -2]", "[1; 0]", "[1, 1]")).fraction
    RightFraction("[1]", "[s + 1]")
    """
    x = as_equations(system)
    T, U, V, W = x._blocks
    log.title(say("The controllable part of ${}$.", x))
    M, size = beside(T, -U), T.shape[0]
    log.step(
        say("Look for the null space of $[T, -U]$."),
        say("It holds the motions that an input can force from rest."),
        M,
        check=Claim(is_difference_pair, T, U),
    )
    basis = kernel(log, M, "columns", tol=tol)
    basis = basis @ popov(basis[size:, :], tol=tol).transform
    inverse = engine_for(basis, tol).divide(basis.T, PolyMatrix.identity(basis.shape[1])).T
    fraction = timed_like(RightFraction._of(basis[size:, :], beside(V, W) @ basis), x)
    result = Part(fraction, inverse[:, :size], inverse[:, size:], x)
    log.step(
        say("The lower block of the basis gives the input, and the output equation the numerator."),
        say("The basis is prime, so a polynomial left inverse of it gives the new inner variable."),
        result,
        check=Claim(_is_cut_from, x, basis),
    )
    return result


@explainable
def observable_part(log: Log, system: Any, *, tol: float | None = None) -> Part:
    """The equations `D y = N u` of all that the output shows, as a left fraction: the dual of `controllable_part`.

    >>> import polylab as pl
    >>> observable_part(pl.StateSpace("[-1, 0; 0, -2]", "[1; 0]", "[1, 1]")).fraction
    LeftFraction("[s^2 + 3*s + 2]", "[s + 2]")
    """
    x = as_equations(system)
    log.title(say("The observable part of ${}$.", x))
    action, reason = say("That is the controllable part of the dual."), say("Its transpose is what we want.")
    dual = run(log, action, reason, controllable_part, x.dual, tol=tol)
    _, _, V, W = x._blocks
    result = Part(dual.fraction.T, V, W, x)
    log.step(
        say("Transpose it."),
        say("The inner variable of a left fraction is the output itself."),
        result,
        check=Claim(concerns, {"_source": x}),
    )
    return result


@dataclass(frozen=True, repr=False)
class Decoupling(Result):
    """Monic polynomials of the modes that the `input` does not reach, the `output` does not show, and both."""

    input: Poly
    output: Poly
    input_output: Poly
    _source: Equations

    @property
    def residual(self) -> float:
        """The relative error in the identity that `verify` tests; 0 for exact input."""
        visible = pole_polynomial(minimal_realization(self._source))
        return residual([(visible, self.input * self.output)], pole_polynomial(self._source) * self.input_output)

    def verify(self) -> bool:
        """Whether the rank of `[T U]` drops at `input`, that of `[T; V]` at `output`, and the count of poles is right.

        These modes, with the poles of the transfer matrix, must make up the poles of the system.
        """
        x = self._source
        T, U, V = x._blocks[:3]
        with checking(asked()):
            if x.is_exact:
                unreached, unseen = rank_drops(beside(T, U)), rank_drops(stacked(T, V))
            else:
                unreached, unseen, _ = _decoupling_in_floats(SILENT, x, asked())
            if not (agrees(unreached, self.input) and agrees(unseen, self.output) and is_monic(self.input_output)):
                return False
            visible = minimal_realization(x, tol=asked())._blocks[0]
            # A mode that is neither reached nor shown is in both lists, so it is counted twice on either side.
            counted = PolyMatrix.diagonal([visible, self.input, self.output])
            return have_proportional_determinants(PolyMatrix.diagonal([T, self.input_output]), counted)

    def _lines(self) -> list[Printed]:
        parts = {"input": self.input, "output": self.output, "input-output": self.input_output}
        return [formula(rf"\text{{{name} decoupling: }}{{}}", value) for name, value in parts.items()]


def _decoupling_in_floats(log: Log, x: Equations, tol: float | None) -> tuple[Poly, Poly, Poly]:
    if in_floats(x):
        return floats.decoupling(x, Judge(tol, log))
    T, U, V, _ = x._blocks
    engine, reached = engine_for(T, tol, log), stacked(*forced_motions(x, log, tol)._parts)
    unreached, unseen, rest = (
        engine.zero_polynomial(M)._in(x.variable) for M in (beside(T, U), stacked(T, V), reached)
    )
    return unreached, unseen, unseen // rest


@explainable
def decoupling(log: Log, system: Any, *, tol: float | None = None) -> Decoupling:
    """The decoupling zeros: poles of the system that its transfer matrix lacks.

    >>> import polylab as pl
    >>> found = decoupling(pl.StateSpace("[-1, 0, 0; 0, -2, 0; 0, 0, -3]", "[1; 0; 0]", "[1, 1, 0]"))
    >>> found.input, found.output, found.input_output
    (s^2 + 5*s + 6, s + 3, s + 3)
    """
    x = as_equations(system)
    log.title(say("The decoupling zeros of ${}$.", x))
    if not x.is_exact:
        return Decoupling(*_decoupling_in_floats(log, x, tol), x)
    T, U, V, _ = x._blocks
    reason = say("The zeros of that divisor are modes on which the input has no hold.")
    left = run(log, say("That is the gcld of $T$ and $U$."), reason, gcld, T, U)
    reason = say("The zeros of that divisor are modes that never show in the output.")
    right = run(log, say("That is the gcrd of $T$ and $V$."), reason, gcrd, T, V)
    reason = say("These are the unseen modes that are left once the unreached ones are gone.")
    rest = run(log, say("That is the gcrd of $V$ and of $T$ without the gcld."), reason, gcrd, left.A_bar, V)
    unreached, unseen, remaining = (each.divisor.det().monic()._in(x.variable) for each in (left, right, rest))
    result = Decoupling(unreached, unseen, unseen // remaining, x)
    log.step(
        say("Take the determinants."),
        say("The unseen modes that went with the unreached ones are both."),
        result,
        check=Claim(concerns, {"_source": x}),
    )
    return result


@explainable
def transmission_zeros(log: Log, system: Any, *, tol: float | None = None) -> Any:
    """The zeros of the transfer matrix, as a complex array. `zeros` of a system holds some decoupling zeros as well.

    >>> import polylab as pl
    >>> transmission_zeros(pl.SystemMatrix("(s + 1)(s + 2)", "s + 1", "s + 3"))
    array([-3.+0.j])
    """
    x = as_system(system)
    log.title(say("The transmission zeros of ${}$.", x))
    if floats.is_precise(x) or (in_floats(x) and has_constant_direct_term(x)):
        return spread(floats.transmission_zeros(x, Judge(tol, log)))
    G = TRACED[transfer if x.is_exact else right_fraction](log, x, tol=tol)
    return TRACED[zeros](log, G if x.is_exact else G.N, tol=tol)
