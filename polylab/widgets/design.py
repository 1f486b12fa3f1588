"""The widgets for the design of controllers."""

from __future__ import annotations

from typing import Any

from polylab.scenes.design import multivariable, optimal, placement, robust, sampling
from polylab.scenes.scene import Sliders
from polylab.widgets.explorer import Explorer


def pole_placement(
    plant: Any, c: Any, *, fixed: Any = 1, machine: str | None = None, sliders: Sliders = None
) -> Explorer:
    """The closed-loop poles to drag, with the controller, the output and the control signal. See `place`.

    >>> pole_placement("1/(s^2 - 9)", [-3, -4, -5]).verdict
    'stable: all 3 roots lie in the open left half-plane'
    """
    return Explorer(placement.PolePlacement(plant, c, fixed, machine, sliders))


def youla(
    plant: Any, W: Any, sliders: Sliders = None, *, controller: Any = None, machine: str | None = None
) -> Explorer:
    """The stabilizing controller for a parameter `W` with sliders in it. See `stabilizing_controllers`.

    >>> youla("1/(s - 1)", "k/(s + a)", {"a": (-1, 3, -1)}).verdict
    'not in the family: W must be stable, and it has a pole at 1'
    """
    return Explorer(placement.Youla(plant, W, sliders, controller, machine))


def sampling_period(
    plant: Any,
    period: Any = ("1/20", 1, "1/2"),
    *,
    cancel: bool = False,
    machine: str | None = None,
    sliders: Sliders = None,
) -> Explorer:
    """Deadbeat tracking of a step by a continuous plant, with sliders for the `period` and for extra steps.

    >>> sampling_period("1/s^2").verdict
    'at rest after 3 samples, at time 1.5'
    """
    return Explorer(sampling.SamplingPeriod(plant, period, cancel, machine, sliders))


def lq_weight(plant: Any, weight: Any = (-3, 3, 0), *, machine: str | None = None, sliders: Sliders = None) -> Explorer:
    """The LQ poles on the symmetric root locus, with a slider for the power of ten of the `weight`.

    >>> lq_weight("2/s^2").verdict
    'the optimal poles are −1 ± i'
    """
    return Explorer(optimal.SymmetricLocus(plant, weight, machine, sliders))


def lqg_weights(
    plant: Any,
    weight: Any = (-4, 2, 0),
    noise: Any = (-6, 2, 0),
    *,
    machine: str | None = None,
    sliders: Sliders = None,
) -> Explorer:
    """The LQG controller and its Nyquist plot, with sliders for the powers of ten of `weight` and `noise`.

    >>> lqg_weights("2/s^2").verdict
    'optimal, and its least distance from −1 is 0.48'
    """
    return Explorer(optimal.NoiseWeights(plant, weight, noise, machine, sliders))


def value_set(family: Any, frequency: Any = None) -> Explorer:
    """The value set of a family from `kharitonov` or `polytope`, with sliders for its size and up to this `frequency`.

    >>> import polylab as pl
    >>> value_set(pl.kharitonov("s + 1", "s + 2"), 3).verdict
    'every member is stable; here the set misses zero by 1.414'
    """
    return Explorer(robust.ValueSet(family, frequency))


def multivariable_loop(
    plant: Any, c: Any, sliders: Sliders = None, *, fixed: Any = 1, machine: str | None = None
) -> Explorer:
    """The step responses of a plant with several channels under `place`, with a slider for each parameter.

    >>> multivariable_loop("[1/s, 1/s; 0, 1/s]", "(s + w)^2").verdict
    'stable: both poles lie in the open left half-plane'
    """
    return Explorer(multivariable.Multivariable(plant, c, sliders, fixed, machine))
