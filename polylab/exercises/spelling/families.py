"""A general solution, such as `x = -2 + 5t, y = 6 - 14t`, where any one solution was asked for."""

from __future__ import annotations

import re
from dataclasses import replace

from polylab.algebra.poly import constant
from polylab.algebra.scalars import parameter
from polylab.errors import ParseError
from polylab.exercises.feedback import Verdict, almost, correct
from polylab.exercises.problem import Problem, pieces_of
from polylab.exercises.readers import Layout, rational_matrix
from polylab.exercises.spelling.text import Spelling
from polylab.exercises.spelling.typeset import typeset
from polylab.notation.phrase import joined, say
from polylab.notation.printing import symbol

_FREE = re.compile(r"(?<![A-Za-ce-rt-y\\])t(?![a-ce-rt-y_\d])")


def family_spelling(problem: Problem, text: str) -> Spelling | None:
    """For a problem whose right answers include the line through any two. The plain answer is the member `t = 0`."""
    if not _FREE.search(text) or "t" in (problem.vocabulary.variable, *problem.vocabulary.parameters):
        return None
    vocabulary = replace(problem.vocabulary, parameters=(*problem.vocabulary.parameters, "t"))
    shown: list[object] = []
    members: tuple[list[object], list[object]] = ([], [])
    for name, piece in zip(problem.parts, pieces_of(text, list(problem.parts)), strict=True):
        family = rational_matrix(piece, vocabulary)
        start, end = family.subs(t=0), family.subs(t=1)
        if family != start + (end - start) * constant(parameter("t")):
            raise ParseError("write one solution, or a family that is of degree one in t")
        shown.append(say("${} = {}$", symbol(name), typeset(piece, Layout.MATRIX, vocabulary)))
        for member, value in zip(members, (start, end), strict=True):
            member.append(value[0, 0] if value.shape == (1, 1) else value)
    first, second = (problem.written(*member) for member in members)
    at_one = problem.check(second)
    if at_one.verdict is Verdict.CORRECT:
        flaw = correct("Each member of the family is right.")
    else:
        flaw = almost("not the whole family", "It is right for $t = 0$, but not for $t = 1$. {}", at_one.phrase)
    reading = joined(shown, ", ")
    return Spelling(first, reading, replace(flaw, read_as=reading))
