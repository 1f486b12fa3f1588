"""What a machine is: a drawing, the signals that move it, and the stops that end its motion."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from polylab.algebra.matrices import RationalMatrix
from polylab.machines.shapes import Shape


class Stop(NamedTuple):
    """When the `signal` reaches the `level`, the machine stays as it is, and the `words` say why."""

    signal: str
    level: float
    words: str


def both_ways(signal: str, level: float, words: str) -> tuple[Stop, Stop]:
    return Stop(signal, level, words), Stop(signal, -level, words)


@dataclass(frozen=True)
class Machine:
    """A shape that uses a signal which a widget does not have is left out, unless the machine `needs` that signal.

    The signals are the output `y`, the reference `r` and the effort `u`; with several channels, `y1`, `y2` and so on.
    Some widgets also have `inside`, the motion behind the output, or `reading`, the last sample.
    """

    name: str
    title: str
    description: str
    """For a screen reader."""
    shapes: Sequence[Shape]
    stops: Sequence[Stop]
    needs: tuple[str, ...] = ("y",)
    inner: Callable[[RationalMatrix], RationalMatrix] | None = None
    """From the plant, the transfer matrix from its inputs to the signals `x1`, `x2`, … that nobody measures."""
