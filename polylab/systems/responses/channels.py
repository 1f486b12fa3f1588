"""The way from one input to one output, and its motion. A response of any system is put together from these.

A channel is a fraction, or a state-space model in floats, which is never turned into rounded coefficients. Each
motion is computed twice in floats, and again in more bits if the two runs differ.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from polylab.algebra.convert import require_numbers
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array, rescaled, root_scale
from polylab.algebra.matrices import RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.stored import as_stored
from polylab.errors import InputError, NumericalWarning, warn
from polylab.numeric.graphs import connected_states
from polylab.numeric.judge import Judge
from polylab.numeric.motion import Drive, Motion, forced_outputs, outputs
from polylab.numeric.staircase import Model, balanced
from polylab.precise.motion import forced_motion, inverse_transform
from polylab.solvers.scalar.roots import root_array, spread
from polylab.solvers.stability import is_stable
from polylab.systems import floats
from polylab.systems.connections.joining import series
from polylab.systems.connections.kinds import Block
from polylab.systems.equations import Equations, StateSpace, in_floats
from polylab.systems.floats.reading import FEW_STATES, MOST_STATES, arrays_of, has_constant_direct_term
from polylab.systems.fractions import MatrixFraction, System, transfer
from polylab.systems.responses.times import forward, is_discrete


@dataclass(frozen=True)
class FractionChannel:
    fraction: PolyFraction
    """In `s` or in `z`."""
    is_discrete: bool

    @property
    def is_proper(self) -> bool:
        return self.fraction.relative_degree >= 0

    @property
    def direct(self) -> complex:
        h = self.fraction
        return (h.numerator // h.denominator).numeric().leading_coefficient

    @property
    def modes(self) -> Array:
        """A quick estimate of the poles, which may include hidden modes."""
        return np.roots(self.fraction.denominator._array()[::-1])

    @cached_property
    def poles(self) -> Array:
        # Round-off would split a repeated pole, which on the boundary looks like growth.
        return root_array(self.fraction.denominator)

    @property
    def zeros(self) -> Array:
        return np.roots(self.fraction.numerator._array()[::-1])

    def final_value(self) -> float | None:
        """Of the step response of a real channel; `None` if it has none."""
        h = self.fraction
        if h and not is_stable(h):
            return None
        return float(h(int(self.is_discrete)))

    def fed_by(self, transform: PolyFraction) -> Channel:
        """The channel whose impulse response is the output for an input with this transform."""
        return channel_of(series(as_stored(transform), as_stored(self.fraction)), self.is_discrete)

    def response(self, kind: str, times: Array) -> Array:
        """To a "step" or an "impulse"."""
        b, a = self._transform(self.fraction, kind)
        if not b or not len(times):
            return np.zeros(len(times))
        output, is_sure = outputs(_controller_form(b, a, self.is_discrete), times)
        return output if is_sure else self.response_in_more_bits(kind, times)

    def response_in_more_bits(self, kind: str, times: Array) -> Array:
        b, a = self._transform(as_stored(self.fraction), kind)
        return inverse_transform(b, a, times, self.is_discrete) if b else np.zeros(len(times))

    def _transform(self, h: PolyFraction, kind: str) -> tuple[Poly, Poly]:
        """The strictly proper `b/a` of the response. In discrete time it is divided by `z`: sample n is `C Aⁿ B`."""
        b, a = h.numerator, h.denominator
        variable = a._like([0, 1])
        if kind == "step":
            return b, a * (variable - 1 if self.is_discrete else variable)
        return (b, a * variable) if self.is_discrete else (b % a, a)

    def forced(self, drive: Drive) -> Array:
        """The output from rest at the ends of the drive's steps, without the direct term."""
        b, a = self.fraction.numerator % self.fraction.denominator, self.fraction.denominator
        if not b:
            return np.zeros(len(drive.steps) + 1)
        output, is_sure = forced_outputs(_controller_form(b, a, self.is_discrete), drive)
        return output if is_sure else self.forced_in_more_bits(drive)

    def forced_in_more_bits(self, drive: Drive) -> Array:
        b, a = as_stored(self.fraction)._polys()
        return forced_motion(b % a, a, drive, self.is_discrete) if b % a else np.zeros(len(drive.steps) + 1)


def _controller_form(b: Poly, a: Poly, discrete: bool) -> Motion:
    """In continuous time the states are scaled by powers of the typical speed, which levels the matrix."""
    top, bottom = b._array(), a._array()
    scale = 1.0 if discrete else root_scale(bottom)
    with np.errstate(all="ignore"):
        top, bottom = rescaled(top, scale), rescaled(bottom, scale)
        A = np.eye(a.degree, k=1, dtype=bottom.dtype)
        A[-1] = -bottom[:-1] / bottom[-1]
        C = np.append(top, np.zeros(a.degree - len(top))) * scale / bottom[-1]
    return Motion(A * scale, np.eye(a.degree)[-1], C, discrete)


@dataclass(frozen=True)
class ModelChannel:
    model: StateSpace
    """In floats, with a constant direct term and no `E`."""
    is_discrete: bool
    is_proper = True

    @property
    def direct(self) -> complex:
        return self.model._array("D").item()

    @cached_property
    def _arrays(self) -> Model:
        whole = arrays_of(self.model)
        return balanced(whole.with_states(connected_states(*whole)))

    @cached_property
    def modes(self) -> Array:
        return np.linalg.eigvals(self._arrays.A)

    @cached_property
    def _visible(self) -> StateSpace:
        """Without hidden modes, unless the model is large and they all die out, when finding them is not worth it."""
        A, B, C = self._arrays
        if len(A) > FEW_STATES:
            margins = 1 - np.abs(self.modes) if self.is_discrete else -self.modes.real / (np.abs(self.modes).max() or 1)
            if (margins > 1e-10).all():
                return self.model._with(A=A, B=B, C=C, D=self.model._array("D"))
        return floats.minimal(self.model, Judge(quiet=True))

    @cached_property
    def poles(self) -> Array:
        if self._visible.order == len(self.modes) > FEW_STATES:
            return self.modes
        return spread(floats.poles(self._visible, Judge(quiet=True)))

    @property
    def zeros(self) -> Array:
        """They only guide the choice of frequencies, so those of a large model are not sought."""
        if self.model.order > FEW_STATES:
            return np.zeros(0)
        return spread(floats.invariant_zeros(self.model, Judge(quiet=True)))

    def final_value(self) -> float | None:
        if self._visible.order and not is_stable(self._visible):
            return None
        return float(self._visible(float(self.is_discrete)).item().real)

    def fed_by(self, transform: PolyFraction) -> Channel:
        return channel_of(series(transform, self.model), self.is_discrete)

    def response(self, kind: str, times: Array) -> Array:
        """The input is one more state, which stays at 1 for a step."""
        A, B, C = self._arrays
        if kind == "impulse" and not self.is_discrete:
            motion = Motion(A, B[:, 0], C[0], self.is_discrete)
        else:
            # The size of `B` must not set the steps of the exponential.
            size = np.abs(B).max(initial=0) / (np.abs(A).max(initial=0) or 1) or 1.0
            stays = np.full((1, 1), float(self.is_discrete and kind == "step"))
            held = np.block([[A, B / size], [np.zeros((1, len(A))), stays]])
            motion = Motion(held, np.eye(len(held))[-1] * size, np.append(C[0], self.direct / size), self.is_discrete)
        if not len(times) or not len(motion.A):
            return np.zeros(len(times))
        output, is_sure = outputs(motion, times)
        return output if is_sure or not self._allows_more_bits() else self._unrounded.response_in_more_bits(kind, times)

    def forced(self, drive: Drive) -> Array:
        A, B, C = self._arrays
        if not len(A):
            return np.zeros(len(drive.steps) + 1)
        output, is_sure = forced_outputs(Motion(A, B[:, 0], C[0], self.is_discrete), drive)
        return output if is_sure or not self._allows_more_bits() else self._unrounded.forced_in_more_bits(drive)

    def _allows_more_bits(self) -> bool:
        if self.model.order > MOST_STATES:
            warn("Round-off may decide this response, and the model is too large for more bits.", NumericalWarning)
        return self.model.order <= MOST_STATES

    @cached_property
    def _unrounded(self) -> FractionChannel:
        return FractionChannel(floats.unrounded_transfer(self.model)[0, 0], self.is_discrete)


Channel: TypeAlias = FractionChannel | ModelChannel


def is_plain_in_floats(system: Block) -> bool:
    """Whether its motion is that of its own matrices."""
    return in_floats(system) and system.variable != "d" and has_constant_direct_term(system)


def channels_of(system: Block, discrete: bool) -> list[list[Channel]]:
    """A row for each output, with a channel for each input."""
    if isinstance(system, StateSpace) and is_plain_in_floats(system):
        outputs, inputs = system.shape
        return [[ModelChannel(_picked(system, i, j), discrete) for j in range(inputs)] for i in range(outputs)]
    require_numbers(system, "the response")
    if isinstance(system, PolyFraction):
        rows = [[system]]
    elif isinstance(system, System) and system.is_exact:
        rows = transfer(system).tolist()
    elif isinstance(system, Equations) or (isinstance(system, MatrixFraction) and system.shape != (1, 1)):
        rows = floats.unrounded_transfer(system).tolist()
    else:
        rows = RationalMatrix(system).tolist()
    return [[FractionChannel(forward(h.coprime() if h.is_exact else h), discrete) for h in row] for row in rows]


def channel_of(system: Block, discrete: bool) -> Channel:
    """For a system with one input and one output."""
    return channels_of(system, discrete)[0][0]


def _picked(model: StateSpace, output: int, input: int) -> StateSpace:
    if model.shape == (1, 1):
        return model
    A, B, C, D = map(model._array, "ABCD")
    return model._with(A=A, B=B[:, [input]], C=C[[output]], D=D[[output]][:, [input]])


def require_proper(channels: list[list[Channel]], system: Block, what: str) -> None:
    """`what` completes "it has no …"."""
    for i, row in enumerate(channels):
        for j, channel in enumerate(row):
            if channel.is_proper:
                continue
            name = str(system) if isinstance(system, PolyFraction) else f"the entry [{i}, {j}] of the system"
            fault = "not causal" if is_discrete(system) else "improper, so it differentiates its input"
            raise InputError(f"{name} is {fault}: it has no {what} that can be computed")
