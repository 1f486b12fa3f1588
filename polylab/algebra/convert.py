"""Whatever a user passes becomes a polynomial, a fraction or a number here, or gets an error that names it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from polylab.algebra import scalars
from polylab.algebra.divisors import divide_exactly
from polylab.algebra.foreign import adopt
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.numpy_polynomials import NumpyPolynomial, read_numpy
from polylab.algebra.poly import Poly, constant, from_scalars
from polylab.algebra.reading import Reader
from polylab.algebra.scalars import Scalar
from polylab.algebra.value import Value, of_one_kind, shared_variable
from polylab.errors import InputError, NeedsNumbers, WrongType
from polylab.notation.inference import Argument, infer
from polylab.notation.layout import Passage, parse_list, parse_scalar, without_label
from polylab.notation.names import Vocabulary, check_name, split_names

OPEN = Vocabulary()


def variable_name(variable: str | Poly) -> str:
    """The name in `"p"`, or in `pl.variable("p")`."""
    return check_name(str(variable) if isinstance(variable, Poly) or is_sympy(variable) else variable)


def vocabulary_of(variable: str | Poly | None, parameters: Any) -> Vocabulary:
    return Vocabulary(None if variable is None else variable_name(variable), split_names(parameters))


def vocabulary_around(
    values: Iterable[object], base: Vocabulary = OPEN, *, are_polynomials: bool = False
) -> Vocabulary:
    """Text among several arguments may use the variable and the parameters of the others."""
    values = [adopt(value) for value in _entries(values)]
    known = [own for own in map(_with_own_variable, values) if own is not None]
    variable = base.variable or shared_variable(p for value in known for p in value._polys() if p.degree > 0)
    parameters = {name for value in known for name in value.parameters} | set(base.parameters)
    texts = [Passage.of(value) for value in values if isinstance(value, str)]
    return infer(texts, Vocabulary(variable, tuple(sorted(parameters))), are_polynomials=are_polynomials)


def _entries(values: Iterable[object], depth: int = 2) -> Iterator[object]:
    """The values, with the entries of those that are lists of rows."""
    for value in values:
        if isinstance(value, list | tuple) and depth:
            yield from _entries(value, depth - 1)
        else:
            yield value


def _with_own_variable(value: object) -> Value | None:
    if isinstance(value, Value):
        return value
    theirs = read_numpy(value)
    return from_numpy(theirs, None) if theirs is not None and theirs.variable else None


def is_sympy(value: object) -> bool:
    return type(value).__module__.startswith("sympy.")


def is_polynomial(fraction: PolyFraction) -> bool:
    """Whether it is written with a constant denominator."""
    return fraction.denominator.degree == 0


def expression_in(passage: Passage, vocabulary: Vocabulary) -> tuple[Passage, Vocabulary]:
    """The text without its label, and the vocabulary to read it with."""
    vocabulary = infer([passage], vocabulary)
    return without_label(passage, vocabulary)[0], vocabulary


def read_fraction(passage: Passage, vocabulary: Vocabulary) -> PolyFraction:
    passage, vocabulary = expression_in(passage, vocabulary)
    # A function that asks for a characteristic polynomial is often given the equation, as in `1 + K/s = 0`.
    is_equation = isinstance(passage.text, Argument) and [token.text for token in passage.tokens[-2:]] == ["=", "0"]
    if is_equation:
        passage = passage.part(passage.tokens[:-2])
    fraction = Reader(passage.text, vocabulary).read(parse_scalar(passage, vocabulary))
    return PolyFraction(fraction.numerator) if is_equation else fraction


def _named_scalar(value: Any, name: str) -> Scalar | None:
    try:
        return scalars.as_scalar(value)
    except InputError as error:
        raise InputError(f"in {name.removeprefix('each entry of ').removeprefix('each of ')}, {error}") from None


def as_fraction(value: Any, vocabulary: Vocabulary = OPEN, name: str = "the value") -> PolyFraction:
    if isinstance(value, str):
        return read_fraction(Passage.of(value), vocabulary)
    value = adopt(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if (scalar := _named_scalar(value, name)) is not None:
        value = constant(scalar)
    elif is_sympy(value) and hasattr(value, "as_expr") and not value.is_Matrix:
        from polylab.algebra.symbolic import choose_variable, from_sympy

        return from_sympy(value, choose_variable(value, vocabulary))
    elif isinstance(value, Value) and getattr(value, "shape", None) == (1, 1):
        value = value._scalar()
    elif (theirs := read_numpy(value)) is not None:
        value = from_numpy(theirs, vocabulary.variable)
    if not isinstance(value, Poly | PolyFraction):
        hint = _about_list(value) if isinstance(value, list | tuple | np.ndarray) else ""
        if isinstance(value, Value):
            hint = "; one entry of a matrix is G[i, j], and a system's matrix is pl.transfer(system)"
        raise WrongType(f"{name} must be a polynomial, a number or text, not {described(value)}{hint}")
    top, bottom = value.numerator, value.denominator
    if vocabulary.variable is None:
        return fraction_of(top, bottom)
    if value.variable != vocabulary.variable and max(top.degree, bottom.degree) > 0:
        raise InputError(f"the variables {vocabulary.variable} and {value.variable} cannot be mixed")
    return fraction_of(top._in(vocabulary.variable), bottom._in(vocabulary.variable))


def from_numpy(theirs: NumpyPolynomial, variable: str | None) -> Poly:
    """In its own variable if it names one, and else in the given one."""
    return from_scalars(as_numbers(theirs.coefficients, "coefficients"), theirs.variable or variable or "s")


def with_coefficients(coefficients: Iterable[object], descending: bool, variable: str | Poly) -> Poly:
    """One of numpy's polynomials can be iterated too, but it knows its own order and basis."""
    name = variable_name(variable)
    if (theirs := read_numpy(coefficients)) is not None:
        return from_scalars(as_numbers(theirs.coefficients, "coefficients"), name)
    numbers = as_numbers(coefficients, "coefficients")
    return from_scalars(numbers[::-1] if descending else numbers, name)


def _about_list(value: Sequence[object] | np.ndarray) -> str:
    """A list of coefficients has two readings, as Matlab and numpy's `Polynomial` differ in their order."""
    if len(value) in (2, 3) and all(isinstance(part, list | tuple | np.ndarray) for part in value[:2]):
        return "; for a numerator and a denominator there is tf, and for zeros, poles and a gain zpk"
    if 1 < len(value) <= 8 and all(isinstance(part, Number) for part in value):
        falling, rising = (with_coefficients(value, descending, "s") for descending in (True, False))
        return (
            f": it can mean {falling} or {rising}. "
            "Write Poly.from_coefficients(…, descending=True) for the first, and descending=False for the second"
        )
    return "; for a list of coefficients there is Poly.from_coefficients"


def described(value: object) -> str:
    """`a list`, `a 2×3 PolyMatrix`, `None`."""
    if value is None:
        return "None"
    kind = type(value).__name__
    if isinstance(value, Value) and hasattr(value, "shape"):
        return f"a {value.shape[0]}×{value.shape[1]} {kind}"
    return f"an {kind}" if kind[0] in "aeiouAEIOU" else f"a {kind}"


def as_poly(value: Any, vocabulary: Vocabulary = OPEN, name: str = "the value") -> Poly:
    if type(value) is Poly and vocabulary.variable in (None, value._variable):
        return value
    if isinstance(value, str):
        vocabulary = vocabulary_around([value], vocabulary, are_polynomials=True)
    fraction = as_fraction(value, vocabulary, name)
    top, bottom = fraction.numerator, fraction.denominator
    quotient = top // bottom if bottom.degree == 0 else divide_exactly(top, bottom)
    if quotient is None:
        is_in_delays = fraction.variable == "z" and not any(bottom._scalars[:-1])
        hint = (
            " (for powers of 1/z there is the variable d)" if is_in_delays else ": take its .numerator or .denominator"
        )
        raise InputError(f"{name} must be a polynomial, but {fraction} is a fraction{hint}")
    return quotient


def alike(*values: Any) -> list[Any]:
    """Values in one variable, and with one kind of number."""
    variable = shared_variable(poly for value in values for poly in value._polys())
    values = of_one_kind(*values)
    return [
        value._map(lambda p: p._in(variable)) if any(p._variable != variable for p in value._polys()) else value
        for value in values
    ]


def as_polys(named: Mapping[str, Any], vocabulary: Vocabulary = OPEN) -> list[Poly]:
    """Several arguments, by name, as polynomials that are `alike`."""
    vocabulary = vocabulary_around(named.values(), vocabulary, are_polynomials=True)
    return alike(*(as_poly(value, vocabulary, name) for name, value in named.items()))


def as_fractions(named: Mapping[str, Any], vocabulary: Vocabulary = OPEN) -> list[PolyFraction]:
    vocabulary = vocabulary_around(named.values(), vocabulary)
    return alike(*(as_fraction(value, vocabulary, name) for name, value in named.items()))


def as_number(value: Any, name: str, parameters: tuple[str, ...] = ()) -> Scalar:
    """A scalar from a number, text or a constant polynomial. Sympy's symbols are taken as parameters."""
    if (scalar := _named_scalar(value, name)) is not None:
        return scalar
    if is_sympy(value) and hasattr(value, "free_symbols"):
        parameters = split_names(value.free_symbols)
    if isinstance(value, Argument):
        value = str(value)  # so that no parameter is found in it
    try:
        poly = as_poly(value, Vocabulary(None, parameters), name)
    except WrongType:
        raise WrongType(f"{name} must be a number, not {described(value)}") from None
    if poly.degree > 0:
        raise InputError(f"{name} must be a number, but {poly} depends on {poly.variable}")
    return poly._at(0)


def as_numbers(values: Any, name: str) -> list[Scalar]:
    """Scalars from a sequence, or from text such as `"-1, -2 ± i"`."""
    if isinstance(values, str):
        reader = Reader(values, OPEN)
        values = [reader.read(node) for node in parse_list(Passage.of(values), OPEN)]
    elif not isinstance(values, Iterable):
        raise WrongType(f"{name} must be a list of numbers, not {described(values)}")
    return [as_number(value, f"each of the {name}") for value in values]


def as_real(value: Any, name: str) -> Scalar:
    """A rational number. A float is taken as the simple rational that was meant."""
    number = scalars.to_exact(as_number(value, name))
    if not scalars.is_real(number) or scalars.parameters_of(number):
        raise InputError(f"{name} must be a real number, not {constant(number)}")
    return number


def require_numbers(value: Value, task: str) -> None:
    """Refuse parameters where the answer depends on their values."""
    if names := value.parameters:
        example = ", ".join(f"{name}=…" for name in names)
        raise NeedsNumbers(f"{task} depends on {', '.join(names)}: give values first, with .subs({example})")


def check_choice(value: object, name: str, choices: Iterable[object]) -> None:
    choices = list(choices)
    if not isinstance(value, str | None) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")
