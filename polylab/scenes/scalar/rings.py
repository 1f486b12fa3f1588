"""Arithmetic in other rings: the integers modulo n, and Euclid on integers beside polynomials."""

from __future__ import annotations

from math import gcd
from typing import Any

from flint import fmpq

from polylab.algebra.convert import as_poly, as_polys, as_real
from polylab.algebra.poly import Poly
from polylab.errors import InputError
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import coloured, formula, printed, say
from polylab.notation.printing import Printed, symbol
from polylab.notation.table import Table
from polylab.scenes.scene import EDGE, GOOD, PLAIN, Entry, Report, Scene, Slider
from polylab.textbook.scalar.euclid import divisions

_LARGEST_MODULUS = 20


def _whole(value: Any, name: str) -> int:
    number = as_real(value, name)
    if number.q != 1:
        raise InputError(f"{name} must be a whole number; got {number}")
    return int(number)


class Residues(Scene):
    title = "Multiplication modulo n"

    def __init__(self, n: int = 6) -> None:
        super().__init__()
        self.knob("n", Slider.between(symbol("n"), 2, 16, 1), fmpq(self._checked(n)))

    @staticmethod
    def _checked(n: Any) -> int:
        if not 2 <= (modulus := _whole(n, "n")) <= _LARGEST_MODULUS:
            raise InputError(f"n must be from 2 to {_LARGEST_MODULUS}, for the table to fit")
        return modulus

    def draw(self) -> Report:
        n = self._checked(self.values["n"])
        special = {1: coloured(printed(1), 0, boxed=True), 0: coloured(Printed("0", r"\mathbf{0}"), 1)}
        rows = [
            tuple(range(1, n)),
            *(tuple(special.get(a * b % n, a * b % n) for b in range(1, n)) for a in range(1, n)),
        ]
        table = Table(tuple(rows), (formula(r"\times"), *map(printed, range(1, n))), frozenset({1}))
        units, divisors = ([str(a) for a in range(1, n) if (gcd(a, n) == 1) == is_unit] for is_unit in (True, False))
        lines = [
            table,
            say("Units (a boxed 1 in the row): {}.", ", ".join(units)),
            say("Zero divisors (a 0 in the row): {}.", ", ".join(divisors) or "none"),
        ]
        if divisors:
            return Report(say(r"not a field: ${} \cdot {} = 0$", int(divisors[0]), n // int(divisors[0])), EDGE, lines)
        return Report(say("a field: every element but 0 is a unit"), GOOD, lines)


class EuclidTwice(Scene):
    title = "Euclid's algorithm on integers and on polynomials"
    prefers_fractions = True

    def __init__(self, integers: tuple[int, int], polynomials: tuple[Any, Any]) -> None:
        super().__init__()
        if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in (integers, polynomials)):
            raise InputError("give a pair of integers and a pair of polynomials")
        a, b = self.read(as_polys, None, dict(zip("ab", polynomials, strict=True)))
        self.vocabulary = Vocabulary(a.variable, tuple(sorted({*a.parameters, *b.parameters})))
        for name, start in zip("mnab", (*(_whole(n, "each integer") for n in integers), a, b), strict=True):
            self.knob(name, Entry(symbol(name)), str(start))
        self.knob("steps", Slider.between(Printed("steps", r"\text{steps}"), 0, 12, 1), fmpq(1))

    def draw(self) -> Report:
        count = max(_whole(self.values["steps"], "steps"), 0)
        m, n = (abs(_whole(self.values[name], name)) for name in "mn")
        a, b = (as_poly(self.values[name], self.vocabulary, name) for name in "ab")
        if max(a.degree, b.degree) > 12 or max(m, n) > 10**12:
            raise InputError("to fit the page, keep to degree 12 and to 12 digits")
        lines: list[Any] = []
        ends = []
        for ring, measure, pair in (("Integers", "size", (m, n)), ("Polynomials", "degree", (a, b))):
            every = list(divisions(*pair))
            lines.append(say("{}: the remainder falls in {}.", ring, measure))
            for dividend, divisor, quotient, remainder in every[:count]:
                parts = (
                    coloured(printed(divisor).as_factor(), 0),
                    printed(quotient).as_factor(),
                    coloured(printed(remainder).as_factor(), 1),
                )
                lines.append(formula(r"\quad {} = {} \cdot {} + {}", dividend, *parts))
            last = every[-1][1] if every else pair[0]
            finished = count >= len(every)
            ends.append(say("the gcd is ${}$", last.monic() if isinstance(last, Poly) else last) if finished else None)
        verdict = say("integers: {}; polynomials: {}", *(end or "not finished" for end in ends))
        return Report(verdict, GOOD if all(ends) else PLAIN, lines)
