"""What a rule of the root locus finds: a few lines, each of one kind and with its numbers."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from polylab.notation.phrase import formula
from polylab.notation.printing import Printed, complex_number
from polylab.notation.table import Displayed, stacked
from polylab.results.base import words

_LINES = {
    "pole": r"\text{pole at }{}{}",
    "zero": r"\text{zero at }{}{}",
    "segment": r"\text{from }{}\text{ to }{}",
    "centroid": r"\text{centroid at }{}",
    "angle": r"\text{at an angle of }{}",
    "infinity": r"\text{through infinity at }k = {}",
    "breakaway": r"\text{breakaway at }{}\text{, for }k = {}",
    "break-in": r"\text{break-in at }{}\text{, for }k = {}",
    "meeting": r"\text{at }{}\text{, for }k = {}\text{, }{}\text{ branches meet}",
    "off": r"\text{not on the locus: }{}\text{, which needs }k = {}",
    "leaves": r"\text{at }{}\text{, for }k = {}\text{, out of the stable region}",
    "enters": r"\text{at }{}\text{, for }k = {}\text{, into the stable region}",
    "touches": r"\text{at }{}\text{, for }k = {}\text{, along the boundary or where branches meet}",
    "stable": r"\text{stable for }{} < k < {}",
}


def decimal(number: complex) -> Printed:
    """To five digits, which is more than a sketch needs."""
    text = complex_number(complex(number), 5).replace("inf", "∞")
    latex = re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text).replace("∞", r"\infty")
    # After words, only braces keep a minus from being spaced as in a difference.
    return Printed(text, f"{{{latex}}}")


def in_degrees(angle: float) -> Printed:
    number = decimal(round(angle, 9))
    return Printed(f"{number.text}°", rf"{number.latex}^{{\circ}}")


def with_conjugate(point: complex) -> Printed:
    if not point.imag:
        return decimal(point)
    imaginary = decimal(complex(0, point.imag))
    return formula(r"{} \pm {}", decimal(point.real), imaginary) if point.real else formula(r"\pm {}", imaginary)


@dataclass(frozen=True)
class Finding:
    """A point in the upper half-plane stands for its conjugate too."""

    kind: str
    numbers: tuple[Any, ...]

    def _printed(self) -> Printed:
        first, *others = self.numbers
        if self.kind == "angle":
            return formula(_LINES[self.kind], in_degrees(first))
        if self.kind in ("pole", "zero"):
            times = words(f", {others[0]} times" if others[0] > 1 else "")
            return formula(_LINES[self.kind], with_conjugate(first), times)
        return formula(_LINES[self.kind], with_conjugate(first), *map(decimal, others))


@dataclass(frozen=True, repr=False)
class Findings(Displayed):
    """The state of a step of the root locus. `findings["breakaway"]` lists the numbers of each line of that kind."""

    lines: tuple[Finding, ...]

    def __getitem__(self, kind: str) -> list[tuple[Any, ...]]:
        return [line.numbers for line in self.lines if line.kind == kind]

    def _printed(self) -> Printed:
        return stacked([line._printed() for line in self.lines] or [words("none")])
