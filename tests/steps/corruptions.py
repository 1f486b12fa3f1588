"""Wrong versions of any value that a trace can hold."""

import math
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from functools import singledispatch

import numpy as np

import polylab as pl
from polylab.algebra.matrices import Matrix
from polylab.algebra.poly import monomial
from polylab.algebra.value import Value
from polylab.notation.diagram import Diagram, Gain
from polylab.notation.printing import Printed
from polylab.notation.table import Table
from polylab.numeric.judge import Decision
from polylab.steps.facts import Facts
from polylab.systems.fractions import MatrixFraction


@singledispatch
def spoiled(value):
    """Pairs of a description and a value that differs from this one in one place."""
    if not is_dataclass(value):
        return
    for field in fields(value):
        if not field.name.startswith("_") or isinstance(getattr(value, field.name), Value):
            for how, wrong in spoiled(getattr(value, field.name)):
                try:
                    yield f"{field.name}: {how}", replace(value, **{field.name: wrong})
                except TypeError:  # a region, which is made from other arguments than its fields
                    return


@spoiled.register
def _(value: bool):
    yield "flipped", not value


@spoiled.register
def _(value: int | Fraction):
    yield "plus 1", value + 1


@spoiled.register
def _(value: float):
    yield "changed", value + 0.01 * (1 + abs(value)) if math.isfinite(value) else 1.5


@spoiled.register
def _(value: complex):
    yield "moved", value + 0.01 * (1 + abs(value))


@spoiled.register
def _(value: np.ndarray):
    yield "one more", np.append(value, -0.75)
    if value.size:
        yield "one less", value[1:]
        yield "the last moved", np.append(value[:-1], value[-1] + 0.01 * (1 + abs(value[-1])))


@spoiled.register
def _(value: tuple):
    if type(value) is not tuple:
        return
    if value:
        yield "one less", value[:-1]
    for index, item in enumerate(value):
        for how, wrong in spoiled(item):
            yield f"item {index} {how}", (*value[:index], wrong, *value[index + 1 :])


@spoiled.register
def _(value: pl.Poly):
    change = Fraction(3, 7) if value.is_exact else 0.01 * max([0.1, *map(abs, value.coefficients)])
    yield "constant term changed", value + change
    if value.degree > 0:
        yield "leading term changed", value + monomial(value._lead, value.degree, value.variable)


@spoiled.register
def _(value: pl.PolyFraction):
    for how, wrong in spoiled(value.numerator):
        yield f"numerator: {how}", _keeping_period(value, pl.PolyFraction(wrong, value.denominator))
    if value:
        for how, wrong in spoiled(value.denominator):
            yield f"denominator: {how}", _keeping_period(value, pl.PolyFraction(value.numerator, wrong))


def _keeping_period(value, wrong):
    """Or the loss of the period alone would give the corruption away."""
    return pl.systems.ecosystem.with_sampling_time(wrong, getattr(value, "dt", None))


@spoiled.register
def _(value: Matrix):
    height, width = value.shape
    kind = pl.PolyMatrix if isinstance(value, pl.PolyMatrix) else pl.RationalMatrix
    for i, j in sorted({(0, 0), (height - 1, width - 1)}) if height and width else ():
        rows = value.tolist()
        how, rows[i][j] = next(spoiled(rows[i][j]))
        yield f"entry {i, j} {how}", _keeping_period(value, kind._of(rows, width))


@spoiled.register
def _(value: MatrixFraction):
    D, N = value._parts
    for how, wrong in spoiled(N):
        yield f"N {how}", value._of(D, wrong)
    for how, wrong in spoiled(D) if N else ():
        yield f"D {how}", value._of(wrong, N)


@spoiled.register
def _(value: pl.StateSpace):
    matrices = {name: getattr(value, name) for name in "ABCDE"}
    for name in "ABCD":
        for how, wrong in spoiled(matrices[name]):
            yield f"{name} {how}", value._with(**matrices | {name: wrong})


@spoiled.register
def _(value: pl.SystemMatrix):
    for how, wrong in spoiled(value.W):
        yield f"W {how}", pl.SystemMatrix(value.T, value.U, value.V, wrong)


@spoiled.register
def _(value: Facts):
    for name, fact in value.items():
        for how, wrong in spoiled(fact):
            yield f"{name}: {how}", Facts(**{**value, name: wrong})
    yield "a fact left out", Facts(**dict(list(value.items())[1:]))


@spoiled.register
def _(value: Table):
    yield "a row less", replace(value, rows=value.rows[:-1], labels=value.labels[:-1])
    for i in sorted({0, len(value.rows) - 1}):
        row = list(value.rows[i])
        j = max(j for j, cell in enumerate(row) if cell is not None)
        how, row[j] = next(spoiled(row[j]))
        yield f"row {i} {how}", replace(value, rows=(*value.rows[:i], tuple(row), *value.rows[i + 1 :]))


@spoiled.register
def _(value: Decision):
    yield "another threshold", replace(value, threshold=10 * value.threshold)
    yield "one more value", replace(value, values=(*value.values, 0.0))
    if value.values:
        yield "the last value changed", replace(value, values=(*value.values[:-1], 1.01 * value.values[-1] + 0.01))


@spoiled.register
def _(value: Printed):
    yield "another formula", Printed(f"{value.text} + 1", f"{value.latex} + 1")


@spoiled.register
def _(value: Diagram):
    yield "another gain", replace(value, A={**value.A, (0, 0): Gain("17")})
    yield "a wire less", replace(value, B={})


def with_step(trace, index, *steps):
    """The trace with these steps, or none, in place of one."""
    return replace(trace, steps=(*trace.steps[:index], *steps, *trace.steps[index + 1 :]))


def places(trace, rebuild=lambda whole: whole):
    """Each step, those of the parts too, with a function that gives the whole trace with others in its place."""
    for index, step in enumerate(trace):

        def put(*steps, index=index):
            return rebuild(with_step(trace, index, *steps))

        yield step, put
        if step.parts is not None:
            yield from places(step.parts, lambda parts, step=step, put=put: put(replace(step, parts=parts)))
