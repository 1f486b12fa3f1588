"""Sums of terms as text that parses back, and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from polylab.notation.names import GREEK


@dataclass(frozen=True)
class Printed:
    """A formula in both notations, with what is needed to put it into a larger one."""

    text: str
    latex: str
    negative: bool = False
    """A minus sign belongs before it, and is not in `text` or `latex`."""
    is_sum: bool = False

    def signed(self) -> Printed:
        """With the minus sign written out."""
        if not self.negative:
            return self
        body = self.bracketed() if self.is_sum else self
        return Printed(f"-{body.text}", f"-{body.latex}", is_sum=True)

    def bracketed(self) -> Printed:
        return Printed(f"({self.text})", rf"\left({self.latex}\right)", self.negative)

    def as_factor(self) -> Printed:
        """In brackets if it is a sum or is negative."""
        whole = self.signed()
        return whole.bracketed() if whole.is_sum else whole


@dataclass(frozen=True)
class RootTerm(Printed):
    """The factor of a polynomial that has this root, and if it `is_pair`, the conjugate too."""

    root: complex = 0j
    is_pair: bool = False


ZERO, ONE = Printed("0", "0"), Printed("1", "1")


def symbol(name: str) -> Printed:
    """`k1` and `k_1` get a subscript, and `omega` becomes a Greek letter."""
    match = re.fullmatch(r"(.+?)(?:_(.+)|(\d+))?", name)
    assert match is not None
    stem, index = match[1], match[2] or match[3]
    latex = rf"\{stem}" if stem in GREEK.values() else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    return Printed(name, f"{latex}_{{{index}}}" if index else latex)


def parameter(name: str) -> Printed:
    """As `symbol`, and a second small letter is an index: `Kd` must not look like `K` times `d`."""
    match = re.fullmatch(rf"([A-Za-z]|{'|'.join(GREEK.values())})([a-z])", name)
    if match is None or name in GREEK.values():
        return symbol(name)
    return Printed(name, symbol(f"{match[1]}_{match[2]}").latex)


def power(base: Printed, exponent: int) -> Printed:
    if exponent in (0, 1):
        return base if exponent else ONE
    base = base.as_factor()
    return Printed(f"{base.text}^{exponent}", f"{base.latex}^{{{exponent}}}")


def ratio(numerator: str, denominator: str) -> Printed:
    """A rational number from the digits of its two parts."""
    digits = numerator.removeprefix("-")
    if denominator == "1":
        return Printed(digits, digits, digits != numerator)
    return Printed(f"{digits}/{denominator}", rf"\frac{{{digits}}}{{{denominator}}}", digits != numerator)


def decimal(number: float, digits: int = 6) -> Printed:
    """All the digits in text, so that it parses back to the same float; `digits` of them in LaTeX."""
    mantissa, _, exponent = f"{abs(number):.{digits}g}".partition("e")
    mantissa += "" if "." in mantissa else ".0"
    latex = rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa
    return Printed(repr(abs(number)), latex, number < 0)


def product(factors: Iterable[Printed]) -> Printed:
    """Factors side by side, without those that are 1."""
    factors = list(factors)
    negative = sum(factor.negative for factor in factors) % 2 == 1
    kept = [factor for factor in factors if factor.text not in ("1", "1.0")] or factors[:1] or [ONE]
    if len(kept) == 1:
        return replace(kept[0], negative=negative)
    kept = [factor.bracketed() if factor.is_sum else factor for factor in kept]
    return Printed("*".join(f.text for f in kept), " ".join(f.latex for f in kept), negative)


def total(terms: Sequence[Printed]) -> Printed:
    """Terms with the signs between them."""
    if len(terms) <= 1:
        return terms[0] if terms else ZERO
    first = terms[0].signed()
    text, latex = [first.text], [first.latex]
    for term in terms[1:]:
        body = term.bracketed() if term.is_sum and (term.negative or term.text.startswith("-")) else term
        sign = "-" if term.negative else "+"
        text.append(f"{sign} {body.text}")
        latex.append(f"{sign} {body.latex}")
    return Printed(" ".join(text), " ".join(latex), is_sum=True)


def quotient(numerator: Printed, denominator: Printed) -> Printed:
    """One formula over another."""
    below = denominator.signed()
    above_text = f"({numerator.text})" if numerator.is_sum or "/" in numerator.text else numerator.text
    below_text = below.text if re.fullmatch(r"[\w.]+(\^\d+)?", below.text) else f"({below.text})"
    return Printed(f"{above_text}/{below_text}", rf"\frac{{{numerator.latex}}}{{{below.latex}}}", numerator.negative)


def matrix(rows: Sequence[Sequence[Printed]], columns: int) -> Printed:
    if not rows or not columns:
        return Printed(f"empty({len(rows)}, {columns})", rf"[\,]_{{{len(rows)} \times {columns}}}")
    cells = [[entry.signed() for entry in row] for row in rows]
    text = "; ".join(", ".join(entry.text for entry in row) for row in cells)
    latex = r" \\ ".join(" & ".join(entry.latex for entry in row) for row in cells)
    if columns > 10:  # the most that amsmath's matrices take
        return Printed(f"[{text}]", rf"\left[\begin{{array}}{{{'c' * columns}}} {latex} \end{{array}}\right]")
    return Printed(f"[{text}]", rf"\begin{{bmatrix}} {latex} \end{{bmatrix}}")


def complex_number(number: complex, digits: int = 4) -> str:
    """A point of the plane in a sentence: `-0.5 + 1.323i`."""
    real, imaginary = f"{number.real + 0.0:.{digits}g}", f"{abs(number.imag):.{digits}g}i"
    imaginary = "i" if imaginary == "1i" else imaginary
    if number.imag == 0:
        return real
    if number.real == 0:
        return imaginary if number.imag > 0 else f"-{imaginary}"
    return f"{real} {'+' if number.imag > 0 else '-'} {imaginary}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 root`, `2 roots`, `no roots`."""
    return f"1 {noun}" if count == 1 else f"{count or 'no'} {plural or noun + 's'}"
