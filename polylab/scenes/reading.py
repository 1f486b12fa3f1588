"""What a widget is given, as exact values, with the lines that tell how its text was read."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from polylab.algebra.convert import vocabulary_around, vocabulary_of
from polylab.algebra.matrices import as_value
from polylab.algebra.poly import Poly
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

_ROUND_OFF = 1e-15


def read(convert: Convert[V], sliders: Sliders, named: Mapping[str, object]) -> tuple[list[V], list[Phrase]]:
    """The values, and what is to be said about them. Any name in a text that is not the variable is a parameter."""
    if sliders is not None and not isinstance(sliders, Mapping):
        raise InputError("sliders is a dictionary, as in sliders={'k': (0, 10)}")
    texts: list[Argument] = []
    arguments = {name: taken(given, texts) for name, given in named.items()}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InexactWarning)
        values = [exactly(value) for value in convert(arguments, vocabulary_of(None, list(sliders or ())))]
    lines = [say("{}", note) for note in dict.fromkeys(str(warning.message) for warning in caught)]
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


def exactly(value: V) -> V:
    """With the simple rationals that its floats stand for, and with its integrators kept."""
    if value.is_exact or value.variable not in ("z", "d"):
        return value.exact()
    return value._map(_with_roots_at_one)


def _with_roots_at_one(p: Poly) -> Poly:
    """Sampling puts an integrator at 1 only to round-off, and an exact verdict would call it stable or unstable."""
    step = p._like([-1, 1]).exact()
    rest, integrators = p.exact(), 0
    while rest.degree > 0 and not p.is_exact:
        size = sum(abs(c) for c in rest.numeric()._scalars)
        if abs(complex(rest(1))) > _ROUND_OFF * size:
            break
        rest //= step
        integrators += 1
    return rest * step**integrators
