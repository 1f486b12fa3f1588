"""What a call of `sample` asks for: the method under any of its names, the period, and the delays."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from flint import fmpq

from polylab.algebra.convert import alike, as_number, as_poly, as_real, require_numbers, vocabulary_around
from polylab.algebra.evaluation import is_array
from polylab.algebra.matrices import Matrix, as_poly_matrix, as_value
from polylab.algebra.poly import Poly, constant
from polylab.algebra.scalars import to_float
from polylab.algebra.value import Value
from polylab.errors import InputError, LimitExceeded

HOLDS = {"impulse": 0, "zoh": 1, "foh": 2}
"""Each keeps the response to the input whose transform is `1/s` to this power: an impulse, a step or a ramp."""
_ALPHAS = {"euler": fmpq(0), "tustin": fmpq(1, 2), "backward_diff": fmpq(1)}
_METHODS = (*HOLDS, "matched", *_ALPHAS, "gbt")
_OTHER_NAMES = {
    "imp": "impulse",
    "bilinear": "tustin",
    "prewarp": "tustin",
    "forward_diff": "euler",
    "forward_euler": "euler",
    "forward": "euler",
    "backward_euler": "backward_diff",
    "backward": "backward_diff",
}
_LONGEST_DELAY = 1_000
"""In periods. Each is one more pole."""


class Rule(NamedTuple):
    """A method by its first name. One that substitutes puts `(z - 1)/(step·(alpha·z + 1 - alpha))` for `s`."""

    method: str
    period: Poly
    alpha: fmpq | None
    step: Poly
    """The period, unless it is prewarped."""

    @property
    def dt(self) -> float | None:
        return None if self.period.parameters else to_float(self.period._at(0)).real


class Delay(NamedTuple):
    """A delay of `whole` periods less the time `advance`, which is shorter than one period."""

    whole: int
    advance: Poly


class Request(NamedTuple):
    system: Value
    rule: Rule
    delays: list[list[Delay]]
    """For each output, the delay from each input."""


def as_time(value: object, name: str) -> Poly:
    """A real number of seconds, or an expression in parameters."""
    if isinstance(value, str):
        value = as_poly(value, name=name)
    time = constant(as_number(value, name, getattr(value, "parameters", ())))
    if not time.is_real:
        raise InputError(f"the {name} is a time in seconds, so it must be real; got {time}")
    return time


def _method(given: object) -> str:
    name = re.sub(r"[\s-]+", "_", given.strip().lower()) if isinstance(given, str) else ""
    if name not in _METHODS and name not in _OTHER_NAMES:
        raise InputError(f"method must be one of {', '.join(map(repr, _METHODS))}; got {given!r}")
    return name


def _alpha(method: str, given: object) -> fmpq | None:
    if method != "gbt":
        if given is not None:
            raise InputError(f"alpha belongs to the method 'gbt', not to {method!r}; to prewarp, set prewarp_frequency")
        return _ALPHAS.get(method)
    if given is None:
        raise InputError("the method 'gbt' needs alpha: 0 is Euler's rule, 1/2 Tustin's, and 1 the backward difference")
    alpha: fmpq = as_real(given, "alpha")
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha must lie between 0 and 1; got {given}")
    return alpha


def _prewarped(period: Poly, alpha: fmpq | None, given: object) -> Poly:
    """The step with which Tustin's rule takes `s = iω` to `z = exp(iωT)` at this one frequency."""
    if given is None:
        return period
    if alpha != _ALPHAS["tustin"]:
        raise InputError("only Tustin's rule can be prewarped: pass method='tustin' with prewarp_frequency")
    require_numbers(period, "prewarping")
    frequency = float(as_real(given, "prewarp_frequency"))
    nyquist = math.pi / to_float(period._at(0)).real
    if not 0 <= frequency < nyquist:
        raise InputError(
            f"prewarp_frequency is in rad/s, from 0 to below the Nyquist frequency π/T = {nyquist:.6g}; got {given}"
        )
    return constant(2 * math.tan(frequency / nyquist * math.pi / 2) / frequency) if frequency else period


def _delay(time: Poly, period: Poly) -> Delay:
    if time.degree > 0 or not time.is_real:
        raise InputError(f"a delay is a time in seconds, so it must be a real number; got {time}")
    periods = time.exact() // period.exact()
    if periods.parameters:
        raise InputError(f"the delay is {periods} periods, and that sets the order of the result: give it a value")
    count = periods._at(0)
    if count < 0:
        raise InputError(f"a delay cannot be negative; got {time}")
    if count > _LONGEST_DELAY:
        raise LimitExceeded(f"the delay is more than {_LONGEST_DELAY:,} periods, each of which adds a pole")
    # A sum such as 0.1 + 0.2 misses its whole number of periods by round-off, which must not add a pole.
    nearest = (count + fmpq(1, 2)).floor()
    if not period.is_exact and abs(count - nearest) <= count / 10**13:
        count = fmpq(nearest)
    whole = int(count.ceil())
    return Delay(whole, period * (whole - count))


def _delay_table(times: Matrix, shape: tuple[int, int], period: Poly) -> list[list[Delay]]:
    """One delay stands for all entries, a row has one for each input, and a column one for each output."""
    height, width = times.shape
    if height not in (1, shape[0]) or width not in (1, shape[1]):
        raise InputError(
            f"delay must be a number, a list with one for each input, or a matrix of the system's shape "
            f"{shape[0]}×{shape[1]}; got {height}×{width}"
        )
    return [[_delay(times[i % height, j % width], period) for j in range(shape[1])] for i in range(shape[0])]


def _require_whole_periods(rule: Rule, delays: list[list[Delay]]) -> None:
    if rule.method not in HOLDS and any(delay.advance for row in delays for delay in row):
        raise InputError(
            f"the method {rule.method!r} knows nothing of the input between the samples, so its delay must be a whole "
            "number of periods: use 'zoh', 'foh' or 'impulse', or multiply the system by pade(delay, order)"
        )


def read_request(
    system: object, period: object, method: object, alpha: object, prewarp_frequency: object, delay: object
) -> Request:
    """The arguments of `sample`, all in floats if the system, the period or a delay is."""
    name = _method(method)
    if name == "prewarp" and prewarp_frequency is None:
        raise InputError("the method 'prewarp' needs prewarp_frequency=, in rad/s")
    name = _OTHER_NAMES.get(name, name)
    weight = _alpha(name, alpha)

    value = as_value(system, name="system")
    if period is True:
        raise InputError("True stands for a period that is not stated, and sampling needs one: give a number")
    T = as_time(period, "period")
    if not (T.parameters or to_float(T._at(0)).real > 0):
        raise InputError(f"the period must be positive; got {T}")
    if value.variable in ("z", "d"):
        raise InputError(f"the system is in {value.variable}, so it is sampled already")

    times = as_poly_matrix(delay, vocabulary_around([T, *(delay if is_array(delay) else [delay])]), "delay")  # type: ignore[misc]
    # No delay at all says nothing of floats, even if it is written 0.0.
    value, T, times = alike(value, T, times if times else times.exact())
    rule = Rule(name, T, weight, _prewarped(T, weight, prewarp_frequency))
    delays = _delay_table(times, getattr(value, "shape", (1, 1)), T)
    _require_whole_periods(rule, delays)
    return Request(value, rule, delays)
