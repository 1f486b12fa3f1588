"""What a widget is given, as exact values, with the lines that tell how its text was read."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from polylab.algebra.convert import vocabulary_around, vocabulary_of
from polylab.algebra.matrices import as_value
from polylab.algebra.period import shared_period
from polylab.algebra.stored import as_meant
from polylab.algebra.value import Value
from polylab.errors import InexactWarning, InputError
from polylab.notation.inference import Argument
from polylab.notation.names import Vocabulary
from polylab.notation.phrase import Phrase, joined, say
from polylab.notation.printing import parameter, symbol
from polylab.solvers.arguments import found_in, taken

V = TypeVar("V", bound=Value)
Convert = Callable[[Mapping[str, object], Vocabulary], Sequence[V]]
"""A function like `as_polys`, which reads several arguments by their names."""
Sliders = Mapping[str, Sequence[object]] | None
"""For each parameter: `(low, high)`, `(low, high, start)` or `(low, high, start, step)`."""


def read(convert: Convert[V], sliders: Sliders, named: Mapping[str, object]) -> tuple[list[V], list[Phrase]]:
    """The values, and what is to be said about them. Any name in a text that is not the variable is a parameter."""
    if sliders is not None and not isinstance(sliders, Mapping):
        raise InputError("sliders is a dictionary, as in sliders={'k': (0, 10)}")
    texts: list[Argument] = []
    arguments = {name: taken(given, texts) for name, given in named.items()}
    shared_period(*arguments.values())
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InexactWarning)
        values = [as_meant(value) for value in convert(arguments, vocabulary_of(None, list(sliders or ())))]
    lines = [say("{}", note) for note in dict.fromkeys(str(warning.message) for warning in caught)]
    if any("I" in text for text in texts) and not all(value.is_real for value in values):
        lines.append(say("$I$ was read as the imaginary unit. For a parameter, name it in sliders."))
    found = found_in(texts)
    if found:
        with_found = [(name, x) for name, x in zip(named, values, strict=True) if set(x.parameters) & set(found)]
        lines.insert(0, _as_read(with_found, found))
    return values, lines


def _as_read(values: Sequence[tuple[str, Value]], parameters: list[str]) -> Phrase:
    """So that a typo is seen for what it is."""
    # A name such as "the system" is a word, and one such as "c" is a symbol.
    parts = [
        say("${}$ as ${}$", symbol(name), value) if len(name) == 1 else say("{} as ${}$", name, value)
        for name, value in values
    ]
    names = joined([say("${}$", parameter(name)) for name in parameters], ", ")
    noun = "parameter" if len(parameters) == 1 else "parameters"
    return say("Read {}, with the {} {}.", joined(list(parts), " and "), noun, names)


def as_values(named: Mapping[str, object], vocabulary: Vocabulary) -> list[Value]:
    """Each of the kind that it is: a polynomial, a fraction, a matrix or a model."""
    vocabulary = vocabulary_around(named.values(), vocabulary)
    return [as_value(given, vocabulary, name) for name, given in named.items()]
