"""Every problem of the course, answers around its solution, and the ways to write each answer."""

import random
import re
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import polylab as pl
from polylab.algebra.matrices import Matrix
from polylab.coursework.draw import GENERATORS, Draw
from polylab.exercises.bank import course_tables, make_exercise
from tests.coursework.test_generators import OWN

NAMES = [*course_tables(), *OWN]


class Case(NamedTuple):
    name: str
    fields: dict
    exercise: object

    @property
    def problem(self):
        return self.exercise.problem

    @property
    def kind(self):
        return self.fields["kind"]


@cache
def case(name, seed=0):
    """An exercise of a chapter, or a variant of a kind of homework."""
    fields = (
        GENERATORS[name](Draw("corpus", name, str(seed)), 1 + (seed + 1) % 3) if name in OWN else course_tables()[name]
    )
    return Case(name, fields, make_exercise(name, fields))


def _changed(value, chance, x):
    """One of the usual slips. Some leave a right answer right."""
    if isinstance(value, list):
        first, *rest = value
        return chance.choice([[_changed(first, chance, x), *rest], [*value, first], rest or [first + 1], value[::-1]])
    if isinstance(value, int):
        return chance.choice([value + 1, -value, value - 2, 2 * value])
    if isinstance(value, Matrix):
        rows = value.tolist()
        i, j = (chance.randrange(size) for size in value.shape)
        rows[i][j] = _changed(rows[i][j], chance, x)
        return chance.choice([pl.RationalMatrix(rows), pl.RationalMatrix(rows), -value, 2 * value, value * 0])
    slips = [value + 1, value - Fraction(1, 7), -value, 2 * value, value * Fraction(1001, 1000)]
    if isinstance(value, pl.PolyFraction):
        slips += [value.numerator / (value.denominator + 1), value / (x + 2), value * (x - 3)]
    elif value.degree > 0:
        slips += [value + x, value * (x + 1), value(-x)]
    return chance.choice(slips)


def answers(case, count, seed=0):
    """The solution, and then changed ones, as lists of parts. A kind that is not answered by values has none."""
    problem = case.problem
    if case.kind in ("choice", "workbench") or problem.solution == "none":
        return []
    chance = random.Random(f"{case.name} {seed}")
    x = pl.variable(problem.vocabulary.variable)
    solution = problem.read(problem.solution)
    found = [solution]
    for _ in range(count):
        changed = list(solution)
        for place in {chance.randrange(len(solution)) for _ in range(chance.choice((1, 1, 2)))}:
            changed[place] = _changed(changed[place], chance, x)
        found.append(changed)
    return found


def _text(value):
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def plain(case, answer):
    return case.problem.written(*map(_text, answer))


def _in_reciprocal(value, variable):
    other = {"z": "d", "d": "z"}[variable]
    return re.sub(rf"\b{variable}\b", f"(1/{other})", str(value))


def _derivatives(p, signal):
    return " + ".join(f"({c}){signal}{chr(39) * order}" for order, c in enumerate(p.coefficients) if c) or f"0{signal}"


def _combination(row, stem, write=lambda p, signal: f"({p}) {signal}"):
    names = [stem] if len(row) == 1 else [f"{stem}_{index + 1}" for index in range(len(row))]
    return " + ".join(map(write, row, names))


def _polynomial(M):
    return all(entry.denominator.degree == 0 for row in M.tolist() for entry in row)


def _matrix_spellings(M):
    height, width = M.shape
    rows = M.tolist()
    yield "a scalar times a matrix", f"(1/2) {2 * M}"
    if not M:
        yield "zero", "0"
    if height == width > 1 and rows[0][0] * M.identity(height) == M:
        yield "a multiple of I", f"({rows[0][0]})I"
    if min(M.shape) == 1 < max(M.shape):
        yield "a vector", f"({', '.join(str(entry) for row in rows for entry in row)})"


def _fraction_spellings(case, h):
    top, bottom = h.numerator, h.denominator
    variable = case.problem.vocabulary.variable
    yield "in parts", f"p = {bottom}, q = {top}"
    yield "in parts", f"y = {top} and x = {bottom}"
    yield "in parts", f"p = {bottom} q = {top}"
    yield "a label", f"q/p = {h}"
    if variable in ("z", "d") and top:
        yield "the other operator", _in_reciprocal(h, variable)
    if variable == "s" and case.kind != "spectral_factor":
        output, source = "ue" if case.kind == "controller" or case.fields.get("controller") else "yu"
        yield "an equation", f"({bottom}) {output} = ({top}) {source}"
        yield "an equation", f"{_derivatives(bottom, output)} - ({_derivatives(top, source)}) = 0"


def _interval_spellings(case, low, high):
    sign, opens, closes = ("<=", "[", "]") if case.name == "21-find-the-gap" else ("<", "(", ")")
    yield "an interval", f"{low} {sign} k {sign} {high}"
    yield "an interval", f"k {sign} {high} and k {sign.replace('<', '>')} {low}"
    yield "an interval", f"k ∈ {opens}{low}, {high}{closes}"


def _equation_spellings(case, answer):
    if not all(map(_polynomial, answer)):
        return
    matrices = [pl.PolyMatrix(M) for M in answer]
    if case.kind == "matrix_fraction" and case.fields.get("side", "left") == "left":
        D, N = (M.tolist() for M in matrices)
        rows = list(zip(D, N, strict=True))
        yield "equations", ", ".join(f"{_combination(d, 'y')} = {_combination(n, 'u')}" for d, n in rows)
        yield (
            "equations",
            "; ".join(
                f"0 = {_combination(d, 'y', _derivatives)} - ({_combination(n, 'u', _derivatives)})" for d, n in rows
            ),
        )
        yield "a product", f"{matrices[0]}^-1 {matrices[1]}"
    elif case.kind == "matrix_fraction":
        yield "equations", f"u = {matrices[0]} ξ, y = {matrices[1]} ξ"
    elif case.kind == "realization" and all(M.degree <= 0 for M in matrices):
        A, B, C, *D = matrices
        direct = f" + {D[0]} u" if D else ""
        yield "equations", f"x' = {A} x + {B} u, y = {C} x{direct}"
    elif case.kind == "factors":
        yield "a product", f"{matrices[0]} * {matrices[1]}"


def spellings(case, answer):
    """Other texts for the same answer, each with the name of its rule."""
    names = list(case.problem.parts)
    texts = list(map(_text, answer))
    (value, *_) = answer
    if len(names) > 1:
        yield "a tuple", f"({', '.join(names)}) = ({', '.join(texts)})"
        yield "a chain", ", and ".join(f"{name} = {text} = {text}" for name, text in zip(names, texts, strict=True))
    elif isinstance(value, list) and case.kind == "roots":
        yield "labels", " and ".join(f"s_{{{n}}} = {root} = {root}" for n, root in enumerate(value, 1))
        counts = {str(root): texts[0].split(", ").count(str(root)) for root in value}
        yield "multiplicities", ", ".join(f"{root} (multiplicity {count})" for root, count in counts.items())
    elif not isinstance(value, list):
        yield "a label", f"the answer: {texts[0]}"
        yield "a chain", f"{names[0] or 'X(z^-1)'} = H/G = {texts[0]} = {texts[0]}"
    if case.kind == "value" and set(names) in ({"L", "U"}, {"a", "b"}):
        yield from _interval_spellings(case, *answer)
    if names == [""] and case.problem.parts[""].__name__ == "fraction":
        yield from _fraction_spellings(case, pl.PolyFraction(value))
    if isinstance(value, Matrix):
        yield from _equation_spellings(case, answer)
        for place, M in enumerate(answer):
            for rule, text in _matrix_spellings(M):
                yield rule, case.problem.written(*texts[:place], text, *texts[place + 1 :])
