"""The public names, by topic. Both the book's reference and docs/reference.md are made from this."""

from __future__ import annotations

import inspect

import polylab as pl
from polylab.algebra.matrices import Matrix
from polylab.algebra.value import Value
from polylab.solvers.explain import TRACED
from polylab.systems.fractions import MatrixFraction

VARIABLES = ("s", "z", "d")
TOPICS = {
    "Values and regions": ("polylab.algebra",),
    "Polynomials and fractions": ("polylab.solvers.scalar",),
    "Matrices": ("polylab.solvers.matrix",),
    "Traces": ("polylab.solvers.explain", "polylab.steps"),
    "Poles, zeros and stability": ("polylab.solvers",),
    "Systems": ("polylab.systems",),
    "Design": ("polylab.design",),
    "In a notebook": ("polylab.plots", "polylab.widgets", "polylab.coursework"),
    "Errors and warnings": ("polylab.errors",),
}
"""A name belongs to the first topic whose modules hold it."""
CLASSES: dict[str, type] = {
    "Every value": Value,
    "`Poly`": pl.Poly,
    "`PolyFraction`": pl.PolyFraction,
    "Both kinds of matrix": Matrix,
    "`PolyMatrix`": pl.PolyMatrix,
    "`RationalMatrix`": pl.RationalMatrix,
    "`LeftFraction` and `RightFraction`": MatrixFraction,
    "`StateSpace`": pl.StateSpace,
    "`SystemMatrix`": pl.SystemMatrix,
    "`Trace`": pl.Trace,
}
_NOT_PROMISED = {"count", "index", "still", "viewer"}


def by_topic() -> dict[str, dict[str, object]]:
    """The functions and classes of `polylab`."""
    named = {name: getattr(pl, name) for name in pl.__all__ if name not in (*VARIABLES, "widgets")}
    topics: dict[str, dict[str, object]] = {title: {} for title in TOPICS}
    for name, value in sorted(named.items(), key=lambda pair: pair[1].__module__):
        title = next(title for title, modules in TOPICS.items() if value.__module__.startswith(modules))
        topics[title][name] = value
    return topics


def widgets() -> dict[str, object]:
    return {name: getattr(pl.widgets, name) for name in pl.widgets.__all__}


def member_of(kind: type, name: str) -> bool:
    """A method with no docstring only holds a place for those of the subclasses."""
    return hasattr(kind, name) and bool(inspect.getdoc(getattr(kind, name)))


def all_members(kind: type) -> dict[str, object]:
    """Its public methods and properties."""
    found = inspect.getmembers(kind, lambda each: callable(each) or isinstance(each, property))
    public = ((name, member) for name, member in found if not name.startswith("_") and name not in _NOT_PROMISED)
    return {name: member for name, member in public if member_of(kind, name)}


def members(kind: type) -> dict[str, object]:
    """Without those that are listed with a class that it derives from."""
    above = [other for other in CLASSES.values() if other is not kind and issubclass(kind, other)]
    return {name: each for name, each in all_members(kind).items() if not any(member_of(x, name) for x in above)}


def summary(value: object) -> str:
    """The first paragraph of its docstring, on one line."""
    return " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())


def parameters(value: object) -> list[inspect.Parameter] | None:
    """`None` for what a user does not call."""
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception | pl.Trace | pl.Step)):
        return None
    return [parameter for parameter in inspect.signature(value).parameters.values() if parameter.name != "self"]


def is_explainable(value: object) -> bool:
    return value in TRACED
