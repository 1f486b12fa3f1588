"""Sentences with mathematics in them, which can be written as text, LaTeX or Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol, cast

from polylab.notation.names import GREEK
from polylab.notation.printing import Printed


class Printable(Protocol):
    def _printed(self) -> Printed: ...


def printed(value: object) -> Printed:
    """A value, a whole number or a ready formula, with its sign written out."""
    if isinstance(value, Printed):
        return value.signed()
    # Testing for the protocol itself would take longer than printing a short polynomial.
    if hasattr(value, "_printed"):
        return cast(Printable, value)._printed().signed()
    if isinstance(value, int):
        return Printed(str(value), str(value), is_sum=value < 0)
    raise TypeError(f"{type(value).__name__} cannot be set as a formula")


def factor(value: object) -> Printed:
    """`value` ready to stand in a product: in brackets if it needs them."""
    return printed(value).as_factor()


COLOURS = {
    "blue": "#0072b2",
    "orange": "#c54f00",
    "teal": "#00855f",
    "magenta": "#b5478a",
    "brown": "#8a5a1e",
    "cyan": "#0f8fa8",
    "olive": "#737a00",
    "violet": "#6a4fc9",
    "red": "#c2203a",
    "purple": "#9c33b5",
}
"""Inks that can be read on white and on black. The widgets' style sheet has a class of each name."""


def ink(index: int) -> str:
    """One of the colours, which repeat."""
    return list(COLOURS.values())[index % len(COLOURS)]


def for_the_web(latex: str) -> str:
    """With each colour as `#rrggbb`, which MathJax, KaTeX and the MathML converter all read, though LaTeX does not."""
    return re.sub(
        r"\\color\[RGB\]\{(\d+),(\d+),(\d+)\}",
        lambda found: rf"\color{{#{bytes(map(int, found.groups())).hex()}}}",
        latex,
    )


def markdown_block(value: object) -> str:
    """`value` as a displayed formula in Markdown."""
    return f"$$\n{for_the_web(printed(value).latex)}\n$$"


def coloured(value: object, index: int, *, boxed: bool = False) -> Printed:
    """`value` in one of the colours, which repeat. As text it is unchanged."""
    plain = printed(value)
    latex = rf"\boxed{{{plain.latex}}}" if boxed else plain.latex
    channels = ",".join(map(str, bytes.fromhex(ink(index)[1:])))
    return Printed(plain.text, rf"{{\color[RGB]{{{channels}}} {latex}}}", is_sum=plain.is_sum)


_PLAIN = {
    r"\bar a": "ā",
    r"\neq": "≠",
    r"\leq": "≤",
    r"\geq": "≥",
    r"\cdot": "·",
    r"\times": "×",
    r"\approx": "≈",
    r"\infty": "∞",
    r"\leftarrow": "←",
    r"\pm": "±",
    r"\allowbreak": "",
    r"\qquad": "  ",
    r"\quad": " ",
    r"\,": " ",
    **{rf"\{name}": letter for letter, name in GREEK.items()},
}


@lru_cache(maxsize=1024)
def _plain(latex: str) -> str:
    """Our own small formulas, as plain text."""
    for command, replacement in _PLAIN.items():
        latex = latex.replace(command, replacement)
    latex = re.sub(r"\\bar (\w)", "\\1\u0304", latex).replace("^{-1}", "⁻¹")
    latex = re.sub(r"\\frac\{(\w+)\}\{(\w+)\}", r"\1/\2", latex)
    return re.sub(r"\\(?:operatorname|mathrm|text)|[\\{}]", "", latex)


def escape_latex(text: str) -> str:
    special = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    special |= {"<": r"\textless{}", ">": r"\textgreater{}"}
    return re.sub(r"[\\~^<>&%$#_{}]", lambda found: special.get(found[0], "\\" + found[0]), text)


def escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&$#|]", lambda found: f"&#{ord(found[0])};", text)


@dataclass(frozen=True)
class Phrase:
    """A template and the values for its `{}` places. Formulas stand between `$` signs.

    The template is always the project's own. A `str` among the values is text and is escaped wherever it goes;
    nothing is formatted until the phrase is shown.
    """

    template: str
    values: tuple[object, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.template)

    def pieces(self) -> Iterator[str | Printed]:
        """Runs of text, and formulas."""
        values = iter(self.values)
        for index, run in enumerate(self.template.split("$")):
            first, *rest = run.split("{}")
            if index % 2:
                text, latex = _plain(first), first
                for literal in rest:
                    formula = printed(next(values))
                    text, latex = text + formula.text + _plain(literal), latex + formula.latex + literal
                yield Printed(text, latex)
                continue
            yield first
            for literal in rest:
                value = next(values)
                if isinstance(value, Phrase):
                    yield from value.pieces()
                else:
                    yield str(value) if isinstance(value, str | int) else printed(value)
                yield literal

    def render(self, words: Callable[[str], str], formula: Callable[[Printed], str]) -> str:
        return "".join(words(piece) if isinstance(piece, str) else formula(piece) for piece in self.pieces())

    def __str__(self) -> str:
        return self.render(str, lambda formula: formula.text)

    def to_latex(self) -> str:
        return self.render(escape_latex, lambda formula: f"${formula.latex}$")

    def to_markdown(self) -> str:
        return self.render(escape_markdown, lambda formula: f"${for_the_web(formula.latex)}$")


def say(template: str, *values: object) -> Phrase:
    """A phrase: `say("The gcd is $g = {}$.", g)`."""
    return Phrase(template, values)


def authored(text: str) -> Phrase:
    """A sentence from an exercise file, with formulas between `$` signs and no places for values."""
    runs = text.split("$") if text.count("$") % 2 == 0 else [text]
    return Phrase("{}" * len(runs), tuple(Printed(_plain(run), run) if i % 2 else run for i, run in enumerate(runs)))


def formula(latex: str, *values: object) -> Printed:
    """One formula from a template: `formula("x_{{}}", 2)`."""
    return next(piece for piece in Phrase(f"${latex}$", values).pieces() if isinstance(piece, Printed))


def joined(items: list[object], separator: str = " ") -> Phrase:
    """Phrases, values or text, one after another. Empty phrases are left out."""
    kept = [item for item in items if not isinstance(item, Phrase) or item]
    return Phrase(separator.join(["{}"] * len(kept)), tuple(kept))
