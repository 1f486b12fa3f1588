"""A polynomial as a product in which each factor knows its root, so that pointing at one lights the other."""

from __future__ import annotations

from collections.abc import Sequence

from polylab.algebra.poly import Poly, constant
from polylab.notation import printing
from polylab.notation.phrase import Phrase, factor, formula, printed
from polylab.notation.printing import Printed, RootTerm, symbol
from polylab.results.stability import Root

Roots = Sequence[Root | tuple[complex, int]]
_HIGHEST = 10
"""A longer product would fill several lines."""


def _number(value: float) -> Printed:
    """To four digits."""
    digits, _, exponent = f"{abs(value):.4g}".partition("e")
    latex = rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
    return Printed(f"{abs(value):.4g}", latex, value < 0)


def _term(root: complex, multiplicity: int, variable: Printed, is_pair: bool) -> tuple[RootTerm, list[float]]:
    """The factor, and the numbers in it."""
    if is_pair:
        head = printing.power(variable, 2)
        rest = [(-2 * root.real, variable), (root.real * root.real + root.imag * root.imag, printing.ONE)]
    else:
        head = variable
        rest = [(-root.real, printing.ONE), (-root.imag, Printed("i", "i"))]
    whole = printing.total([head, *(printing.product([_number(number), unit]) for number, unit in rest if number)])
    term = printing.power(whole, multiplicity).as_factor()
    return RootTerm(term.text, term.latex, root=root, is_pair=is_pair), [number for number, _ in rest]


def _is_one_factor(p: Poly, roots: Roots) -> bool:
    return p.degree == 1 or (p.degree == 2 and p.is_real and roots[0][0].imag != 0)


def factored(name: Printed, p: Poly, roots: Roots) -> list[Phrase]:
    """The line `name = …` for an exact polynomial with these roots, or no line if that would not help."""
    if not 1 <= p.degree <= _HIGHEST or any(not abs(root[0]) < 1e100 for root in roots):
        return []
    if _is_one_factor(p, roots):
        whole = printed(p)
        term = RootTerm(whole.text, whole.latex, root=roots[0][0], is_pair=p.degree == 2)
        return [Phrase("{} {}", (formula("{} =", name), term))]
    variable = symbol(p.variable)
    is_real = p.is_real
    terms: list[Printed] = []
    numbers: list[float] = []
    for root, multiplicity, *_ in roots:
        if not is_real or root.imag >= 0:
            term, held = _term(root, multiplicity, variable, is_pair=is_real and root.imag > 0)
            terms.append(term)
            numbers += held
    is_rounded = any(abs(float(f"{number:.4g}") - number) > 1e-14 * abs(number) for number in numbers)
    lead = Printed("", "") if p._lead == 1 else factor(constant(p._lead))
    start = formula(r"{} \approx {}" if is_rounded else "{} = {}", name, lead)
    # Each factor is a formula of its own, so that a narrow page can break the line between two.
    return [Phrase("{} " + "{}" * len(terms), (start, *terms))]


def in_both_forms(name: Printed, p: Poly, roots: Roots) -> list[object]:
    """By its coefficients, and by its factors if it has several."""
    product = factored(name, p, roots)
    return [*product] if product and _is_one_factor(p, roots) else [formula("{} = {}", name, p), *product]
