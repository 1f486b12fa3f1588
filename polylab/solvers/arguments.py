"""What every public function does with its arguments: it takes other libraries' systems, and finds parameters in text.

A name that nobody declared may be a slip of the finger. So it counts as a parameter only if the result shows it.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import ParamSpec, TypeVar

from polylab.algebra.convert import is_sympy
from polylab.algebra.foreign import adopt
from polylab.algebra.value import Value
from polylab.errors import NeedsNumbers, ParseError, PolylabError
from polylab.notation.inference import Argument
from polylab.results.base import Result
from polylab.steps.trace import Trace

P = ParamSpec("P")
R = TypeVar("R")


def public(function: Callable[P, R]) -> Callable[P, R]:
    """Make a function take its arguments as people type them and hold them."""

    @functools.wraps(function)
    def taking(*args: P.args, **options: P.kwargs) -> R:
        return call_with(function, args, options)

    return taking


def call_with(function: Callable[..., R], args: Iterable[object], options: Mapping[str, object]) -> R:
    texts: list[Argument] = []
    args = [taken(argument, texts) for argument in args]
    options = {name: taken(argument, texts) for name, argument in options.items()}
    if not texts:
        return function(*args, **options)
    try:
        result = function(*args, **options)
    except PolylabError as error:
        found = found_in(texts)
        if found and isinstance(error, NeedsNumbers):
            raise _unknown(found[0], texts, f"it needs a value, as {error.reason.partition(':')[0]}") from None
        if found:
            noun = "parameter" if len(found) == 1 else "parameters"
            error.add_note(f"The text was read with the {noun} {', '.join(found)}.")
        raise
    found = found_in(texts)
    if found and not isinstance(result, Trace):  # whose title shows the input
        shown = _parameters_of(result)
        unseen = [name for name in found if name not in shown]
        if unseen:
            advice = f'If it is a parameter, declare it, as in Poly(text, parameters="{unseen[0]}")'
            raise _unknown(unseen[0], texts, f"the result would not show it, so it may be a typo. {advice}")
    return result


def taken(argument: object, texts: list[Argument], depth: int = 2) -> object:
    """An argument as the converters take it. Its texts are added to `texts`.

    Text that is an `Argument` already was passed to an outer call, which answers for what is found in it.
    """
    if type(argument) is str:
        texts.append(Argument(argument))
        return texts[-1]
    if type(argument) in (list, tuple) and depth:
        assert isinstance(argument, list | tuple)
        return type(argument)(taken(entry, texts, depth - 1) for entry in argument)
    return adopt(argument)


def found_in(texts: list[Argument]) -> list[str]:
    return sorted({name for text in texts for name in text.found})


def _unknown(name: str, texts: list[Argument], why: str) -> ParseError:
    text = next((text for text in texts if name in text.found and name in text), None)
    reason = f"unknown name '{name}': {why}"
    return ParseError(reason) if text is None else ParseError(reason, str(text), text.index(name))


def _parameters_of(result: object) -> set[str]:
    if isinstance(result, Value):
        return set(result.parameters)
    if isinstance(result, Result):
        return set(result._parameters())
    if isinstance(result, list | tuple):
        return {name for part in result for name in _parameters_of(part)}
    if is_sympy(result):
        return set(map(str, getattr(result, "free_symbols", ())))
    return set()
