"""What the names in a text mean where nobody has declared them. docs/typed-input.md gives the rules."""

from __future__ import annotations

from collections.abc import Iterable

from polylab.notation.inference.parameters import parameters_in
from polylab.notation.inference.variables import variable_in
from polylab.notation.inference.words import words_of
from polylab.notation.layout import Passage, without_label
from polylab.notation.names import Vocabulary


class Argument(str):
    """Text that was passed to a function, in which undeclared names are parameters. `found` collects them."""

    found: set[str]

    def __new__(cls, text: str) -> Argument:
        argument = super().__new__(cls, text)
        argument.found = set()
        return argument


def infer(passages: Iterable[Passage], declared: Vocabulary, *, are_polynomials: bool = False) -> Vocabulary:
    """The vocabulary with which to read these texts together.

    Parameters are found only in an `Argument`. If the texts `are_polynomials`, powers of `z^-1` are those of `d`.
    """
    texts = []
    for passage in passages:
        body, labelled = without_label(passage, declared)
        words = words_of(body)
        texts.append((passage.text, words))
        # For a function, the label in `H(q) = …` names the shift, and that in `p(k) = s^2 + k` a parameter.
        names_another = labelled.variable == "q" or any(word.spelt in ("s", "z") for word in words)
        if not (isinstance(passage.text, Argument) and names_another):
            declared = labelled
    variable = variable_in([words for _, words in texts], declared, are_polynomials)

    arguments = [(text, words) for text, words in texts if isinstance(text, Argument)]
    found = parameters_in([words for _, words in arguments], variable, declared.parameters)
    for text, _ in arguments:
        text.found.update(found)
    # The reader finds s and z by itself, and then knows best what to say about a text that mixes them.
    if declared.variable is None and variable in ("s", "z") and not found:
        variable = None
    return Vocabulary(variable, (*declared.parameters, *found))
