"""Exact numbers as people read them: 6.5 for 13/2, and 0.3333 for 1/3."""

from __future__ import annotations

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact

_WHOLE_DIGITS = 7
"""A decimal that ends within so many digits is written out."""
_ROUNDED_DIGITS = 4
_SPARSE_DIGITS = 13
"""So is one of this length that is mostly zeros. In 210.0000001, the last digit is the point."""
_LATEX_NUMBER = re.compile(r"\\frac\{(\d+)\}\{([1-9]\d*)\}|(?<![\d.#])(\d{10,})(?![\d.])")
# Neither number may be an exponent, an index, or part of a longer quotient.
_TEXT_FRACTION = re.compile(r"(?<![\w.^/])(\d+)/([1-9]\d*)(?![\w^/]|\.\d)")


def _quotient(top: int, bottom: int, digits: int) -> tuple[Decimal, bool]:
    """To so many digits, and whether that is all of it."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(Decimal(top), Decimal(bottom)), not context.flags[Inexact]


def _readable(top: int, bottom: int, whole_digits: int) -> tuple[str, int]:
    """The digits, and the power of ten that follows them. A rounded number keeps its last zeros, as 1.000 does."""
    number, is_whole = _quotient(top, bottom, max(whole_digits, _SPARSE_DIGITS))
    figures = number.normalize().as_tuple().digits
    is_whole &= len(figures) <= whole_digits or sum(map(bool, figures)) <= _ROUNDED_DIGITS
    exponent = number.adjusted()
    is_plain = -5 <= exponent < 9 or not number
    if is_whole:
        number = number.normalize()
    else:
        number, _ = _quotient(top, bottom, max(_ROUNDED_DIGITS, exponent + 1 if is_plain else 0))
    if is_plain:
        return f"{number:f}", 0
    digits, _, power = f"{number:e}".partition("e")
    return digits, int(power)


def decimal_text(top: int, bottom: int, whole_digits: int = _WHOLE_DIGITS) -> str:
    """A quotient of whole numbers.

    >>> decimal_text(46, 125), decimal_text(-2, 3), decimal_text(1, 10**9)
    ('0.368', '-0.6667', '1e-9')
    """
    digits, power = _readable(top, bottom, whole_digits)
    return f"{digits}e{power}" if power else digits


def _is_kept(found: re.Match[str], may_round: bool) -> bool:
    """Python refuses to read a number of some thousand digits, so that stays as it is."""
    if len(found[0]) > 4000:
        return True
    return not may_round and not (found[1] and _quotient(int(found[1]), int(found[2]), 16)[1])


def latex_in_decimals(latex: str, *, may_round: bool = True) -> str:
    r"""With a decimal for each quotient of whole numbers, and a power of ten in each very long number.

    >>> print(latex_in_decimals(r"\frac{\frac{13}{2} s + \frac{1}{3}}{s}"))
    \frac{6.5 s + 0.3333}{s}
    """

    def rewritten(found: re.Match[str]) -> str:
        if _is_kept(found, may_round):
            return found[0]
        digits, power = _readable(int(found[1] or found[3]), int(found[2] or 1), _WHOLE_DIGITS if may_round else 16)
        return rf"{digits} \cdot 10^{{{power}}}" if power else digits

    return _LATEX_NUMBER.sub(rewritten, latex)


def text_in_decimals(text: str, *, may_round: bool = True) -> str:
    """As `latex_in_decimals`, for the quotients in a sentence.

    >>> text_in_decimals("s - 13/2 does not divide s^2/3")
    's - 6.5 does not divide s^2/3'
    """

    def rewritten(found: re.Match[str]) -> str:
        if _is_kept(found, may_round):
            return found[0]
        return decimal_text(int(found[1]), int(found[2]), _WHOLE_DIGITS if may_round else 16)

    return _TEXT_FRACTION.sub(rewritten, text) if "/" in text else text
