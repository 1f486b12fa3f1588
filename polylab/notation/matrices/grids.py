"""Sums and products of typed matrices, multiplied out into one syntax tree for each entry."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from polylab.errors import LimitExceeded, ParseError
from polylab.notation import limits
from polylab.notation.names import IMAGINARY_UNIT
from polylab.notation.syntax import Block, Call, Node, Number, Power, Product, Reciprocal, Sum, Symbol

ZERO, ONE = Number(Fraction(0)), Number(Fraction(1))


class Grid(NamedTuple):
    """The rows of a matrix, and the number of its columns."""

    rows: list[list[Node]]
    width: int

    @property
    def shape(self) -> str:
        return f"{len(self.rows)}×{self.width}"

    def transposed(self) -> Grid:
        return Grid([[row[j] for row in self.rows] for j in range(self.width)], len(self.rows))


def require_size(entries: int) -> None:
    if entries > limits.ENTRIES:
        raise LimitExceeded(f"the matrix has more than {limits.ENTRIES:,} entries")


def diagonal(entries: list[Node]) -> Grid:
    size = len(entries)
    require_size(size**2)
    return Grid([[entry if i == j else ZERO for j in range(size)] for i, entry in enumerate(entries)], size)


def _times(first: Node, second: Node) -> Node:
    """A zero entry stays a plain zero: `0/s` would be a hidden mode that nobody wrote."""
    return ZERO if first == ZERO or second == ZERO else Product((first, second))


class Distributor:
    """Multiplies out one expression, whose `blocks` are given by their place in the `text`."""

    def __init__(self, text: str, blocks: Mapping[int, Grid]) -> None:
        self.text = text
        self.blocks = blocks
        self.work = 0

    def grid(self, node: Node) -> Grid:
        """`node` must have a matrix in it."""
        match node:
            case Block(position):
                return self.blocks[position]
            case Sum(terms):
                return self._sum(terms)
            case Product(factors):
                return self._product(factors)
            case Call(written=name):
                reason = f"'{name}' takes a number, not a matrix"
            case _:
                reason = "powers and inverses of a matrix are not computed in text: use a PolyMatrix and its .inverse()"
        raise self._error(reason, node)

    def _error(self, reason: str, node: Node) -> ParseError:
        return ParseError(reason, self.text, next(_places(node), None))

    def _charge(self, products: int) -> None:
        self.work += products
        if self.work > limits.WORK:
            raise LimitExceeded("the text is too costly to multiply out")

    def _sum(self, terms: tuple[tuple[int, Node], ...]) -> Grid:
        matrices = {index: self.grid(term) for index, (_, term) in enumerate(terms) if _has_matrix(term)}
        first = next(iter(matrices.values()))
        grids = []
        for index, (_, term) in enumerate(terms):
            if index in matrices:
                grid = matrices[index]
            elif (multiple := self._multiple_of_identity(term)) is not None:
                grid = diagonal([multiple] * len(first.rows))
            else:
                reason = "a scalar cannot be added to a matrix: multiply it by I, as in s I - [0, 1; -2, -3]"
                raise self._error(reason, Sum(terms))
            if grid.shape != first.shape:
                raise self._error(f"cannot add or subtract a {first.shape} and a {grid.shape} matrix", Sum(terms))
            grids.append(grid)
        self._charge(len(grids) * len(first.rows) * first.width)

        def entry(i: int, j: int) -> Node:
            return Sum(tuple((sign, grid.rows[i][j]) for (sign, _), grid in zip(terms, grids, strict=True)))

        return Grid([[entry(i, j) for j in range(first.width)] for i in range(len(first.rows))], first.width)

    def _multiple_of_identity(self, term: Node) -> Node | None:
        """The `s` in `s I`. Elsewhere a capital I is sympy's imaginary unit, which cannot be added to a matrix."""
        factors = term.factors if isinstance(term, Product) else (term,)
        others = [factor for factor in factors if not self._is_capital_i(factor)]
        return Product((ONE, *others)) if len(others) == len(factors) - 1 else None

    def _is_capital_i(self, node: Node) -> bool:
        return isinstance(node, Symbol) and node.name == IMAGINARY_UNIT and self.text[node.position] not in "ij"

    def _product(self, factors: tuple[Node, ...]) -> Grid:
        matrices = [factor for factor in factors if _has_matrix(factor)]
        if len(matrices) > limits.NESTING:
            raise LimitExceeded(f"a product has more than {limits.NESTING} matrices")
        result = self.grid(matrices[0])
        paths = 1
        for factor in matrices[1:]:
            # An entry of a chain of products is read as a sum over all paths through the chain.
            paths *= max(result.width, 1)
            result = self._matrix_product(result, factor)
            self._charge(len(result.rows) * result.width * paths)
        scalars = [factor for factor in factors if not _has_matrix(factor)]
        if not scalars:
            return result
        self._charge(len(result.rows) * result.width)
        return Grid([[_times(Product((ONE, *scalars)), entry) for entry in row] for row in result.rows], result.width)

    def _matrix_product(self, left: Grid, factor: Node) -> Grid:
        right = self.grid(factor)
        if left.width != len(right.rows):
            raise self._error(f"cannot multiply a {left.shape} by a {right.shape} matrix", factor)
        require_size(len(left.rows) * right.width)
        self._charge(len(left.rows) * left.width * right.width)

        def entry(row: list[Node], column: list[Node]) -> Node:
            return Sum(tuple((1, _times(a, b)) for a, b in zip(row, column, strict=True)))

        columns = right.transposed().rows
        return Grid([[entry(row, column) for column in columns] for row in left.rows], right.width)


def _places(node: Node) -> Iterator[int]:
    """Where the matrices in an expression start."""
    match node:
        case Block(position):
            yield position
        case Sum(terms):
            for _, term in terms:
                yield from _places(term)
        case Product(factors):
            for factor in factors:
                yield from _places(factor)
        case Power(base, exponent):
            yield from _places(base)
            yield from _places(exponent)
        case Reciprocal(divisor=inner) | Call(argument=inner):
            yield from _places(inner)


def _has_matrix(node: Node) -> bool:
    return next(_places(node), None) is not None
