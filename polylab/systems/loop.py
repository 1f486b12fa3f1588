"""The feedback loop of a plant and a controller."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from polylab.algebra.convert import alike, as_fraction
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix
from polylab.algebra.period import shared_period, timed_like
from polylab.algebra.poly import Poly, constant
from polylab.algebra.stored import as_stored
from polylab.errors import InputError
from polylab.solvers.arguments import public
from polylab.solvers.structure import pole_polynomial
from polylab.systems.connections.joining import IllPosed, loop, scalar_characteristic, series, shape_text
from polylab.systems.connections.kinds import (
    Block,
    as_blocks,
    as_model,
    over_its_modes,
    repeated,
    shape_of,
    variable_of,
)
from polylab.systems.connections.scalar_loop import also_as_fraction
from polylab.systems.equations import Equations, StateSpace, SystemMatrix, as_equations, in_floats
from polylab.systems.floats.reading import FEW_STATES
from polylab.systems.fractions import System, transfer


class _Loop(NamedTuple):
    plant: Block
    controller: Block
    sensor: Block

    @classmethod
    def read(cls, plant: object, controller: object, sensor: object, sign: object) -> _Loop:
        if isinstance(sign, bool) or not isinstance(sign, int | float) or sign not in (-1, 1):
            raise InputError(f"sign is -1 for negative feedback or 1 for positive feedback; got {sign!r}")
        blocks = as_blocks({"plant": plant, "controller": controller, "sensor": sensor})
        variable_of(blocks)
        if all(shape_of(x) == (1, 1) and not isinstance(x, Equations) for x in blocks):
            return cls(*alike(*(timed_like(as_fraction(x), x) for x in blocks)))
        return cls(*blocks)

    @property
    def is_exact(self) -> bool:
        """A parameter keeps the floats beside it exact."""
        return all(x.is_exact for x in self) or any(x.is_exact and x.parameters for x in self)

    def fitted(self) -> _Loop:
        """With a copy of a scalar block for each channel."""
        G, K, H = self
        outputs, inputs = shape_of(G)
        # A transfer matrix cancels by itself, but beside equations a scalar block must bring its hidden modes.
        partner = next((x for x in self if isinstance(x, System)), G)
        if shape_of(K) == (1, 1):
            K = repeated(K, inputs, partner)
        if shape_of(H) == (1, 1):
            H = repeated(H, outputs, partner)
        if shape_of(K)[0] != inputs or shape_of(H) != (shape_of(K)[1], outputs):
            raise InputError(self._misfit())
        return _Loop(G, K, H)

    def _misfit(self) -> str:
        outputs, inputs = shape_of(self.plant)
        if shape_of(self.sensor) == (1, 1):
            return (
                f"the plant is {outputs}×{inputs}, so the controller must be {inputs}×{outputs}; "
                f"it is {shape_text(self.controller)}"
            )
        return (
            f"the plant is {outputs}×{inputs}, so the controller times the sensor must be {inputs}×{outputs}; "
            f"they are {shape_text(self.controller)} and {shape_text(self.sensor)}"
        )

    def closed(self, sign: int) -> Block:
        G, K, H = self.fitted()
        if isinstance(G, Matrix) and not any(isinstance(x, System) for x in (K, H)) and not self.is_exact:
            # In floats the products and the inverse would have to cancel large common factors. A model forms none.
            with suppress(IllPosed):
                return transfer(loop(series(K, as_model(G)), H, sign))
        # The forward path takes the kind of the result at once, or modes could cancel in it.
        if isinstance(H, StateSpace):
            G = as_model(G)
        elif isinstance(H, System) and not isinstance(G, System):
            G = as_equations(G)
        return loop(series(K, G), H, sign)


@public
def feedback(plant: object, controller: object = 1, *, sensor: object = 1, sign: int = -1) -> Block:
    """The system from the reference `r` to the output `y`, where `y = plant · u` and `u = controller · (r - y)`.

    For a plant `b/a` and a controller `q/p` it is `b·q / (a·p + b·q)`, with nothing cancelled.

    Parameters
    ----------
    plant, controller : system, number or text
        The controller stands in the forward path. A scalar one acts on each channel.
    sensor : system, number or text, optional
        A block in the return path, so that `u = controller · (r - sensor · y)`. Matlab's `feedback(G, H)` is
        `feedback(G, sensor=H)`.
    sign : {-1, 1}, optional
        1 for positive feedback.

    Returns
    -------
    system
        A `StateSpace` if any block is one, with the states of the controller, the plant and the sensor in that order.
        Scalar fractions give a `PolyFraction`, and transfer matrices a `RationalMatrix` in lowest terms. Matrix
        fractions and system matrices give a description that has all their modes. With one input and one output, such a
        result also has the `numerator`, the `denominator` and the values of a fraction.

    Raises
    ------
    InputError
        If the shapes do not fit, the variables or the sampling periods differ, or the loop is not well posed.

    See Also
    --------
    closed_loop : The characteristic polynomial.
    loop_functions : The sensitivity and the other transfer functions of the loop.

    Examples
    --------
    >>> feedback("1/(s - 1)", "(s - 1)/(s + 1)")
    (s - 1)/(s^2 + s - 2)
    >>> feedback("1/s", sensor="2/(s + 3)")
    (s + 3)/(s^2 + 3*s + 2)
    >>> feedback(StateSpace(1, 1, 1), 3)
    StateSpace(A="[-2]", B="[3]", C="[1]")
    >>> feedback("[1/s, 1; 0, 1/s]")[0, 0]
    1/(s + 1)
    """
    closed = _Loop.read(plant, controller, sensor, sign).closed(int(sign))
    return also_as_fraction(closed) if isinstance(closed, Equations) and closed.shape == (1, 1) else closed


@public
def closed_loop(plant: object, controller: object = 1, *, sensor: object = 1, sign: int = -1) -> Poly:
    """The characteristic polynomial `a·p + b·q` of plant `b/a` and controller `q/p` in negative feedback.

    The blocks are taken as written, so a factor that cancels between them is still among the roots.

    Parameters
    ----------
    plant, controller, sensor, sign
        As for `feedback`.

    Returns
    -------
    Poly
        For matrices and large models it is monic: the determinant of `X D + Y N`, for the plant `N D⁻¹` and the
        controller `X⁻¹ Y`, times the modes that either hides. It is zero if the loop leaves its signals open.

    Raises
    ------
    InputError
        If the shapes do not fit, or the variables or the sampling periods differ.

    See Also
    --------
    feedback : The closed loop as a system.
    is_internally_stable : The verdict, which in floats does not pass through these coefficients.

    Examples
    --------
    >>> closed_loop("1/(s^2 + s)", "(7s + 8)/(s + 5)")
    s^3 + 6*s^2 + 12*s + 8
    >>> closed_loop("[1/(s - 1), 1/s]", "[4; -1]")
    s^2 + 2*s + 1
    """
    is_plain = isinstance(sensor, int) and isinstance(sign, int) and (sensor, sign) == (1, -1)
    if is_plain and isinstance(plant, PolyFraction) and isinstance(controller, PolyFraction):
        # The widgets ask for this in every frame, so it is kept short.
        shared_period(plant, controller)
        return scalar_characteristic(alike(plant, controller), -1)
    blocks = _Loop.read(plant, controller, sensor, sign)
    if all(map(_has_scalar_fraction, blocks)):
        return scalar_characteristic([_as_scalar_fraction(x) for x in blocks], int(sign))
    if any(isinstance(x, StateSpace) or not x.is_exact for x in blocks):
        with suppress(IllPosed):
            return pole_polynomial(blocks._replace(plant=as_model(blocks.plant)).closed(int(sign)))
    # A system matrix can also hold a loop whose direct terms cancel, which has lost some modes to infinity.
    equations = _Loop(*(SystemMatrix(*x._blocks) if isinstance(x, StateSpace) else x for x in blocks))
    try:
        return pole_polynomial(equations._replace(plant=as_equations(equations.plant)).closed(int(sign)))
    except IllPosed:
        return constant(0, variable_of(blocks))


def _has_scalar_fraction(x: Block) -> bool:
    """Equations in floats have one only if they are a small model, whose determinants can be taken unrounded."""
    is_small_model = in_floats(x) and x.order <= FEW_STATES
    return shape_of(x) == (1, 1) and (x.is_exact or is_small_model or not isinstance(x, Equations))


def _as_scalar_fraction(x: Block) -> PolyFraction:
    return over_its_modes(as_stored(x)).numeric() if in_floats(x) else over_its_modes(x)
