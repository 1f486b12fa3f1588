"""The widgets for realizations and polynomial systems."""

from __future__ import annotations

from typing import Any

from polylab.scenes.scene import Sliders
from polylab.scenes.systems import factors, realizations, zeros
from polylab.scenes.systems.motion import Excited, Modes
from polylab.widgets.explorer import Explorer


def realization(x: Any, sliders: Sliders = None, *, form: str = "controller") -> Explorer:
    """A realization of any system in a choice of forms, with its coefficients coloured and its integrator diagram.

    >>> realization("(s + c)/(s^2 + 3s + 2)", {"c": (0, 3, 1)}).verdict
    '2 states where 1 would do: not observable at −1'
    """
    return Explorer(realizations.Realization(x, sliders, form))


def state_space(system: Any, sliders: Sliders = None, *, names: Any = None) -> Explorer:
    """The state-space model of a system's equations, with what each state means. `names` is as for `to_state_space`.

    >>> state_space("(s + 1)/(T s + 1)", {"T": (0, 2, 2)}).verdict
    'minimal: 1 state, controllable and observable'
    """
    return Explorer(realizations.Physical(system, sliders, names))


def motion(system: object, sliders: Sliders = None, *, input: str = "step", machine: str | None = None) -> Explorer:
    """The poles of any system, and its response to an `input`: a "step", a step in a "reference", or a "kick".

    >>> motion("(c s + 2)/(s^2 + c s + 2)", {"c": (0, 4, 0)}, input="reference", machine="car").verdict
    'not stable: 2 poles on the imaginary axis'
    """
    return Explorer(Excited(system, sliders, input, machine))


def modes(P: object, sliders: Sliders = None, *, machine: str | None = None) -> Explorer:
    """The free motions of the equations `P y = 0`, one mode at a time or after a kick, with each mode's shape.

    >>> modes("[s^2 + 5, -4; -4, s^2 + 5]", machine="carts").verdict
    'the mode at ±i has the shape (1, 1)'
    """
    return Explorer(Modes(P, sliders, machine))


def zero_map(system: Any, sliders: Sliders = None) -> Explorer:
    """The poles of a system, and its transmission, decoupling and invariant zeros, on one map.

    >>> zero_map("(s + 1)/(s^2 - 1)").verdict
    '1 mode is hidden from the transfer matrix'
    """
    return Explorer(zeros.ZeroMap(system, sliders))


def blocking(system: Any, sliders: Sliders = None, *, rate: Any = (-1, 3), machine: str | None = None) -> Explorer:
    """The response to an exponential input, with sliders for its `rate` and its direction.

    >>> blocking("s/(s + 1)^2").verdict
    "blocked: only the system's own modes reach the output"
    """
    return Explorer(zeros.Blocking(system, sliders, rate, machine))


def model_matching(G: Any, H: Any, sliders: Sliders = None) -> Explorer:
    """The compensator `K` with `G K = H`, or the zero that forbids a stable and proper one.

    >>> model_matching("(s + c)/(s + 1)^2", "1/(s + 2)", {"c": (-2, 2, 1)}).verdict
    'a stable and proper K exists'
    """
    return Explorer(zeros.Matching(G, H, sliders))


def mobius(p: Any, new: Any) -> Explorer:
    """The roots of `p` to drag, with their images and that of the stable region under the map `new`, on four sliders.

    >>> mobius("s + 2", "(1 + s)/(1 - s)").verdict
    'the stable region becomes a disc'
    """
    return Explorer(factors.Mobius(p, new))


def zero_picker(A: Any) -> Explorer:
    """The zeros of a matrix to click, and its factors with those on the left. Conjugates go together.

    >>> zero_picker("[s + 1, 1; 0, s^2 + 1]").verdict
    'no zero in the left factor'
    """
    return Explorer(factors.ZeroPicker(A))
