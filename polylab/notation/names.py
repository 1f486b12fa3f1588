"""The names of variables and parameters: which are allowed, and how each may be spelt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterable
from dataclasses import dataclass

from polylab.errors import InputError, WrongType

STANDARD_VARIABLES = ("s", "z", "d")
IMAGINARY_UNIT = "√-1"
"""The internal name of the imaginary unit, which no user's symbol can have."""
PI, EULER = "π", "ℯ"
"""The internal names of the two irrational constants."""
FUNCTIONS = ("sqrt", "exp", "ln", "log", "sin", "cos", "tan")
"""They take a number, and give one."""
MATRIX_MAKERS = ("eye", "zeros", "ones", "diag", "empty", "Matrix", "matrix", "array")

_GREEK_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
GREEK = dict(zip("αβγδεζηθκλμνξρστφχψω", _GREEK_NAMES.split(), strict=True))

_LONGEST_RUN = 40
"""Letters in a run of names without a space, such as `RCs`."""


def spell(name: str) -> str:
    """`name` in ASCII: `ω₁` is `omega1`."""
    return "".join(GREEK.get(letter, letter) for letter in unicodedata.normalize("NFKC", name))


def check_name(name: object) -> str:
    """`name` in ASCII, if it can name a variable or a parameter."""
    if not isinstance(name, str):
        raise WrongType(f"a name is text, such as 'k1'; got {type(name).__name__}")
    spelt = spell(name)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)?", spelt):
        raise InputError(f"{name!r} cannot name a symbol: use a letter, then letters and digits, as in k, k1 or k_p")
    if spelt in ("i", "j"):
        raise InputError(f"{spelt!r} is the imaginary unit, so it cannot name a symbol")
    return spelt


def split_names(names: str | Iterable[object]) -> tuple[str, ...]:
    """The checked names in `"m k1, k2"`, or in a sequence of names or symbols."""
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    elif not isinstance(names, Iterable):
        names = [names]
    return tuple(check_name(str(name)) for name in names)


def segmentations(word: str, names: Container[str]) -> list[list[str]]:
    """Up to two ways to write `word` as these names, one after another."""
    if len(word) > _LONGEST_RUN:
        return []
    # `ways[n]` holds those of the first n letters.
    ways: list[list[list[str]]] = [[[]]]
    for end in range(1, len(word) + 1):
        found = [[*way, word[start:end]] for start in range(end) if word[start:end] in names for way in ways[start]]
        ways.append(found[:2])
    return ways[-1]


@dataclass(frozen=True)
class Vocabulary:
    """The symbols that a text may use. With no `variable`, any one of s, z and d will do."""

    variable: str | None = None
    parameters: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.variable in self.parameters:
            raise InputError(f"{self.variable} cannot be both the variable and a parameter")

    def spellings(self) -> dict[str, str]:
        """Every accepted spelling, with the symbol that it means. A declared name wins over a look-alike."""
        declared = [*self.parameters, *([self.variable] if self.variable else [])]
        table = dict.fromkeys("ijI", IMAGINARY_UNIT) | {"pi": PI, PI: PI}
        for variable in [*STANDARD_VARIABLES, *([self.variable] if self.variable else [])]:
            table[variable] = table[variable.upper()] = variable
        if self.variable in (None, "z", "d"):
            table["q"] = "z"
        table |= {name.replace("_", ""): name for name in declared}
        return table | {name: name for name in declared}

    def explain_unknown(self, name: str) -> str:
        """The message for a name that is not in the vocabulary."""
        known = f"the variable is {self.variable or 's, z or d'}"
        if self.parameters:
            known += f" and the parameters are {', '.join(self.parameters)}"
        return f"unknown name '{name[:30]}': {known}"
