"""Which name is the variable."""

from __future__ import annotations

from polylab.errors import ParseError
from polylab.notation.inference.words import Word, factor_of, is_delay
from polylab.notation.names import STANDARD_VARIABLES, Vocabulary

_OTHER_VARIABLES = ("q", "x", "lambda", "p")
"""Each is the variable of a text that has none of s, z and d. It is a parameter beside one of those."""


def variable_in(texts: list[list[Word]], declared: Vocabulary, are_polynomials: bool) -> str | None:
    """The one variable of these texts; `None` if they have none, or do not agree."""
    if declared.variable is not None:
        return declared.variable
    texts = [[word for word in words if word.spelt not in declared.parameters] for words in texts]
    words = [word for text in texts for word in text]
    free = [name for name in (*STANDARD_VARIABLES, *_OTHER_VARIABLES) if name not in declared.parameters]

    standard = {_standard_variable(text, free) for text in texts} - {None}
    if not standard:
        other = _other_variable(words, free)
        if other != "q":
            return other
        standard = {"z"}
    shifts = [word for word in words if is_spelling(word, "z") or is_spelling(word, "q")]
    only_delays = all(map(is_delay, shifts))
    if standard <= {"z", "d"} and only_delays and "d" in free and (are_polynomials or "d" in standard):
        return "d"
    return standard.pop() if len(standard) == 1 else None


def is_spelling(word: Word, variable: str) -> bool:
    """Whether a word is the variable, by itself or with a factor."""
    return word.spelt in (variable, variable.upper()) or factor_of(word, variable) is not None


def _standard_variable(words: list[Word], free: list[str]) -> str | None:
    """The first of s, z and d that stands by itself; else an s or z that has a factor, as in `Ts`."""
    alone = {word.spelt for word in words}
    if "d" in alone and all(is_delay(word) for word in words if word.spelt == "z"):
        alone.discard("z")
    candidates = [
        *(name for name in ("s", "z") if name in alone),
        # In `m s^2 + d s` and `ms^2 + d`, the d is a damper.
        *(name for name in ("s", "z") if any(factor_of(word, name) and not is_delay(word) for word in words)),
        *(name for name in ("d",) if name in alone),
        *(name for name in STANDARD_VARIABLES if name.upper() in alone),
        *(name for name in ("z",) if any(factor_of(word, name) for word in words)),
    ]
    return next((name for name in candidates if name in free), None)


def _other_variable(words: list[Word], free: list[str]) -> str | None:
    """The only candidate, or the only one that has an exponent, as the x in `x^2 + p x + q`."""
    raised = [word for word in words if word.comes_before("^")]
    alone = {word.spelt for word in words}
    # `Kp` and `Kd` are more likely gains than products, unless an exponent follows.
    with_power = [name for name in ("d", *_OTHER_VARIABLES) if any(is_spelling(word, name) for word in raised)]
    present = [name for name in _OTHER_VARIABLES if name in alone]
    with_factor = [name for name in ("x", "lambda") if any(factor_of(word, name) for word in words)]
    for candidates in (with_power, present, with_factor):
        candidates = [name for name in candidates if name in free and name not in _as_capitals(words)]
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            first, second = candidates[:2]
            place = next(word for word in words if is_spelling(word, second))
            reason = f"the variable can be {first} or {second}: write the one you mean in front, as in f({first}) = …"
            raise ParseError(reason, place.text, place.position)
    return None


def _as_capitals(words: list[Word]) -> set[str]:
    """Those that occur as capitals alone. `P` and `Q` are no variables."""
    written = {word.spelt for word in words}
    return {name for name in ("p", "q") if name.upper() in written and name not in written}
