"""The step response, the impulse response, and the response to any input."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from polylab.algebra.evaluation import as_points
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.approximate import Array
from polylab.errors import InputError
from polylab.notation.printing import counted
from polylab.solvers.arguments import public
from polylab.systems.connections.kinds import Block, as_block, shape_of
from polylab.systems.responses.channels import Channel, channels_of, require_proper
from polylab.systems.responses.initial import free_motion
from polylab.systems.responses.inputs import Function, Input, Pieces, of_function, of_samples, read_inputs
from polylab.systems.responses.times import is_discrete, read_times, times_for


@dataclass(frozen=True, eq=False)
class Response:
    """The `output` at each `time`. It unpacks as `time, output`.

    The axes of `output` are time, output and, for a step or an impulse, input. A system with one input and one output
    has only the first. In discrete time, `time` counts samples, and `dt` is their period if it is known.

    In continuous time the impulse response of a biproper system also has a Dirac pulse at 0, of weight `dirac`.
    """

    time: Array
    output: Array
    kind: str
    is_discrete: bool
    dirac: Any = 0.0
    dt: float | None = None

    def __iter__(self) -> Iterator[Array]:
        return iter((self.time, self.output))

    def __repr__(self) -> str:
        ports = [counted(count, word) for count, word in zip(self.output.shape[1:], ("output", "input"), strict=False)]
        of = f" of {' to '.join(ports)}" if ports else ""
        return f"{self.kind.capitalize()} response{of} at {len(self.time)} times"


@public
def step_response(system: object, time: object = None) -> Response:
    """The output after a unit step at time 0, from rest.

    Parameters
    ----------
    system : system or text
        Of any kind. With several inputs, each gets its step by itself.
    time : number or array, optional
        An end time, or the times themselves. In discrete time they count samples. By default the slowest pole sets the
        end, and the times lie closer while a fast mode lasts.

    Returns
    -------
    Response
        `output[k, i, j]` is output `i` at `time[k]` after a step in input `j`. A scalar system gives a flat array.

    Raises
    ------
    InputError
        If the system is improper or not causal, or has parameters.

    See Also
    --------
    impulse_response, response : For other inputs.
    step_info : The overshoot, the rise time and the settling time.

    Examples
    --------
    >>> step_response("1/(z - 1/2)", 3).output
    array([0.  , 1.  , 1.5 , 1.75])
    >>> step_response("[1/s, 2/s]", [0, 3]).output[-1]
    array([[3., 6.]])
    """
    return _standard_response(system, time, "step")


@public
def impulse_response(system: object, time: object = None) -> Response:
    """The output after a unit impulse at time 0, from rest. In discrete time that is one sample of height 1.

    Parameters
    ----------
    system, time
        As for `step_response`.

    Returns
    -------
    Response
        As for `step_response`. In continuous time, `dirac` is the weight of the pulse that passes straight through.

    Raises
    ------
    InputError
        If the system is improper or not causal, or has parameters.

    See Also
    --------
    step_response, response : For other inputs.

    Examples
    --------
    >>> impulse_response("1/(s + 1)", [0, 1]).output.round(4)
    array([1.    , 0.3679])
    """
    return _standard_response(system, time, "impulse")


def _standard_response(given: object, time: object, kind: str) -> Response:
    system = as_block(given, "system")
    discrete = is_discrete(system)
    channels = channels_of(system, discrete)
    require_proper(channels, system, f"{kind} response")
    every = [channel for row in channels for channel in row]
    times = times_for(time, every, discrete, system.dt)
    signals = [channel.response(kind, times) for channel in every]
    has_pulse = kind == "impulse" and not discrete
    pulses = [channel.direct if has_pulse else 0.0 for channel in every]
    shape = shape_of(system)
    if shape == (1, 1):
        return Response(times, signals[0], kind, discrete, pulses[0], system.dt)
    output = np.transpose(signals).reshape(len(times), *shape)
    return Response(times, output, kind, discrete, np.reshape(pulses, shape), system.dt)


def response(system: object, input: object, time: object = None, initial: object = None) -> Response:
    """The output for any input, from rest or from initial conditions.

    Parameters
    ----------
    system : system or text
        Of any kind.
    input : number, array, function or text
        A number is a constant input, and 0 gives the free motion. An array has a sample for each time, and a column
        for each input; in continuous time the input runs straight from one sample to the next. A function of time is
        followed between the times too, jumps included. Text or a fraction is the transform of the input, as in
        "1/(s^2 + 1)" for a sine, so "1" is an impulse; "step", "ramp" and "impulse" are known by name. For several
        inputs, give a list with any of these for each, or a function that returns a list.
    time : number or array, optional
        As for `step_response`. With samples, the motion starts at the first time, and otherwise at 0.
    initial : list or array, optional
        For a `StateSpace`, the state at the start. For a fraction, the output and its derivatives just before the
        start, `[y, y', …]`, or in discrete time the past outputs `[y(-1), y(-2), …]`; those left out are 0, and so is
        the input before the start. A `LeftFraction` takes a row of all the outputs for each of these, and a
        `RightFraction` or a `SystemMatrix` a row of its inner variables.

    Returns
    -------
    Response
        `output[k, i]` is output `i` at `time[k]`. A scalar system gives a flat array.

    Raises
    ------
    InputError
        If the input or the initial conditions do not fit the system, or the output has no values that can be computed.

    See Also
    --------
    step_response, impulse_response : For each input by itself.
    simulate : The signals of a feedback loop.

    Examples
    --------
    >>> response("1/s", np.cos, [0, np.pi / 2]).output.round(9)
    array([0., 1.])
    >>> response("1/(s^2 + 1)", 0, [0, np.pi], initial=[2, 0]).output.round(9)
    array([ 2., -2.])
    >>> response("1/(z - 1)", [1, 2, 3, 4]).output
    array([0., 1., 3., 6.])
    """
    x = as_block(system, "system")
    discrete = is_discrete(x)
    channels = channels_of(x, discrete)
    asked = None if time is None else read_times(time, discrete, x.dt)
    inputs = read_inputs(input, x, len(asked) if asked is not None and asked.ndim else None)
    if discrete and asked is not None and not np.array_equal(asked, as_points(time)):
        # The times were given as instants, so a function expects instants too.
        inputs = [_at_instants(u, x.dt or 1) if callable(u) and not isinstance(u, PolyFraction) else u for u in inputs]

    # Initial conditions and inputs with a transform give impulse responses, in a list for each output.
    started = [[channel] for channel in free_motion(x, initial)] if initial is not None else [[] for _ in channels]
    for row, own in zip(channels, started, strict=True):
        own += [channel.fed_by(u) for channel, u in zip(row, inputs, strict=True) if isinstance(u, PolyFraction) and u]
    if not all(channel.is_proper for own in started for channel in own):
        fault = "would begin before the input does" if discrete else "would hold derivatives of a pulse"
        raise InputError(f"the output {fault}: the system times the transform of the input is improper")

    samples = [u for u in inputs if isinstance(u, np.ndarray)]
    if samples:
        times = _times_of_samples(samples, asked, discrete)
    else:
        moving = [channel for row in (*started, *channels) for channel in row]
        times = times_for(asked, moving, discrete, x.dt)
    start = times[0] if samples else 0
    signals = [sum((channel.response("impulse", times - start) for channel in own), 0.0 * times) for own in started]
    for j, u in enumerate(inputs):
        if isinstance(u, PolyFraction) or not len(times):
            continue
        require_proper(channels, x, "response to samples or to a function")
        pieces = _in_pieces(u, times, start, discrete)
        signals = [signal + _driven(row[j], pieces) for signal, row in zip(signals, channels, strict=True)]
    pulses = [0.0 if discrete else sum((channel.direct for channel in own), 0.0) for own in started]
    return _assembled(x, times, signals, pulses, "free" if all(map(_is_zero, inputs)) else "forced")


def _at_instants(function: Function, dt: float) -> Function:
    return lambda sample: function(sample * dt)


def _is_zero(u: Input) -> bool:
    return isinstance(u, PolyFraction) and not u


def _times_of_samples(samples: list[Array], asked: Array | None, discrete: bool) -> Array:
    """An end time spreads the samples evenly from 0."""
    count = len(samples[0])
    if any(len(other) != count for other in samples):
        raise InputError("each input needs the same number of samples")
    if asked is not None and asked.ndim:
        times = asked
    elif discrete:
        times = np.arange(count if asked is None else int(asked) + 1)
    elif asked is None:
        raise InputError("samples of the input need their times, or the time of the last one")
    else:
        times = np.linspace(0, asked, count)
    if len(times) != count or not count:
        raise InputError(f"there are {counted(len(times), 'time')}, but {counted(count, 'sample')} of the input")
    return times


def _in_pieces(u: Input, times: Array, start: float, discrete: bool) -> Pieces:
    return of_samples(u, times, discrete) if isinstance(u, np.ndarray) else of_function(u, times, start, discrete)


def _driven(channel: Channel, pieces: Pieces) -> Array:
    return channel.forced(pieces.drive)[pieces.places] + channel.direct * pieces.values


def _assembled(system: Block, times: Array, signals: list[Array], pulses: list[complex], kind: str) -> Response:
    discrete = is_discrete(system)
    if shape_of(system) == (1, 1):
        return Response(times, signals[0], kind, discrete, pulses[0], system.dt)
    output = np.transpose(signals).reshape(len(times), len(signals))
    return Response(times, output, kind, discrete, np.array(pulses), system.dt)
