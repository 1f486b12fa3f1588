"""The polynomial that a design is to give its loop: from roots, from coefficients, or from text in `z^-1`."""

from __future__ import annotations

import numpy as np

from polylab.algebra.convert import as_numbers, as_poly, vocabulary_around
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.poly import Poly, generator
from polylab.algebra.scalars import binary_value
from polylab.algebra.stored import as_stored
from polylab.algebra.value import Value
from polylab.errors import InputError
from polylab.notation.layout import Passage, looks_like_matrix, parse_list
from polylab.notation.names import Vocabulary
from polylab.notation.spelling import is_number
from polylab.systems.equations import StateSpace


def is_list(c: object) -> bool:
    return isinstance(c, list | tuple | range) or getattr(c, "ndim", 0) == 1


def is_in_delays(c: object, plant: Value) -> bool:
    """Whether `c` is text in `z^-1` or in `d`, beside a plant in `z`."""
    if plant.variable != "z" or not isinstance(c, str):
        return False
    return vocabulary_around([c], are_polynomials=True).variable == "d"


def as_target(c: object, plant: Value, name: str = "c") -> Poly:
    """A polynomial, or the monic one with a list of roots. Text in `z^-1` stands for its roots in `z`."""
    if is_in_delays(c, plant):
        c = as_poly(c, Vocabulary("d", plant.parameters), name).reversed()._in("z")
    elif is_list(c):
        c = _with_roots(c, plant)
    target = as_poly(c, vocabulary_around([plant]), name)
    if not target:
        raise InputError(f"{name} must not be zero")
    return target


def _with_roots(roots: object, plant: Value) -> Poly:
    c = Poly.from_roots(as_numbers(roots, "roots"), variable=plant.variable)
    if not c.is_real and not c.is_exact:  # roots from a formula are conjugate only to round-off
        sizes = np.poly(-np.abs(np.roots(c._array()[::-1])))[::-1]
        if (np.abs(c._array().imag) <= 1e-12 * sizes).all():
            c = c._like(c._array().real.tolist())
    if plant.is_real and not c.is_real:
        raise InputError("each complex root needs its conjugate, or the controller would not be real")
    return c


def as_unrounded_target(c: object, plant: Value, name: str = "c") -> Poly:
    """As `as_target`, but exact. Roots in floats are multiplied out with no rounding."""
    rounded = as_target(c, plant, name)
    if not is_list(c) or rounded.is_exact:
        return as_stored(rounded)
    exact = Poly.from_roots([binary_value(root) for root in as_numbers(c, "roots")], variable=plant.variable)
    return (exact + exact.conjugate()) // 2 if rounded.is_real else exact


def whole_target(c: object, plant: Value, fixed: object = 1) -> object:
    """A target as `as_target` takes it. Text in `z^-1` cannot show roots at the origin, so it gets those it needs."""
    if not is_in_delays(c, plant):
        return listed_roots(c)
    return _filled_up(as_target(c, plant), _loop_degree(plant, fixed))


def whole_model_and_observer(model: object, observer: object, plant: Value, fixed: object) -> tuple[object, object]:
    """As `whole_target`. The model gets the plant's order, and the observer the rest."""
    if not is_in_delays(model, plant) and not is_in_delays(observer, plant):
        return listed_roots(model), listed_roots(observer)
    first = _filled_up(as_target(listed_roots(model), plant, "model"), _order(plant))
    return first, _filled_up(
        as_target(listed_roots(observer), plant, "observer"), _loop_degree(plant, fixed) - first.degree
    )


def listed_roots(c: object) -> object:
    """Text such as `-1, -2 ± 3i` as its list of roots. In square brackets it could as well hold coefficients."""
    if not isinstance(c, str):
        return c
    passage = Passage.of(c)
    has_symbols = any(token.kind == "name" and not is_number(token.text) for token in passage.tokens)
    if has_symbols or looks_like_matrix(passage) or len(parse_list(passage, Vocabulary())) < 2:
        return c
    return as_numbers(c, "roots")


def _filled_up(c: Poly, degree: int) -> Poly:
    return c * generator("z") ** max(degree - c.degree, 0)


def _order(plant: Value) -> int:
    """Of a plant with one input and one output. A larger one gets no roots added, and is told what degree it needs."""
    if isinstance(plant, PolyFraction):
        return plant.denominator.degree
    return plant.order if isinstance(plant, StateSpace) and plant.shape == (1, 1) else 0


def _loop_degree(plant: Value, fixed: object) -> int:
    """The degree at which every `c` has a proper controller with this fixed factor."""
    is_biproper = plant.relative_degree == 0 if isinstance(plant, PolyFraction) else bool(getattr(plant, "D", 0))
    return 2 * _order(plant) - 1 + as_target(fixed, plant, "fixed").degree + is_biproper
