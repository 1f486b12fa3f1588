"""The defining properties that an author states for an answer. docs/authoring.md describes them.

A formula is read by the same grammar as an answer, after each name and each of a few functions has been replaced by
its value. So nothing in it is ever executed.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from polylab.algebra.convert import as_fraction, as_poly
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import Matrix, as_matrix, as_value
from polylab.algebra.poly import Poly, constant
from polylab.algebra.value import Value
from polylab.errors import InputError, ParseError, PolylabError
from polylab.exercises.differences import roots_of
from polylab.exercises.feedback import Feedback, Verdict, with_remark
from polylab.exercises.spelling.text import inside, outside, signs, split, tidied
from polylab.notation.names import STANDARD_VARIABLES, Vocabulary
from polylab.notation.phrase import Phrase, authored, printed, say
from polylab.notation.printing import Printed
from polylab.solvers.stability import count_roots

_NAME = re.compile(r"[^\W\d_]\w*")
_RELATION = r"!=|[≠=<>≤≥]"
_ORDERS = {"<": operator.lt, ">": operator.gt, "≤": operator.le, "≥": operator.ge}


def _is_marginal(p: Value) -> Poly:
    count = count_roots(as_poly(p))
    return constant(int(count.boundary > 0 and not count.outside))


_FUNCTIONS: dict[tuple[str, int], Callable[..., Value]] = {
    ("num", 1): lambda x: as_fraction(x).coprime().numerator,
    ("den", 1): lambda x: as_fraction(x).coprime().denominator,
    ("deg", 1): lambda p: constant(as_poly(p).degree),
    ("lead", 1): lambda p: constant(as_poly(p)._lead),
    ("det", 1): lambda M: as_matrix(M).det(),
    ("rem", 2): lambda a, b: as_poly(a) % as_poly(b),
    ("at", 2): lambda x, point: _at(x, point),
    ("entry", 3): lambda M, i, j: as_matrix(M)[_index(i), _index(j)],
    ("stable", 1): lambda p: constant(int(count_roots(as_poly(p)).is_stable)),
    ("marginal", 1): _is_marginal,
}
"""By name and number of arguments. A test gives 1 or 0."""


def _index(number: Value) -> int:
    if not str(number).isdigit() or not number:
        raise InputError(f"rows and columns are counted from 1; got {number}")
    return int(str(number)) - 1


def _at(x: Value, point: Value) -> Value:
    """The value at a number, or the composition."""
    argument = as_fraction(point)
    if isinstance(x, Matrix):
        return x._entrywise(lambda entry: _at(entry, point))
    if argument.numerator.degree > 0 or argument.denominator.degree > 0:
        return as_fraction(x)(argument)
    return constant(as_fraction(x)._value_at(as_poly(argument)._at(0)))


@dataclass(frozen=True)
class Scope:
    """The values of the answer's names, and the other symbols that a formula may use."""

    values: Mapping[str, Value]
    vocabulary: Vocabulary

    def _call(self, name: str, arguments: list[str]) -> Value:
        values = [self.evaluate(argument) for argument in arguments]
        if name in self.values and len(values) == 1:
            return _at(self.values[name], values[0])
        if (name, len(values)) not in _FUNCTIONS:
            raise InputError(f"{name} does not take {len(values)} arguments")
        return _FUNCTIONS[name, len(values)](*values)

    def _spelt_out(self, formula: str) -> str:
        """With the text of its value for each name, and for each call."""
        found = _NAME.search(formula)
        if found is None:
            return formula
        name = found[0]
        before, rest = formula[: found.start()], formula[found.end() :]
        brackets = re.match(r"\(\0*\)", outside(rest))
        if brackets and (name in self.values or any(name == known for known, _ in _FUNCTIONS)):
            value = self._call(name, split(rest[1 : brackets.end() - 1], ","))
            return f"{before}({value}){self._spelt_out(rest[brackets.end() :])}"
        text = f"({self.values[name]})" if name in self.values else name
        return before + text + self._spelt_out(rest)

    def evaluate(self, formula: str) -> Value:
        """The variable is the problem's own, or else one of s, z and d. A fraction comes cancelled."""
        text = self._spelt_out(formula)
        errors = []
        for variable in dict.fromkeys([self.vocabulary.variable, *STANDARD_VARIABLES]):
            if variable in self.vocabulary.parameters:
                continue
            try:
                value = as_value(text, replace(self.vocabulary, variable=variable))
                return value.coprime() if isinstance(value, PolyFraction) else value
            except ParseError as error:
                errors.append(error)
        raise InputError(f"in '{formula}', {errors[0].reason}")

    def holds(self, claim: str) -> bool:
        """Whether a chain of relations is true, or a lone formula is not zero."""
        claim = tidied(claim)
        members = [self.evaluate(member) for member in split(claim, _RELATION)]
        relations = [sign[0] for sign in signs(claim, _RELATION)]
        if not relations:
            return bool(members[0])
        return all(map(_is_related, members, relations, members[1:]))

    def _shown(self, formula: str) -> Phrase:
        argument = inside(formula.removeprefix("roots"), "(") if formula.startswith("roots(") else None
        if argument is not None:
            return roots_of(as_fraction(self.evaluate(argument)).numerator)
        return say("${}$", self.evaluate(formula))

    def _formula(self, latex: str) -> Printed:
        """An author's LaTeX, with values in it. One that is negative or a sum gets brackets, unless it stands alone."""
        runs = latex.split("`")
        text = written = ""
        for index, run in enumerate(runs):
            if index % 2 == 0:
                text += str(authored(f"${run}$"))
                written += run
                continue
            value = printed(self.evaluate(run))
            is_alone = re.search(r"(^|[=<>,(]|\\[lgn]eq?)\s*$", runs[index - 1]) and re.match(
                r"\s*($|[=<>,)]|\\[lgn]eq?)", runs[index + 1]
            )
            value = value if is_alone else value.as_factor()
            text += value.text
            written += value.latex
        return Printed(text, written)

    def sentence(self, words: str) -> Phrase:
        """An author's sentence, with its value for each formula between backticks."""
        if words.count("$") % 2 or any(run.count("`") % 2 for run in words.split("$")):
            raise InputError("each $ and each ` in a sentence needs its partner")
        pieces: list[object] = []
        for index, run in enumerate(words.split("$")):
            if index % 2:
                pieces.append(self._formula(run))
            else:
                pieces += [self._shown(part.strip()) if n % 2 else part for n, part in enumerate(run.split("`"))]
        return Phrase("{}" * len(pieces), tuple(pieces))


def _is_related(left: Value, relation: str, right: Value) -> bool:
    if relation in _ORDERS:
        a, b = as_poly(left), as_poly(right)
        if max(a.degree, b.degree) > 0 or a.parameters or b.parameters:
            raise InputError(f"'{relation}' compares numbers")
        return a.is_real and b.is_real and bool(_ORDERS[relation](a._at(0), b._at(0)))
    is_equal = as_matrix(left) == as_matrix(right) or not (left or right)
    return is_equal == (relation == "=")


@dataclass(frozen=True)
class Property:
    """What `holds` for the right answer, and what it `says` to one for which that fails. It decides no verdict."""

    holds: str
    says: str

    def complaint(self, scope: Scope) -> Phrase:
        """Empty if it holds. With no `holds`, it is said to every wrong answer."""
        return say("") if self.holds and scope.holds(self.holds) else scope.sentence(self.says)


def answer_names(parts: Iterable[str], name: object) -> list[str]:
    """What the parts are called in a formula. A single part has no name of its own, and takes `name`."""
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError(f"name must be a letter, then letters and digits, such as k or W; got {name!r}")
    return [part or name for part in parts]


def read_properties(tables: object, right: Scope) -> list[Property]:
    """The `properties` of an exercise. Each is tried on the right answer, so that a mistake in one shows at once."""
    if not isinstance(tables, list | tuple):
        raise InputError("properties must be a list of tables, each with `holds` and `says`")
    properties = []
    for number, table in enumerate(tables, 1):
        is_valid = isinstance(table, Mapping) and "says" in table and set(table) <= {"holds", "says"}
        if not is_valid or not all(isinstance(value, str) for value in table.values()):
            raise InputError(f"property {number} must be a table with the text `says`, and may have `holds`")
        found = Property(table.get("holds", ""), table["says"])
        try:
            right.sentence(found.says)
            is_true = not found.holds or right.holds(found.holds)
        except PolylabError as error:
            raise InputError(f"property {number}: {error.reason}") from None
        if not is_true:
            raise InputError(f"property {number} does not hold for the answer: {found.holds}")
        properties.append(found)
    return properties


def first_complaint(properties: Sequence[Property], scope: Scope) -> Phrase:
    """About the first property that fails. One that cannot be worked out for this answer is passed over."""
    for each in properties:
        with suppress(PolylabError):
            complaint = each.complaint(scope)
            if complaint:
                return complaint
    return say("")


def explained(feedback: Feedback, complaint: Phrase) -> Feedback:
    """A failed property says more than a comparison with the answer does, but the name of a slip stays."""
    if complaint and feedback.verdict is Verdict.WRONG:
        return replace(feedback, phrase=complaint)
    return with_remark(feedback, complaint)
