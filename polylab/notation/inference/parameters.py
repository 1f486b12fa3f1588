"""Which names are parameters, where a function finds them in its text."""

from __future__ import annotations

import re
from collections.abc import Collection

from polylab.errors import ParseError
from polylab.notation.inference.variables import is_spelling
from polylab.notation.inference.words import Word, factor_of, is_delay, names_in
from polylab.notation.names import GREEK, STANDARD_VARIABLES, segmentations

_UNITS = ("i", "j", "I")


def parameters_in(texts: list[list[Word]], variable: str | None, declared: Collection[str]) -> list[str]:
    """The undeclared parameters of these texts, in alphabetical order.

    A name that is left out here is not known to the parser, which says why.
    """
    own = _spellings(variable)
    known = {*own, *(name.replace("_", "") for name in declared)}
    words = [word for text in texts for word in text if not _is_shift(word, text, variable, len(texts))]
    unknown = [word for word in words if not _is_made_of(word.spelt, {*known, *_UNITS}) and not _is_constant(word)]
    ordinary = [word for word in unknown if not _is_other_variable(word)]
    found: set[str] = set()

    # Short words come first, as `ab` is a product if `a` and `b` stand elsewhere.
    candidates = [word for word in words if not _is_other_variable(word) and not _is_constant(word)] if ordinary else []
    for word in sorted(candidates, key=lambda word: len(word.spelt)):
        if word.spelt in _UNITS or _is_made_of(word.spelt, known):
            continue
        for name in _new_names(word, variable, known):
            found.add(name)
            known.add(name.replace("_", ""))

    # Beside other parameters, I is an inertia or a gain. Without any it is sympy's imaginary unit.
    if found and any(_has_capital_i(word, variable) for word in words):
        found.add("I")
    for text in texts:
        found |= _reserved_letters(text, variable, has_others=bool(found or declared))
    return sorted(found - set(declared))


def _spellings(variable: str | None) -> set[str]:
    names = STANDARD_VARIABLES if variable is None else (variable,)
    return {*names, *(name.upper() for name in names)}


def _is_made_of(word: str, names: Collection[str]) -> bool:
    word = word.replace("_", "")
    return word in names or (word not in GREEK.values() and bool(segmentations(word, names)))


def _is_constant(word: Word) -> bool:
    """Whether it is the e of an exponential. With a plain whole exponent, or with none, e is a letter like any."""
    if word.spelt != "e" or not word.comes_before("^"):
        return False
    return not (word.comes_before("^", "number") and word.following[1].text.isdigit())


def _is_other_variable(word: Word) -> bool:
    return word.spelt.lower() in STANDARD_VARIABLES


def _is_shift(word: Word, text: list[Word], variable: str | None, texts: int) -> bool:
    """Whether it is a `q` that stands for `z`. It does not beside a `z`, nor as a gain that is a text by itself."""
    if word.spelt != "q" or variable not in (None, "z", "d"):
        return False
    if variable == "d":
        return is_delay(word)
    is_gain = word.is_alone and texts > 1
    return not is_gain and not any(is_spelling(other, "z") for other in text)


def _new_names(word: Word, variable: str | None, known: Collection[str]) -> list[str]:
    """The parameters in a word that is not made of known names."""
    name = word.spelt
    is_one_word = len(word.written) > 2 and name.isalpha() and len(names_in(word.written)) == 1
    has_variable = variable is not None and is_spelling(word, variable)
    if word.comes_before("(") and is_one_word and not has_variable and name not in GREEK.values():
        raise ParseError(f"unknown function '{name[:30]}': for a product, write {name[:30]}*(…)", *_place(word))
    if word.comes_before("(", "name", ")") and word.following[1].text == variable:
        reason = f"'{name}({variable})' can mean a function of {variable} or {name}*{variable}: write it out"
        raise ParseError(reason, *_place(word))

    shifts = ("z", "q") if variable == "z" or (variable == "d" and is_delay(word)) else ()
    factors = [factor_of(word, spelling) for spelling in (variable, *shifts) if spelling]
    written = next((factor for factor in factors if factor), word.written)
    if written == word.written:
        _require_one_reading(word, variable or "s")
    # An engineer writes the imaginary unit first, as in `jω`.
    written = written[1:] if re.fullmatch(r"j[^\W\d_]", written) else written
    names = [_without_known_end(name, known) for name in names_in(written) if name not in _UNITS]
    return [name for name in names if not _is_made_of(name, known)]


def _without_known_end(name: str, known: Collection[str]) -> str:
    """The `a` of `aT` if `T` stands elsewhere, and the `zeta` of `ζw` if `w` does. In `Kp`, a known `p` is an index."""
    match = re.fullmatch(rf"({'|'.join(GREEK.values())})(.+)|([a-z])([A-Z].*)", name)
    if match is None or name in GREEK.values():
        return name
    head, end = (part for part in match.groups() if part)
    return head if end.replace("_", "") in known else name


def _require_one_reading(word: Word, variable: str) -> None:
    name = word.spelt
    letters = word._replace(written=word.written.rstrip("0123456789"))
    digits = name.removeprefix(letters.spelt)
    if digits and (letters.spelt == variable or factor_of(letters, variable)):
        reason = f"'{name}' can mean {letters.spelt}^{digits} or {digits}*{letters.spelt}: write the one you mean"
        raise ParseError(reason, *_place(word))
    stem = name.removesuffix(variable)
    if stem != name and stem[-1:].isalnum() and name not in (*GREEK.values(), "eps"):
        reason = f"'{name[:30]}' can mean a parameter or {stem[:30]}*{variable}: write the product, or another name"
        raise ParseError(reason, *_place(word))


def _place(word: Word) -> tuple[str, int]:
    return word.text, word.position


def _has_capital_i(word: Word, variable: str | None) -> bool:
    factor = factor_of(word, variable) if variable else None
    return "I" in (word.spelt, factor) and not word.is_among_matrices


def _reserved_letters(text: list[Word], variable: str | None, has_others: bool) -> set[str]:
    """The letters of the other variables, where the text leaves no doubt that they are parameters.

    They are in `s^2 + d s + 1` and `(s + z)/(s + p)`. They are not in `s + z`.
    """
    if variable is None or not any(is_spelling(word, variable) for word in text):
        return set()
    letters = {word.spelt for word in text if _is_other_variable(word) and not is_delay(word)}
    letters -= {variable, variable.upper()}
    return {letter for letter in letters if has_others or (letter.lower() == "d" and variable == "s")}
