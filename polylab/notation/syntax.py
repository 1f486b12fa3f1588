"""The syntax tree of an expression. It holds numbers and names, so nothing in it can be executed."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True)
class Number:
    value: Fraction


@dataclass(frozen=True)
class Symbol:
    name: str
    position: int


@dataclass(frozen=True)
class Sum:
    """Terms, each with the sign +1 or -1."""

    terms: tuple[tuple[int, Node], ...]


@dataclass(frozen=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Reciprocal:
    """One over `divisor`; `position` is that of the division sign."""

    divisor: Node
    position: int


@dataclass(frozen=True)
class Power:
    base: Node
    exponent: Node
    position: int


@dataclass(frozen=True)
class Call:
    """One of the few `FUNCTIONS` of a number. `written` is its name as it was typed."""

    function: str
    argument: Node
    written: str
    position: int


@dataclass(frozen=True)
class Block:
    """The place of the matrix that starts at `position`. It is gone once the matrices are multiplied out."""

    position: int


Node: TypeAlias = Number | Symbol | Sum | Product | Reciprocal | Power | Call | Block


def divides(factor: Node) -> bool:
    """Whether a factor is written as a divisor: after a division sign, or with a minus sign in its exponent."""
    match factor:
        case Reciprocal() | Power(exponent=Sum(((-1, _),))):
            return True
    return False


def written_factors(node: Node, highest_power: int) -> list[Node]:
    """The factors as they stand in a product, with a power counted as often as it says. A quotient is one factor."""
    match node:
        case Product(factors) if not any(isinstance(factor, Reciprocal) for factor in factors):
            return [piece for factor in factors for piece in written_factors(factor, highest_power)]
        case Power(base, Number(count)) if 0 < count <= highest_power:
            return written_factors(base, highest_power // int(count)) * int(count)
        case Sum(((_, Product() | Power() as term),)):
            return written_factors(term, highest_power)
    return [node]


def is_expanded(node: Node) -> bool:
    """Whether `node` is a plain sum of monomials, with no bracketed sum left to multiply out."""
    terms = [term for _, term in node.terms] if isinstance(node, Sum) else [node]
    return all(_is_monomial(term) for term in terms)


def _is_monomial(node: Node) -> bool:
    match node:
        case Sum(terms):
            return len(terms) == 1 and _is_monomial(terms[0][1])
        case Product(factors):
            return all(map(_is_monomial, factors))
        case Power(base=inner) | Reciprocal(divisor=inner):
            return _is_monomial(inner)
    return True
