"""Seeded state-space models of the kinds that are hard in floats. Their entries are exact, so the truth is known.

A model is a train of lags, leads and resonances, or a chain of masses. Some modes are hidden: by a lead that cancels a
lag, by twin sections that one signal drives, or by a section that nothing drives. The states then get other units and
another order, time is rescaled, and half of the models are transposed.
"""

from __future__ import annotations

import random
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

import polylab as pl

FAMILIES = ("stiff", "lightly damped", "badly scaled", "fast sampled", "long chain")
Exact = NDArray[np.object_]


class Builder:
    """Grows `x' = A x + B u` a section at a time. A signal is a row of weights on the inputs and then the states."""

    _ROOM = 64

    def __init__(self, source: random.Random, inputs: int) -> None:
        self.source = source
        self.inputs = inputs
        self.rates: list[Exact] = []

    def number(self, low: float, high: float) -> Fraction:
        """Three digits, between these powers of ten."""
        return Fraction(f"{10 ** self.source.uniform(low, high):.2e}")

    def signal(self, index: int) -> Exact:
        return np.array([Fraction(n == index) for n in range(self._ROOM)])

    def next_state(self, skip: int = 0) -> Exact:
        return self.signal(self.inputs + len(self.rates) + skip)

    def lag(self, push: Exact, pole: Fraction) -> Exact:
        state = self.next_state()
        self.rates.append(abs(pole) * push - pole * state)
        return state

    def lead(self, push: Exact, zero: Fraction, pole: Fraction) -> Exact:
        return push + (zero / pole - 1) * self.lag(push, pole)

    def resonance(self, push: Exact, frequency: Fraction, damping: Fraction) -> Exact:
        position, velocity = self.next_state(), self.next_state(1)
        self.rates += [velocity, frequency**2 * (push - position) - 2 * damping * frequency * velocity]
        return position

    def masses(self, push: Exact, count: int) -> list[Exact]:
        """Masses on springs and dampers, the first of them tied to a wall and pushed. Gives their positions."""
        positions = [self.next_state(2 * n) for n in range(count)]
        velocities = [self.next_state(2 * n + 1) for n in range(count)]
        pulls = []
        for n in range(count):
            stretch = positions[n] - (positions[n - 1] if n else 0)
            speed = velocities[n] - (velocities[n - 1] if n else 0)
            pulls.append(self.number(-0.2, 0.2) * stretch + self.number(-2, -1) * speed)
        for n in range(count):
            force = (pulls[n + 1] if n + 1 < count else 0) - pulls[n] + (0 if n else push)
            self.rates += [velocities[n], force / self.number(-0.2, 0.2)]
        return positions

    def arrays(self, outputs: list[Exact]) -> tuple[Exact, Exact, Exact]:
        states = slice(self.inputs, self.inputs + len(self.rates))
        rates = np.array(self.rates)
        return rates[:, states], rates[:, : self.inputs], np.array(outputs)[:, states]


def _train(builder: Builder, family: str, sections: int, stable: bool) -> list[Exact]:
    """The signal after each section. Each further input joins before one of them."""
    source = builder.source
    speeds = {"stiff": (-3, 6), "lightly damped": (-0.5, 2)}.get(family, (-1, 1))
    dampings = (-5, -2) if family == "lightly damped" else (-1, -0.1)
    joins = [source.randrange(1, sections) for _ in range(builder.inputs - 1)]
    signal = builder.lag(builder.signal(0), builder.number(*speeds))
    signals = [signal]
    for section in range(1, sections):
        signal = signal + sum(builder.signal(n + 1) for n, place in enumerate(joins) if place == section)
        kind = source.choice(["resonance"] * (4 if family == "lightly damped" else 1) + ["lag", "lag", "lead"])
        if kind == "resonance":
            signal = builder.resonance(signal, builder.number(*speeds), builder.number(*dampings))
        elif kind == "lead":
            signal = builder.lead(
                builder.lag(signal, builder.number(*speeds)), *(builder.number(*speeds) for _ in "zp")
            )
        else:
            sign = 1 if stable or source.random() < 0.85 else -1
            signal = builder.lag(signal, sign * builder.number(*speeds))
        signals.append(signal)
    return signals


def _with_hidden_mode(builder: Builder, signal: Exact, family: str) -> Exact:
    speeds = (-3, 6) if family == "stiff" else (-1, 1)
    pole = builder.number(*speeds)
    kind = builder.source.choice(["cancelled", "twins", "undriven"])
    if kind == "cancelled":
        return builder.lead(builder.lag(signal, pole), pole, builder.number(*speeds))
    if kind == "twins":
        return builder.lag(signal, pole) + builder.number(-1, 1) * builder.lag(signal, pole)
    return signal + builder.lag(0 * signal, pole)


def _sampled(A: Exact, B: Exact, period: Fraction, *, is_square: bool) -> tuple[Exact, Exact]:
    """The first terms of the series for a zero-order hold. They are exact, so hidden modes stay hidden.

    A hold destroys the zeros of a model that is not square by less than round-off, so that floats could not know the
    truth. Such a model gets the first term alone, which keeps them.
    """
    identity = np.eye(len(A), dtype=int).astype(object)
    mean = period * (identity + period * A / 2 * is_square)
    return identity + A @ mean, mean @ B


def model(
    family: str, seed: str, *, single: bool = False, minimal: bool = False, stable: bool = False
) -> pl.StateSpace:
    """With `single` it has one input and one output, and is short enough for a controller of its own order."""
    source = random.Random(seed)
    inputs, outputs = (1, 1) if single else (source.randint(1, 3), source.randint(1, 3))
    builder = Builder(source, inputs)
    if family == "long chain" and source.random() < 0.5:
        signals = builder.masses(builder.signal(0), source.randint(4, 6 if single else 12))
        for n in range(1, inputs):
            builder.rates[2 * source.randrange(len(signals)) + 1] += builder.signal(n)
    else:
        fewest, most = (2, 3 if single else 6) if family != "long chain" else (5, 7) if single else (8, 14)
        signals = _train(builder, family, source.randint(fewest, most), stable)
    if not minimal and source.random() < 0.6:
        signals[-1] = _with_hidden_mode(builder, signals[-1], family)
    taps = [signals[-1], *(source.choice(signals) + builder.number(-1, 1) * source.choice(signals) for _ in "ab")]
    A, B, C = builder.arrays(taps[:outputs])

    if family == "fast sampled":
        A, B = _sampled(A, B, builder.number(-5, -2.5), is_square=inputs == outputs)
    else:
        rate = builder.number(-3, 3)
        A, B = A * rate, B * rate
    spread = 8 if family == "badly scaled" else 2
    units, into, out = (
        np.array([builder.number(-spread, spread) for _ in range(n)]) for n in (len(A), inputs, outputs)
    )
    if single:
        into = out = np.ones(1, dtype=int)
    order = source.sample(range(len(A)), len(A))
    A = (A * units / units[:, None])[np.ix_(order, order)]
    B = (B * into / units[:, None])[order]
    C = (C * units * out[:, None])[:, order]
    system = pl.StateSpace(A.tolist(), B.tolist(), C.tolist(), variable="z" if family == "fast sampled" else "s")
    return system.dual if source.random() < 0.5 else system
